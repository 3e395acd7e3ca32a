"""Changing a plan by hand, as plain functions on plain data.

An ``EditedPlan`` is a schedule with its locks. It is immutable, so undo is a list of them. A change
returns a new plan whether or not that keeps the rules, and ``judge`` says which:

    Takers(instance, plan).of("A")              # which machines can take A, and why others cannot
    plan = move(instance, plan, "A", ("Van", 2))
    judge(instance, plan, answer).sentence      # the new value, or the rule that breaks
    plan = repair(instance, plan, answer, Budget(10)).plan

A machine is its type's id and its number. A change that names nothing real raises ``InputError``.
"""

from fjscore.explain.editing.judgement import Judgement, judge
from fjscore.explain.editing.moves import NEW_MACHINE, move, swap_tails
from fjscore.explain.editing.plan import EditedPlan, Locks, lock_job, lock_machine
from fjscore.explain.editing.reordering import reorder
from fjscore.explain.editing.repairing import Repair, repair
from fjscore.explain.editing.takers import Choices, Taker, Takers

__all__ = [
    "NEW_MACHINE",
    "Choices",
    "EditedPlan",
    "Judgement",
    "Locks",
    "Repair",
    "Taker",
    "Takers",
    "judge",
    "lock_job",
    "lock_machine",
    "move",
    "reorder",
    "repair",
    "swap_tails",
]
