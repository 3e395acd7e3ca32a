"""The general solvers, HiGHS and CP-SAT, on the assignment model or the successor model."""
