"""Charts of schedules, for each problem."""
