"""GTFS feeds: the trips of one service day as fixed jobs, with their places."""
