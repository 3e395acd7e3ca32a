"""Sizes of paper, in pixels at 96 an inch."""

from fjscore.model import InputError

PAPERS = {"a4": (793.7, 1122.5), "a3": (1122.5, 1587.4), "letter": (816.0, 1056.0)}
MARGIN = 36  # printers cannot reach the edge
FOOTER = 16


def paper_size(name: str, landscape: bool) -> tuple[float, float]:
    if name not in PAPERS:
        raise InputError(f"The paper must be one of {', '.join(PAPERS)}, not {name!r}.")
    short, long = PAPERS[name]
    return (long, short) if landscape else (short, long)
