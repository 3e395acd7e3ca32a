"""The editors and figures for fixed jobs. Pages reach them through ``dashboard.problems``."""
