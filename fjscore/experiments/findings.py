"""An experiment's records, gathered by instance."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from fjscore.compare.standing import Standing
from fjscore.experiments.design import Design, Key, Settings, default_instance
from fjscore.experiments.record import Record
from fjscore.search.registry import Value


class Trial(NamedTuple):
    """One instance, with the record of each entry that ran on it, by label."""

    settings: Mapping[str, Value]
    seed: int
    records: Mapping[str, Record]
    standing: Standing


@dataclass(frozen=True)
class Findings:
    design: Design
    records: Mapping[Key, Record]

    @cached_property
    def trials(self) -> list[Trial]:
        """The instances on which every entry has had its turn, as only they have a best value."""
        turns: dict[tuple[Settings, int], dict[str, Record | None]] = defaultdict(dict)
        for key in self.design.tasks:
            turns[key[:2]][key[2]] = self.records.get(key)
        maximise, trials = default_instance(self.design.scheme).maximise, []
        for (settings, seed), records in turns.items():
            ran = {label: record for label, record in records.items() if record and record.ran}
            if ran and None not in records.values():
                trials.append(Trial(dict(settings), seed, ran, Standing.of(ran.values(), maximise)))
        return trials

    def grouped(self, names: Sequence[str]) -> dict[tuple[Value, ...], list[Trial]]:
        """The trials by their values of these parameters, in ascending order."""
        groups = defaultdict(list)
        for trial in self.trials:
            groups[tuple(trial.settings[name] for name in names)].append(trial)
        return dict(sorted(groups.items()))


def mean(values: Iterable[float]) -> float | None:
    listed = list(values)
    return fmean(listed) if listed else None
