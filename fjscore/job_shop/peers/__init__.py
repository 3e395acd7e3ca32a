"""The general solver, CP-SAT, on intervals that do not overlap."""
