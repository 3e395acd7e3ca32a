"""Reasons why an algorithm does not apply, shared by the algorithms that have them in common."""

from fjscore.fixed.problem import Problem


def why_not_interchangeable(problem: Problem) -> str | None:
    if not problem.types_take_the_same_jobs:
        return "It needs every machine to take the same jobs, for the same weights."
    return None
