"""The editors and views for the problems in which the schedule chooses the times."""
