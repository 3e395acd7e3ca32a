"""Preferences: which of the equally good plans to return. One never costs any of the objective."""

from fjscore.model.fixed import EVEN_WORK, LEAST_IDLE, LEAST_TRAVEL, PREFERENCES
from fjscore.rules.rule import Field, Heading, Kind, Rule, Words

FIGURES = {  # what each keeps low
    LEAST_TRAVEL: "empty running",
    LEAST_IDLE: "waiting",
    EVEN_WORK: "difference between the most and the least work",
}

RULE = Rule(
    "prefer",
    (
        Field(
            "instance",
            "prefer",
            Kind.CHOICE,
            (Heading("Prefer"),),
            label="Preferred among equally good plans",
            flag="which of the equally good plans to return",
            usual=lambda instance: EVEN_WORK,
            choices=PREFERENCES,
        ),
    ),
    Words(
        switch="Choose among equal plans",
        help="*Preference*: of the best plans, the one with the least travel, the least waiting, "
        "or the most even work.",
        phrase="the preference",
        term="a preference among equally good plans",
    ),
)
