"""Reading a file again, or settling a caveat, while keeping what was set on the page."""

from contextlib import suppress
from dataclasses import replace

from dashboard.problems.catalogue import views_for
from dashboard.problems.fixed.draft import FixedDraft
from dashboard.state import link_values, links
from dashboard.state.workspace import Source, Workspace
from fjscore.explain.overrides import check_overrides
from fjscore.formats.options import RULE_FLAGS, Options
from fjscore.formats.rules import with_limits
from fjscore.model import FixedInstance, InputError, Instance
from fjscore.model.caveat import Choice
from fjscore.rules import caveats_of

EDITS_LOST = "Reading the file another way keeps your rules, but not your edits in the grids."


def reopen(work: Workspace, instance: Instance, source: Source) -> None:
    """Another reading of the file on the page. If only its caveats differ, the answer stands."""
    before, draft = work.original, work.draft
    if instance == before:
        lapsed = set(before.caveats) - set(draft.full.caveats)
        draft.set_caveats(tuple(own for own in instance.caveats if own not in lapsed))
        work.original, work.source = instance, source
        _renew_answer(work)
        return
    changes, overrides = links.rule_changes(before, draft), work.planning.overrides
    work.open(instance, source)
    if views_for(instance) is views_for(before) and instance.time_scale == before.time_scale:
        kept: dict[str, str] = {}
        for name, value in changes.items():
            if _is_as_before(name, before, instance):
                with suppress(InputError):  # as when the types of machine are now others
                    work.draft = links.draft_with(instance, kept | {name: value})
                    kept[name] = value
        for override in overrides:
            with suppress(InputError):  # its job or machine is gone
                check_overrides(work.instance, [override])
                work.planning.add(override)


def _is_as_before(name: str, before: Instance, now: Instance) -> bool:
    """What the new reading itself changes must not be set back."""
    if not (isinstance(before, FixedInstance) and isinstance(now, FixedInstance)):
        return True
    if field := link_values.LINKED.get(name):
        return bool(field.common(before) == field.common(now))
    return name != "problem" or before.problem == now.problem


def has_edits(work: Workspace) -> bool:
    """Whether there are changes that another reading would not keep."""
    return links.restorable_changes(work) is None


def sets_only_rules(work: Workspace, choice: Choice) -> bool:
    return isinstance(work.draft, FixedDraft) and choice.options.keys() <= RULE_FLAGS.keys()


def set_rules(work: Workspace, choice: Choice) -> None:
    """Take a choice that ``sets_only_rules``, and bring the answer up to date."""
    draft = work.draft
    assert isinstance(draft, FixedDraft)
    try:
        draft.adopt(with_limits(draft.instance, Options.of(choice.options), []))
    except InputError as error:
        work.run_error = str(error)
        return
    _renew_answer(work)
    work.wants_solving |= work.out_of_date


def _renew_answer(work: Workspace) -> None:
    if work.run:
        work.wants_solving = True
    elif (answer := work.answer) and answer.request.instance == work.instance:
        work.answer = answer._replace(
            request=replace(answer.request, instance=work.instance),
            result=replace(answer.result, caveats=caveats_of(work.instance)),
            table=work.source.table,
        )
