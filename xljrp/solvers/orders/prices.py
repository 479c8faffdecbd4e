"""Prices that let each item choose its deliveries alone, yet mind the freight and the space."""

import numpy as np

from xljrp.model.supplier import Load
from xljrp.model.units import Floats, Integers
from xljrp.solvers.orders.drafts import Drafts, loads_of
from xljrp.solvers.orders.needs import COUNT, SPACE, Needs
from xljrp.solvers.orders.parameters import PARAMETERS
from xljrp.solvers.orders.room import Room


def usual_freight(needs: Needs) -> Floats:
    """What one more unit of each item adds to the cost of the plan's mean shipment."""
    load = (needs.rate * needs.usual_gap) @ needs.sizes
    return np.maximum(needs.sizes @ _slopes(needs, load), 0.0)


def freight_prices(needs: Needs, drafts: Drafts) -> Floats:
    """How much dearer a unit of each measure is on each delivery than on its list's others."""
    slopes = _slopes(needs, loads_of(needs, drafts.amounts))
    real = (drafts.slots[:-1] < needs.end)[..., None]
    mean = (slopes * real).sum(axis=0) / np.maximum(real.sum(axis=0), 1)
    return (slopes - mean) * real


def space_prices(needs: Needs, room: Room, drafts: Drafts) -> Floats:
    """What a unit of space costs for a day, between each delivery and the next."""
    delivered = drafts.levels @ needs.sizes[:, SPACE]
    usual = needs.usual_line @ needs.sizes[:, SPACE]
    if not room.matters or not usual:
        return np.zeros_like(delivered)
    days, change = needs.days[drafts.slots], usual * PARAMETERS.secant
    costs = room.spells(days[:-1], days[1:])(delivered[..., None] + change * np.array([-1, 1]))
    slopes = (costs[..., 1] - costs[..., 0]) / (2 * change) / np.maximum(np.diff(days, axis=0), 1)
    return np.minimum(slopes, needs.dearest_space)


def carrying(needs: Needs, slots: Integers, space_price: Floats) -> Floats:
    """What it costs to keep a unit of each item from each delivery to the next."""
    daily = needs.holding + space_price[..., None] * needs.sizes[:, SPACE]
    return daily * np.diff(needs.days[slots], axis=0)[..., None]


def _slopes(needs: Needs, loads: Floats) -> Floats:
    """The slope of a shipment's cost in each measure, which comes last in the answer.

    It is a secant, so that a break nearby shows in it.
    """
    slopes = np.zeros((*loads.shape[1:], len(loads)))
    for measure in range(COUNT):
        if Load._fields[measure] in needs.supplier.measures:
            change = PARAMETERS.secant * loads[measure]
            both = np.stack([loads[:COUNT]] * 2, axis=1)
            both[measure] += [-change, change]
            less, more = np.broadcast_to(needs.supplier.shipment_total(Load(*both)), both.shape[1:])
            slopes[..., measure] = (more - less) / np.where(change > 0, 2 * change, np.inf)
    return slopes
