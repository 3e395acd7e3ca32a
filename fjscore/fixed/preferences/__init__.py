"""The second phase: among the plans of the objective found, the one that the instance prefers."""
