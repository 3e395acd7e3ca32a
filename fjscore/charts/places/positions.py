"""Where each place goes on the page."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from fjscore.explain.describe import counted
from fjscore.model import FixedInstance, Place
from fjscore.model.arrays import FloatArray
from fjscore.rules.itinerary import EARTH_RADIUS

MOST_LAID_OUT = 200  # a layout takes time for every pair of places

Point = tuple[float, float]


class Positions(NamedTuple):
    """If ``to_scale``, in km east and north. ``note`` says what is missing, or made up."""

    of: dict[str, Point]
    to_scale: bool
    note: str


def positions_of(instance: FixedInstance, wanted: Collection[str] = ()) -> Positions:
    """Of the places of the jobs and the bases. If there are too many, the ``wanted`` ones stay."""
    bases = [machine.base for machine in instance.machines]
    visits = Counter([*bases, *(instance.jobs.origin or ()), *(instance.jobs.destination or ())])
    places = [place for place, _ in visits.most_common() if place is not None]
    known = [instance.positions[place] for place in places if place in instance.positions]
    if 2 * len(known) > len(places):
        lacking = len(places) - len(known)
        note = f"Not drawn, for want of a position: {counted(lacking, 'place')}." * bool(lacking)
        return Positions(_named([place.id for place in known], _projected(known)), True, note)
    note = (
        "The places have no positions, so they are laid out by travel time. This is not to scale."
    )
    if known:
        note = note.replace("The", "Too many", 1)
    if len(places) > MOST_LAID_OUT:
        note += f" Only {MOST_LAID_OUT} of the {len(places):,} places are drawn."
        places = sorted(places, key=lambda place: place not in wanted)[:MOST_LAID_OUT]
    return Positions(_named(places, _by_travel_time(instance, places)), False, note)


def along_longest_side(points: FloatArray) -> FloatArray:
    """Turned, so that the points spread most along the first coordinate."""
    centred = points - points.mean(axis=0)
    axes = np.linalg.eigh(centred.T @ centred).eigenvectors[:, ::-1]
    return centred @ (axes * np.where(axes.sum(axis=0) < 0, -1, 1))


def _named(places: Sequence[str], points: FloatArray) -> dict[str, Point]:
    return {place: (x, y) for place, (x, y) in zip(places, points.tolist(), strict=True)}


def _projected(places: Sequence[Place]) -> FloatArray:
    """Azimuthal equidistant, about their centre. It holds across the date line and at the poles."""
    lat, lon = np.radians([(place.lat, place.lon) for place in places]).T
    x, y, z = np.mean([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=1)
    middle, lon = math.atan2(z, math.hypot(x, y)), lon - math.atan2(y, x)
    east = np.cos(lat) * np.sin(lon)
    north = math.cos(middle) * np.sin(lat) - math.sin(middle) * np.cos(lat) * np.cos(lon)
    up = math.sin(middle) * np.sin(lat) + math.cos(middle) * np.cos(lat) * np.cos(lon)
    distance, bearing = (
        EARTH_RADIUS * np.arctan2(np.hypot(east, north), up),
        np.arctan2(east, north),
    )
    return np.column_stack([distance * np.sin(bearing), distance * np.cos(bearing)])


def _by_travel_time(instance: FixedInstance, places: list[str]) -> FloatArray:
    """Where no leg is listed between two places, a job that joins them gives the time."""
    import networkx as nx  # slow to import

    if len(places) < 2:
        return np.zeros((len(places), 2))
    jobs, ways = instance.jobs, nx.Graph()
    ways.add_nodes_from(places)
    durations = (jobs.end - jobs.start).tolist()
    by_job = zip(jobs.origin or (), jobs.destination or (), durations, strict=False)
    for origin, destination, time in [*by_job, *(leg[:3] for leg in instance.travel)]:
        if origin != destination and origin in ways and destination in ways:
            ways.add_edge(origin, destination, weight=time)
    times = nx.floyd_warshall_numpy(ways, places)
    longest = times[np.isfinite(times)].max() or 1
    lengths = (times / longest).clip(0.05, 1.2)
    # In this layout a spring of weight w is at rest at the length k / w ** (1 / 3).
    springs = nx.Graph()
    springs.add_weighted_edges_from(
        (one, other, lengths[one, other] ** -3)
        for one, other in combinations(range(len(places)), 2)
    )
    layout = nx.spring_layout(springs, k=1, iterations=120, seed=0)
    return along_longest_side(np.array([layout[place] for place in range(len(places))]))
