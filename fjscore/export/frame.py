"""The schedule table as a pandas DataFrame."""

from dataclasses import replace

import pandas as pd

from fjscore.export.agenda import real_scale
from fjscore.export.schedule import ScheduleExport
from fjscore.formats.schedules.schedule_csv import schedule_fields
from fjscore.model import TimeScale

_NUMBERS = {"unit": "Int64", "weight": "float64"}


class _Whole(TimeScale):
    """Writes a time as the whole number that it is, to be read back without loss."""

    def instant(self, time: int) -> str:
        return str(time)


def schedule_frame(plan: ScheduleExport) -> pd.DataFrame:
    """The user's own columns follow, as typed, unless their names are taken."""
    frame = pd.DataFrame()
    counted = replace(plan.instance, time_scale=_Whole(plan.instance.time_scale.kind))
    for header, cells, _ in schedule_fields(counted, plan.schedule, plan.excluded):
        if header in ("start", "end"):
            frame[header] = _times(plan, list(map(int, cells)))
        elif header in _NUMBERS:
            numbers = [float(cell) if cell else None for cell in cells]
            frame[header] = pd.Series(numbers, dtype=_NUMBERS[header])
        else:
            frame[header] = pd.Series([cell or None for cell in cells], dtype="string")
    source = plan.source
    if source and source.steps is None:
        taken = {*frame.columns, *source.roles.get("id", ())}
        for header, column in zip(source.headers, source.columns, strict=True):
            if header not in taken:
                of_job = dict(zip(source.jobs, column, strict=True))
                own = [of_job.get(job) or None for job in frame["job"]]
                frame[header] = pd.Series(own, dtype="string")
    frame.attrs["caveats"] = plan.caveats
    return frame


def _times(plan: ScheduleExport, times: list[int]) -> pd.Series:
    """Clock times are lengths since midnight, as they may pass 24:00."""
    scale = real_scale(plan)
    if plan.source and plan.source.calendar:
        times = list(map(plan.source.calendar.seconds, times))
    whole = pd.Series(times, dtype="int64")
    if scale.kind == "number":
        return whole / 10**scale.decimals if scale.decimals else whole
    return whole.astype("datetime64[s]" if scale.kind == "datetime" else "timedelta64[s]")
