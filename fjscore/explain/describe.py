"""Instances and results in plain words, for the terminal and the dashboard."""

import re
from collections import Counter

from fjscore.explain.duties import machines_used, travel_cost
from fjscore.model import (
    EarlyTardyInstance,
    FixedInstance,
    Instance,
    JobShopInstance,
    Nouns,
    OneMachineInstance,
    Result,
    Schedule,
    TimeScale,
)
from fjscore.model.shop import MAKESPAN, MAX_TARDINESS
from fjscore.rules.prefer import FIGURES

_STOPPED = {
    "time_limit": "The time limit ended the search",
    "node_limit": "The node limit ended the search",
    "stop": "The search was stopped",
}


def number(value: float | None) -> str:
    """A value as people write it: 812, 1,469 or 8,239,641.2. A dash stands for none."""
    if value is None:
        return "–"
    if float(value).is_integer():
        return f"{int(value):,}"
    return f"{value:,.15g}"  # the digits beyond are binary noise


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def in_nouns(phrase: str, nouns: Nouns) -> str:
    """One of our own phrases about "jobs" and "machines". It must hold no text of a user's."""
    words = {"jobs": nouns.job.many, "machines": nouns.machine.many}
    return re.sub(r"\b(?:jobs|machines)\b", lambda found: words[found[0]], phrase)


def percent(share: float) -> str:
    """A gap as a percentage. One that is not closed never reads as zero."""
    return "under 0.01%" if 0 < share < 1e-4 else f"{share:.2%}"


def objective_text(scale: TimeScale, objective_name: str, value: float | None) -> str:
    """A makespan as a point in time, a tardiness as a length of time, anything else as a number."""
    if value is None or scale == TimeScale() or objective_name not in (MAKESPAN, MAX_TARDINESS):
        return number(value)
    return (scale.instant if objective_name == MAKESPAN else scale.length)(round(value))


def amount(instance: Instance, objective_name: str, value: float | None) -> str:
    """An objective value or a bound, in the instance's own terms."""
    return objective_text(instance.time_scale, objective_name, value)


def sizes(instance: EarlyTardyInstance | OneMachineInstance | JobShopInstance) -> list[str]:
    """What there is of each kind: jobs, machines, operations, precedences and deadlines."""
    parts = [_jobs(instance)]
    if isinstance(instance, EarlyTardyInstance):
        return parts
    if isinstance(instance, JobShopInstance):
        parts.append(instance.nouns.machine.counted(len(instance.machines)))
        parts.append(counted(sum(len(job.operations) for job in instance.jobs), "operation"))
    elif instance.precedences:
        parts.append(counted(len(instance.precedences), "precedence"))
    if deadlines := sum(job.deadline is not None for job in instance.jobs):
        parts.append(counted(deadlines, "deadline"))
    return parts


def punctuality(instance: EarlyTardyInstance, schedule: Schedule) -> Counter[str]:
    """How many jobs are "early", "on time" and "tardy"."""
    due = {job.id: job.due for job in instance.jobs}
    words = ("on time", "tardy", "early")
    return Counter(words[(row.end > due[row.job]) - (row.end < due[row.job])] for row in schedule)


def late_jobs(instance: OneMachineInstance | JobShopInstance, schedule: Schedule) -> set[str]:
    deadline = {job.id: job.deadline for job in instance.jobs if job.deadline is not None}
    return {row.job for row in schedule if row.end > deadline.get(row.job, row.end)}


def summary(instance: Instance) -> str:
    """The instance's size and kind: '60 jobs, 5 machines, operational'."""
    if isinstance(instance, FixedInstance):
        return _fixed_summary(instance)
    return ", ".join([*sizes(instance), instance.problem])


def answer(instance: Instance, result: Result, among: str = "") -> str:
    """The result in a sentence or two: '41 of 60 jobs accepted, worth 812. Proved best.'

    ``among`` says which schedules its proofs speak of, if not all: "with these locks".
    """
    if result.status == "infeasible":
        return "No schedule can meet every rule. Proved impossible."
    if result.objective is None:
        if result.stopped_by in _STOPPED:
            return f"No schedule yet. {_STOPPED[result.stopped_by]} before one was found."
        return "No schedule was found, though one may exist."
    certainty = _certainty(instance, result, f" {among}" if among else "")
    parts = _outcome(instance, result), certainty, preferred(instance, result)
    return " ".join(filter(None, parts))


