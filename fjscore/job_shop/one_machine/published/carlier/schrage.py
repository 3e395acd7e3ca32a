"""Schrage's rule, with the bound that it gives when jobs may interrupt each other. O(n log n)."""

from fjscore.job_shop.one_machine.longest_tail import offer_longest_tail
from fjscore.job_shop.one_machine.problem import OneMachine, one_machine_algorithm
from fjscore.job_shop.search import Search


@one_machine_algorithm(
    name="schrage",
    title="Longest tail first (Schrage)",
    exact=False,
    citation="Schrage's rule, as in Carlier, The One-Machine Sequencing Problem, 1982",
    explanation="Whenever the machine is free, starts the ready job with the longest tail, or the "
    "nearest deadline if that order is late. Letting jobs interrupt each other turns the same "
    "rule into a lower bound.",
)
def schrage(search: Search[OneMachine]) -> None:
    offer_longest_tail(search)
