"""How each way for a node to end is named and drawn, the same in every chart."""

from itertools import cycle
from typing import NamedTuple

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Pattern, Symbol
from fjscore.model import trace


class Look(NamedTuple):
    name: str
    colour: str
    symbol: Symbol
    pattern: Pattern


_KNOWN = {
    trace.BRANCHED: Look("Branched", palette.BLUE, "circle", ""),
    trace.SOLUTION: Look("Gave a schedule", palette.GREEN, "star", "."),
    trace.BOUND: Look("Cut by its bound", palette.ORANGE, "square", "/"),
    trace.INFEASIBLE: Look("Infeasible", palette.RED, "cross", "x"),
    trace.FILTER: Look("Dropped by the filter", palette.YELLOW, "down", "-"),
    trace.BEAM: Look("Dropped by the beam", palette.SKY, "up", "|"),
    trace.OPEN: Look("Left open", palette.GREY, "ring", "\\"),
}
_DOMINANCE: tuple[tuple[str, Symbol, Pattern], ...] = (
    (palette.PINK, "diamond", "+"),
    (palette.SKY, "plus", "-"),
    (palette.YELLOW, "up", "|"),
    (palette.PINK, "down", "\\"),
    (palette.SKY, "diamond", "x"),
    (palette.YELLOW, "plus", "."),
)


def looks_of(record: trace.Trace) -> dict[str, Look]:
    """A look for each outcome, in the legend's order. An unknown one names a dominance rule."""
    present = {*record.by_outcome(), *(node.outcome for node in record.nodes)}
    found = {outcome: look for outcome, look in _KNOWN.items() if outcome in present}
    for rule, style in zip(sorted(present - set(_KNOWN)), cycle(_DOMINANCE)):
        found[rule] = Look(f"Dominated: {rule.replace('_', ' ')}", *style)
    return found
