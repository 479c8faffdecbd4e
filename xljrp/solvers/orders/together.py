"""All suppliers in one warehouse: each searches in turn, in the space that the others leave."""

from collections.abc import Callable, Sequence

import numpy as np

from xljrp.model.units import TOLERANCE
from xljrp.model.warehouse import Warehouse
from xljrp.solvers.orders.parameters import PARAMETERS
from xljrp.solvers.orders.room import Floor
from xljrp.solvers.orders.search import HeldSearch, Search


def search_together(
    floor: Floor, searches: Sequence[Search], work: float, report: Callable[[float], None]
) -> None:
    """Spend the work on these searches. `report` hears of the share that is done."""
    sizes = np.sqrt([len(each.needs.rows) for each in searches])
    rounds = _rounds(floor, searches)
    shares = (sizes / sizes.sum() / len(rounds)).tolist()
    spaces = np.array([each.best.space(each.needs) for each in searches])

    def one_round(warehouse: Warehouse, number: int, repairing: bool) -> None:
        total, sizes_left = spaces.sum(axis=0), spaces[::-1, -1].cumsum()[::-1]
        for position, search in enumerate(searches):
            report(min((number + position / len(searches)) / len(rounds), 1.0))
            others = total - spaces[position]
            # Each clears its share of what is over a hard capacity, and the last all that is left.
            excess = np.maximum(floor.space + total - warehouse.hard_limit, 0.0)
            own_share = spaces[position, -1] / max(sizes_left[position], np.finfo(float).tiny)
            left = 0.0 if repairing else excess * (1 - min(own_share * PARAMETERS.clearing, 1.0))
            room = floor.room(search.needs, others - left, warehouse)
            search.improve(room, work * shares[position])
            spaces[position] = search.best.space(search.needs)
            total = others + spaces[position]

    def overfilling() -> float:
        limit = floor.warehouse.hard_limit * (1 + TOLERANCE)
        return float(np.maximum(floor.space + spaces.sum(axis=0) - limit, 0.0).sum())

    for number, warehouse in enumerate(rounds):
        one_round(warehouse, number, repairing=False)
        if not number and len(rounds) > 1 and overfilling():
            work += PARAMETERS.crowded_work
    for _ in range(PARAMETERS.repairs):
        if not (before := overfilling()):
            break
        one_round(floor.warehouse, len(rounds), repairing=True)
        if overfilling() > before * PARAMETERS.repair_gain:
            break


def _rounds(floor: Floor, searches: Sequence[Search]) -> list[Warehouse]:
    """The warehouse as each round sees it.

    A hard capacity is first a rent that rises, so that space goes to whoever gains most from it.
    """
    warehouse = floor.warehouse
    if isinstance(searches[0], HeldSearch):
        return [warehouse]
    if warehouse.hard_limit < np.inf:
        needs = [each.needs for each in searches]
        return [*(floor.rented(rent, needs) for rent in PARAMETERS.rents), warehouse, warehouse]
    shared = warehouse.charges_rent and len(searches) > 1
    return [warehouse] * (PARAMETERS.rounds if shared else 1)
