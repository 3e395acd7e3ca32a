"""The numbers that tune branch and price over paths, by purpose.

They change how soon an answer comes, never whether it is right. Those that it has in common with
the rest of the engine are in ``engine/tuning.py``.
"""

# Memory

MOST_ARCS = 8_000_000  # 200 MB, and seconds for each pricing; beyond this only parts are solved
LABEL_CELLS = 30_000_000  # 240 MB at most
TABLE_CELLS = 3_000_000  # of one completion table
OPEN_SHARE = 0.75  # a dive's graph is rebuilt once fewer of its jobs are open

# Effort, in units of about a microsecond

ROUND_EFFORT, PASS_EFFORT = 700, 100  # of Python: for a round, and for pricing one type
LABEL_STEPS_A_UNIT, VARIANT_STEPS_A_UNIT = 60, 100
CELLS_AN_ARC, CELLS_A_UNIT = 30, 3000  # an arc of a table takes as long as so many of its cells
ITERATION_EFFORT, ENTRIES_A_UNIT, ROWS_A_UNIT = 10, 400, 5  # of the simplex method
SWEPT_A_UNIT, PREPARED_A_UNIT = 1000, 10  # entries of the first-order master
ARCS_A_UNIT = 15  # to build or change a graph

# Pricing

NARROW, WIDE, WIDEST = 4, 32, 131_072  # labels a vertex: at first, in a small dive, and for a proof
WIDENING = 8
GREED = 0.5  # wide labelling looks only for duties with this share of the best excess so far
TABLE_STEPS, COARSE_STEPS, FINE_STEPS = 48, 12, 768  # of a resource: usually, for its price, and...
FINE_FROM = 200  # ...from this width on
ROUNDS_A_WORK_PRICE, WORK_PRICE_TRIALS = 6, 8  # the price of work moves slowly, and may be rough
FEWEST_DUTIES, JOBS_A_DUTY = 40, 5  # how many duties labelling may bring
USES = 5  # of one job among them, so that they differ
VARIED = 400  # duties in use that are tried for variants
LEAST_GAIN = 1e-4  # of a variant, as a share of the largest price
ENOUGH_VARIANTS, ROUNDS_A_LABELLING = 10, 3  # while variants abound, most rounds need no labels

# The masters

SIMPLEX_JOBS = 120  # with more open jobs, the first-order master is quicker
KEPT_A_JOB, KEPT = 3, 100  # stale columns beyond these only slow a master
STALE_ROWS = 30  # of other nodes' decisions, before the LP is built anew
SPARE_ITERATIONS = 200  # so that a turn of the simplex method always gets somewhere
SMOOTHING = 0.8  # the share of the best prices so far in those that pricing sees
STIFFNESS = 0.1  # the first-order step, as a share of a visit's profit; more makes prices swing
FULL_STEP_DUTIES = 8  # a row for more duties takes a smaller step, in proportion
SWEEPS = 100  # a round

# The rough relaxation. Amounts are shares of a typical duty's profit.

ROUGH_ERROR = 0.02  # of the first-order master's profit, once it has settled
SETTLING_ROUNDS = 8
DIVE_MOVEMENT, PROOF_MOVEMENT = (
    0.3,
    0.05,
)  # how far its profit may still move: to dive, and to prove
ROUNDS_TO_DIVE, MOST_ROUGH_ROUNDS = 60, 150  # both begin by then in any case
BOUND_STEP = 0.1  # wide pricing aims to leave this share of the gap to the master's profit...
MANY_UNITS = 50  # ...if a duty is worth so many units that rounding gains little
IDLE_PASSES = 8  # of wide pricing, before the simplex method takes over
ROUNDS_A_START = 10  # between the copies of the root that dives start from

# Diving

FIRST_PACE, REPLAN_PACE = 0.1, 0.05  # the share of the open duties that a step fixes
ACCEPTANCE_PACE = 3  # jobs are accepted or rejected so many times as fast
NEARLY_WHOLE = 0.01
FIRST_ROUNDS, ROUNDS_A_STEP = 12, 6  # a step needs a good solution, not the optimum
FEWEST_ROUNDS, SMALL_LOSS = 2, 0.02  # enough for a step that has lost so little of a duty's profit
PATIENCE = 3  # so many times the rounds, before a step is given up
RETRIES = 2  # of a whole dive

# Replanning

REPLAN_FROM_JOBS = 150  # with fewer, a part is much of the whole
FIRST_FREED, FREED_GROWTH = 90, 1.15  # visits; each failure frees more, and then it starts over
MOST_FREED, MOST_FREED_SHARE = 700, 0.7
REJECTED_A_FREED = 2  # rejected jobs that are offered with them
WORST_FREED = 2  # duties that are freed for their loss alone
RANK_WEIGHT = 3  # of loss and of nearness, at most, against 1 for chance
SIDEWAYS_SHARE = 0.5  # of the parts, for which an equally good plan will do
JOBS_A_FAILURE = 20  # replanning alone ends after a failure in a row for every so many jobs

# Sharing effort

TURN = 200_000  # between groups, and between the exchanges of the two threads
SECOND_THREAD_AFTER = 500_000  # a quick proof is not worth a thread
TREE_JOBS = 1500  # with more, the simplex method is too slow to matter
# The first thread's search for plans, as a multiple of its effort on the proof:
FIRST_DIVE_SHARE, PLAN_SHARE_BESIDE_THREAD, HUGE_PLAN_SHARE = 2, 0.25, 5
