"""Each supplier's next order, by a rule that leaves nothing to chance.

It is the order that is sent, so a recount must not shuffle it. Many lists for the year cost nearly
the same, and a search would take any of them. The rule looks closely at the next few deliveries,
and sees the rest of the year as an even flow, which one more unit in stock hardly moves.
"""

from collections.abc import Sequence

import numpy as np

from xljrp.model.delivery_days import DAYS
from xljrp.model.units import Floats
from xljrp.solvers.orders import dates, paths, prices
from xljrp.solvers.orders.drafts import Draft, Drafts, delivered_space, padded
from xljrp.solvers.orders.loads import exchange, filled
from xljrp.solvers.orders.lots import best_levels
from xljrp.solvers.orders.needs import SPACE, VALUE, Needs
from xljrp.solvers.orders.parameters import PARAMETERS
from xljrp.solvers.orders.room import Floor, Room


def next_orders(floor: Floor, suppliers: Sequence[Needs]) -> list[Draft]:
    """Each supplier's delivery on the last day that is in time, or none: the search then decides.

    Suppliers choose in the order of their days, in the space that the others are expected to leave.
    Under a hard capacity they must also leave what the others cannot do without.
    """
    chosen = [Draft.empty(needs) for needs in suppliers]
    slots = {
        at: int(needs.deadlines.min()) for at, needs in enumerate(suppliers) if needs.need[-1].any()
    }
    expected, least = np.zeros((2, len(suppliers), DAYS))
    for at, slot in slots.items():
        nothing = np.zeros(len(suppliers[at].rows))
        expected[at] = _expected_space(suppliers[at], slot, slot, nothing)
        least[at] = _least_space(suppliers[at], slot, nothing)
    turns = sorted(slots, key=lambda at: suppliers[at].days[slots[at]])
    warehouse = floor.warehouse
    if warehouse.hard_limit < np.inf:
        warehouse = floor.rented(PARAMETERS.next_rent, suppliers)
    elif warehouse.charges_rent and len(turns) > 1:
        turns *= PARAMETERS.rounds
    for at in turns:
        needs, slot = suppliers[at], slots[at]
        room = floor.room(needs, expected.sum(axis=0) - expected[at], warehouse)
        limit = floor.room(needs, least.sum(axis=0) - least[at], floor.warehouse)
        next_slot, levels = _next_order(needs, room, slot)
        # What it wants is steadier for the others to go by than what just fits.
        expected[at] = _expected_space(needs, slot, next_slot, levels)
        if limit.is_hard and _overfills(needs, limit, slot, next_slot, levels):
            next_slot, levels = _next_order(needs, limit, slot)
        order = Draft(needs.days[[slot]], levels[None])
        sees_enough = DAYS - needs.days[slot] >= PARAMETERS.fewest_gaps * needs.usual_gap
        settled = sees_enough and not needs.falls_short(order.amounts)
        chosen[at] = order if settled else Draft.empty(needs)
        least[at] = _least_space(needs, slot, levels)
    return chosen


def _next_order(needs: Needs, room: Room, slot: int) -> tuple[int, Floats]:
    """The slot of the delivery after the one in `slot`, and the levels that this one brings."""
    path = paths.best_days(needs, room, _outlook(needs, slot), slot)
    slots = padded(needs, [dates.repaired(needs, path, needs.reach)])
    price = prices.space_prices(needs, room, Drafts(slots, needs.need[slots[1:]]))
    levels = best_levels(needs, slots, prices.carrying(needs, slots, price), needs.line_cost)
    later = prices.usual_freight(needs)[None] * PARAMETERS.later_freight
    drafts = filled(needs, room, Drafts(slots, levels), later, None, PARAMETERS.topped_up_ahead)
    if len(levels) > 2:  # the year's last delivery is cut short, so it is no fair partner
        exchange(needs, room, drafts, 0, None)
    return int(slots[1, 0]), drafts.levels[0, 0]


def _outlook(needs: Needs, slot: int) -> Floats:
    """The need in whole packs for the first gaps, fading to its mean, in which no pack tips."""
    gaps = (needs.days - needs.days[slot]) / needs.usual_gap
    mean = np.maximum(needs.exact + np.where(needs.lumps > 1, needs.lumps, needs.whole) / 2, 0)
    share = np.interp(gaps, PARAMETERS.fading_gaps, [0, 1])[:, None]
    return np.maximum.accumulate(needs.lumpy_need * (1 - share) + mean * share, axis=0)


def _overfills(needs: Needs, limit: Room, slot: int, next_slot: int, levels: Floats) -> bool:
    spell = limit.spells(needs.days[[slot]], needs.days[[next_slot]])
    return bool(spell(levels @ needs.sizes[:, SPACE, None]).any())


def _expected_space(needs: Needs, slot: int, next_slot: int, levels: Floats) -> Floats:
    """What is delivered by each day, if these levels are followed by the plan's usual orders."""
    slots = np.unique([*dates.usual_slots(needs, next_slot), needs.end])
    later = np.maximum(needs.usual_levels[slots[1:]], levels)
    return Draft(needs.days[np.append(slot, slots[:-1])], np.vstack([levels, later])).space(needs)


def _least_space(needs: Needs, slot: int, levels: Floats) -> Floats:
    """The same if they are followed by orders as small as the days and the minimum allow."""
    later = np.maximum(needs.lumpy_need[slot:] - levels, 0.0)
    space, value = (later @ needs.sizes[:, [SPACE, VALUE]]).T
    if minimum := needs.supplier.least_value:
        space = np.maximum(space, np.interp(np.ceil(value / minimum) * minimum, value, space))
    spaces = np.diff(space[1:] + levels @ needs.sizes[:, SPACE], prepend=0.0)
    return delivered_space(needs.days[slot:-1, None], spaces[:, None])[0]
