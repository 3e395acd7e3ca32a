"""The literature's named variants, which are presets of the rules."""

from collections.abc import Set
from typing import Literal, NamedTuple

Goal = Literal["operational", "tactical"]


class Variant(NamedTuple):
    """It has all of ``rules``, and may have those in ``optional``."""

    name: str
    title: str
    problem: Goal
    rules: frozenset[str] = frozenset()
    optional: frozenset[str] = frozenset()


VARIANTS = {
    name: Variant(name, title, problem, frozenset(rules), frozenset(optional))  # type: ignore[arg-type]
    for name, title, problem, rules, optional in (
        ("OFJS", "Choose the best jobs", "operational", (), ()),
        ("OFJSW", "Limited working hours", "operational", ("working_time",), ()),
        ("OFJSS", "Limited shift length", "operational", ("spread_time",), ()),
        ("OFJSG", "Value varies by machine", "operational", ("weights",), ("eligibility",)),
        ("OFJSE", "Not every machine fits", "operational", ("eligibility",), ()),
        ("TFJS", "Fewest machines", "tactical", (), ()),
        ("TFJSS", "Fewest shifts", "tactical", ("spread_time",), ("eligibility",)),
    )
}


def variant_of(problem: str, rules: Set[str]) -> Variant | None:
    """The named variant with these rules, if there is one."""
    for variant in VARIANTS.values():
        if (
            variant.problem == problem
            and variant.rules <= rules <= variant.rules | variant.optional
        ):
            return variant
    return None
