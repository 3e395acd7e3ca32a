"""Ejection search: fit every job on a fleet that costs less than the best one so far."""
