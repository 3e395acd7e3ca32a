"""Colours after Okabe and Ito, safe for colour-blind readers.

Each is a mid tone or translucent, so that one chart suits both a light and a dark page.
"""

from fjscore.charts.drawing.chart import Bars

BLUE = "#1479b8"
ORANGE = "#e69f00"
GREEN = "#009e73"
PINK = "#cc79a7"
SKY = "#56b4e9"
RED = "#d55e00"
YELLOW = "#d9c92e"
PURPLE = "#8e6bbf"  # kept for empty running
GREY = "#7b8490"
INK = "#1c2430"  # the dashboard's style sheet turns this into the colour of its text
BLACK = "#11161d"
WHITE = "#ffffff"

SERIES = (BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW)
RAMP = ("#e8e07a", "#9ccf7c", "#4fb5a0", "#2f8aa8", "#3f5fa8")  # for numbers, from low to high

GRID_OPACITY = 0.2
AREA_OPACITY = 0.18
# The opacity of a bar's inside, and of its edge.
FINISHES = {
    "solid": (1, 1),
    "outline": (0.13, 0.9),
    "wash": (0.17, 0.4),
    "hatched": (0.06, 0.0),
    "frame": (0, 1),
}
FRAME_WIDTH = 2.2


def channels(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour[1:]))


def edge_colour(bars: Bars) -> str:
    """Solid bars get a darker edge, which parts two that touch."""
    if bars.finish != "solid":
        return bars.colour
    return "#" + bytes(int(0.55 * channel) for channel in channels(bars.colour)).hex()


def label_colour(bars: Bars) -> str:
    if bars.finish != "solid":
        return GREY
    return colour_on(bars.colour)


def colour_on(background: str) -> str:
    return WHITE if background in (BLUE, RED, PURPLE, GREY, *RAMP[-2:]) else BLACK
