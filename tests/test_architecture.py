"""Imports point one way."""

import ast
from pathlib import Path

from fjscore.search.registry import PROBLEM_PACKAGES

ROOT = Path(__file__).resolve().parents[1]


def imports_under(package):
    """(file, imported module) for every import in the package."""
    for path in sorted((ROOT / package.replace(".", "/")).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                origin = getattr(node, "module", None)
                for name in [origin] if origin else [alias.name for alias in node.names]:
                    yield path.relative_to(ROOT).as_posix(), f"{name}."


def importers(package, *modules, unless=()):
    wanted = tuple(f"{module}." for module in modules)
    found = imports_under(package)
    return {path for path, name in found if name.startswith(wanted) and not name.startswith(unless)}


def test_the_solver_package_knows_nothing_of_the_dashboard():
    assert importers("fjscore", "streamlit") == set()
    assert importers("fjscore", "dashboard") <= {"fjscore/cli/dashboard.py"}


def test_the_model_imports_nothing_else_of_ours():
    assert importers("fjscore.model", "fjscore", unless=("fjscore.model.",)) == set()


def test_problems_do_not_import_each_other():
    for package in PROBLEM_PACKAGES:
        assert importers(package, *(set(PROBLEM_PACKAGES) - {package})) == set()
