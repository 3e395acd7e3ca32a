"""One-machine and job-shop instances after Balas, Lancia, Serafini and Vazacopoulos, §7 and §8."""

import math
from collections import defaultdict
from collections.abc import Iterator
from random import Random

from fjscore.generate.scheme import MOST_JOBS, Scheme, uniform
from fjscore.model import InputError, JobShopInstance, OneMachineInstance
from fjscore.model.limits import Downtime
from fjscore.model.shop import Operation, Precedence, ShopJob, ShopMachine, TailJob
from fjscore.search.registry import Parameter

PAPER = "Balas, Lancia, Serafini and Vazacopoulos, Job Shop Scheduling with Deadlines, 1998"
LONGEST_JOB = 100  # on one machine
LONGEST_OPERATION = 200
MOST_ITEMS = 500_000  # operations, precedences or forbidden times
MOST_TIME = 10**9


def _exponential(rng: Random, mean: float) -> float:
    return -mean * math.log(1 - rng.random())


def _require_few(count: float, things: str) -> None:
    if count > MOST_ITEMS:
        raise InputError(
            f"These settings give about {count:,.0f} {things}; the most is {MOST_ITEMS:,}."
        )


def _forbidden_times(rng: Random, horizon: int, uptime: int, downtime: int) -> Downtime:
    spans, end = [], 0
    while downtime and (begin := end + math.ceil(_exponential(rng, uptime))) < horizon:
        end = min(horizon, begin + math.ceil(_exponential(rng, downtime)))
        spans.append((begin, end))
    return tuple(spans)


def _pairs(rng: Random, jobs: int, density: float) -> Iterator[tuple[int, int]]:
    """Each pair with that probability. Drawing the gaps between them avoids n² draws."""
    mean_gap = -1 / math.log1p(-density) if density < 1 else 0
    for before in range(jobs):
        after = before
        while (after := after + 1 + int(min(jobs, _exponential(rng, mean_gap)))) < jobs:
            yield before, after


