"""Priority as a function of slack (Ow and Morton, §4.1 and §4.2).

Slack is how long a job could wait and still end on time. ``tardy`` and ``early`` are the paper's
W and H: the job's rates divided by its duration. ``mean`` is the mean duration, and
``look_ahead`` is k. The job of highest priority runs next.

>>> [lin_et(slack, 4.0, 1.0, 10.0, 2.0) for slack in (0.0, 8.0, 16.0, 20.0)]
[4.0, 2.0, 0.0, -1.0]
"""

import math

from fjscore.search.kernels import kernel

MRV, LIN_ET, EXP_ET, EXP_ET_PRINTED, EXP_ET_PRINTED_WITH_K = range(5)


@kernel
def mrv(slack: float, tardy: float, early: float, mean: float, look_ahead: float) -> float:
    """Decays from W towards 0. It ignores the early rate."""
    return tardy if slack <= 0 else tardy * math.exp(-slack / (look_ahead * mean))


@kernel
def lin_et(slack: float, tardy: float, early: float, mean: float, look_ahead: float) -> float:
    """Falls in a straight line from W at no slack to -H at k mean durations."""
    if slack >= look_ahead * mean:
        return -early
    return tardy - max(slack, 0.0) * (tardy + early) / (look_ahead * mean)


@kernel
def _two_part(slack: float, tardy: float, early: float, reach: float, decay: float) -> float:
    """Part A falls by a factor of e over a slack of ``decay / (W + H)``."""
    if slack <= 0:
        return tardy
    if slack >= reach:
        return -early
    linear = tardy - slack * (tardy + early) / reach
    if linear < 0 < early:
        return early * (linear / early) ** 3
    return tardy * math.exp(-slack * (tardy + early) / decay) if decay else 0.0


@kernel
def exp_et(slack: float, tardy: float, early: float, mean: float, look_ahead: float) -> float:
    """An exponential (part A) while LIN-ET is positive, then a cubic (part B) down to -H.

    Part A is W exp(-(H + W) / W * slack / mean). The print divides by H in place of W, but only
    this form comes near the paper's Table 1.
    """
    return _two_part(slack, tardy, early, look_ahead * mean, tardy * mean)


@kernel
def priority(
    rule: int, slack: float, tardy: float, early: float, mean: float, look_ahead: float
) -> float:
    if rule == MRV:
        return mrv(slack, tardy, early, mean, look_ahead)
    if rule == LIN_ET:
        return lin_et(slack, tardy, early, mean, look_ahead)
    if rule == EXP_ET:
        return exp_et(slack, tardy, early, mean, look_ahead)
    reach = look_ahead * mean
    # As printed, part A would divide by an early rate of 0. The tardy rate then stands in.
    decay = (early or tardy) * (mean if rule == EXP_ET_PRINTED else reach)
    return _two_part(slack, tardy, early, reach, decay)
