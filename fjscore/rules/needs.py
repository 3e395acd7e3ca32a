"""Jobs that need several machines at once: all of them, or none."""

from fjscore.rules.rule import Field, Heading, Kind, Rule, Words

_HEADING = Heading("Needs", "How many machines it takes at once. Empty means 1.")

RULE = Rule(
    "needs",
    (Field("job", "needs", Kind.WHOLE, (_HEADING,), unset=1),),
    Words(
        switch="Several machines a job",
        help="*Needs*: a job takes so many machines at once, of any types. It gets all or none, "
        "and earns its weight once.",
        phrase="the number of machines that jobs need",
        term="jobs that need several machines",
    ),
)
