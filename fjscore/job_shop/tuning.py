"""Tuning numbers for the job shop and one machine. None can change what is proved, only how soon.

A number that a compiled loop reads stays beside that loop, as Numba freezes it into the code.
A published algorithm keeps its own numbers.
"""

# Handing over to CP-SAT
NODES_BEFORE_CP_SAT = 10_000  # on one machine; a tree that outgrows this seldom ends soon
LEAST_WALKS_BEFORE_CP_SAT = 4  # fruitless ones; a small shop is proved at once
SQUARED_SIZE_PER_WALK = 500  # the larger the shop, the less CP-SAT can prove, so it waits longer
MOST_WALKS_BEFORE_CP_SAT = 200  # even a large shop may gain a better bound
MOST_TASKS_FOR_STRONG_PROPAGATION = 20  # on a machine; its cost grows with their square

# The one-machine bound, which must be cheap beside the search that follows
BOUND_WORK = 200_000  # nodes times operations squared, for each machine
MOST_BOUND_NODES = 200  # most machines are solved in a few

# Filling the gaps between forbidden times, by random tries before any branching
FILLING_WORK = 100_000  # tries times jobs
MOST_FILLING_TRIES = 300  # with few jobs, the tries soon repeat

# One walk of tabu search
TENURE = 4  # a reversed arc stays reversed for this many moves, and up to as many again
IDLE_MOVES_PER_OPERATION = 100  # without a better schedule; a small shop is soon exhausted
MOST_IDLE_MOVES = 12_000  # after this, a new start gains more than going on
SLICE_WORK = 3_000_000  # moves times operations between reports: some hundredths of a second

# The elite pool. A small one converges fast, and a large one looks wider.
FIRST_POOL_SIZE = 6
LARGEST_POOL_SIZE = 30
POOL_GROWTH = 1.5  # each time that it starts afresh
STALE_WALKS = 3  # for each member, without a newcomer, before the pool starts afresh
LEAST_DISTANCE = 0.1  # mean places moved on a machine; nearer schedules would crowd out the rest
BLEND_SPREAD = 0.2  # around halfway between two members, so that one pair gives many starts
