"""The dashboard's folders import one way, and its pages share one timer."""

import ast
from pathlib import Path

import dashboard

ROOT = Path(dashboard.__file__).parent
LAYERS = ("server", "widgets", "problems", "state", "panels", "keeping")  # then the pages


def nodes():
    for path in sorted(ROOT.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            yield path.relative_to(ROOT), node


def test_a_folder_imports_only_those_below_it_and_no_page_imports_another():
    imports = {
        (path.parts[0], name.split(".")[1])
        for path, node in nodes()
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
        if (name := f"{getattr(node, 'module', '')}.{alias.name}".lstrip("."))
        and name.startswith("dashboard.")
    }
    level = {folder: at for at, folder in enumerate(LAYERS)}
    top = len(LAYERS)
    assert ("solve", "state") in imports
    assert [(a, b) for a, b in imports if a != b and level.get(a, top) <= level.get(b, top)] == []


def test_there_is_one_timer():
    timers = [
        path for path, node in nodes() if isinstance(node, ast.keyword) and node.arg == "run_every"
    ]
    assert timers == [Path("widgets/poller.py")]


def test_only_the_server_starts_threads_of_its_own():
    """Other work goes through ``fjscore.workers``."""
    folders = {
        path.parts[0]
        for path, node in nodes()
        if isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("Thread", "Executor"))
    }
    assert folders == {"server"}
