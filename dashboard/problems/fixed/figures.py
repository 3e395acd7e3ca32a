"""A fixed-job instance, and its answer, in a few words and figures."""

from fjscore.explain.describe import counted
from fjscore.model import FixedInstance, Result
from fjscore.rules import rules_of
from fjscore.rules.variants import variant_of


def summary(instance: FixedInstance) -> str:
    parts = [counted(len(instance.jobs), "job")]
    if instance.maximise:
        machines = sum(instance.count_of(machine) or 0 for machine in instance.machines)
        parts.append(counted(machines, "machine"))
    elif len(instance.machines) > 1:
        parts.append(counted(len(instance.machines), "machine type"))
    if variant := variant_of(instance.problem, rules_of(instance)):
        parts.append(variant.name)
    return " · ".join(parts)


def figures(instance: FixedInstance, result: Result) -> dict[str, str]:
    schedule = result.schedule
    used = len(set(zip(schedule.machine.tolist(), schedule.unit.tolist(), strict=True)))
    return {"Machines": f"{used:,}"} if used else {}
