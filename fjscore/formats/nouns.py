"""A guess at what the jobs and machines are, from a table's headers and the machines' names.

Only known words are taken: a wrong noun reads far worse than "job" or "machine".
"""

from collections.abc import Iterable
from dataclasses import replace

from fjscore.formats.source_table import SourceTable
from fjscore.formats.table.names import ID, words_of
from fjscore.model import FixedInstance, Instance, Nouns
from fjscore.model.nouns import with_s


def _by_form(nouns: str) -> dict[str, str]:
    return {form: noun for noun in nouns.split() for form in (noun, with_s(noun))}


_JOBS = _by_form(
    "trip journey ride tour flight sailing delivery transfer booking reservation stay rental "
    "order task shift event class lesson lecture course exam talk session meeting appointment "
    "visit surgery encounter inspection match batch request"
)
_VEHICLES = _by_form(
    "vehicle bus coach trolleybus minibus shuttle tram train metro monorail funicular ferry boat "
    "ship van truck lorry car taxi aircraft bike"
)
_ROOMS = _by_form("room classroom hall lab suite theatre theater cabin apartment studio")
_PLACES = _ROOMS | _by_form("gate berth dock court pitch bed desk")
_PEOPLE = _by_form(
    "driver guide nurse doctor teacher steward volunteer engineer technician pilot crew worker "
    "employee operator guard courier"
)
_MACHINES = _VEHICLES | _PLACES | _PEOPLE
# "Room type" and "Bike number" name machines; "Train station" and "Driver notes" need not.
_BESIDE_A_MACHINE = ID | {"name", "type", "class", "category", "or", "assigned"}


def with_guessed_nouns(instance: Instance, table: SourceTable | None) -> Instance:
    """Nouns that the instance states are kept."""
    if instance.nouns != Nouns():
        return instance
    job, machine = _job_noun(table) if table else "", ""
    if isinstance(instance, FixedInstance):
        machine = _of_types(instance) or (_of_headers(table) if table else "")
    if not (job or machine):
        return instance
    verb = "host" if machine in _PLACES else "cover" if machine or job == "trip" else ""
    return replace(instance, nouns=Nouns.of(job, machine, verb, suggested=True))


def _last_known(name: str, known: dict[str, str]) -> str:
    """The last, as a bus driver is a driver."""
    return next((known[word] for word in reversed(words_of(name)) if word in known), "")


def _job_noun(table: SourceTable) -> str:
    """A column of ids names its rows. So does any column that is called "trip_id" or the like."""
    named = (h for h in table.headers if words_of(h)[1:] in (("id",), ("no",), ("number",)))
    found = (_last_known(header, _JOBS) for header in (*table.roles.get("id", ()), *named))
    return next(filter(None, found), "")


def _of_types(instance: FixedInstance) -> str:
    return _common(_last_known(machine.id, _MACHINES) for machine in instance.machines)


def _of_headers(table: SourceTable) -> str:
    used = table.roles.get("id", ())
    names = (set(words_of(h)) - _BESIDE_A_MACHINE for h in table.headers if h not in used)
    found = (_MACHINES.get(words.pop()) for words in names if len(words) == 1)
    return _common(filter(None, found))


def _common(nouns: Iterable[str]) -> str:
    found = set(nouns)
    if len(found) <= 1:
        return next(iter(found), "")
    kinds = {"vehicle": _VEHICLES, "room": _ROOMS, "person": _PEOPLE}
    return next((kind for kind, members in kinds.items() if found <= members.keys()), "")
