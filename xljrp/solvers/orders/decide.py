"""This week's orders: what to send before the next review, at the least cost in the long run."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from xljrp.model.forecast import Forecast
from xljrp.model.horizon import YEAR, Horizon, OrderList
from xljrp.model.problem import Problem
from xljrp.model.state import State
from xljrp.model.units import Floats, Integers
from xljrp.solvers.orders.emergency import emergency_orders
from xljrp.solvers.orders.lists.drafts import Draft, delivered_space
from xljrp.solvers.orders.lists.needs import Needs
from xljrp.solvers.orders.lists.room import Room, Shelves, sharing_space
from xljrp.solvers.orders.lists.search import first_deliveries, usual_space
from xljrp.solvers.orders.rhythm import LONGEST
from xljrp.solvers.orders.steady import Steady
from xljrp.solvers.orders.values.due import Due, FreeSpace, due_orders

_NONE = np.zeros(0, np.int64)
_GAPS_IN_SIGHT = 4  # so that no order is sized to the end of what is seen
_RENT = 8  # stands for a hard capacity while suppliers share out the space
_MARGIN = 2.5  # deviations of the space in use, kept free under a hard capacity


class Decision(NamedTuple):
    """Days count from the stock date. Certain demand also settles a next order that is not due."""

    due: list[Due]  # for each supplier, and then any from second sources
    steady: Steady


def decide(
    terms: Problem, state: State, forecast: Forecast, report: Callable[[float], None] | None = None
) -> Decision:
    """The orders that are due. They depend on these three alone, and on no plan or seed."""
    problem = replace(terms, state=state)
    year = Horizon(problem, forecast, YEAR)
    emergencies = emergency_orders(year)
    on_order = OrderList.joined(*(each.lines for each in emergencies))
    year = year.after(on_order)
    steady = Steady.of(year)

    @cache
    def lasting(days: int) -> Horizon:
        return year if days == YEAR else Horizon(problem, forecast, days).after(on_order)

    due: list[Due] = []
    for group, told in sharing_space(problem, report or (lambda share: None)):
        suppliers = [steady.needs(year, at, year.days.first, YEAR) for at in group]
        end = max(_in_sight(year, each) for each in suppliers)
        # Space is counted to the very end. Otherwise suppliers can share a longer horizon.
        horizon = lasting(end if problem.warehouse.binds else math.ceil(end / YEAR) * YEAR)
        if end > YEAR:
            suppliers = [steady.needs(horizon, at, horizon.days.first, end) for at in group]
        due += _in_turn(horizon, suppliers, steady.space_price, told)
    return Decision(due + emergencies, steady)


def _in_turn(
    horizon: Horizon, suppliers: list[Needs], space_price: float, report: Callable[[float], None]
) -> list[Due]:
    """Suppliers choose in the order of their needs, in the space that the others should leave.

    Under a hard capacity they must also leave what the others cannot do without.
    """
    problem = horizon.problem
    shelves = Shelves(horizon, suppliers, may_lose=True)
    expected, least = np.zeros(
        (2, len(suppliers), horizon.length if problem.warehouse.binds else 1)
    )
    for at, needs in enumerate(suppliers if problem.warehouse.binds else ()):
        expected[at] = usual_space(needs, Draft.empty(needs), needs.deadlines.min())
        least[at] = _least_space(needs, Draft.empty(needs))
    deadlines = [needs.days[needs.deadlines.min()] for needs in suppliers]
    turns = sorted(range(len(suppliers)), key=deadlines.__getitem__)
    if problem.warehouse.charges_rent and len(turns) > 1:
        turns += [at for at in turns if suppliers[at].goods.is_certain]
    due: dict[int, Due] = {}
    for turn, at in enumerate(turns):
        report(turn / len(turns))
        needs = suppliers[at]
        limit = shelves.room(needs, least.sum(axis=0) - least[at])
        if needs.goods.is_certain:
            room = shelves.room(needs, expected.sum(axis=0) - expected[at], _RENT)
            due[at], draft, wanted = _as_forecast(horizon, needs, room, limit)
        else:
            free = _free_space(horizon, limit, shelves.granted(needs)) if limit.is_hard else None
            due[at] = due_orders(horizon, needs, space_price, free)
            draft = Draft.of(needs, due[at].lines)
            wanted = (
                draft,
                int(needs.days.searchsorted(draft.days.max(initial=0) + needs.usual_gap)),
            )
        if problem.warehouse.binds and len(draft.days):
            expected[at] = usual_space(needs, wanted[0], min(wanted[1], needs.end))
            least[at] = _least_space(needs, draft)
    return [due[at] for at in sorted(due)]


def _in_sight(horizon: Horizon, needs: Needs) -> int:
    """The horizon that a supplier's next order needs."""
    if not needs.need[-1].any():
        return YEAR
    start = max(needs.days[needs.deadlines.min()], _last_due_day(horizon, needs))
    lots = needs.rhythm.interval[needs.goods.sells].max(initial=0)
    wanted = start + min(
        max(_GAPS_IN_SIGHT * needs.usual_gap, 1.5 * min(lots, LONGEST)), 2 * LONGEST
    )
    return max(int(wanted), YEAR)


def _last_due_day(horizon: Horizon, needs: Needs) -> int:
    """The day before which a delivery might have to be ordered in this review."""
    leads = needs.goods.lead[needs.need[-1] > 0]
    return horizon.days.review + int(leads.max(initial=0))


def _as_forecast(
    horizon: Horizon, needs: Needs, room: Room, limit: Room
) -> tuple[Due, Draft, tuple[Draft, int]]:
    """With no spread, waiting teaches nothing, so the best policy is the best list.

    Also gives what the supplier would take if space could be rented. That is steadier for the
    others to go by than what just fits.
    """
    if needs.days[needs.deadlines.min()] >= YEAR:
        return Due(OrderList.joined(), _NONE), Draft.empty(needs), (Draft.empty(needs), 0)
    until = _last_due_day(horizon, needs)
    wanted = draft, next_slot = first_deliveries(needs, room, until)
    if (
        limit.is_hard
        and limit.breach(limit.others + draft.space(needs))[: needs.days[next_slot]].any()
    ):
        draft, _ = first_deliveries(needs, limit, until)
    lines = needs.order_list(*draft)
    return Due(lines, horizon.days.sent(lines.item, lines.day)), draft, wanted


def _free_space(horizon: Horizon, limit: Room, granted: Floats) -> FreeSpace:
    items = horizon.problem.items

    def free(day: int, until: Integers) -> Floats:
        wanted = horizon.forecast.before(horizon.every, np.array(day))
        supply = horizon.supply(horizon.every, np.array([day - 1]))[0]
        sold = np.minimum(wanted, supply.clip(0))
        variance = horizon.forecast.dispersion(horizon.every, 0, day) * sold
        deviation = np.sqrt(variance @ items.space**2)
        room = limit.warehouse.capacity - np.maximum.accumulate(limit.others[day:])[until - day - 1]
        # The margin never takes most of the room, or a tight warehouse would stand empty.
        room -= np.minimum(min(_MARGIN * deviation, sold @ items.space), 0.4 * room.clip(0))
        return room.clip(granted[day]) if granted[day] else room

    return free


def _least_space(needs: Needs, first: Draft) -> Floats:
    """What is delivered by each day, if later orders are as small as days and minimum allow."""
    spaces = np.diff(needs.least_spaces(first.amounts.sum(axis=0))[1:], prepend=0.0)
    return first.space(needs) + delivered_space(needs, needs.days[:-1, None], spaces[:, None])[0]
