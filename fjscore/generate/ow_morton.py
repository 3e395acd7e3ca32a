"""Early/tardy instances after Ow and Morton, section 5.1."""

import math
from random import Random
from statistics import NormalDist

from fjscore.generate.scheme import MOST_JOBS, Scheme
from fjscore.model import EarlyTardyInstance
from fjscore.model.early_tardy import DueJob
from fjscore.search.registry import Parameter

MEAN_DURATION = 15
DURATION_DEVIATION = 3
HIGHEST_RATE = 5  # of tardy cost, for each unit of duration


def _normal(rng: Random) -> float:
    return NormalDist().inv_cdf(rng.random() or 0.5)


def draw(
    rng: Random, jobs: int, tardiness: float, due_range: float, correlation: float,
    early_ratio: float,
) -> EarlyTardyInstance:  # fmt: skip
    horizon = jobs * MEAN_DURATION
    # The paper gives normal due dates a range. This is the deviation of an even spread that wide.
    due_deviation = due_range * horizon / math.sqrt(12)
    drawn = []
    for number in range(1, jobs + 1):
        shared, own = _normal(rng), _normal(rng)
        duration = max(1, round(MEAN_DURATION + DURATION_DEVIATION * shared))
        offset = correlation * shared + math.sqrt(1 - correlation**2) * own
        due = round((1 - tardiness) * horizon + due_deviation * offset)
        tardy = round(HIGHEST_RATE * rng.random() * duration)
        drawn.append(DueJob(f"J{number}", duration, due, round(early_ratio * tardy), tardy))
    return EarlyTardyInstance(tuple(drawn), f"early-tardy-n{jobs}-t{tardiness:g}-R{due_range:g}")


SCHEME = Scheme(
    "ow-morton",
    "Early/tardy (Ow and Morton)",
    "Ow and Morton, The Single Machine Early/Tardy Problem, Management Science 35(2), 1989, §5.1",
    "Durations and due dates are normal, with a mean duration of 15. A job's tardy cost grows with "
    "its duration, and its early cost is a share of that.",
    (
        Parameter("jobs", "Jobs", 15, "The paper uses 8, 15 and 25.", 1, MOST_JOBS),
        Parameter(
            "tardiness",
            "Tardiness factor τ",
            0.2,
            "About this share of the jobs would be late in a random order. The paper uses 0.2 "
            "and 0.6.",
            0,
            1,
        ),
        Parameter(
            "due_range",
            "Due date range R",
            1.0,
            "How widely due dates spread, as a share of the horizon. The paper uses 0.4 and 1.",
            0,
            10,
        ),
        Parameter(
            "correlation",
            "Correlation ρ",
            0.0,
            "Between a job's duration and its due date. The paper uses 0 and 0.5.",
            -1,
            1,
        ),
        Parameter(
            "early_ratio",
            "Early cost ratio h/w",
            0.25,
            "The early cost as a share of the tardy cost. The paper uses 0.25, 0.1 and 0.05.",
            0,
            100,
        ),
    ),
    draw,
)
