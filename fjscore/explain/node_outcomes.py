"""What each way for a node to end is called, the same in every table and chart."""

from fjscore.model import trace

_NAMES = {
    trace.BRANCHED: "Branched",
    trace.SOLUTION: "Gave a schedule",
    trace.BOUND: "Cut by its bound",
    trace.INFEASIBLE: "Infeasible",
    trace.FILTER: "Dropped by the filter",
    trace.BEAM: "Dropped by the beam",
    trace.OPEN: "Left open",
}


def outcome_names(record: trace.Trace) -> dict[str, str]:
    """A name for each outcome, in the legend's order. An unknown one is a dominance rule."""
    present = {*record.by_outcome(), *(node.outcome for node in record.nodes)}
    known = {outcome: name for outcome, name in _NAMES.items() if outcome in present}
    rules = sorted(present - set(known))
    return known | {rule: f"Dominated: {rule.replace('_', ' ')}" for rule in rules}
