"""Topping up and trimming: moving goods between deliveries at their true freight and rent.

Nothing here knows of breaks, minimums or trucks. The items are ranked by what it costs to bring
them forward, and the cost of the shipments decides how far down that ranking to go.
With no `random`, nothing is left to chance.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xljrp.model.delivery_days import DAYS
from xljrp.model.units import Flags, Floats, Integers
from xljrp.solvers.orders.drafts import Drafts, loads_of
from xljrp.solvers.orders.needs import NOISE, SPACE, Needs
from xljrp.solvers.orders.parameters import PARAMETERS
from xljrp.solvers.orders.room import Room, Spells


class Offer(NamedTuple):
    """What may be added to deliveries. Each row is one delivery, and each column an item."""

    present: Floats  # already on it
    most: Floats
    most_in_part: Floats  # of any amount below `most`, as what stays behind must be a line too
    each: Floats  # the cost of adding a unit
    saved: Floats  # by taking the most


def top_up(
    needs: Needs,
    room: Room,
    offer: Offer,
    shared: Callable[[Floats], Floats],
    random: np.random.Generator | None,
) -> tuple[Floats, Floats]:
    """The cheapest amounts to add, and what `shared` makes of their load.

    They are the first items of a ranking in whole, and a part of the next.
    """
    rows, count = offer.most.shape
    new = offer.present <= NOISE
    opened, offered = needs.line_cost * new, offer.most > NOISE
    whole = (offer.each * offer.most + opened - offer.saved) * offered
    order = _ranking(needs, room, whole, offer.most, offered, random)
    first = np.arange(rows)[:, None] * count
    ranked = order + first
    # Running sums over the ranking, before each item: the four measures and the items' own cost.
    sums = np.zeros((5, rows, count + 1))
    sums[:4, :, 1:] = needs.sizes.T.take(order, axis=1) * offer.most.take(ranked)
    sums[4, :, 1:] = whole.take(ranked)
    sums = sums.cumsum(axis=2)[:, :, :-1].reshape(5, -1)
    least = needs.least * new
    table = np.array([*offer, least, opened, whole]).reshape(8, -1)

    def tried(points: Floats) -> tuple[Integers, Floats, Floats, Floats]:
        place = np.minimum(points.astype(np.intp), count - 1)
        cell = ranked.take(place + first)
        present, most, in_part, each, _, smallest, opening, in_whole = table.take(cell, axis=1)
        part = np.rint(present + (points - place) * most) - present
        amount = np.minimum(np.maximum(part, smallest), in_part)
        amount = amount * ((part > NOISE) & (amount >= smallest))
        full = (part >= most) | (points - place >= 1)
        amount = np.where(full, most, amount)
        before = sums.take(place + first, axis=1)
        together = shared(before[:4] + needs.sizes.T.take(cell - first, axis=1) * amount)
        own = np.where(full, in_whole, each * amount + opening * (amount > 0))
        return place, amount, together, together + before[4] + own

    reach = offered.sum(axis=1, keepdims=True)
    worthwhile = (whole < 0).sum(axis=1, keepdims=True)
    # The first points are whole items apart, or whole parts of one, as a whole line saves its cost.
    steps, each_row = PARAMETERS.first_points, np.arange(rows)
    width = np.where(reach > steps, np.ceil(reach / steps), 1 / (steps // reach.clip(1, steps)))
    points = np.minimum(np.hstack([worthwhile, width * np.arange(steps + 1)]), reach)
    for _ in range(1 + int(math.log(max(count / steps, 1), PARAMETERS.zoom))):
        centre = points[each_row, tried(points)[3].argmin(axis=1), None]
        points = np.minimum(np.maximum(centre + width * _AROUND, 0), reach)
        width = width / PARAMETERS.zoom
    *found, cost = tried(points)
    place, amount, together = (each[each_row, cost.argmin(axis=1)] for each in found)
    in_order = offer.most.take(ranked) * (np.arange(count) < place[:, None])
    in_order[each_row, place] = amount
    amounts = np.empty_like(in_order)
    amounts.put(ranked, in_order)
    return amounts, together


_AROUND = np.array(sorted(np.linspace(-1, 1, 2 * PARAMETERS.zoom + 1), key=abs))


def _ranking(
    needs: Needs,
    room: Room,
    cost: Floats,
    most: Floats,
    offered: Flags,
    random: np.random.Generator | None,
) -> Integers:
    """Items by cost for their size. By chance, each row but the first weighs and costs anew."""
    mix, noise = needs.emphasis[None], np.zeros_like(cost)
    crowding = np.full((1, 1), float(room.is_hard))
    if random:
        rows = len(cost)
        mix = random.random((rows, 4)) ** 4 * needs.emphasis
        blur = random.random((rows, 1)) ** 2 * PARAMETERS.blur
        mix[0], blur[0] = needs.emphasis, 0
        noise = (random.random(cost.shape) - 0.5) * blur * (np.abs(cost) + needs.line_cost)
        if room.matters:
            crowding = random.random((rows, 1)) ** 4 * (np.arange(rows) > 0)[:, None]
    if room.matters:
        # Some rows put first what takes the least space.
        dearest = PARAMETERS.crowding * needs.dearest_space * needs.usual_gap
        noise += crowding * dearest * needs.sizes[:, SPACE] * most
    size = np.maximum((mix @ needs.sizes.T) * most, np.finfo(float).eps)
    return np.where(offered, (cost + noise) / size, np.inf).argsort(axis=1, kind="stable")


def filled(
    needs: Needs,
    room: Room,
    wanted: Drafts,
    later_freight: Floats | None,
    random: np.random.Generator | None,
    topped_up: int = DAYS,
) -> Drafts:
    """Lists that keep each item's rules, as near to the `wanted` levels as those allow.

    Given what a unit's freight costs on later deliveries, the first `topped_up` are in turn also
    topped up from them. They may then need it too: so a minimum is met to the year's end.
    """
    slots, days = wanted.slots, needs.days[wanted.slots]
    need, ceilings = needs.need[slots[1:]], needs.ceiling[slots[:-1]]
    targets = np.maximum(wanted.levels, need)
    if later_freight is not None:
        next_level, next_day = next_lines(targets, days)
        spells = room.spells(days[:-1], days[1:]) if room.matters else None
    levels = np.empty_like(targets)
    previous = np.zeros_like(targets[0])
    for delivery, ceiling in enumerate(ceilings):
        target = np.maximum(np.minimum(targets[delivery], ceiling), need[delivery])
        smallest = previous + needs.least
        ordering = (target > previous + NOISE) & (smallest <= ceiling)
        ordering |= need[delivery] > previous + NOISE
        level = np.where(ordering, np.maximum(target, smallest), previous)
        if later_freight is not None and delivery < topped_up:
            following, wait = next_level[delivery], next_day[delivery] - days[delivery, :, None]
            for attempt in range(PARAMETERS.top_ups):
                pending = following > level + NOISE
                top = np.where(pending, following, level + np.ceil(needs.usual_top_up))
                if attempt:
                    top = np.maximum(top, level + np.ceil(needs.usual_line * attempt**2))
                most = np.minimum(np.maximum(top, smallest), ceiling) - level
                most *= (most > NOISE) & (level + most >= smallest)
                saved = needs.line_cost * (pending & (level + most >= following))
                each = needs.holding * wait - later_freight * pending
                offer = Offer(level - previous, most, most, each, saved)
                load = loads_of(needs, offer.present)
                shared = _one_delivery(needs, load, level, spells and spells.of(delivery))
                level = level + top_up(needs, room, offer, shared, random)[0]
                if not needs.falls_short(level - previous):
                    break
        levels[delivery] = previous = level
    return Drafts(slots, levels)


def _one_delivery(
    needs: Needs, load: Floats, level: Floats, spell: Spells | None
) -> Callable[[Floats], Floats]:
    space = level @ needs.sizes[:, SPACE]

    def shared(added: Floats) -> Floats:
        cost = needs.shipping(load[..., None] + added)
        return cost if spell is None else cost + spell(space[:, None] + added[SPACE])

    return shared


def next_lines(levels: Floats, days: Integers) -> tuple[Floats, Floats]:
    """After each delivery, the level and the day of each item's next line, or the year's end."""
    next_level, next_day = np.empty_like(levels), np.empty_like(levels)
    next_level[-1], next_day[-1] = levels[-1], days[-1, :, None]
    for delivery in range(len(levels) - 1, 0, -1):
        line = levels[delivery] > levels[delivery - 1] + NOISE
        next_level[delivery - 1] = np.where(line, levels[delivery], next_level[delivery])
        next_day[delivery - 1] = np.where(line, days[delivery, :, None], next_day[delivery])
    return next_level, next_day


def exchange(
    needs: Needs, room: Room, drafts: Drafts, parity: int, random: np.random.Generator | None
) -> None:
    """Share out the goods of every second delivery and the next anew, where that is cheaper.

    Only the levels between the two change, so all such pairs of all lists are worked at once.
    """
    slots, levels = drafts
    count = len(levels)
    delivery, column = np.nonzero(slots[parity:-1:2] < needs.end)
    if not len(delivery):
        return
    delivery = delivery * 2 + parity
    slot, next_slot = slots[delivery, column], slots[delivery + 1, column]
    level = levels[delivery, column]
    before = levels[delivery - 1, column] * (delivery > 0)[:, None]
    # After the last delivery there is nothing to take from, so more is bought instead.
    has_next = (next_slot < needs.end)[:, None]
    after = levels[np.minimum(delivery + 1, count - 1), column]
    after = np.where(has_next, after, level + np.ceil(needs.usual_line))
    ceiling, next_ceiling = needs.ceiling[slot], needs.ceiling[next_slot]
    kept = needs.least * has_next

    low = np.maximum(needs.need[next_slot], before)
    low = np.where(low > before + NOISE, np.maximum(low, before + needs.least), before)
    fixed = after - low < kept - NOISE
    if random:
        share = random.random((len(slot), 1)) ** 2 + PARAMETERS.fewest_freed / len(needs.rows)
        share[0] = 1
        fixed |= random.random(low.shape) > share
    fixed |= has_next & (after > next_ceiling + NOISE) & (after <= level + NOISE)
    low = np.where(fixed, level, np.minimum(low, level))
    in_part = np.minimum(ceiling, after - kept) - low
    most = np.where(after <= ceiling + NOISE, after - low, in_part)
    most *= ~fixed & (most > NOISE) & (low + most - before >= needs.least - NOISE)

    days, next_days = needs.days[slot], needs.days[next_slot]
    each = needs.holding * (next_days - days)[:, None]
    next_cost = needs.line_cost * has_next
    saved = next_cost * (low + most >= after - NOISE)
    offer = Offer(low - before, most, np.clip(in_part, 0, most), each, saved)
    loads = np.stack([loads_of(needs, low - before), loads_of(needs, (after - low) * has_next)], 1)
    space = (low @ needs.sizes[:, SPACE])[:, None]
    spell = room.spells(days, next_days) if room.matters else None
    direction = np.array([1.0, -1.0])[:, None, None]

    def shared(added: Floats) -> Floats:
        cost = needs.shipping(loads[..., None] + direction * added[:, None]).sum(axis=0)
        return cost if spell is None else cost + spell(space + added[SPACE])

    def own(between: Floats) -> Floats:
        first, second = between > before + NOISE, after > between + NOISE
        cost = each * (between - low) + needs.line_cost * first + next_cost * second
        if needs.has_ceilings:
            cost += first * needs.staleness(between, ceiling)
            cost += (second & has_next) * needs.staleness(after, next_ceiling)
        return cost.sum(axis=1)

    added, together = top_up(needs, room, offer, shared, random)
    changed = low + added
    present = shared(loads_of(needs, level - low)[..., None])[:, 0] + own(level)
    better = together + own(changed) < present - NOISE * 1e-3 * needs.scale
    levels[delivery[better], column[better]] = changed[better]
    # The padding after a list's last delivery repeats that delivery's levels.
    last = np.maximum(np.count_nonzero(slots < needs.end, axis=0) - 1, 0)
    final = levels[last, np.arange(len(last))]
    np.copyto(levels, final, where=(slots[:-1] == needs.end)[..., None])
