"""Capacity: a job runs only on a machine that is large enough for it."""

from fjscore.model import FixedInstance, Job, Machine
from fjscore.model.numbers import plain
from fjscore.rules.rule import Field, Heading, Kind, Rule, Words

_SIZE = Heading(
    "Size",
    "Empty fits any machine.",
    "size",
    words="size party pax große grosse taille tamano tamanho 人数 размер | enrollment enrolment "
    "enrolled enrl students pupils attendees attendance participants guests passengers people "
    "persons headcount occupancy "
    "audience teilnehmer personen gaste effectif personnes inscrits alumnos "
    "personas huespedes inscritos alunos pessoas hospedes persone iscritti 乘客 | capacity seats "
    "load payload pallets adults",
    but="id code fee price cost rate per waitlist wait file font remaining left available",
    tentative=True,
    meaning="the size that a machine must hold",
)
_CAPACITY = Heading(
    "Capacity",
    "Empty means any size.",
    "capacity",
    words="capacity kapazitat capacite capacidad capacidade capacita lotacao aforo 容量 定員 "
    "вместимость | seats seating sleeps payload platze sitzplatze plazas lugares posti 座位 | size "
    "occupancy max+guests max+people max+persons max+passengers max+load beds",
    but="cost price per fleet",
    tentative=True,
)


def _bars(instance: FixedInstance, machine: Machine, job: Job) -> str | None:
    if job.size is None or machine.capacity is None or job.size <= machine.capacity:
        return None
    return f"It holds {plain(machine.capacity):,}, and the job's size is {plain(job.size):,}."


RULE = Rule(
    "capacity",
    (
        Field("job", "size", Kind.NUMBER, (_SIZE,)),
        Field(
            "machine",
            "capacity",
            Kind.NUMBER,
            (_CAPACITY,),
            label="Capacity",
        ),
    ),
    Words(
        switch="Sizes and capacities",
        help="*Capacity*: a job runs only on a machine at least as large. That still does one job "
        "at a time.",
        phrase="the capacities",
        concern="capacities",
        one_blocked="is too small",
        many_blocked="are too small",
    ),
    _bars,
)
