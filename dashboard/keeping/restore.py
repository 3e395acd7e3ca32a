"""From a record of work back to a workspace and a comparison, both new."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from dashboard.keeping.record import KeptAnswer, KeptStep, KeptUpload, KeptWork
from dashboard.panels.upload import Upload
from dashboard.problems.catalogue import views_for
from dashboard.state import history
from dashboard.state.comparison import CompareSession
from dashboard.state.studies import adopt_findings, settings_for
from dashboard.state.workspace import Answer, Snapshot, Workspace
from fjscore.model import InputError


def restored(kept: KeptWork) -> tuple[Workspace, CompareSession]:
    """A solve that was under way begins again, and a comparison goes on with what was left."""
    work, comparing, step = Workspace(), CompareSession(), kept.present
    uploads = {
        name: _upload(own)
        for name, own in (("on page", kept.upload), ("upload", kept.waiting))
        if own
    }
    on_page = uploads.get("on page")
    # A caveat is saved as its sentence. The reader gives it its choices again.
    read = on_page.reading.instance.caveats if on_page and on_page.reading else ()
    caveats = {str(caveat): caveat for caveat in read}
    work.open(step.original, step.source)
    work.draft, work.answer, *_ = _snapshot(step, caveats)
    work.settings = settings_for(kept.method, work.instance)
    work.planning.overrides, work.wants_solving = kept.overrides, kept.solving
    if work.answer and step.answer:
        adopt_findings(work, step.answer.solved, work.answer.request.instance)
    work.steps = [*(_snapshot(own, caveats) for own in kept.earlier), history.snapshot(work)]
    work.undone = [_snapshot(own, caveats) for own in kept.undone]
    work.scenarios = {name: _snapshot(own, caveats) for name, own in kept.scenarios.items()}
    work.board.display = kept.display
    if on_page:
        on_page.source = work.source
        uploads.setdefault("upload", on_page)
    if uploads:
        work.forms.update(upload=uploads, picker={"way": "Upload"})
    if compared := kept.comparison:
        comparing.restore(compared.ended, compared.title)
        if compared.unfinished:
            with suppress(InputError):  # the server takes no more runs; what had ended stays
                comparing.resume(compared.ended, compared.unfinished)
    return work, comparing


def _snapshot(step: KeptStep, caveats: Mapping[str, str]) -> Snapshot:
    draft = views_for(step.full).draft(step.full)
    draft.set_switches(frozenset(step.switches))
    if caveats:
        draft.set_caveats(tuple(caveats.get(own, own) for own in step.full.caveats))
    draft.pending.update(step.pending)
    for grid, rows in list(step.pending.items())[:1]:  # which finds their fault again
        draft.edit(grid, rows)
    answer = step.answer and _answer(step.answer, caveats)
    return Snapshot(draft, answer, step.source, step.original)


def _answer(kept: KeptAnswer, caveats: Mapping[str, str]) -> Answer:
    instance, result = kept.solved.instance, kept.solved.result
    assert instance
    request = settings_for(kept.solved.method, instance).request(instance)
    if caveats:
        result = replace(result, caveats=[caveats.get(own, own) for own in result.caveats])
    return Answer(request, result, kept.uncompiled, kept.table, kept.edit)


def _upload(kept: KeptUpload) -> Upload:
    upload = Upload(kept.file.name, kept.file.data)
    upload.extras, upload.asked = list(kept.extras), list(kept.asked)
    upload.used = dict(kept.used_options), list(kept.used_extras)
    for table, row, header, text in kept.mends:
        upload.mends.setdefault(table, {})[row, header] = text
    upload.read_as(dict(kept.options))
    upload.cautions, upload.in_review = list(kept.cautions), kept.in_review
    return upload
