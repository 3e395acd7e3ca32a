"""Travel: jobs start and end at places, and a machine must get from one to the next in time."""

from collections.abc import Sequence
from itertools import pairwise

from fjscore.model import FixedInstance, Job, Leg, Machine, Place
from fjscore.model.caveat import Caveat, Choice
from fjscore.rules.itinerary import leg_between
from fjscore.rules.rule import Field, Heading, Kind, Record, Rule, Words

_FROM = (
    "from origin orig source start starting begin first departure depart dep pickup von abfahrt "
    "abfahrtsort startort abholort origine desde origen salida origem partida da "
    "起点 始发 出发 出発 откуда"
)
_TO = (
    "to destination dest target end ending finish last arrival arr dropoff delivery nach ziel "
    "zielort ankunft ankunftsort vers arrivee hasta destino llegada para chegada "
    "destinazione 终点 目的地 到达 到着 куда"
)
_PLACES = (
    "place places location locations loc site sites venue address station stations stop stops "
    "terminal terminus airport port depot city town building campus zone point postcode ort orte "
    "standort adresse haltestelle lieu lieux gare arret lugar ubicacion direccion estacion parada "
    "local morada estacao luogo 地点 站 机场 場所 駅 место адрес"
)
ORIGIN = Field(
    "job",
    "origin",
    Kind.NAME,
    (Heading("From", "The place where it starts.", "from", _FROM),),
    json="from",
)
DESTINATION = Field(
    "job",
    "destination",
    Kind.NAME,
    (Heading("To", "The place where it ends.", "to", _TO),),
    json="to",
)
_TIME = Heading(
    "Time",
    "In this direction only.",
    "time",
    "time times duration minutes mins min hours hrs seconds secs sec zeit fahrzeit dauer minuten "
    "temps duree tiempo duracion tempo duracao minutos durata 时间 時間 время",
    but="start end departure arrival pickup begin",
)
_COST = Heading(
    "Cost", "Empty means 0.", "cost", "cost costs price toll kosten cout coste costo custo 费用"
)
LEG = Record(
    Leg,
    "Travel",
    (
        Field(
            "record",
            "origin",
            Kind.NAME,
            (Heading("From", "", "from", f"{_FROM} de", "time"),),
            json="from",
        ),
        Field(
            "record",
            "destination",
            Kind.NAME,
            (Heading("To", "", "to", f"{_TO} a", "time"),),
            json="to",
        ),
        Field("record", "time", Kind.GAP, (_TIME,)),
        Field("record", "cost", Kind.NUMBER, (_COST,), unset=0),
    ),
    "travel deadhead deadheads legs matrix distance distances fahrzeiten trajets distancias",
)
_LATITUDE = Heading(
    "Latitude",
    "In degrees north.",
    "lat",
    "lat latitude breite breitengrad latitud 纬度 緯度 широта",
)
_LONGITUDE = Heading(
    "Longitude",
    "In degrees east.",
    "lon",
    "lon lng long longitude lange langengrad longitud 经度 経度 долгота",
)
PLACE = Record(
    Place,
    "Place",
    (
        Field("record", "id", Kind.NAME, (Heading("Place", "", "place", f"{_PLACES} id name"),)),
        Field("record", "lat", Kind.NUMBER, (_LATITUDE,)),
        Field("record", "lon", Kind.NUMBER, (_LONGITUDE,)),
        Field("record", "name", Kind.NAME, (Heading("Name", "Shown instead, if given."),)),
    ),
    _PLACES,
)


def _breaks(instance: FixedInstance, machine: Machine, duty: Sequence[Job]) -> str | None:
    length = instance.time_scale.length
    for earlier, later in pairwise(duty):
        leg = leg_between(instance, earlier.destination, later.origin)
        if leg is None or earlier.end + leg.time > later.start:
            way = (
                f"from {instance.place_name(earlier.destination)}, where {earlier.id} ends, to "
                f"{instance.place_name(later.origin)}, where {later.id} starts"
            )
            if leg is None:
                return f"There is no way {way}."
            return (
                f"It takes {length(leg.time)} {way}, and has {length(later.start - earlier.end)}."
            )
    return None


def _caveat(instance: FixedInstance) -> str | None:
    if instance.places and not instance.speed and not instance.travel:
        return Caveat(
            "The places have positions, but there is no speed, so no machine moves between places "
            "without a job.",
            choices=[Choice("Travel at 25 km/h", {"speed": 25})],
        )
    return None


RULE = Rule(
    "travel",
    (
        ORIGIN,
        DESTINATION,
        Field("instance", "travel", Kind.RECORDS, unset=(), label="Travel times", record=LEG),
        Field("instance", "places", Kind.RECORDS, unset=(), label="Places", record=PLACE),
        Field(
            "instance",
            "speed",
            Kind.NUMBER,
            (Heading("Speed, km/h"),),
            label="Speed in km/h, in a straight line",
            flag="km/h in a straight line, where places have positions",
        ),
    ),
    Words(
        switch="Travel between places",
        help="*Deadheading*: a machine travels empty from where one job ends to where the next "
        "starts. That counts as work.",
        phrase="the travel between places",
        concern="travel",
        one_blocked="could not get there and on in time",
    ),
    breaks=_breaks,
    caveat=_caveat,
)
