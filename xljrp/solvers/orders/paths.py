"""Good delivery days for a supplier, as shortest paths through the year.

All its items are taken as one. A **point** is a time until which the stock is covered. A step from
one point to a later one is a shipment of what is needed between them, on the last day that is in
time. Points lie closer than the allowed days, so a step can be a top-up that just reaches a break.
"""

import math

import numpy as np

from xljrp.model.delivery_days import DAYS
from xljrp.model.units import Floats, Integers
from xljrp.solvers.orders.dates import Slots
from xljrp.solvers.orders.needs import COUNT, SPACE, Needs
from xljrp.solvers.orders.parameters import PARAMETERS
from xljrp.solvers.orders.room import Room


def best_days(needs: Needs, room: Room, need: Floats, first: int) -> Slots:
    """The shortest path from the slot `first`, for a buyer who goes on after the year's end."""
    slots, steps = _steps(needs, room, need, first)
    usual_step = len(steps) * needs.usual_gap / (DAYS - needs.days[first])
    going_on = _going_on(steps, usual_step)
    steps[0] += needs.first_gap_dislike(slots[0], slots[1 : 1 + steps.shape[1]])
    _add_cost_to_go(steps, going_on)
    at, path = 0, []
    while at < len(steps):
        path.append(int(slots[at]))
        if len(steps) - at <= usual_step:
            break  # what is left of the year is part of one shipment
        at += 1 + int(steps[at].argmin())
    return path


def good_days(needs: Needs, room: Room, count: int, random: np.random.Generator) -> list[Slots]:
    """The slots of the shortest path, and then of others that stray from it more and more."""
    slots, steps = _steps(needs, room, needs.lumpy_need, int(needs.deadlines.min()))
    points, width = steps.shape
    _add_cost_to_go(steps)
    straying = np.linspace(0, PARAMETERS.straying, count)[:, None] * needs.delivery_scale
    at, visited = np.zeros(count, dtype=np.int64), []
    while (at < points).any():
        visited.append(slots[at])
        blurred = steps[np.minimum(at, points - 1)] + straying * random.random((count, width))
        at = np.minimum(at + 1 + blurred.argmin(axis=1), points)
    return [[slot for slot in path if slot < needs.end] for path in np.array(visited).T.tolist()]


def _add_cost_to_go(steps: Floats, going_on: Floats | None = None) -> None:
    """Add to each step the cheapest way from where it ends to the year's end.

    That cost ripples, as shipments fit the rest of the year well or badly. For a buyer who goes
    on it is at most `going_on`, and the early steps see a parabola in place of the ripples.
    """
    points, width = steps.shape
    to_go = np.zeros(points + width + 1)
    for point in reversed(range(points)):
        steps[point] += to_go[point + 1 : point + 1 + width]
        to_go[point] = steps[point].min()
        if going_on is not None:
            to_go[point] = min(to_go[point], going_on[point])
            if point == int(points * PARAMETERS.open_end):
                seen = to_go[point : min(point + width + 1, points)]
                seen[:] = _parabola(seen)


def _going_on(steps: Floats, usual_step: float) -> Floats:
    """For the last points, the rest of the year at the usual cost: its share of a whole shipment.

    Without that, a remainder too small for a minimum would be added to the shipments before it.
    """
    points, width = steps.shape
    lengths, left = np.arange(1, width + 1), np.arange(points, 0, -1)
    rates = np.where(lengths <= left[:, None], steps / lengths, np.inf).min(axis=1)
    usual = np.median(rates[: max(int(points - usual_step), 1)])
    return np.where(left <= width, usual * left, np.inf)


def _parabola(values: Floats) -> Floats:
    terms = np.vander(np.linspace(-1, 1, len(values)), 3)
    return terms @ np.linalg.lstsq(terms, values, rcond=None)[0]


def _steps(needs: Needs, room: Room, need: Floats, first: int) -> tuple[Integers, Floats]:
    """Each point's slot, and the cost of going from it (rows) to each of the next (columns)."""
    spacing = (DAYS - needs.days[first]) / (needs.end - first)
    parts = math.ceil(min(PARAMETERS.points_in_a_gap * spacing / needs.usual_gap, spacing))
    places = first + np.arange((needs.end - first) * parts + 1) / parts
    slots = places.astype(np.int64)
    totals = need @ np.column_stack([needs.sizes, needs.holding])
    covered = np.array([np.interp(places, np.arange(needs.end + 1), each) for each in totals.T])

    start = np.arange(len(places) - 1)[:, None]
    longest = PARAMETERS.longest_gap * max(needs.usual_gap / spacing, 1) * parts
    stop = np.minimum(start + np.arange(1, min(math.ceil(longest), len(start)) + 1), len(start))
    slot, next_slot = slots[start], slots[stop]
    day, next_day = needs.days[slot], needs.days[next_slot]
    carried = covered.take(stop, axis=1) - covered[:, :-1, None]
    carried[COUNT] = carried[COUNT] > 0
    # Goods are held from their delivery until they are used.
    times = np.interp(places, np.arange(needs.end + 1), needs.days)
    used = np.append(0.0, np.cumsum(np.diff(covered[-1]) * (times[1:] + times[:-1]) / 2))
    costs = needs.shipping(carried[:-1]) + used[stop] - used[start] - carried[-1] * day
    costs += _line_costs(needs, int((next_day - day).max()))[next_day - day]
    costs += needs.dislike(slot, next_slot)
    costs += needs.penalty * np.maximum(next_slot - np.array(needs.reach)[slot], 0)
    if room.matters:
        spells = room.spells(np.broadcast_to(day, next_day.shape), next_day)
        costs += spells(covered[SPACE, stop, None])[..., 0]
    return slots, np.where(next_slot > slot, costs, np.inf)


def _line_costs(needs: Needs, longest: int) -> Floats:
    """For each gap in days, what a delivery's lines cost if each item joins as often as it pays.

    That includes holding the goods of an item that skips deliveries.
    """
    gaps = np.geomspace(1, longest, PARAMETERS.gaps_priced)[:, None]
    holding = np.maximum(needs.carrying * needs.rate * gaps**2 / 2, np.finfo(float).eps)
    anyway = np.maximum(needs.lumps / (needs.rate * gaps), 1)  # the gaps that the least lasts
    economic = np.minimum(np.sqrt(needs.line_cost / holding), DAYS / gaps)
    every = np.maximum(np.maximum(economic, needs.least / (needs.rate * gaps)), anyway)
    costs = needs.line_cost / every + holding * (np.minimum(every, DAYS / gaps) - anyway).clip(0)
    return np.interp(np.arange(longest + 1), gaps[:, 0], costs.sum(axis=1))
