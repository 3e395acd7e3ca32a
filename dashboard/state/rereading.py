"""Reading a file again, or settling a caveat, while keeping what was set on the page."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count

from dashboard.problems.catalogue import Draft, views_for
from dashboard.problems.fixed.draft import FixedDraft
from dashboard.state import history, link_values, links
from dashboard.state.workspace import Answer, Snapshot, Source, Workspace
from fjscore.explain.overrides import check_overrides
from fjscore.formats.options import RULE_FLAGS, Options
from fjscore.formats.rules import with_limits
from fjscore.model import FixedInstance, InputError, Instance
from fjscore.model.caveat import Choice
from fjscore.rules import caveats_of

EDITS_LOST = (
    "Reading the file another way keeps your rules. Your edits in the grids stay behind, "
    "in a scenario."
)
EARLIER = "Earlier reading"


def reopen(work: Workspace, instance: Instance, source: Source) -> None:
    """Another reading of the file on the page. If only its caveats differ, the answer stands."""
    before, draft = work.original, work.draft
    if instance == before:
        _take_caveats(draft, before, instance)
        work.original, work.source = instance, source
        _renew_answer(work)
        follow = partial(_following, before, instance, source)
        work.steps, work.undone = list(map(follow, work.steps)), list(map(follow, work.undone))
        work.scenarios = {name: follow(kept) for name, kept in work.scenarios.items()}
        return
    left = history.snapshot(work) if has_edits(work) or (work.answer and work.answer.edit) else None
    changes, overrides = links.rule_changes(before, draft), work.planning.overrides
    work.open(instance, source)
    if left:
        _set_aside(work, left)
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


def _take_caveats(draft: Draft, before: Instance, now: Instance) -> None:
    lapsed = set(before.caveats) - set(draft.full.caveats)
    draft.set_caveats(tuple(own for own in now.caveats if own not in lapsed))


def _following(before: Instance, now: Instance, source: Source, kept: Snapshot) -> Snapshot:
    """So that Undo neither brings a settled caveat back, nor parts the page from its file."""
    if kept.original is not before:
        return kept
    _take_caveats(kept.draft, before, now)
    answer = kept.answer and _renewed(kept.answer, kept.draft.instance, source)
    return Snapshot(kept.draft, answer, source, now)


def _set_aside(work: Workspace, left: Snapshot) -> None:
    """Another reading clears Undo. With no room left, one further scenario holds the latest."""
    names = (f"{EARLIER} {number}" for number in count(1))
    has_room = len(work.scenarios) < history.MOST_SCENARIOS
    name = next(own for own in names if own not in work.scenarios) if has_room else EARLIER
    work.scenarios[name] = left
    work.notice = f"Your changes do not carry over. They are under Scenarios, as “{name}”."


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
    elif work.answer:
        work.answer = _renewed(work.answer, work.instance, work.source)


def _renewed(answer: Answer, instance: Instance, source: Source) -> Answer:
    if answer.request.instance != instance:
        return answer
    return answer._replace(
        request=replace(answer.request, instance=instance),
        result=replace(answer.result, caveats=caveats_of(instance)),
        table=source.table,
    )
