"""The charts of places for a report or a download, where nobody has chosen what to see."""

from collections.abc import Callable
from functools import partial

from fjscore.charts.drawing.chart import Chart
from fjscore.charts.places.duty_map import duty_map
from fjscore.charts.places.routes import routes_of, widest_duty, working_lanes
from fjscore.charts.places.time_distance import CROWD, time_distance_chart
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, Schedule


def place_charts(
    instance: FixedInstance, schedule: Schedule, table: SourceTable | None = None
) -> dict[str, Callable[..., Chart]]:
    """By title. A large plan's time-distance chart is that of its busiest route."""
    if not instance.has_places or not (lanes := working_lanes(instance, schedule)):
        return {}
    lane = lanes[widest_duty(instance, lanes)]
    name, jobs = "all duties", None
    if len(schedule) > CROWD:
        route, jobs = next(iter(routes_of(instance, table).items()))
        name = f"route {route}"
    return {
        f"Map of {lane.label}": partial(duty_map, instance, lane),
        f"Time and distance, {name}": partial(time_distance_chart, instance, lanes, jobs),
    }
