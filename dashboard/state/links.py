"""The page's address holds a sample or a generated instance, with its rules and settings."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.problems.catalogue import Draft, views_for
from dashboard.problems.sequencing.draft import RULES as SEQUENCING_RULES
from dashboard.problems.sequencing.draft import SequencingDraft
from dashboard.state import link_values
from dashboard.state.studies import settings_for
from dashboard.state.workspace import Settings, Source, Workspace, generated, sampled
from fjscore.compare.entry import shown, typed
from fjscore.formats.errors import quoted
from fjscore.generate import SCHEMES
from fjscore.model import FixedInstance, InputError, Instance
from fjscore.model.errors import suggestion
from fjscore.rules import RULES, rules_of, with_only
from fjscore.rules.rule import FIXED_PROBLEMS
from fjscore.search.registry import Parameter, Value, find_algorithm
from fjscore.solve import LARGEST_SEED
from fjscore.study import Method
from fjscore.study.soundness import check_method
from sample_data import FIRST_SCREEN, SAMPLES

Query = Mapping[str, str]

FIXED_ONLY = ("problem", *link_values.LINKED)


def follow_address(work: Workspace) -> None:
    """Open what the address names, when the visitor first arrives."""
    if "address" not in work.forms:
        work.forms["address"] = {"written": {"sample": FIRST_SCREEN}}
        try:
            open_link(work, st.query_params.to_dict())
        except InputError as error:
            work.link_error = f"The link was not followed. {error}"


def update_address(work: Workspace) -> None:
    """Written only when it changes or is lost, so that the browser's Back button is not undone."""
    form, query = work.forms["address"], link_of(work) or {}
    if query != form["written"] or (form.get("ever") and query and not st.query_params):
        form["written"], form["ever"] = query, True
        st.query_params.from_dict(query)


def names_an_instance(query: Query) -> bool:
    return "sample" in query or "scheme" in query


def open_link(work: Workspace, query: Query) -> None:
    """Nothing changes unless all of it is sound. Keys that are not ours are passed over."""
    if not names_an_instance(query):
        return
    original, source = _original(query)
    draft = draft_with(original, query)
    algorithm = find_algorithm(query.get("algorithm", "auto"), original.problem)
    method = Method(
        algorithm.name,
        _seconds(query["time_limit"]) if "time_limit" in query else Settings().time_limit,
        link_values.whole("seed", query.get("seed", "0")),
        _values(query, "set.", algorithm.parameters),
    )
    check_method(method, draft.instance)
    settings = settings_for(method, draft.instance)
    if settings.algorithm != method.algorithm:
        raise InputError(f"{algorithm.name} does not solve {original.problem} problems.")
    work.open(original, source)
    work.draft, work.settings = draft, settings
    if "sample" not in query:  # the sidebar shows how it was drawn
        scheme, seed = SCHEMES[query["scheme"]], int(source.recipe["instance_seed"])
        work.forms["picker"] = {"way": "Generate"}
        work.forms["generate"] = {"scheme": scheme.name, "seed": seed}
        work.forms[f"generate-{scheme.name}"] = _values(query, "gen.", scheme.parameters)


def link_of(work: Workspace) -> dict[str, str] | None:
    """None for an instance from a file, or one that was edited beyond its rules."""
    if not work.source.recipe or (rules := restorable_changes(work)) is None:
        return None
    now, usual = work.settings, Settings()
    settings = {
        name: shown(getattr(now, name))
        for name in ("algorithm", "time_limit", "seed")
        if getattr(now, name) != getattr(usual, name)
    }
    values = now.parameters.get(now.algorithm, {})
    for parameter in find_algorithm(now.algorithm, work.instance.problem).parameters:
        if values.get(parameter.name, parameter.default) != parameter.default:
            settings[f"set.{parameter.name}"] = shown(values[parameter.name])
    return {**work.source.recipe, **rules, **settings}


def restorable_changes(work: Workspace) -> dict[str, str] | None:
    """The keys that make the instance out of the original. None if a grid's edits are needed."""
    if work.draft.error:
        return None
    known = work.forms.setdefault("link", {})
    if known.get("instance") is not work.instance:
        rules = rule_changes(work.original, work.draft)
        try:
            restores = draft_with(work.original, rules).instance == work.instance
        except InputError:
            restores = False
        known.update(instance=work.instance, rules=rules if restores else None)
    return known["rules"]


def _original(query: Query) -> tuple[Instance, Source]:
    kind, known = ("sample", SAMPLES) if "sample" in query else ("scheme", SCHEMES)
    if (name := query[kind]) not in known:
        raise InputError(f"There is no {kind} {quoted(name)}. {suggestion(name[:60], known)}")
    if kind == "sample":
        return sampled(name)
    seed = link_values.whole("instance_seed", query.get("instance_seed", "0"))
    if seed > LARGEST_SEED:
        raise InputError(f"instance_seed must be at most {LARGEST_SEED}.")
    return generated(name, seed, _values(query, "gen.", SCHEMES[name].parameters))


def rule_changes(original: Instance, draft: Draft) -> dict[str, str]:
    """How the draft's rules differ from the original's."""
    now, query = draft.instance, dict[str, str]()
    off = draft.off if isinstance(draft, SequencingDraft) else set[str]()
    if isinstance(original, FixedInstance) and isinstance(now, FixedInstance):
        if now.problem != original.problem:
            query["problem"] = now.problem
        original = replace(original, problem=now.problem)
        off = set(rules_of(original) - rules_of(now))
        original = with_only(original, rules_of(original) - off)
        for name, field in link_values.LINKED.items():
            if field.values(now) != field.values(original):
                query[name] = link_values.written(field, field.values(now))
    return query | ({"off": ",".join(sorted(off))} if off else {})


def draft_with(original: Instance, query: Query) -> Draft:
    if isinstance(original, FixedInstance):
        full: Instance = _with_limits(original, query)
    elif given := [name for name in FIXED_ONLY if name in query]:
        raise InputError(f"Only fixed jobs take {given[0]}; this is {original.problem}.")
    else:
        full = original
    draft, rules = views_for(full).draft(full), SEQUENCING_RULES.get(full.problem, RULES)
    for rule in filter(None, query.get("off", "").split(",")):
        if rule not in rules:
            raise InputError(f"There is no rule {quoted(rule)}. {suggestion(rule[:60], rules)}")
        draft.switch(rule, False)
    return draft


def _with_limits(instance: FixedInstance, query: Query) -> FixedInstance:
    problem: Any = query.get("problem", instance.problem)
    if problem not in FIXED_PROBLEMS:
        raise InputError(f"problem must be {' or '.join(FIXED_PROBLEMS)}, not {quoted(problem)}.")
    for name, field in link_values.LINKED.items():
        if name in query:
            values = link_values.read(field, query[name], len(instance.machines))
            instance = field.with_values(instance, values)
    return replace(instance, problem=problem)


def _values(query: Query, prefix: str, parameters: tuple[Parameter, ...]) -> dict[str, Value]:
    known = {parameter.name: parameter for parameter in parameters}
    given = {key[len(prefix) :]: text for key, text in query.items() if key.startswith(prefix)}
    for name in given.keys() - known.keys():
        raise InputError(f"There is no parameter {quoted(name)}. {suggestion(name[:60], known)}")
    return {name: typed(text, known[name]) for name, text in given.items()}


def _seconds(text: str) -> float:
    try:
        if math.isfinite(seconds := float(text)):
            return seconds
    except ValueError:
        pass
    raise InputError(f"time_limit must be a number of seconds, not {quoted(text)}.")
