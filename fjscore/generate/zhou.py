"""Tactical instances with spread time after Zhou, Zhang, Chen and van de Velde, section 4."""

from random import Random
from string import ascii_uppercase

from fjscore.generate.scheme import MOST_JOBS, Scheme, uniform
from fjscore.model import FixedInstance, Job, Jobs, Machine
from fjscore.search.registry import Parameter

HORIZON = 1000  # not in the paper; it reproduces the machine counts of Tables 5 and 6
LONGEST = 100
MOST_GROUPS = 10


def draw(
    rng: Random,
    jobs: int,
    groups: int,
    shortest: int,
    spread_time: int,
    base_cost: float,
    extra_cost: float,
    flexibility: int,
) -> FixedInstance:
    names = ascii_uppercase[:groups]
    drawn = []
    for _ in range(jobs):
        duration = uniform(rng, shortest, LONGEST)
        start = uniform(rng, 0, HORIZON - duration)
        drawn.append((start, start + duration, names[uniform(rng, 0, groups - 1)]))
    subsets = (
        tuple(name for place, name in enumerate(names) if members >> place & 1)
        for members in range(1, 2**groups)
    )
    classes = tuple(
        Machine(
            "".join(subset),
            cost=round(base_cost + extra_cost * (len(subset) - 1), 9),
            spread_time=spread_time,
            groups=subset,
        )
        for subset in subsets
        if len(subset) <= flexibility
    )
    numbered = (
        Job(f"J{number}", start, end, group=group)
        for number, (start, end, group) in enumerate(sorted(drawn), 1)
    )
    name = f"tactical-n{jobs}-g{groups}-d{shortest}-L{spread_time}"
    return FixedInstance("tactical", Jobs.of(numbered), classes, name=name)


SCHEME = Scheme(
    "zhou",
    "Tactical with spread time (Zhou)",
    "Zhou, Zhang, Chen and van de Velde, Tactical Fixed Job Scheduling with Spread-Time "
    "Constraints, 2014, §4",
    "Jobs in a few groups lie between 0 and 1000, with a class of machine for every set of "
    "groups. A class costs more the more groups it takes.",
    (
        Parameter("jobs", "Jobs", 100, "The paper uses 50 to 300.", 1, MOST_JOBS),
        Parameter("groups", "Job groups", 3, "The paper uses 3 to 5, and 10.", 1, MOST_GROUPS),
        Parameter(
            "shortest",
            "Shortest duration",
            41,
            "Durations run from this to 100. The paper uses 1, 41 and 81.",
            1,
            LONGEST,
        ),
        Parameter(
            "spread_time", "Spread time", 300, "The paper uses 300, 400 and 500.", LONGEST, HORIZON
        ),
        Parameter(
            "base_cost", "Base cost", 5.0, "The cost of a machine that takes one group.", 0, 1000
        ),
        Parameter(
            "extra_cost",
            "Cost of each further group",
            1.0,
            "The flexibility study uses 0, 0.03, 0.2, 0.8 and 1 on a base cost of 1.",
            0,
            1000,
        ),
        Parameter(
            "flexibility",
            "Most groups on one machine",
            MOST_GROUPS,
            "Classes that take more groups are left out; the paper prices them at 999.",
            1,
            MOST_GROUPS,
        ),
    ),
    draw,
)
