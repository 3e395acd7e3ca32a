"""Checks on each machine's own duty. Every rule is tested on all units at once; only a fault is
then looked at alone.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from fjscore.check.legs import Travelled
from fjscore.check.rows import Rows
from fjscore.check.verdict import Violation, about
from fjscore.model import FixedInstance, Machine
from fjscore.model.arrays import BoolArray, IntArray

NO_LIMIT = 2**62


def unit_faults(instance: FixedInstance, rows: Rows, legs: Travelled) -> Iterator[Violation]:
    if len(rows.job):
        units = _Units(instance, rows, legs)
        yield from units.absent()
        yield from units.without_a_way()
        yield from units.too_close()
        yield from units.over_limits()
        yield from units.out_of_hours()
        yield from units.without_breaks()


class _Units:
    def __init__(self, instance: FixedInstance, rows: Rows, legs: Travelled) -> None:
        self.instance, self.rows, self.legs = instance, rows, legs
        self.length = instance.time_scale.length
        # By row: when the machine is taken up by the job and by the legs that belong to it.
        self.begin, self.end = rows.start, rows.end
        if instance.has_places:
            self.begin, self.end = rows.start - legs.before, rows.end + legs.after
        self.began, self.ended = self.begin[rows.firsts], np.maximum.reduceat(self.end, rows.firsts)

    def _by_unit(self, limits: Iterable[int | None]) -> IntArray:
        by_type = np.array([NO_LIMIT if limit is None else limit for limit in limits])
        return by_type[self.rows.machine[self.rows.firsts]]

    def _machine(self, row: int) -> Machine:
        return self.instance.machines[self.rows.machine[row]]

    def _name(self, row: int) -> str:
        return f"{self._machine(row).id!r} unit {self.rows.unit[row]}"

    def _ids(self, own: slice) -> tuple[str, ...]:
        return tuple(self.instance.jobs.id[self.rows.job[own]])

    def _faulty(self, found: BoolArray) -> Iterator[tuple[int, slice]]:
        firsts, stops = self.rows.firsts, self.rows.stops
        return ((at, slice(firsts[at], stops[at])) for at in np.flatnonzero(found).tolist())

    def absent(self) -> Iterator[Violation]:
        instance, unit = self.instance, self.rows.unit[self.rows.firsts]
        stock = self._by_unit(map(instance.count_of, instance.machines))
        for at, own in self._faulty((unit < 1) | (unit > stock)):
            why = "units are numbered from 1" if unit[at] < 1 else f"there are only {stock[at]}"
            yield Violation(
                "count", f"{self._name(own.start)} does not exist: {why}.", self._ids(own)
            )

    def without_a_way(self) -> Iterator[Violation]:
        for first, last, *ends in self.legs.missing:
            here, there = map(self.instance.place_name, ends)
            ids = self._ids(slice(first, last + 1))
            when = f"between {ids[0]!r} and {ids[-1]!r}" if last > first else f"for {ids[0]!r}"
            fault = f"{self._name(first)} has no way from {here!r} to {there!r}, {when}."
            yield Violation("travel" if last > first else "base", fault, ids)

    def too_close(self) -> Iterator[Violation]:
        rows, turnaround = self.rows, self.instance.turnaround
        too_soon = np.append(False, rows.start[1:] < self.end[:-1] + turnaround)
        too_soon[rows.firsts] = False
        for _, own in self._faulty(np.logical_or.reduceat(too_soon, rows.firsts)):
            busy_until = np.maximum.accumulate(rows.end[own])
            overlapping = rows.start[own][1:] < busy_until[:-1]
            for earlier in np.flatnonzero(overlapping | too_soon[own][1:]):
                blocker = np.searchsorted(busy_until, busy_until[earlier])
                first = own.start + (blocker if overlapping[earlier] else earlier)
                yield self._clash(int(first), int(own.start + earlier + 1))

    def _clash(self, first: int, second: int) -> Violation:
        rows, where = self.rows, self._name(first)
        pair = tuple(self.instance.jobs.id[rows.job[[first, second]]])
        both, gap = f"Jobs {pair[0]!r} and {pair[1]!r}", int(rows.start[second] - rows.end[first])
        if gap < 0:
            return Violation("overlap", f"{both} overlap on {where}.", pair)
        if gap < (leg := int(self.legs.after[first])):
            fault = f"are {self.length(gap)} apart, and the travel between them takes"
            return Violation("travel", f"{both} on {where} {fault} {self.length(leg)}.", pair)
        fault = f"are less than {self.length(self.instance.turnaround)} apart"
        return Violation(
            "turnaround", f"{both} on {where} {fault}{', after travel' * bool(leg)}.", pair
        )

    def over_limits(self) -> Iterator[Violation]:
        work = np.add.reduceat(self.end - self.begin, self.rows.firsts)
        for rule, used in (("working_time", work), ("spread_time", self.ended - self.began)):
            limit = self._by_unit(getattr(machine, rule) for machine in self.instance.machines)
            for at, own in self._faulty(used > limit):
                excess = f"{self.length(int(used[at]))}; its limit is {self.length(int(limit[at]))}"
                fault = f"{self._name(own.start)} has a {rule.replace('_', ' ')} of {excess}."
                yield Violation(rule, fault, self._ids(own))

    def out_of_hours(self) -> Iterator[Violation]:
        hours = [machine.available or (-NO_LIMIT, NO_LIMIT) for machine in self.instance.machines]
        opens, closes = map(self._by_unit, zip(*hours, strict=True))
        for at, own in self._faulty((self.began < opens) | (self.ended > closes)):
            closed = f"while {self._machine(own.start).id!r} is not available"
            for row in range(own.start, own.stop):
                (name,) = self._ids(slice(row, row + 1))
                if self.rows.start[row] < opens[at] or self.rows.end[row] > closes[at]:
                    yield about("availability", name, f"runs {closed}")
                elif self.begin[row] < opens[at] or self.end[row] > closes[at]:
                    yield about("availability", name, f"calls for travel {closed}")

    def without_breaks(self) -> Iterator[Violation]:
        rows = self.rows
        for index, machine in enumerate(self.instance.machines):
            low, high = (
                np.searchsorted(rows.machine, [index, index + 1]) if machine.breaks else (0, 0)
            )
            begin, end, unit = self.begin[low:high], self.end[low:high], rows.unit[low:high]
            for entry in machine.breaks if high > low else ():
                is_cut = (unit[1:] != unit[:-1]) | (begin[1:] - end[:-1] >= entry.length)
                firsts = np.flatnonzero(np.append(True, is_cut))
                stops = np.append(firsts[1:], high - low)
                spread = np.maximum.reduceat(end, firsts) - begin[firsts]
                for verb, used, limit in (
                    ("works", np.add.reduceat(end - begin, firsts), entry.working_time),
                    ("is on duty for", spread, entry.spread_time),
                ):
                    for at in np.flatnonzero(used > limit) if limit is not None else ():
                        own = slice(low + firsts[at], low + stops[at])
                        fault = (
                            f"{self._name(own.start)} {verb} {self.length(int(used[at]))} from "
                            f"{self.instance.time_scale.instant(int(begin[firsts[at]]))} with no "
                            f"break of {self.length(entry.length)}; its limit is "
                            f"{self.length(limit or 0)}."
                        )
                        yield Violation("breaks", fault, self._ids(own))
