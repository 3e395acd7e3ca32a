"""Travel: jobs start and end at places, and a machine must get from one to the next in time."""

from collections.abc import Sequence
from itertools import pairwise

from fjscore.model import FixedInstance, Job, Leg, Machine, Place
from fjscore.rules.itinerary import leg_between
from fjscore.rules.rule import Field, Heading, Kind, Record, Rule, Words

_LEG = Record(
    Leg,
    "Travel",
    (
        Field("record", "origin", Kind.NAME, (Heading("From"),), json="from"),
        Field("record", "destination", Kind.NAME, (Heading("To"),), json="to"),
        Field("record", "time", Kind.GAP, (Heading("Time", "In this direction only."),)),
        Field("record", "cost", Kind.NUMBER, (Heading("Cost", "Empty means 0."),), unset=0),
    ),
)
_PLACE = Record(
    Place,
    "Place",
    (
        Field("record", "id", Kind.NAME, (Heading("Place"),)),
        Field("record", "lat", Kind.NUMBER, (Heading("Latitude", "In degrees north."),)),
        Field("record", "lon", Kind.NUMBER, (Heading("Longitude", "In degrees east."),)),
        Field("record", "name", Kind.NAME, (Heading("Name", "Shown instead, if given."),)),
    ),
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
        return (
            "The places have positions, but there is no speed, so no machine moves between places "
            "without a job. Give one, as with --speed 25."
        )
    return None


RULE = Rule(
    "travel",
    (
        Field(
            "job",
            "origin",
            Kind.NAME,
            (Heading("From", "The place where it starts."),),
            json="from",
        ),
        Field(
            "job", "destination", Kind.NAME, (Heading("To", "The place where it ends."),), json="to"
        ),
        Field("instance", "travel", Kind.RECORDS, unset=(), label="Travel times", record=_LEG),
        Field("instance", "places", Kind.RECORDS, unset=(), label="Places", record=_PLACE),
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
