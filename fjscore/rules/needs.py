"""Jobs that need several machines at once: all of them, or none."""

from fjscore.rules.rule import Field, Heading, Kind, Rule, Words

_WHO = (
    "people persons staff volunteers workers employees stewards nurses guards crew drivers agents "
    "helpers machines vehicles rooms units headcount personen mitarbeiter helfer personnes "
    "benevoles personas pessoas persone"
)
_VERBS = "needed required req benotigte requis requises necesarias requeridas necessarias richieste"
_HEADING = Heading(
    "Needs",
    "How many machines it takes at once. Empty means 1.",
    "needs",
    words=" ".join(f"{who}+{verb}" for who in _WHO.split() for verb in _VERBS.split())
    + " needs needed min+staff minimum+staff crew+size rooms+booked units+booked "
    "personalbedarf bedarf benotigt besoin necesarios necessarios 需要人数 所需人数 必要人数 | "
    "rms 室数 部屋数 房间数 zimmeranzahl kamers pokoje "
    "required rooms volunteers stewards anzahl+zimmer anzahl+helfer chambres benevoles "
    "habitaciones voluntarios quartos camere",
    alone=True,
    tentative=True,
    guesses="headcount head+count staff staffing slots spots openings",
    meaning="the number of machines that each job needs",
)

RULE = Rule(
    "needs",
    (Field("job", "needs", Kind.WHOLE, (_HEADING,), unset=1),),
    Words(
        switch="Several machines a job",
        help="*Needs*: a job takes so many machines at once, of any types. It gets all or none, "
        "and earns its weight once.",
        phrase="the number of machines that jobs need",
        term="jobs that need several machines",
    ),
)
