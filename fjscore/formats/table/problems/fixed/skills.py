"""What a job asks for and a machine offers, where both tables have a column of it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from fjscore.formats.errors import listed, quoted
from fjscore.formats.table import names
from fjscore.formats.table.cells.answers import is_yes, is_yes_or_no
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.phrases import Phrases
from fjscore.formats.table.problems.fixed.machine_types import MachineTypes
from fjscore.formats.table.problems.ids import name_lists
from fjscore.formats.table.roles.roles import Roles
from fjscore.model import Machine
from fjscore.model.caveat import Caveat

CATEGORY = Phrases(
    "group groups category categories type types kind skill skills language languages role roles "
    "qualification qualifications licence license certification certifications specialty "
    "speciality equipment feature features facilities requirement requirements requires required "
    "position grade accessible wheelchair projector kategorie typ sprache sprachen qualifikation "
    "ausstattung categorie langue langues competence competences categoria tipo idioma idiomas "
    "lingua lingue caracteristicas 类型 类别 语言 技能 種類 言語 тип категория язык"
)
_ANY = frozenset({"any", "all", "*", "none", "-", "n/a"})
MOST_VALUES = 2000


class Match(NamedTuple):
    """A column of the jobs, what each row ``asks``, and what each machine ``offers``."""

    column: Column
    asks: list[tuple[str, ...]]
    offers: dict[str, set[str]]  # in lower case

    def takes(self, machine: str, asked: tuple[str, ...]) -> bool:
        own = self.offers.get(machine, set())
        return bool(own & {"any", "all", "*"}) or all(name.casefold() in own for name in asked)


def _stems(column: Column) -> set[str]:
    return {word[:5] for word in column.words} - names.FILLER - {"requi", "needs", "neede", "has"}


def _offers(
    column: Column, types: MachineTypes, wanted: set[str], is_group: bool
) -> Iterator[tuple[list[Column], list[set[str]]]]:
    """Each way in which the machines' table might answer the column, with a set for each row."""
    free = [own for own in types.roles.free if own.kind != "empty"]
    if is_yes_or_no(column):
        for own in free:
            if is_yes_or_no(own) and _stems(own) == _stems(column):
                yield [own], [{column.name.casefold()} if is_yes(x) else set() for x in own.cells]
        return
    if ticks := [own for own in free if own.name.casefold() in wanted and is_yes_or_no(own)]:
        rows = range(len(types.ids))
        yield ticks, [{c.name.casefold() for c in ticks if is_yes(c.cells[row])} for row in rows]
    is_category = CATEGORY.found_in(column.words) or is_group
    for own in [*types.roles["groups"], *free, types.name]:
        is_alike = own is not types.name and CATEGORY.found_in(own.words)
        if is_category or (is_alike and own.kind == "text"):
            lists = [(name,) for name in types.ids] if own is types.name else name_lists(own)
            yield [own], [{name.casefold() for name in row} for row in lists]


def _match(
    column: Column, types: MachineTypes, is_group: bool
) -> tuple[list[Column], Match] | None:
    if len(column.distinct[0]) > MOST_VALUES:
        return None
    if is_yes_or_no(column):
        asks = [(column.name,) * is_yes(cell) for cell in column.cells]
    else:
        asks = [tuple(n for n in own if n.casefold() not in _ANY) for own in name_lists(column)]
    wanted = {name.casefold() for own in set(asks) for name in own}
    for columns, rows in _offers(column, types, wanted, is_group) if wanted else ():
        offered = wanted & set().union(*rows)
        is_meant = (
            is_group or CATEGORY.found_in(column.words) or _stems(column) & _stems(columns[0])
        )
        # Under another header, letters such as A and B may be in both tables by chance.
        is_evident = offered == wanted and max(map(len, wanted)) > 2
        if is_evident or (is_meant and 2 * len(offered) >= len(wanted)):
            offers: dict[str, set[str]] = {}
            for name, own in zip(types.ids, rows, strict=True):
                offers.setdefault(name, set()).update(own)
            return columns, Match(column, asks, offers)
    return None


def find_matches(roles: Roles, types: MachineTypes, notes: list[str]) -> list[Match]:
    """The machines' own column of groups is left to be read as such, unless a job needs several."""
    matches, group = [], roles.get("group", [])
    for column in [*group, *roles.free]:
        may_serve = column.kind == "text" or column in group or is_yes_or_no(column)
        if not (found := may_serve and _match(column, types, column in group)):
            continue
        theirs, match = found
        if theirs == types.roles["groups"]:
            if all(len(asked) < 2 for asked in set(match.asks)):
                continue
            types.take_groups_back()
        types.roles.setdefault("offers", []).extend(c for c in theirs if c is not types.name)
        where = f"{listed(map(str, theirs))} of {quoted(types.roles.grid.name)}"
        notes.append(f"A job runs only on a machine that has its {column} in {where}.")
        matches.append(match)
    return matches


def as_groups(match: Match, machines: tuple[Machine, ...]) -> tuple[list[str], tuple[Machine, ...]]:
    """For a column in which no job asks for more than one thing."""
    spelling: dict[str, str] = {}
    groups = [spelling.setdefault(own[0].casefold(), own[0]) if own else "" for own in match.asks]
    return groups, tuple(
        replace(m, groups=tuple(g for g in spelling.values() if match.takes(m.id, (g,))))
        for m in machines
    )


def as_eligible(
    matches: list[Match], allowed: list[tuple[str, ...] | None], ids: list[str], notes: list[str]
) -> list[tuple[str, ...] | None]:
    """Each row's machines: those already ``allowed`` that offer all that it asks for."""
    rows = list(zip(allowed, *(match.asks for match in matches), strict=True))
    found: dict[tuple, tuple[str, ...] | None] = {}
    for row in dict.fromkeys(rows):
        own, *asks = row
        pairs = list(zip(matches, asks, strict=True))
        fit = tuple(
            m for m in own or ids if all(match.takes(m, asked or ()) for match, asked in pairs)
        )
        found[row] = fit if any(asks) else own
    unmet = (
        " with ".join(n for own in row[1:] for n in own or ()) for row in found if found[row] == ()
    )
    if which := listed(map(quoted, unmet)):
        notes.append(Caveat(f"No machine has {which}, so jobs that ask for it cannot run."))
    return [found[row] for row in rows]
