"""One non-delay schedule by a priority rule, beside the one-machine bound."""

from fjscore.job_shop.dispatch import DEFAULT_RULE, RULES, offer_dispatched
from fjscore.job_shop.search import Search
from fjscore.job_shop.shop import Shop, job_shop_algorithm
from fjscore.search.registry import Parameter


@job_shop_algorithm(
    name="dispatch",
    title="Dispatch rule",
    exact=False,
    citation="Non-delay scheduling by priority rules",
    explanation="Moves forward in time and never leaves a machine idle while an operation could "
    "start on it. When several could, one simple rule picks among them, as on a shop floor.",
    parameters=(
        Parameter(
            "rule",
            "Rule",
            DEFAULT_RULE,
            "Which waiting operation goes first. Without deadlines, least slack is most work left.",
            choices=tuple(RULES),
        ),
    ),
)
def dispatch(search: Search[Shop], rule: str) -> None:
    offer_dispatched(search, rule)
