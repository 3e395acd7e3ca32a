"""Keeping work through a reload and, on one's own machine, through a restart."""
