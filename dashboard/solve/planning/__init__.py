"""Questions that a planner asks of an answer: why, what if, how much, and how does mine do."""
