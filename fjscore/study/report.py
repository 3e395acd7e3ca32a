"""The report of a run: the answer, its explanations, the search and the whole schedule."""

from collections.abc import Iterator
from dataclasses import replace

from fjscore.charts.places.overview import place_charts
from fjscore.charts.planning import explanations as charts
from fjscore.charts.search.convergence import convergence
from fjscore.charts.search.depths import nodes_by_depth
from fjscore.charts.search.tree import tree
from fjscore.explain import describe
from fjscore.explain.agency_plan import AgencyPlan, agency_plan, beside
from fjscore.explain.overrides import excluded_by, override_in_words
from fjscore.explain.review import review
from fjscore.explain.sensitivity import Sweep
from fjscore.explain.what_if import WhatIf
from fjscore.explain.words import changes, effect, knock_on, reason_for
from fjscore.export.comparison_report import comparison_blocks
from fjscore.export.report import Block, Caveats, Heading, Paragraph, Table, html_report, table_of
from fjscore.export.schedule import ScheduleExport
from fjscore.formats.errors import listed
from fjscore.formats.real_time import in_real_time
from fjscore.formats.schedules.schedule_table import Claim
from fjscore.model import FixedInstance, Instance, Result
from fjscore.rules import fields_on
from fjscore.search.registry import find_algorithm
from fjscore.study import Solved, Study


def run_report(study: Study) -> bytes:
    """For a study that has an answer."""
    return html_report(study.title, _blocks(study))


def _blocks(study: Study) -> Iterator[Block]:
    assert study.answer
    answer, result = study.answer, study.answer.result
    instance = in_real_time(study.solved_instance, study.table)
    yield Paragraph(f"{describe.summary(instance)}. {study.story}".strip())
    yield Paragraph(describe.answer(instance, result), strong=True)
    yield Caveats(result.caveats)
    yield Paragraph(reason_for(instance, result, answer.conflict))
    yield replace(charts.answer_chart(instance, result, answer.conflict), title="The schedule")
    if isinstance(instance, FixedInstance):
        for title, draw in place_charts(instance, result.schedule, study.table).items():
            yield from (Heading(title), draw(title=title))
        yield from _machines(instance)
    if answer.what_if:
        yield from _what_if(instance, result, answer.what_if)
    if answer.sweep and isinstance(instance, FixedInstance):
        yield from _sweep(instance, answer.sweep)
    if answer.own_schedule:
        yield from _own_schedule(instance, result, answer.own_schedule)
    if isinstance(instance, FixedInstance) and (agency := agency_plan(instance, study.table)):
        yield from _agency_plan(instance, result, agency)
    if len(result.schedule):
        export = ScheduleExport(instance, result.schedule, study.table)
        if machines := export.machines():
            yield Heading("Each machine's duty")
            yield table_of(machines)
        yield Heading("The schedule")
        yield table_of(export.table())
    if answer.what_if and len(changed := answer.what_if.result.schedule):
        excluded = excluded_by(answer.what_if.overrides)
        yield Heading("The what-if schedule")
        yield table_of(ScheduleExport(instance, changed, study.table, excluded).table())
    yield from _search(instance, answer)
    if study.comparison and study.comparison.instance == study.solved_instance:
        yield Heading("Algorithms compared")
        yield from comparison_blocks(study.comparison)
    if study.notes:
        yield Heading("About the data")
        yield from map(Paragraph, study.notes)


def _machines(instance: FixedInstance) -> Iterator[Block]:
    scale = instance.time_scale
    own = [field for field in fields_on("machine") if field.headings]
    rows = [
        {
            "Machine": machine.id,
            "How many": "As needed" if count is None else describe.number(count),
            "Cost": "" if instance.maximise else describe.number(machine.cost),
            **{field.label: field.in_words(getattr(machine, field.name), scale) for field in own},
        }
        for machine in instance.machines
        for count in [instance.count_of(machine)]
    ]
    header = [name for name in rows[0] if any(row[name] for row in rows)]
    yield Heading("Machines and rules")
    yield Table(header, [[row[name] for name in header] for row in rows])
    for field in fields_on("instance"):
        if value := field.in_words(getattr(instance, field.name), scale):
            yield Paragraph(f"{field.label}: {value}.")


