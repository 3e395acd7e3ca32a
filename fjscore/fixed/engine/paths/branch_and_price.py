"""Branch and price for any mix of places, bases, breaks, needs and the other rules."""

import numpy as np

from fjscore.fixed.engine.paths.counting import tighten_by_counting
from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.diving import dive
from fjscore.fixed.engine.paths.first_plan import first_duties
from fjscore.fixed.engine.paths.pricer import Pricer
from fjscore.fixed.engine.paths.relaxation import Relaxation
from fjscore.fixed.engine.paths.rules import rules_of
from fjscore.fixed.engine.paths.tree import Tree
from fjscore.fixed.engine.tuning import DIVE_NOISE
from fjscore.fixed.network.search import NetworkSearch


def branch_and_price(search: NetworkSearch, diving: bool = True) -> None:
    network, monitor = search.network, search.monitor
    tighten_by_counting(search)
    duties = first_duties(search, rules_of(network))
    if search.done:
        return
    monitor.activity = "Generating duties"
    pricer, rng = Pricer(network, monitor.stop_flag), np.random.default_rng(monitor.seed)
    relaxation = Relaxation(search, pricer, Restrictions(network), duties)
    root = relaxation.solve(search.bound, on_bound=search.tighten)
    search.tighten(root.bound, "Relaxation over duties" if root.finished else "")
    dived = relaxation.effort
    if diving:
        monitor.activity = "Diving"
        sum(dive(relaxation, root, rng, 0))
    monitor.activity = "Branching"
    tree = Tree(relaxation)
    tree.add_root(root)
    while tree and not (search.closed or search.is_stalled or monitor.out_of_nodes()):
        if (branched := tree.expand()) and diving and dived < relaxation.effort:
            dived += sum(dive(relaxation, branched, rng, DIVE_NOISE))
    tree.close()