def _outcome(instance: Instance, result: Result) -> str:
    if isinstance(instance, FixedInstance):
        return _fixed_outcome(instance, result)
    if isinstance(instance, EarlyTardyInstance):
        return _early_tardy_outcome(instance, result)
    return _shop_outcome(instance, result)


def _certainty(instance: Instance, result: Result, among: str) -> str:
    if result.status == "optimal":
        return f"Proved best{among}."
    if result.bound is None:
        return "Not proved best."
    bound = amount(instance, result.objective_name, result.bound)
    if result.objective_name == MAKESPAN:
        return f"Not proved best, but no schedule{among} is done before {bound}."
    if result.objective_name == MAX_TARDINESS and result.bound <= 0:
        return "Not proved best: there may be a way to meet every deadline."
    side = "above" if instance.maximise else "below"
    return f"Not proved best, but no schedule{among} gets {side} {bound}."


def _early_tardy_outcome(instance: EarlyTardyInstance, result: Result) -> str:
    counts = punctuality(instance, result.schedule)
    parts = [f"{counts[word]:,} {word}" for word in ("early", "on time", "tardy") if counts[word]]
    split = f": {', '.join(parts)}" if parts else ""
    return f"{_jobs(instance)} at a cost of {number(result.objective)}{split}."


def _shop_outcome(instance: OneMachineInstance | JobShopInstance, result: Result) -> str:
    value = amount(instance, result.objective_name, result.objective)
    if result.objective_name == MAX_TARDINESS:
        late = len(late_jobs(instance, result.schedule))
        proved = "Not every deadline can be met: " if (result.bound or 0) > 0 else ""
        how = f"is late, by {value}" if late == 1 else f"are late, by at most {value}"
        return f"{proved}{instance.nouns.job.counted(late)} {how}."
    dated = any(job.deadline is not None for job in instance.jobs)
    met = ", with every deadline met" if dated else ""
    return f"{_jobs(instance)} done by {value}{met}."


def _fixed_summary(instance: FixedInstance) -> str:
    machine = instance.nouns.machine
    if instance.problem == "operational":
        machines = machine.counted(sum(instance.count_of(m) or 0 for m in instance.machines))
    else:
        machines = counted(len(instance.machines), f"{machine.one} type")
    return f"{_jobs(instance)}, {machines}, {instance.problem}"


def _jobs(instance: Instance) -> str:
    return instance.nouns.job.counted(len(instance.jobs))


def _fixed_outcome(instance: FixedInstance, result: Result) -> str:
    schedule, jobs, value = result.schedule, _jobs(instance), number(result.objective)
    travel = travel_cost(instance, schedule)
    if instance.problem == "operational":
        accepted = len(set(schedule.job.tolist())) if instance.jobs.needs else len(schedule)
        net = f" after {number(travel)} for travel" if travel else ""
        return f"{accepted:,} of {jobs} accepted, worth {value}{net}."
    used, nouns = machines_used(schedule), instance.nouns
    priced = travel or any(machine.cost != 1 for machine in instance.machines)
    cost = f", at a cost of {value}" if priced else ""
    cost += f", of which {number(travel)} is for travel" if travel else ""
    served = f"all {jobs}" if len(instance.jobs) > 1 else jobs
    return f"{nouns.machine.counted(used)} {nouns.verb.form(used)} {served}{cost}."


def preferred(instance: Instance, result: Result) -> str:
    """'The empty running is 12 h, proved the least for such a plan.' Empty with no preference."""
    if not (figure := result.preferred) or not len(result.schedule):
        return ""
    if figure.value == 0:
        return f"There is no {FIGURES[figure.name]}."
    told = f"The {FIGURES[figure.name]} is {instance.time_scale.length(figure.value)}"
    return f"{told}, {'proved' if figure.proved else 'not proved'} the least for such a plan."
