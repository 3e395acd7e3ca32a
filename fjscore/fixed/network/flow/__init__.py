"""Machines without limits as a minimum-cost flow on a time-space network."""