def draw_one_machine(
    rng: Random, jobs: int, latest_release: int, longest_tail: int, uptime: int, downtime: int,
    density: float, deadline_share: float,
) -> OneMachineInstance:  # fmt: skip
    _require_few(density * jobs * (jobs - 1) / 2, "precedences")
    _require_few(bool(downtime) * jobs * LONGEST_JOB / 2 / (uptime + downtime), "forbidden times")
    limits = LONGEST_JOB, latest_release, longest_tail
    drawn = [TailJob(f"J{k + 1}", *(uniform(rng, 1, top) for top in limits)) for k in range(jobs)]
    work = sum(job.duration for job in drawn)
    unavailable = _forbidden_times(rng, work, uptime, downtime)
    precedences = []
    for before, after in _pairs(rng, jobs, density) if density else ():
        # The paper's lag runs from start to start, and always exceeds the first job's duration.
        lag, first = uniform(rng, 1, (latest_release + longest_tail) // 2), drawn[before]
        delay = lag - first.duration if lag > first.duration else lag
        precedences.append(Precedence(first.id, drawn[after].id, delay))
    for place, job in enumerate(drawn):
        if rng.random() < deadline_share:
            deadline = job.release + job.duration + uniform(rng, work // 10, work)
            drawn[place] = job._replace(deadline=deadline)
    return OneMachineInstance(tuple(drawn), tuple(precedences), unavailable, f"one-machine-n{jobs}")


def draw_job_shop(
    rng: Random, jobs: int, machines: int, deadline_share: float, tardiness: float,
    due_range: float, extension: float, latest_release: int, uptime: int, downtime: int,
) -> JobShopInstance:  # fmt: skip
    load = jobs * (1 + LONGEST_OPERATION) / 2
    _require_few(jobs * machines, "operations")
    _require_few(bool(downtime) * machines * load / (uptime + downtime), "forbidden times")
    names, drawn = [f"M{number}" for number in range(1, machines + 1)], []
    for number in range(1, jobs + 1):
        route = sorted(names, key=lambda _: rng.random())
        operations = tuple(Operation(name, uniform(rng, 1, LONGEST_OPERATION)) for name in route)
        release = uniform(rng, 0, latest_release)
        due = release + round((1 - tardiness) * load * (1 + due_range * (rng.random() - 0.5)))
        deadline = due if rng.random() < deadline_share else None
        drawn.append(ShopJob(f"J{number}", operations, release, deadline))
    extra = round(extension * _unavoidable_tardiness(drawn))
    return JobShopInstance(
        tuple(j if j.deadline is None else j._replace(deadline=j.deadline + extra) for j in drawn),
        tuple(ShopMachine(n, _forbidden_times(rng, int(load), uptime, downtime)) for n in names),
        f"job-shop-{jobs}x{machines}",
    )


def _unavoidable_tardiness(jobs: list[ShopJob]) -> int:
    """A simple bound: each job alone, and each machine alone with the nearest deadline first."""
    late, queues = 0, defaultdict(list)
    for job in jobs:
        if (due := job.deadline) is not None:
            for machine, duration in reversed(job.operations):
                queues[machine].append((due, duration))
                due -= duration
            late = max(late, job.release - due)
    for queue in queues.values():
        now = 0
        for due, duration in sorted(queue):
            now += duration
            late = max(late, now - due)
    return late


def _uptime(default: int, help: str) -> Parameter:
    return Parameter("uptime", "Mean time between downtimes", default, help, 1, MOST_TIME)


def _downtime(default: int, help: str) -> Parameter:
    return Parameter("downtime", "Mean downtime", default, f"0 means none. {help}", 0, MOST_TIME)


def _deadline_share(default: float, help: str) -> Parameter:
    return Parameter("deadline_share", "Share with a deadline", default, help, 0, 1)


_RANGE = "The paper uses 2,500 to 5,000."

ONE_MACHINE = Scheme(
    "balas-one-machine",
    "One machine (Balas et al.)",
    f"{PAPER}, §7",
    "Durations from 1 to 100, releases and tails are uniform. Forbidden times come at random, and "
    "some pairs of jobs must keep an order with a delay between them.",
    (
        Parameter("jobs", "Jobs", 50, "The paper uses 50.", 1, MOST_JOBS),
        Parameter("latest_release", "Latest release", 2500, _RANGE, 1, MOST_TIME),
        Parameter("longest_tail", "Longest tail", 2500, _RANGE, 1, MOST_TIME),
        _uptime(1000, "The paper uses 500 and 1,000."),
        _downtime(100, "The paper uses 100 and 400."),
        Parameter(
            "density",
            "Precedence density",
            0.02,
            "The chance that a pair of jobs has a precedence. The paper uses 0 to 0.1.",
            0,
            1,
        ),
        _deadline_share(
            0.0,
            "Such a job may wait from a tenth to the whole of the total work. The paper draws "
            "no deadlines.",
        ),
    ),
    draw_one_machine,
)

JOB_SHOP = Scheme(
    "balas-job-shop",
    "Job shop with deadlines (Balas et al.)",
    f"{PAPER}, §8, on the scheme of Demirkol, Mehta and Uzsoy, 1996",
    "Each job visits every machine in a random order, for 1 to 200 time units. Due dates too tight "
    "to meet are drawn, and then all put off by the same amount.",
    (
        Parameter("jobs", "Jobs", 10, "The paper uses 20 to 50.", 1, MOST_JOBS),
        Parameter("machines", "Machines", 5, "The paper uses 15 and 20.", 1, 1000),
        _deadline_share(1.0, "0 gives the classic job shop."),
        Parameter(
            "tardiness",
            "Tardiness factor",
            0.3,
            "The mean due date falls short of a machine's mean load by this share. 0.3 and 0.6 "
            "match the paper's tables.",
            0,
            1,
        ),
        Parameter(
            "due_range",
            "Due date range",
            0.5,
            "How widely due dates spread, as a share of their mean. 0.5 and 2.5 match the "
            "paper's tables.",
            0,
            10,
        ),
        Parameter(
            "extension",
            "Extension",
            1.8,
            "Deadlines are put off by this multiple of a lower bound on the tardiness. 0 gives "
            "the paper's late shops, and about 1.8 its punctual ones.",
            0,
            100,
        ),
        Parameter("latest_release", "Latest release", 0, "The paper has none.", 0, MOST_TIME),
        _uptime(1000, "On each machine."),
        _downtime(0, "The paper's shops have none."),
    ),
    draw_job_shop,
)
