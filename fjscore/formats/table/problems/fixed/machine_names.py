"""Which column names the machines, and whether a name is of one machine or of a type."""

from fjscore.formats.errors import listed, quoted
from fjscore.formats.options import ONE_EACH, UNLIMITED, Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.spelling import respelling
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.phrases import Phrases
from fjscore.formats.table.problems.ids import mark_unknown, name_lists
from fjscore.formats.table.roles.roles import Roles, called, matching
from fjscore.model.caveat import Caveat, Choice

PERSON = Phrases(
    "driver operator employee staff worker person volunteer steward nurse doctor surgeon physician "
    "therapist carer caregiver interpreter teacher instructor lecturer professor tutor trainer "
    "coach guide pilot captain technician engineer cleaner guard agent referee assignee "
    "mitarbeiter fahrer lehrer dozent helfer conducteur chauffeur employe benevole enseignant "
    "conductor empleado voluntario profesor motorista funcionario docente autista dipendente "
    "司机 员工 姓名 教师 担当 氏名 водитель сотрудник преподаватель"
)
ROOM = Phrases(
    "room classroom hall theatre theater suite studio court pitch gate stand berth dock bay cabin "
    "cottage apartment listing property raum zimmer saal salle chambre sala aula habitacion quarto "
    "camera 教室 房间 部屋 登机口 аудитория"
)
_PROPER = Phrases("name nom nombre nome имя plate registration tail kennzeichen matricula")
_TYPE = Phrases(
    "type types class category kind model role grade contract typ art kategorie tipo categoria "
    "categorie 类型 種類 тип"
)
_COMMON_NOUNS = Phrases(
    "van bus minibus coach truck lorry car taxi small medium large big standard single double "
    "twin suite full part time fulltime parttime casual temp agency regular early late day night "
    "senior junior split electric diesel driver nurse room machine staff crew shift"
)
_TABLE = Phrases(
    "drivers staff employees people volunteers workers team nurses teachers interpreters stewards "
    "rooms gates stands mitarbeiter fahrer raume zimmer salles personnel personal salas aulas"
)
_MACHINE = called("machine machines maschine maquina")
_QUALIFIER = Phrases(
    "building wing floor campus terminal surname last+name family+name gebaude nachname batiment "
    "edificio apellido"
)
_IMPERSONAL = Phrases("id machine machines maschine maquina vehicle resource column shift")


def _is_of_one(column: Column) -> bool:
    is_named = PERSON.found_in(column.words) or ROOM.found_in(column.words)
    return is_named and not _TYPE.found_in(column.words)


MACHINE_NAME = (
    called("id"),
    _MACHINE,
    lambda column: column.kind == "text" and _is_of_one(column),
    called("type name vehicle room resource class"),
)


def is_called_for_individuals(title: str) -> bool:
    return _TABLE.found_in(names.words_of(title))


def name_columns(roles: Roles) -> list[Column]:
    """The likeliest first. A column of types that repeat does not name its rows."""
    free = matching(roles.free, [lambda _: True])
    if not (named := matching(free, MACHINE_NAME)):
        return free
    repeats = len(named[0].distinct[0]) < len(free[0].distinct[0]) and not roles["count"]
    return free if repeats and not _is_of_one(named[0]) else named


def full_names(name: Column, roles: Roles) -> list[str]:
    """Room 101 of one building is not that of another, nor are two people of one first name."""
    ids = list(name.cells.trimmed())
    for column in (c for c in roles.free if _QUALIFIER.found_in(c.words)):
        pairs = zip(ids, column.cells.trimmed(), strict=True)
        longer = [f"{own} ({other})" if own and other else own for own, other in pairs]
        if len(set(longer)) > len(set(ids)) and not column.blank.any():
            ids, roles["id"] = longer, [*roles["id"], column]
    return ids


def are_one_each(
    name: Column, title: str, costed: bool, options: Options, notes: list[str]
) -> bool:
    """For a table with no counts: Ivo and Room 4 exist once, but there may be many a Van."""
    if options.supply:
        return options.supply == ONE_EACH
    words = name.words
    if _TYPE.found_in(words) or all(_COMMON_NOUNS.make_up(names.words_of(x)) for x in name.sample):
        return False
    if _is_of_one(name) or (is_called_for_individuals(title) and not costed):
        return True
    is_impersonal = _IMPERSONAL.found_in(words)
    if not costed and (_PROPER.found_in(words) and not is_impersonal):
        return True
    one_each = not (costed or is_impersonal)
    if options.problem != "operational" and not (costed and is_impersonal):
        choices = (
            Choice("One of each", {"supply": ONE_EACH}),
            Choice("As many as needed", {"supply": UNLIMITED}),
        )
        doubt = (
            f"{quoted(title)} does not say how many there are of "
            f"{listed(map(quoted, dict.fromkeys(name.sample)), 3)}, so the answer takes "
            f"{'one of each' if one_each else 'as many of each as it needs'}."
        )
        notes.append(Caveat(doubt, "count", choices))
    return one_each


def machines_by_row(roles: Roles, cells: Cells, known: list[str]) -> list[tuple[str, ...]]:
    """Those that each row is about. A table with no column of machines is about all of them."""
    keys = {name.casefold() for name in known}
    holding = [c for c in roles.free if keys & {cell.casefold() for cell in c.sample}]
    tests = (*MACHINE_NAME[1:], MACHINE_NAME[0])
    found = matching(holding, tests) or matching(roles.free, tests)
    if not (found := found or [column for column in holding if column.kind == "text"]):
        return [tuple(known)] * len(cells.grid)
    roles["machine"] = found[:1]
    typed = [own or ("",) for own in name_lists(found[0], set(known))]
    meant = respelling((name for own in typed for name in own), cells.notes, known)
    about = [tuple(meant[name] for name in own) for own in typed]
    mark_unknown(about, set(known), "machine", found[0], cells)
    return about
