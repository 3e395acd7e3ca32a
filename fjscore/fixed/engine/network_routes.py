"""The route that ``auto`` takes for an instance with places, breaks or needs."""

from fjscore.fixed.engine.paths.branch_and_price import branch_and_price
from fjscore.fixed.engine.vehicles.route import by_flows
from fjscore.fixed.network.search import NetworkRoute, NetworkSearch


def _route(search: NetworkSearch) -> None:
    if not search.network.has_limits:
        by_flows(search)
        if search.done or search.proved:
            return
    search.monitor.choose("branch-and-price", "Each machine's duty is planned as a whole.")
    branch_and_price(search)


AUTO_ROUTE = NetworkRoute(_route)
