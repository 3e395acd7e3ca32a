"""The names and positions of the stops where trips start and end."""

from collections.abc import Iterable
from typing import NamedTuple

from fjscore.formats.gtfs.records import Records

OPTIONAL_STOP_COLUMNS = ("stop_name", "stop_lat", "stop_lon", "parent_station")


class Stop(NamedTuple):
    name: str
    position: tuple[float, float] | None


def stops_among(stops: Records, wanted: Iterable[str]) -> dict[str, Stop]:
    """What a stop lacks is taken from its station. One that is not listed has neither."""
    rows = {row[0]: row[1:] for _, row in stops.rows("stop_id", *OPTIONAL_STOP_COLUMNS)}
    found = {}
    for stop in wanted:
        name, position, at = "", None, stop
        for _ in ("boarding area", "platform", "station"):
            if at and at in rows:
                own_name, lat, lon, at = rows[at]
                name, position = name or own_name, position or _position(lat, lon)
        found[stop] = Stop(name, position)
    return found


def _position(lat_text: str, lon_text: str) -> tuple[float, float] | None:
    """Exports write 0, 0 for a position that they do not know."""
    try:
        lat, lon = float(lat_text.replace(",", ".")), float(lon_text.replace(",", "."))
    except ValueError:
        return None
    return (lat, lon) if abs(lat) <= 90 and abs(lon) <= 180 and (lat or lon) else None
