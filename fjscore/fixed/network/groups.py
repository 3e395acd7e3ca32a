"""Types of machine that share no job with the others, as buses and ferries, are planned apart."""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.plan import Duties, Duty
from fjscore.fixed.network.problem import Network
from fjscore.model.arrays import IntArray


class Part(NamedTuple):
    """Some of a network's jobs and types, in ascending order, and the network of those alone."""

    jobs: IntArray
    types: IntArray
    network: Network

    def in_whole(self, duties: Duties) -> list[Duty]:
        jobs, types = self.jobs.tolist(), self.types.tolist()
        return [Duty(types[kind], tuple(jobs[job] for job in own)) for kind, own in duties]

    def own(self, duties: Duties) -> list[Duty]:
        """Those of the whole network's duties that are of its types, in its own numbers."""
        jobs, types = (
            {whole: own for own, whole in enumerate(numbers.tolist())} for numbers in self[:2]
        )
        return [
            Duty(types[kind], tuple(jobs[job] for job in chain))
            for kind, chain in duties
            if kind in types
        ]


def part_of(network: Network, jobs: IntArray, types: IntArray) -> Part:
    return Part(jobs, types, network.part(jobs, types))


def independent_groups(network: Network) -> list[Part]:
    """The one with the fewest jobs comes first."""
    groups, left = [], network.allowed.any(axis=1)
    while left.any():
        types, reached = np.zeros_like(left), np.arange(network.type_count) == left.argmax()
        jobs = np.zeros(network.job_count, dtype=bool)
        while reached.any():
            types |= reached
            jobs |= network.allowed[reached].any(axis=0)
            reached = network.allowed[:, jobs].any(axis=1) & ~types
        groups.append(part_of(network, np.flatnonzero(jobs), np.flatnonzero(types)))
        left &= ~types
    return sorted(groups, key=lambda group: len(group.jobs))
