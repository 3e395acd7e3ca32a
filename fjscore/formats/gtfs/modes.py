"""The names of GTFS route types, basic and extended."""

_BASIC = {
    0: "Tram",
    1: "Metro",
    2: "Train",
    3: "Bus",
    4: "Ferry",
    5: "Cable tram",
    6: "Aerial lift",
    7: "Funicular",
    11: "Trolleybus",
    12: "Monorail",
}
_BY_HUNDREDS = {
    1: "Train",
    2: "Coach",
    3: "Train",
    4: "Metro",
    5: "Metro",
    6: "Metro",
    7: "Bus",
    8: "Trolleybus",
    9: "Tram",
    10: "Ferry",
    11: "Aircraft",
    12: "Ferry",
    13: "Aerial lift",
    14: "Funicular",
    15: "Taxi",
}
SYNONYMS = {"rail": "train", "subway": "metro", "light rail": "tram", "streetcar": "tram"}
SYNONYMS |= {"boat": "ferry", "gondola": "aerial lift", "underground": "metro"}


def family(route_type: int) -> str:
    """What people call it: 3 and 700 to 799 are all buses."""
    if route_type == 405:
        return "Monorail"
    return _BASIC.get(route_type) or _BY_HUNDREDS.get(route_type // 100, "Vehicle")


def mode_name(route_type: int) -> str:
    """Different for each type, as each has its own type of machine."""
    return _BASIC.get(route_type) or f"{family(route_type)} ({route_type})"
