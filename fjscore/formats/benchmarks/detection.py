"""The field's benchmark formats, told apart by their content."""

from contextlib import suppress

from fjscore.formats.benchmarks import due_date_files, taillard
from fjscore.formats.benchmarks.flexible import is_flexible, parse_flexible
from fjscore.formats.benchmarks.jsplib import is_jsplib, parse_jsplib
from fjscore.formats.benchmarks.ptask import is_ptask, parse_ptask
from fjscore.model import InputError, Instance

Found = tuple[str, tuple[Instance, ...]]


def benchmark_instances(
    text: str, name: str, suffix: str = "", problem: str | None = None
) -> Found | None:
    """What kind of file this is and the instances in it, or None for any other text."""
    head = text[:1_000_000]
    if is_ptask(head):
        return "a ptask file, in which each worker is one machine", (parse_ptask(text, name),)
    if shops := _shops(text, name, suffix.lower() == ".fjs", problem == "job-shop"):
        return shops
    if due_date_files.is_early_tardy(head):
        return "an early/tardy benchmark file", (due_date_files.parse_early_tardy(text, name),)
    if due_date_files.is_weighted_tardiness(head):
        instances = due_date_files.parse_weighted_tardiness(text, name)
        return "an OR-Library weighted tardiness file, with no early costs", instances
    return None


def _shops(text: str, name: str, named_fjs: bool, as_job_shop: bool) -> Found | None:
    """All three formats may begin with two numbers, so the whole of the text decides."""
    jsplib, like_jsplib = "a JSPLIB job shop", is_jsplib(text[:1_000_000])
    flexible = is_flexible(text)
    if like_jsplib and not (named_fjs and flexible):
        with suppress(InputError):
            shop = parse_jsplib(text, name)
            # By chance, a flexible job's line may be pairs; but then machines come up again.
            routes = (job.operations for job in shop.jobs)
            if not flexible or all(len(dict(route)) == len(route) for route in routes):
                return jsplib, (shop,)
    if flexible or named_fjs:
        return "a flexible job shop file with no choice of machines", (parse_flexible(text, name),)
    if taillard.has_heading(text) or taillard.has_shape(text):
        return "a shop in Taillard's layout", taillard.parse_taillard(text, name, as_job_shop)
    return (jsplib, (parse_jsplib(text, name),)) if like_jsplib else None
