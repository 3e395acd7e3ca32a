"""``auto`` and its routes: sweep, flow, branch and price, and local search."""
