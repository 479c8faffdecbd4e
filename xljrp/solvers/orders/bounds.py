"""From stock, demand and rules to the bounds on each item's levels."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from xljrp.model.delivery_days import DAYS
from xljrp.model.ledger import freshest
from xljrp.model.plan import Schedule
from xljrp.model.pricing import cost_model
from xljrp.model.result import Result
from xljrp.model.units import DAYS_PER_YEAR, Flags, Floats, Integers, in_days, round_up
from xljrp.model.year import Year
from xljrp.solvers.orders.needs import CLOSED, VALUE, Needs
from xljrp.solvers.orders.parameters import PARAMETERS


def needs_of(year: Year, plan: Result, position: int) -> Needs:
    """The needs of the supplier at `position`."""
    schedule = plan.schedules[position]
    cycle = in_days(schedule.cycle)
    usual_gap = cycle / cost_model(year.problem).ordering_share(schedule)
    problem = year.problem
    items, rows = problem.items, problem.rows[position]
    days = np.append(year.days.allowed[position], DAYS)
    unit, whole = _units(year, rows, schedule)
    least = items.least_order[rows] / unit
    least = np.maximum(np.where(whole, round_up(least), least), 1.0)
    supply, late, due = _supply(year, rows)

    def lacking(until: Integers) -> Floats:
        return year.safety[rows] + year.demand.before(rows, until) - supply

    first, day = year.days.first[rows], days[:, None]
    short = np.maximum(lacking(np.minimum(day, due)), lacking(day) - late)
    exact = np.where(day > first, np.maximum.accumulate(short, axis=0), np.minimum(short, 0)) / unit
    short = np.where((day > first) & (short > year.slack[rows] / 2), short, 0.0)
    forgiven = np.minimum(year.slack[rows] / 2, 1e-3 * unit)
    need = np.where(whole, np.ceil((short - forgiven) / unit), short / unit) + 0.0
    need = np.maximum.accumulate(need, axis=0)

    ceiling = np.full(need.shape, np.inf)
    if np.isfinite(items.max_days[rows]).any():
        stock = supply + late * (day >= due) - year.demand.before(rows, day)
        fresh = freshest(year, rows, day, _max_days(year, rows, cycle))
        ceiling = (fresh - stock + forgiven) / unit
        ceiling = np.where(whole, np.floor(ceiling), ceiling)
        ceiling[:-1] = np.maximum(ceiling[:-1], need[1:])  # running short is worse than going stale
    ceiling[(day < first) | (day == DAYS)] = CLOSED

    measures = (items.weight, items.space, items.unit_cost)
    sizes = np.column_stack([*(each[rows] * unit for each in measures), np.ones(len(rows))])
    supplier = problem.suppliers[position]
    weekends = ((year.days.start.weekday() + days) % 7 > 4) & (days < DAYS)
    return Needs(
        supplier,
        rows,
        days,
        weekends & (not supplier.delivery_days),
        unit,
        whole,
        least,
        need,
        exact,
        ceiling,
        items.demand[rows] / DAYS_PER_YEAR / unit,
        sizes,
        items.holding_cost[rows] * unit / DAYS_PER_YEAR,
        items.order_cost[rows],
        cycle,
        min(max(usual_gap, 1.0), DAYS),
        max(plan.supplier_costs[position].total, 1.0),
        (plan.space_value or 0.0) / DAYS_PER_YEAR,
    )


def _units(year: Year, rows: Integers, schedule: Schedule) -> tuple[Floats, Flags]:
    """What each item is counted in, and whether it is bought in whole such units.

    That is its pack. With none it is 1, or for a small line its second digit: nobody orders 47.95.
    """
    items, capacity = year.problem.items, year.problem.warehouse.hard_limit
    demand, safety = items.demand[rows], year.safety[rows]
    most = np.maximum(demand, items.min_order[rows]) + safety + np.abs(year.opening[rows])
    packed = items.pack_size[rows] * 1e12 > most  # a pack too small for floating point is none
    line = demand * np.minimum(schedule.order_years, 1)
    grain = np.minimum(10.0 ** np.floor(np.log10(line) - 1), 1.0)
    grain = np.maximum(grain, 10.0 ** np.ceil(np.log10(most) - 12))
    # Rounding must not break a limit that the plan just meets.
    tight = items.max_days[rows] / DAYS_PER_YEAR * demand - safety - line < grain
    tight |= (grain * ~packed) @ items.space[rows] > capacity * PARAMETERS.rounding_space
    loose = np.where(tight, grain * PARAMETERS.least_split, grain)
    return np.where(packed, items.pack_size[rows], loose), packed | ~tight


def _supply(year: Year, rows: Integers) -> tuple[Floats, Floats, Integers]:
    """The demand that is met or lost without a line; On order that comes later, and its day."""
    first, due = year.days.first[rows], year.due[rows]
    on_order, early = year.problem.items.on_order[rows], due <= first
    until_due = year.demand.before(rows, np.minimum(due, first))
    until_first = year.demand.before(rows, first)
    stock = year.opening[rows]
    stock = stock - np.clip(stock, 0, until_due) + on_order * early
    stock = stock - np.clip(stock, 0, until_first - until_due)
    return stock + until_first, on_order * ~early, np.where(early, DAYS, due)


def _max_days(year: Year, rows: Integers, cycle: float) -> Floats:
    """Max days. Where even the least order outlasts it, that order may come a cycle early."""
    items = year.problem.items
    least = (items.least_order[rows] + year.safety[rows]) / items.demand[rows] * DAYS_PER_YEAR
    hopeless = (least > items.max_days[rows] * (1 + 1e-9)) & np.isnan(items.forecast[rows, 0])
    return np.where(hopeless, least + cycle, items.max_days[rows])


def without_small_orders(needs: Needs, planned: Flags, schedule: Schedule) -> Flags:
    """Orders far below a minimum go with the last one that meets it, if their goods will keep."""
    values = planned @ (needs.rate * needs.sizes[:, VALUE] * schedule.order_years * DAYS_PER_YEAR)
    topped_up = values * (1 + PARAMETERS.held_top_ups[0][0])
    large = np.flatnonzero(planned.any(axis=1) & (topped_up >= needs.supplier.least_value))
    merged = planned.copy()
    for slot, next_slot in pairwise([*large.tolist(), needs.end]):
        if planned[slot + 1 : next_slot].any() and needs.reach[slot] >= next_slot:
            merged[slot], merged[slot + 1 : next_slot] = planned[slot:next_slot].any(axis=0), False
    return merged


def held_to(needs: Needs, planned: Flags, top_up: float, joining: bool) -> Needs:
    """The same needs when each item may come only in its `planned` slots.

    An item that cannot wait for its first one gets one more. A line may take the share `top_up`
    of the next, and all of a last line that the year's end cuts down to that share. With
    `joining`, any item may fill up a delivery that the plan does not have.
    """
    chances = _with_first_lines(needs, planned)
    if joining:
        extra = chances.any(axis=1) & ~planned.any(axis=1)
        chances[extra] = needs.ceiling[:-1][extra] != CLOSED
    slots = np.append(np.flatnonzero(chances.any(axis=1)), needs.end)
    chances = np.vstack([chances[slots[:-1]], np.ones((1, len(needs.rows)), dtype=bool)])
    marks = np.where(chances, np.arange(len(slots))[:, None], len(slots))
    coming = np.minimum.accumulate(marks[::-1], axis=0)[::-1]
    following = np.vstack([coming[1:], coming[-1:]])
    days = needs.days[slots]
    need = np.take_along_axis(needs.need[slots], coming, axis=0)
    after = np.vstack([need[1:], need[-1:]])
    next_line = np.take_along_axis(after, following, axis=0) - after
    spare = np.maximum(np.floor(top_up * next_line), needs.least - needs.whole)
    is_last = DAYS - days[following] <= top_up * (days[following] - days[:, None])
    fresh = np.maximum(needs.ceiling[slots], after)
    ceiling = np.where(is_last, fresh, np.minimum(fresh, after + spare))
    ceiling[~chances] = ceiling[-1] = CLOSED
    return replace(needs.only(slots), need=need, ceiling=ceiling)


def _with_first_lines(needs: Needs, planned: Flags) -> Flags:
    """Items that run low before their first planned slot share as few others as they can."""
    chances, slot = planned.copy(), np.arange(needs.end)[:, None]
    in_time = (slot <= needs.deadlines) & (needs.ceiling[:-1] != CLOSED)
    waiting = (needs.deadlines < needs.end) & ~(chances & in_time).any(axis=0)
    while waiting.any():
        urgent = np.flatnonzero(waiting)[needs.deadlines[waiting].argmin()]
        in_use = np.flatnonzero(chances.any(axis=1) & in_time[:, urgent])
        chosen = in_use[-1] if len(in_use) else needs.deadlines[urgent]
        joining = waiting & in_time[chosen]
        chances[chosen] |= joining
        waiting &= ~joining
    return chances
