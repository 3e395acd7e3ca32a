"""What each machine does besides its jobs: travel, waits and breaks, as columns of an export."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from fjscore.explain.duties import Unit, duties_of, machines_by_id, unit_name
from fjscore.formats.schedules.schedule_csv import Field
from fjscore.model import FixedInstance, Instance, Row, Schedule
from fjscore.rules.itinerary import Itinerary


class DutyColumns:
    def __init__(self, instance: FixedInstance, schedule: Schedule) -> None:
        self._instance, self._types = instance, machines_by_id(instance)
        order = {machine: at for at, machine in enumerate(self._types)}
        duties = duties_of(instance, schedule)
        self._duties = {
            unit: Itinerary(instance, self._types[unit[0]], duties[unit])
            for unit in sorted(duties, key=lambda unit: (order[unit[0]], unit[1]))
        }

    @staticmethod
    def apply_to(instance: Instance) -> bool:
        return isinstance(instance, FixedInstance) and bool(
            instance.preference or any(machine.breaks for machine in instance.machines)
        )

    def machines(self) -> list[Field]:
        """A row for each machine in use."""
        instance, duties = self._instance, self._duties.values()
        names = [unit_name(instance, self._types[machine], unit) for machine, unit in self._duties]
        show = instance.time_scale.instant
        return [
            Field("machine", names),
            Field("jobs", [str(len(own.jobs)) for own in duties], "values"),
            Field("begins", [show(own.whole.begin) for own in duties], "values"),
            Field("ends", [show(own.whole.end) for own in duties], "values"),
            *(Field(name, list(own.values()), "values") for name, own in self._totals.items()),
        ]

    def totals(self, rows: Sequence[Row | None]) -> Iterator[Field]:
        """Those of each row's machine."""
        for name, own in self._totals.items():
            cells = [own[row.machine, row.unit] if row else "" for row in rows]
            yield Field(f"duty {name}", cells, "values")

    def legs(self, rows: Sequence[Row | None]) -> Iterator[Field]:
        """What comes before each row's job, and after the last one of a duty."""
        instance = self._instance
        has_bases = any(machine.base is not None for machine in instance.machines)
        headers = ["travel from", "travel before"] * instance.has_places + ["wait before"]
        headers += ["break before"] * any(machine.breaks for machine in instance.machines)
        headers += ["travel back"] * has_bases
        steps = {
            (job, unit): cells for unit in self._duties for job, cells in self._steps(unit).items()
        }
        found = [steps[row.job, (row.machine, row.unit)] if row else {} for row in rows]
        for header in headers:
            kind = "names" if header == "travel from" else "values"
            yield Field(header, [own.get(header, "") for own in found], kind)  # type: ignore[arg-type]

    @cached_property
    def _totals(self) -> dict[str, dict[Unit, str]]:
        """Work includes travel, as it does for the limits."""
        figures = {
            "work": {unit: own.whole.work for unit, own in self._duties.items()},
            "travel": {unit: own.travel for unit, own in self._duties.items()},
            "wait": {unit: sum(own.waits) for unit, own in self._duties.items()},
        }
        if not self._instance.has_places:
            del figures["travel"]
        return {
            name: {unit: self._length(span) for unit, span in own.items()}
            for name, own in figures.items()
        }

    def _steps(self, unit: Unit) -> dict[str, dict[str, str]]:
        """A wait that counts as a break shows the longest of the lengths that it reaches."""
        duty, machine = self._duties[unit], self._types[unit[0]]
        steps: dict[str, dict[str, str]] = {}
        for job, leg, wait in zip(duty.jobs, duty.legs, [None, *duty.waits], strict=False):
            steps[job.id] = cells = {}
            if leg.time or leg.origin != leg.destination:
                cells["travel from"] = self._instance.place_name(leg.origin)
                cells["travel before"] = self._length(leg.time)
            if wait is not None:
                cells["wait before"] = self._length(wait)
                if met := [entry.length for entry in machine.breaks if entry.length <= wait]:
                    cells["break before"] = self._length(max(met))
        if machine.base is not None:
            cells["travel back"] = self._length(duty.legs[-1].time)
        return steps

    def _length(self, span: int) -> str:
        """In a form that a spreadsheet can add up."""
        if self._instance.time_scale.kind == "number":
            return self._instance.time_scale.length(span)
        minutes, seconds = divmod(abs(span), 60)
        return f"{'-' * (span < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
