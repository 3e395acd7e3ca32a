"""The general solver, CP-SAT, on one machine."""
