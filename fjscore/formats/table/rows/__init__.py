"""Which rows of the table are jobs."""
