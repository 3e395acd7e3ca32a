"""From what a visitor has open to a record of it. It copies nothing large."""

from collections.abc import Mapping
from dataclasses import replace
from typing import cast

from dashboard.keeping.record import KeptAnswer, KeptComparison, KeptStep, KeptUpload, KeptWork
from dashboard.panels.upload import Upload, upload_on_page
from dashboard.state.comparison import CompareSession
from dashboard.state.studies import is_about
from dashboard.state.workspace import Answer, Snapshot, Workspace
from fjscore.search.registry import Value
from fjscore.study import Method, Solved
from fjscore.study.record import as_ended

MOST_STEPS = 20  # of Undo, and of Redo
MOST_JOBS_IN_STEPS = 60_000


def captured(work: Workspace, comparing: CompareSession) -> KeptWork:
    present = _step(Snapshot(work.draft, work.answer, work.source, work.original))
    if answer := present.answer:
        findings = work.planning.findings
        solved = replace(
            answer.solved,
            conflict=findings.conflict.found,
            what_if=findings.what_if.found,
            sweep=findings.sweep.found,
            own_schedule=work.planning.own,
        )
        present = present._replace(answer=answer._replace(solved=solved))
    settings, on_page = work.settings, upload_on_page(work)
    values = dict(settings.parameters.get(settings.algorithm, {}))
    latest: Upload | None = work.forms.get("upload", {}).get("upload")
    is_waiting = latest and latest is not on_page and (latest.in_review or latest.found.feed)
    comparison = _comparison(work, comparing)
    most = max(1, min(MOST_STEPS, MOST_JOBS_IN_STEPS // max(1, len(work.instance.jobs))))
    changes = (
        work.draft.full is not work.original,
        work.draft.error,
        work.steps[1:],
        work.planning.overrides,
        work.planning.own,
        work.answer and work.answer.edit,
        comparison,
        any(own.original is work.original for own in work.scenarios.values()),
    )
    return KeptWork(
        present,
        Method(settings.algorithm, settings.time_limit, settings.seed, values),
        bool(work.run or work.wants_solving),
        work.planning.overrides,
        _upload(on_page) if on_page else None,
        _upload(latest) if latest and is_waiting and not latest.source else None,
        comparison,
        tuple(map(_step, work.steps[:-1][-most:])),
        tuple(map(_step, work.undone[-most:])),
        {name: _step(own) for name, own in work.scenarios.items()},
        work.board.display,
        any(changes),
    )


def _step(snapshot: Snapshot) -> KeptStep:
    draft, answer, source, original = snapshot
    switches, pending = tuple(sorted(draft.switches)), dict(draft.pending)
    return KeptStep(source, original, draft.full, switches, pending, answer and _answer(answer))


def _answer(answer: Answer) -> KeptAnswer:
    asked = answer.request
    values = cast(Mapping[str, Value], asked.parameters)  # the algorithm has checked them
    method = Method(asked.algorithm, asked.time_limit, asked.seed, values)
    solved = Solved(method, answer.result, asked.instance)
    return KeptAnswer(solved, answer.uncompiled, answer.table, answer.edit)


def _upload(upload: Upload) -> KeptUpload:
    used_options, used_extras = upload.used
    mends = tuple(
        (table, row, header, text)
        for table, texts in upload.mends.items()
        for (row, header), text in texts.items()
    )
    return KeptUpload(
        upload.file,
        tuple(upload.extras),
        dict(upload.options),
        tuple(used_extras),
        dict(used_options),
        mends,
        tuple(upload.asked),
        tuple(upload.cautions),
        upload.in_review,
    )


def _comparison(work: Workspace, comparing: CompareSession) -> KeptComparison | None:
    running, comparison = comparing.running, comparing.comparison
    if not (comparison and is_about(comparison, work)):
        return None
    states = enumerate(attempt.state for attempt in comparison.attempts)
    unfinished = tuple(at for at, state in states if running and state in ("waiting", "running"))
    return KeptComparison(comparing.title, as_ended(comparison), unfinished)
