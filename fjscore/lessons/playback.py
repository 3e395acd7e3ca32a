"""What the page asks of a worker, and a film packed as the step player reads it."""

import hashlib
import json
from typing import NamedTuple

from fjscore.charts.drawing.as_data import Parts
from fjscore.charts.drawing.chart import Chart
from fjscore.lessons.catalogue import film_of, instance_of
from fjscore.lessons.counterexample import exhibit, hunt
from fjscore.lessons.lesson import Film, Setup, optimum
from fjscore.model import Result


class Reel(NamedTuple):
    """``text`` is JSON. Equal reels have the same ``name``."""

    name: str
    steps: int
    text: str


def packed(film: Film) -> Reel:
    parts = Parts()
    frames = [
        {
            "sentence": frame.sentence,
            "line": frame.line,
            "figures": list(frame.figures.items()),
            "charts": [parts.chart(chart) for chart in frame.charts],
            "aside": frame.aside and parts.chart(frame.aside),
        }
        for frame in film.frames
    ]
    whole = film._asdict() | {"frames": frames, "parts": parts.parts}
    text = json.dumps(whole, separators=(",", ":"), allow_nan=False)
    return Reel(hashlib.sha256(text.encode()).hexdigest()[:16], len(frames), text)


def lesson_reel(setup: Setup) -> Reel:
    return packed(film_of(setup))


def step_charts(setup: Setup, step: int) -> list[Chart]:
    """The charts of a step, counted from 1, to be saved as files."""
    frame = film_of(setup).frames[step - 1]
    return [*frame.charts, *filter(None, [frame.aside])]


def best_result(setup: Setup) -> Result:
    return optimum(instance_of(setup))


def counterexample_reel(key: str, seed: int) -> tuple[int, Setup | None, Reel | None]:
    """How many instances were tried, and what was found, if anything."""
    tries, found = hunt(key, seed)
    return (
        (tries, found.setup, packed(exhibit(key, tries, found))) if found else (tries, None, None)
    )
