"""An instance, and its answer, in a few words and figures."""

from dashboard.problems.sequencing.tables import SequencingInstance
from fjscore.explain import describe
from fjscore.model import EarlyTardyInstance, Result
from fjscore.model.shop import MAKESPAN, MAX_TARDINESS

_NAMES = {"early-tardy": "Early/tardy", "one-machine": "One machine", "job-shop": "Job shop"}


def summary(instance: SequencingInstance) -> str:
    return " · ".join([_NAMES[instance.problem], *describe.sizes(instance)[:2]])


def figures(instance: SequencingInstance, result: Result) -> dict[str, str]:
    """The sentence gives the objective. Where that is a tardiness, this adds the makespan."""
    if isinstance(instance, EarlyTardyInstance) or result.objective_name != MAX_TARDINESS:
        return {}
    tails = {job.id: getattr(job, "tail", 0) for job in instance.jobs}
    makespan = max((row.end + tails[row.job] for row in result.schedule), default=None)
    return {"Done by": describe.amount(instance, MAKESPAN, makespan)}
