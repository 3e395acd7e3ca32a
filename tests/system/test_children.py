"""Child processes and pipes. What only Windows does is mocked."""

import errno
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

import fjscore
from fjscore import cli
from fjscore.formats.table.grid.workbook import workbook_sheets
from fjscore.search import highs
from fjscore.search.monitor import Monitor
from fjscore.search.programme import Builder
from fjscore.system import children

INVALID = OSError(errno.EINVAL, "Invalid argument")


def highs_takes_one_of(*profits):
    builder = Builder()
    builder.rows(1, 1, (0, builder.variables(np.array(profits)), 1))
    return list(highs.highs_findings(builder.build(), Monitor(True, "weight")))[-1].bound


def failing_with(error):
    def fail(*_):
        raise error

    return fail


def test_highs_starts_with_a_path_in_sys_path(monkeypatch, tmp_path):
    highs._end_idle_children()
    monkeypatch.setattr(sys, "path", [*sys.path, tmp_path])
    assert highs_takes_one_of(2, 3) == 3


def test_a_dead_highs_is_named_whatever_its_pipe_raises(monkeypatch):
    send = highs._Child.send

    def die_first(child, task):
        child.process.kill()
        send(child, task)

    monkeypatch.setattr(highs._Child, "send", die_first)
    monkeypatch.setattr(highs.pickle, "dump", failing_with(INVALID))
    with pytest.raises(RuntimeError, match="HiGHS ended unexpectedly"):
        highs_takes_one_of(2, 3)


def test_private_input_leaves_nothing_to_block_on():
    script = (
        "import os; from fjscore.system.children import private_input\n"
        "pipe = private_input(); print(os.read(0, 9), pipe.read())"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], input="order", text=True)
    assert printed == "b'' b'order'\n"


@pytest.mark.parametrize(
    ("platform", "error", "is_quiet"),
    [
        ("win32", INVALID, True),
        ("win32", OSError(errno.EINVAL, "Invalid argument", "a?.csv"), False),
        ("linux", INVALID, False),
    ],
)
def test_a_closed_pipe_on_windows_is_quiet(monkeypatch, tmp_path, platform, error, is_quiet):
    monkeypatch.setattr(children, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(cli, "_about", failing_with(error))
    with (tmp_path / "output").open("w") as output:
        monkeypatch.setattr(sys, "stdout", output)
        if is_quiet:
            assert cli.main([]) == cli.CLOSED_PIPE
        else:
            with pytest.raises(OSError, match="Invalid argument"):
                cli.main([])


@pytest.mark.parametrize(
    ("absent", "message"),
    [("python_calamine", "needs the package python-calamine"), ("other", "named 'other'")],
)
def test_the_workbook_reader_names_the_module_that_it_lacks(monkeypatch, tmp_path, absent, message):
    fault = f"No module named {absent!r}"
    (tmp_path / "python_calamine.py").write_text(f"raise ModuleNotFoundError({fault!r})")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(fjscore.InputError, match=message):
        workbook_sheets(b"\xd0\xcf\x11\xe0")


def test_noise_from_the_workbook_reader_is_not_taken_for_a_fault(monkeypatch, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import os; os.write(2, b'ModuleNotFoundError')")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(fjscore.InputError, match="damaged"):
        workbook_sheets(b"\xd0\xcf\x11\xe0")
