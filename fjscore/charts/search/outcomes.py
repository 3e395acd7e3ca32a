"""How each way for a node to end is drawn, the same in every chart."""

from itertools import cycle
from typing import NamedTuple

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Pattern, Symbol
from fjscore.explain.node_outcomes import outcome_names
from fjscore.model import trace


class Look(NamedTuple):
    name: str
    colour: str
    symbol: Symbol
    pattern: Pattern


_KNOWN: dict[str, tuple[str, Symbol, Pattern]] = {
    trace.BRANCHED: (palette.BLUE, "circle", ""),
    trace.SOLUTION: (palette.GREEN, "star", "."),
    trace.BOUND: (palette.ORANGE, "square", "/"),
    trace.INFEASIBLE: (palette.RED, "cross", "x"),
    trace.FILTER: (palette.YELLOW, "down", "-"),
    trace.BEAM: (palette.SKY, "up", "|"),
    trace.OPEN: (palette.GREY, "ring", "\\"),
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
    spare = cycle(_DOMINANCE)
    return {
        outcome: Look(name, *(_KNOWN.get(outcome) or next(spare)))
        for outcome, name in outcome_names(record).items()
    }
