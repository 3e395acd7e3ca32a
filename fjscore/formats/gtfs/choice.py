"""Which routes, modes and day of a feed are meant."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from fjscore.formats.errors import NeedsOption, quoted
from fjscore.formats.feed_summary import Route
from fjscore.formats.gtfs.modes import SYNONYMS, family
from fjscore.model import InputError
from fjscore.model.arrays import IntArray
from fjscore.model.caveat import Choice
from fjscore.model.errors import suggestion


def chosen_routes(routes: Sequence[Route], names: Sequence[str], modes: Sequence[str]) -> set[str]:
    """The ids of those with one of the names and one of the modes. None given means any."""
    chosen = {route.id for route in routes}
    if names:
        chosen &= set().union(*(_routes_called(routes, name.strip()) for name in names))
    if modes:
        chosen &= set().union(*(_routes_of_mode(routes, mode.strip()) for mode in modes))
    if not chosen:
        raise NeedsOption("None of the chosen routes is of a chosen mode.", ["route", "mode"])
    return chosen


def _routes_called(routes: Sequence[Route], name: str) -> set[str]:
    """An id comes before a name, so that every route can be chosen alone."""
    folded = name.casefold()
    found = {route.id for route in routes if route.id == name} or {
        route.id
        for route in routes
        if folded in (route.name.casefold(), route.long_name.casefold(), route.id.casefold())
    }
    if found:
        return found
    if len(parts := list(filter(None, map(str.strip, name.split(","))))) > 1:
        return set().union(*(_routes_called(routes, part) for part in parts))
    hint = suggestion(name, dict.fromkeys(route.name for route in routes))
    raise NeedsOption(f"The feed has no trips of a route {quoted(name)}.", ["route"], hint)


def _routes_of_mode(routes: Sequence[Route], mode: str) -> set[str]:
    """'Bus' as the feed's summary spells it is that type alone; 'bus' is every kind of bus."""
    folded = mode.casefold().replace("-", " ").replace("_", " ")
    folded = SYNONYMS.get(folded, folded)
    found = {route.id for route in routes if mode in (route.mode, str(route.route_type))} or {
        route.id
        for route in routes
        if folded in (route.mode.casefold(), family(route.route_type).casefold())
    }
    if found:
        return found
    if len(parts := list(filter(None, map(str.strip, mode.split(","))))) > 1:
        return set().union(*(_routes_of_mode(routes, part) for part in parts))
    hint = suggestion(mode, dict.fromkeys(route.mode.lower() for route in routes))
    raise NeedsOption(f"The feed has no trips of a mode {quoted(mode)}.", ["mode"], hint)


def chosen_day(days: IntArray, trips: IntArray, asked: date | None, what: str) -> date:
    """Of these ordinals, the one asked for, or else the first of those with most trips."""
    if not len(days):
        raise InputError(f"No {what} runs on any day, by calendar.txt and calendar_dates.txt.")
    if asked is None:
        return date.fromordinal(days[trips.argmax()])
    nearest = days[np.abs(days - asked.toordinal()).argmin()]
    if nearest != asked.toordinal():
        first, last = map(date.fromordinal, days[[0, -1]])
        raise NeedsOption(
            f"No {what} runs on {asked}. There are trips from {first} to {last}.",
            ["date"],
            choices=[Choice("The nearest day", {"date": str(date.fromordinal(nearest))})],
        )
    return asked
