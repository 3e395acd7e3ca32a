"""Instances, schedules, results and traces: plain immutable data."""

from fjscore.model.caveat import Caveat
from fjscore.model.early_tardy import EarlyTardyInstance
from fjscore.model.errors import InputError
from fjscore.model.fixed import Break, FixedInstance, Job, Jobs, Machine
from fjscore.model.nouns import Nouns
from fjscore.model.result import Preferred, Result, Status
from fjscore.model.schedule import Row, Schedule
from fjscore.model.shop import JobShopInstance, OneMachineInstance
from fjscore.model.time_scale import TimeScale
from fjscore.model.trace import Estimate, Node, Piece, Progress, Step, Trace
from fjscore.model.travel import Leg, Place

Instance = FixedInstance | EarlyTardyInstance | OneMachineInstance | JobShopInstance

__all__ = [
    "Break",
    "Caveat",
    "EarlyTardyInstance",
    "Estimate",
    "FixedInstance",
    "InputError",
    "Instance",
    "Job",
    "JobShopInstance",
    "Jobs",
    "Leg",
    "Machine",
    "Node",
    "Nouns",
    "OneMachineInstance",
    "Piece",
    "Place",
    "Preferred",
    "Progress",
    "Result",
    "Row",
    "Schedule",
    "Status",
    "Step",
    "TimeScale",
    "Trace",
]
