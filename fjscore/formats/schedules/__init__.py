"""Schedules as files: writing them, and reading someone's own."""
