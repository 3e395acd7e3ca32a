"""Branching decisions, and what a set of them leaves to the master and to pricing.

Every decision limits how many duties, of some types, hold a run of consecutive jobs. The empty run
counts machines, one job counts its visits, and two count a succession. Where jobs need several
machines those can all be whole while the duties are not; runs from a duty's START settle that.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.plan import Duties, Visits, visits_of
from fjscore.fixed.network.problem import Network
from fjscore.model.arrays import BoolArray

START = -1
Run = tuple[int, ...]


class Pattern(NamedTuple):
    types: tuple[int, ...]
    run: Run

    def found_in(self, visits: Visits) -> BoolArray:
        """By duty."""
        of_type = np.isin(visits.type, self.types)
        if not self.run:
            return of_type
        jobs = self.run[1:] if self.run[0] == START else self.run
        at = np.flatnonzero(visits.job == jobs[-1])
        duty = np.searchsorted(visits.offset, at, side="right") - 1
        before = at - visits.offset[duty] - (len(jobs) - 1)
        holds = before == 0 if self.run[0] == START else before >= 0
        for back, job in enumerate(jobs[-2::-1], 1):
            holds &= visits.job[np.maximum(at - back, 0)] == job
        found = np.zeros(len(of_type), dtype=bool)
        found[duty[holds]] = True
        return found & of_type


class Decision(NamedTuple):
    pattern: Pattern
    at_least: bool  # or else at most
    number: int

    def describe(self, network: Network) -> str:
        (types, run), where = self.pattern, ""
        if len(types) < network.type_count:
            names = [network.type_name(kind) for kind in types]
            where = ", ".join(names) if len(names) <= 3 else f"{names[0]}, …, {names[-1]}"
        jobs = [network.job_name(job) for job in run if job != START]
        if len(run) == 1 and not where:
            return f"{'Accept' if self.at_least else 'Reject'} {jobs[0]}"
        if run and run[0] != START and network.needs[list(run)].max() == 1:
            relation = f"directly after {jobs[0]}" if len(run) == 2 else f"on {where}"
            return f"{jobs[-1]} {'' if self.at_least else 'not '}{relation}"
        machines = f"{self.number} machine{'s' * (self.number != 1)}{f' of {where}' * bool(where)}"
        doing = f" {'starting with' if run[0] == START else 'on'} {', '.join(jobs)}" if run else ""
        return f"At {'least' if self.at_least else 'most'} {machines}{doing}"


def acceptance(network: Network, job: int, accept: bool) -> Decision:
    pattern = Pattern(tuple(range(network.type_count)), (job,))
    return Decision(pattern, accept, int(network.needs[job]) * accept)


class Restrictions:
    """A node of the tree has ``decisions``. A dive has ``fixed`` duties, and only accepts or
    rejects jobs.
    """

    def __init__(
        self, network: Network, decisions: Iterable[Decision] = (), fixed: Duties = ()
    ) -> None:
        self.decisions = tuple(decisions)
        self.fixed, visits = tuple(fixed), visits_of(fixed)
        self.stock = network.count - np.bincount(visits.type, minlength=network.type_count)
        # By job: the visits that are still to be made.
        self.most = network.needs - np.bincount(visits.job, minlength=network.job_count)
        self.least = self.most * (network.serve_all | (self.most < network.needs))
        self.rows: dict[Pattern, tuple[int, int]] = {}  # the least and the most duties
        self.barred: list[Pattern] = []
        self.forced: list[Pattern] = []  # every visit to its last job is in this pattern
        self.successor: dict[int, int] = {}  # of every visit to a job
        ranges: dict[Pattern, tuple[int, float]] = {}
        for pattern, at_least, number in self.decisions:
            low, high = ranges.get(pattern, (0, math.inf))
            ranges[pattern] = (max(low, number), high) if at_least else (low, min(high, number))
        for pattern, (low, high) in ranges.items():
            self._limit(network, pattern, low, high)
        # Where part of a duty is a duty, extra visits can be dropped. Allowing them steadies duals.
        self.may_cover = network.serve_all and not network.instance.has_places and not ranges

    def _limit(self, network: Network, pattern: Pattern, low: int, high: float) -> None:
        run = pattern.run
        if low:  # a job gets all its machines or none
            jobs = [job for job in run if job != START]
            self.least[jobs] = self.most[jobs]
        if len(run) == 1 and len(pattern.types) == network.type_count:
            self.most[run[0]] *= high > 0
            return
        if high == 0 and not run:
            self.stock[list(pattern.types)] = 0
        elif high == 0:
            self.barred.append(pattern)
        elif run and low == network.needs[run[-1]]:
            self.forced.append(pattern)
        else:
            self.rows[pattern] = (low, int(min(high, network.count[list(pattern.types)].sum())))
        if len(run) == 2 and run[0] != START and low == network.needs[run[0]]:
            self.successor[run[0]] = run[1]

    @property
    def runs(self) -> frozenset[Run]:
        """Those that pricing must tell apart from their last job alone."""
        patterns = (*self.rows, *self.barred, *self.forced)
        return frozenset(pattern.run for pattern in patterns if len(pattern.run) > 1)

    def allow(self, visits: Visits) -> BoolArray:
        """By duty."""
        duty = visits.duty
        allowed: BoolArray = self.stock[visits.type] > 0
        allowed[duty[self.most[visits.job] == 0]] = False
        for pattern in self.barred:
            allowed &= ~pattern.found_in(visits)
        for pattern in self.forced:
            holders = duty[visits.job == pattern.run[-1]]
            allowed[holders] &= pattern.found_in(visits)[holders]
        if self.successor:
            wanted, following = np.full(len(self.most), -1), np.roll(visits.job, -1)
            wanted[list(self.successor)] = list(self.successor.values())
            following[visits.offset[1:] - 1] = -1
            wanted = wanted[visits.job]
            allowed[duty[(wanted >= 0) & (wanted != following)]] = False
        return allowed
