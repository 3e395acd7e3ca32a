"""What an algorithm runs within: the registry, the monitor, kernels, HiGHS and CP-SAT."""
