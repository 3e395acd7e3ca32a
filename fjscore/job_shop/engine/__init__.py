"""``auto`` and its tabu search."""
