import io
import sys
import threading
import zipfile
from types import SimpleNamespace

import pytest

from dashboard.experiments.session import admitted
from dashboard.panels.upload import Upload
from dashboard.server import hosting, presence, solvers
from dashboard.state.links import open_link
from dashboard.state.workspace import Workspace, generated
from fjscore import InputError
from fjscore.compare import Entry
from fjscore.experiments.design import Block, Design
from fjscore.workers import Call, Request, Run
from tests.support.waiting import wait_until


@pytest.fixture(autouse=True)
def shared(monkeypatch):
    monkeypatch.setattr(hosting, "_limits", hosting.limits())
    hosting.set_limits(shared=True, seconds=20)


def table(rows):
    return "".join(["start,end\n", *(f"{k},{k + 2}\n" for k in range(rows))]).encode()


def bloated_workbook():
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/worksheets/sheet1.xml", bytes(52 * 2**20))
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [(lambda: table(10_001), "10,000 jobs"), (bloated_workbook, "50 MB in an unpacked workbook")],
)
def test_a_large_upload_is_refused_and_nothing_is_lost(content, cause):
    work, upload = Workspace(), Upload("jobs", content())
    before = work.instance
    upload.read_into(work)
    assert cause in upload.error and work.instance is before


def test_one_person_alone_has_no_such_limit():
    hosting.set_limits(shared=False)
    Upload("jobs.csv", table(10_001)).read_into(work := Workspace())
    assert len(work.instance.jobs) == 10_001


def test_a_large_instance_is_refused_before_it_is_drawn(monkeypatch):
    monkeypatch.setattr(sys.modules[generated.__module__], "generate", None)
    with pytest.raises(InputError, match="10,000 operations"):
        open_link(Workspace(), {"scheme": "balas-job-shop", "gen.jobs": "2001"})
    block = Block({"jobs": (20, 10_001)}, (Entry("auto", "auto", {}),), 1)
    with pytest.raises(InputError, match="10,000 jobs"):
        admitted(Design("zhou", (block,), 1))


def test_a_time_limit_over_the_cap_is_cut_in_a_link_and_refused_for_a_timed_run(monkeypatch):
    open_link(work := Workspace(), {"sample": "kiln", "time_limit": "900"})
    assert work.settings.time_limit == 20
    monkeypatch.setattr(solvers, "_pool", object())
    with pytest.raises(InputError, match="20 s at most"):
        solvers.pool().submit(Request(work.instance, time_limit=21, timed=True))


@pytest.mark.parametrize("flag", [{"workers": 0}, {"seconds": 0}, {"seconds": float("nan")}])
def test_a_bad_flag_is_refused(flag):
    with pytest.raises(InputError, match="must be from 1"):
        hosting.set_limits(True, **flag)


def test_only_the_solves_of_a_visitor_who_has_left_are_ended(monkeypatch):
    monkeypatch.setattr(presence, "WATCH_SECONDS", 0.01)
    request, stopped = Request(Workspace().instance), set()
    asked = ((Call(int), "gone"), (request, "here"), (request, "gone"))
    runs = [Run(what, owner, stopped.add) for what, owner in asked]
    pool = SimpleNamespace(closed=threading.Event(), runs=runs)
    watch = presence.Presence(lambda owner: owner == "here")
    monkeypatch.setattr(solvers, "presence", watch)
    monkeypatch.setattr(solvers, "_pool", pool)
    watch.watch(pool)
    assert not watch.has_left("gone")
    monkeypatch.setattr(presence, "GRACE", 0)
    wait_until(lambda: stopped)
    pool.closed.set()
    assert stopped == {runs[2]} and runs[2].remark == presence.LOST_TOUCH
    with pytest.raises(InputError, match="lost touch"):
        solvers.PoolClient("gone").submit(request)
