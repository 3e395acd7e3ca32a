"""A fixed-job instance, and its answer, in a few words and figures."""

from dataclasses import replace

from fjscore.check.fixed import preferred_figure
from fjscore.explain.describe import counted
from fjscore.explain.duties import machines_used
from fjscore.model import FixedInstance, Result
from fjscore.model.fixed import EVEN_WORK, LEAST_IDLE, LEAST_TRAVEL
from fjscore.rules import rules_of
from fjscore.rules.variants import variant_of

_PREFERRED = {LEAST_TRAVEL: "Travel", LEAST_IDLE: "Waiting", EVEN_WORK: "Range of work"}


def summary(instance: FixedInstance) -> str:
    nouns = instance.nouns
    parts = [nouns.job.counted(len(instance.jobs))]
    if instance.maximise:
        machines = sum(instance.count_of(machine) or 0 for machine in instance.machines)
        parts.append(nouns.machine.counted(machines))
    elif len(instance.machines) > 1:
        parts.append(counted(len(instance.machines), f"{nouns.machine.one} type"))
    if variant := variant_of(instance.problem, rules_of(instance)):
        parts.append(variant.name)
    return " · ".join(parts)


def figures(instance: FixedInstance, result: Result) -> dict[str, str]:
    schedule = result.schedule
    if not (used := machines_used(schedule)):
        return {}
    machines, length = instance.nouns.machine.many, instance.time_scale.length
    found, preferred = {machines[0].upper() + machines[1:]: f"{used:,}"}, result.preferred
    if instance.has_places and not (preferred and preferred.name == LEAST_TRAVEL):
        travel = preferred_figure(replace(instance, prefer=LEAST_TRAVEL), schedule)
        found[_PREFERRED[LEAST_TRAVEL]] = length(travel)
    if preferred:
        proof = "proved least" if preferred.proved else "not proved least"
        found[f"{_PREFERRED[preferred.name]}, {proof}"] = length(preferred.value)
    return found
