"""The manual matches the product."""

import re
from pathlib import Path

from fjscore.search.registry import all_algorithms

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def prose(page):
    return re.sub(r"```.*?```|`[^`\n]*\]\([^`\n]*`", "", page.read_text("utf-8"), flags=re.S)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), flags=re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_table_has_every_algorithm_and_says_whether_it_is_exact():
    table = (ROOT / "docs/algorithms.md").read_text("utf-8")
    rows = re.findall(r"^\| (`.*?`) \|[^|]*\| (yes|no) \|", table, flags=re.M)
    listed = {
        (name.strip("`"), exact == "yes") for names, exact in rows for name in names.split(", ")
    }
    assert listed == {(algorithm.name, algorithm.exact) for algorithm in all_algorithms()}


def test_every_link_leads_somewhere():
    broken = []
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose(page)):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, path, anchor))
    assert broken == []


def test_the_architecture_lists_the_folders_as_they_are():
    listing = (ROOT / "docs/architecture.md").read_text("utf-8").split("```")[3]
    listed, parents = set(), []
    for indent, names in re.findall(r"^( *)((?:\w+/ *)+)", listing, flags=re.M):
        del parents[len(indent) // 2 :]
        listed |= {"".join([*parents, name]) for name in names.split()}
        parents.append(names.split()[0])
    tops = ("fjscore", "dashboard", "sample_data")
    files = (f for top in tops for kind in ("py", "css") for f in (ROOT / top).rglob(f"*.{kind}"))
    folders = {file.parent.relative_to(ROOT) for file in files}
    assert listed == {f"{folder.as_posix()}/" for folder in folders if len(folder.parts) <= 3}
