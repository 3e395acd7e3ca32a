"""Diving: fix the duties that the relaxation uses most, solve for the rest, and repeat."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.decisions import Decision, Restrictions, acceptance
from fjscore.fixed.engine.paths.exact_relaxation import ExactRelaxation
from fjscore.fixed.engine.paths.master import Duals, Primal, visits_in
from fjscore.fixed.engine.paths.pricer import Pricer
from fjscore.fixed.engine.paths.relaxation import Relaxation
from fjscore.fixed.engine.paths.rough_relaxation import RoughRelaxation
from fjscore.fixed.engine.paths.rounding import packed, within
from fjscore.fixed.network.plan import Duties, Duty
from fjscore.fixed.network.search import NetworkSearch


class Start(NamedTuple):
    """What a dive takes over from a relaxation."""

    columns: Duties
    primal: Primal
    prices: Duals | None

    @classmethod
    def of(cls, relaxation: Relaxation) -> "Start":
        master = relaxation.master
        return cls(master.best_columns(relaxation.kept), relaxation.state.primal, master.duals)


class Dive:
    def __init__(self, search: NetworkSearch, pricer: Pricer, rng: np.random.Generator) -> None:
        self._search, self._pricer, self._rng = search, pricer, rng
        self._relaxation: Relaxation | None = None

    def run(self, start: Start, pace: float, noise: float) -> Iterator[None]:
        """It yields after each round. A step that spoils the hope of a better plan is retried.

        ``pace`` is the share of the duties still open that a step fixes.
        """
        search, network, self._pace = self._search, self._search.network, pace
        restrictions, retries = Restrictions(network), tuning.RETRIES
        if not start.primal:
            yield from self._solve(restrictions, start, tuning.FIRST_ROUNDS)
            if not self._has_hope():
                return
            start = self._start()
        refused: set[Duty] = set()
        while not search.done:
            taken: list[Duty] = []
            guess, pace = None, 0 if refused else self._pace
            if not (decided := self._acceptances(restrictions, start.primal, noise)):
                taken, guess = self._choose(restrictions, start.primal, refused, pace, noise)
                if not taken:
                    return
            decisions, fixed = [*restrictions.decisions, *decided], [*restrictions.fixed, *taken]
            deeper = Restrictions(network, decisions, fixed)
            yield from self._solve(deeper, start, tuning.ROUNDS_A_STEP)
            if decided and retries and not self._has_hope():
                retries, self._relaxation = retries - 1, None
                other = acceptance(network, decided[0].pattern.run[0], not decided[0].at_least)
                deeper = Restrictions(network, [*restrictions.decisions, other], fixed)
                yield from self._solve(deeper, start, tuning.ROUNDS_A_STEP)
            if self._has_hope():
                restrictions, start, refused = deeper, self._start(), set()
            elif retries and guess:
                retries, self._relaxation = retries - 1, None
                refused.add(guess)
            else:
                return

    def _acceptances(
        self, restrictions: Restrictions, primal: Primal, noise: float
    ) -> list[Decision]:
        """Jobs that need several machines are decided first, as fixing a duty would accept them."""
        network = self._search.network
        jobs = np.flatnonzero((restrictions.most > 1) & (restrictions.least == 0))
        if not len(jobs):
            return []
        share = visits_in(network, primal)[jobs] / network.needs[jobs]
        doubt = np.minimum(share, 1 - share)
        order = np.argsort(doubt * (1 + noise * self._rng.random(len(jobs))), kind="stable")
        order = order[doubt[order] > tuning.NEARLY_WHOLE]
        order = order[: 1 + int(tuning.ACCEPTANCE_PACE * self._pace * len(order))]
        return [acceptance(network, int(jobs[k]), bool(share[k] > 0.5)) for k in order]

    def _start(self) -> Start:
        assert self._relaxation
        return Start.of(self._relaxation)

    def _choose(
        self,
        restrictions: Restrictions,
        primal: Primal,
        refused: set[Duty],
        pace: float,
        noise: float,
    ) -> tuple[list[Duty], Duty | None]:
        """The duties to fix, and the first of them that is a guess."""
        whole = [duty for duty, share in primal for _ in range(int(share + tuning.NEARLY_WHOLE))]
        shares = np.array([share - int(share + tuning.NEARLY_WHOLE) for _, share in primal])
        order = np.argsort(-shares * (1 + noise * self._rng.random(len(primal))), kind="stable")
        guesses = [primal[k][0] for k in order if shares[k] > 1e-5 and primal[k][0] not in refused]
        network = self._search.network
        whole = packed(network, restrictions, whole, may_shed=False)
        visits = restrictions.most.sum() - sum(len(duty.jobs) for duty in whole)
        wanted = int(pace * visits / np.mean([len(duty.jobs) for duty in guesses[:50]] or 1)) + 1
        taken = packed(network, restrictions, whole + guesses[: 4 * wanted + 4], may_shed=False)
        return taken[: len(whole) + wanted], next(iter(taken[len(whole) :]), None)

    def _solve(self, restrictions: Restrictions, start: Start, rounds: int) -> Iterator[None]:
        relaxation = self._relaxation
        is_small = np.count_nonzero(restrictions.most) <= tuning.SIMPLEX_JOBS
        kind = ExactRelaxation if is_small else RoughRelaxation
        before = relaxation.profit if relaxation else np.inf
        if not isinstance(relaxation, kind):
            relaxation = kind(self._search, self._pricer, restrictions, start.columns)
            relaxation.widest = tuning.WIDE if is_small else tuning.NARROW
            relaxation.master.set_shares(start.primal)
        self._relaxation = relaxation
        relaxation.enter(restrictions, self._search.bound, start.prices)
        relaxation.add(
            within(
                self._pricer.rules,
                restrictions.most > 0,
                [d for d, _ in start.primal[: tuning.VARIED]],
            )
        )
        while not relaxation.is_over:
            relaxation.step()
            yield
            # A step that has cost nothing needs no more columns; one that has cost all hope, many.
            loss = (before - relaxation.profit) / relaxation.master.typical
            if not self._has_hope():
                most = tuning.PATIENCE * rounds
            else:
                most = tuning.FEWEST_ROUNDS if loss < tuning.SMALL_LOSS else rounds
            if relaxation.rounds >= most:
                break

    def _has_hope(self) -> bool:
        relaxation, search = self._relaxation, self._search
        assert relaxation
        return search.can_improve(min(relaxation.state.bound, relaxation.profit + relaxation.error))
