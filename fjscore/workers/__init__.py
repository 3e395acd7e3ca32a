"""Solving in warm worker processes, so that a page never waits on a search."""

from fjscore.workers.background import Background
from fjscore.workers.messages import Call, Request
from fjscore.workers.pool import Pool
from fjscore.workers.run import Run

__all__ = ["Background", "Call", "Pool", "Request", "Run"]
