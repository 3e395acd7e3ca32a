"""The field's benchmark formats, told apart by their content."""

from fjscore.formats.benchmarks import due_date_files
from fjscore.formats.benchmarks.jsplib import is_jsplib, parse_jsplib
from fjscore.formats.benchmarks.ptask import is_ptask, parse_ptask
from fjscore.model import Instance


def benchmark_instances(text: str, name: str) -> tuple[str, tuple[Instance, ...]] | None:
    """What kind of file this is and the instances in it, or None for any other text."""
    head = text[:1_000_000]
    if is_ptask(head):
        return "a ptask file, in which each worker is one machine", (parse_ptask(text, name),)
    if is_jsplib(head):
        return "a JSPLIB job shop", (parse_jsplib(text, name),)
    if due_date_files.is_early_tardy(head):
        return "an early/tardy benchmark file", (due_date_files.parse_early_tardy(text, name),)
    if due_date_files.is_weighted_tardiness(head):
        instances = due_date_files.parse_weighted_tardiness(text, name)
        return "an OR-Library weighted tardiness file, with no early costs", instances
    return None