def _what_if(instance: Instance, before: Result, outcome: WhatIf) -> Iterator[Block]:
    yield Heading("What if")
    overrides = (override_in_words(instance, override) for override in outcome.overrides)
    yield Paragraph(f"{listed(overrides, len(outcome.overrides))}.")
    yield Paragraph(effect(instance, before, outcome), strong=True)
    yield Paragraph(knock_on(instance, before, outcome))
    yield replace(charts.what_if_chart(instance, before, outcome), title="The what-if plan")
    if outcome.result.objective is not None:
        after = outcome.result.schedule
        if changed := changes(instance, before.schedule, after):
            yield Table(
                ("Job", "Before", "After"), [(j, a or "–", b or "–") for j, a, b in changed]
            )


def _sweep(instance: FixedInstance, sweep: Sweep) -> Iterator[Block]:
    measure, show = charts.measure_name(instance, sweep), charts.setting_writer(instance, sweep)
    yield Heading("Sensitivity")
    yield Paragraph(charts.sweep_in_words(instance, sweep))
    yield replace(charts.sweep_chart(instance, sweep), title=f"{measure} for each setting")
    rows = [
        (show(point.setting), describe.number(point.objective), charts.point_in_words(point))
        for point in sweep.points
    ]
    yield Table((charts.sweep_heading(instance, sweep), measure, "Certainty"), rows)


def _own_schedule(instance: Instance, best: Result, claim: Claim) -> Iterator[Block]:
    found = review(instance, claim, best)
    yield Heading("Your own schedule")
    yield Paragraph(found.sentence, strong=True)
    yield Paragraph(found.standing)
    yield replace(charts.own_chart(instance, claim), title="Your own schedule")
    if found.faults:
        yield Table(("Fault",), [(fault.message,) for fault in found.faults])


def _agency_plan(instance: FixedInstance, result: Result, plan: AgencyPlan) -> Iterator[Block]:
    yield Heading("The feed's own blocks")
    yield Paragraph(beside(plan, instance, result.schedule))
    yield replace(charts.own_chart(plan.instance, plan.claim), title="The feed's own blocks")
    if faults := review(plan.instance, plan.claim).faults:
        yield Table(("Fault",), [(fault.message,) for fault in faults])


def _search(instance: Instance, answer: Solved) -> Iterator[Block]:
    method, result, trace = answer.method, answer.result, answer.result.trace
    algorithm = find_algorithm(result.algorithm, instance.problem)
    facts = {
        "Algorithm": f"{algorithm.title}. {result.note}",
        "Source": algorithm.citation,
        "Parameters": ", ".join(f"{name} = {value}" for name, value in method.parameters.items()),
        "Time limit": "None" if method.time_limit is None else f"{method.time_limit:g} s",
        "Seed": str(method.seed),
        "Status": result.status,
        result.objective_name.replace("_", " ").capitalize(): describe.number(result.objective),
        "Bound": describe.number(result.bound),
        "Gap": "" if result.gap is None else describe.percent(result.gap),
        "Time": f"{result.seconds:.3f} s",
        "Nodes": f"{trace.node_count:,}" if trace.node_count else "",
    }
    yield Heading("How it was solved")
    yield Table(("", ""), [(name, fact) for name, fact in facts.items() if fact])
    if trace.steps:
        title = "The best schedule and the bound over time"
        yield convergence(trace.steps, result.seconds, result.objective_name, title)
    if len(trace.nodes) > 1:
        yield Heading("The search tree")
        yield tree(trace, "The search tree")
        yield nodes_by_depth(trace, "Nodes by depth and outcome")
