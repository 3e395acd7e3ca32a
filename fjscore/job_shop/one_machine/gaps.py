"""Choosing the next job so that little idle time is left before a forbidden time."""

from heapq import heappop, heappush

import numpy as np

from fjscore.model.arrays import IntArray
from fjscore.search.kernels import kernel

NOTHING_FITS = -1
MOST_CANDIDATES = 60  # the most urgent ready jobs; the rest can wait for a later gap
MOST_TRIES = 3000  # filling a gap is subset sum, so the search is cut off


@kernel
def pop_to_fill(ready: list[tuple[int, int]], duration: IntArray, room: int) -> int:
    """Take from a heap the most urgent job of a set that fills ``room`` as fully as can be found.

    Sets are tried depth first with urgent jobs in before out, so the first exact fill is the most
    urgent one.
    """
    taken = [heappop(ready) for _ in range(min(len(ready), MOST_CANDIDATES))]
    path = np.full(len(taken), 0)
    chosen, least_idle, idle, depth, place = NOTHING_FITS, room, room, 0, 0
    for _ in range(MOST_TRIES):
        if place < len(taken):
            if duration[taken[place][1]] <= idle:
                idle -= duration[taken[place][1]]
                path[depth], depth = place, depth + 1
                if idle < least_idle:
                    chosen, least_idle = taken[path[0]][1], idle
            place += 1
        elif not least_idle or depth in (0, len(taken)):
            break
        else:
            depth -= 1
            idle, place = idle + duration[taken[path[depth]][1]], path[depth] + 1
    for entry in taken:
        if entry[1] != chosen:
            heappush(ready, entry)
    return chosen
