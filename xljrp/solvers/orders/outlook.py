"""The year on expected demand: after the orders that are due, or on a plan's own days."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from xljrp.model.horizon import YEAR, Horizon, OrderList
from xljrp.model.order_reasons import Listed
from xljrp.model.plan import Schedule
from xljrp.model.result import Result
from xljrp.model.units import DAYS_PER_YEAR, TOLERANCE, Flags, Floats, Integers, in_days
from xljrp.solvers.orders.forward_buying import at_one_price, worth_waiting
from xljrp.solvers.orders.lists.held import held
from xljrp.solvers.orders.lists.needs import Needs
from xljrp.solvers.orders.lists.room import Shelves, sharing_space
from xljrp.solvers.orders.lists.search import on_any_days, on_every_day, together
from xljrp.solvers.orders.steady import Steady
from xljrp.solvers.orders.values.due import Due
from xljrp.solvers.orders.values.urgency import expected_day
from xljrp.solvers.progress import Progress


class Outlook:
    def __init__(self, year: Horizon, steady: Steady, progress: Progress) -> None:
        self.year, self.steady, self.progress = year, steady, progress

    def after(self, due: Sequence[Due], stage: str) -> Listed:
        """The best list that starts with these orders, and has no other before the next review."""
        days, first = self.year.days, self.year.days.first.copy()
        settled = OrderList.joined(*(each.lines for each in due))
        sent = np.concatenate([first[:0], *(each.ordered for each in due)])
        dropped = np.concatenate([first[:0], *(each.dropped for each in due)])
        held_back = np.concatenate([first[:0], *(each.held_back for each in due)])
        for position, (goods, own) in enumerate(zip(self.steady.goods, due, strict=False)):
            earliest = own.lines.day.max(initial=-1) + 1
            if not goods.is_certain:
                earliest = days.first_after_review(position) + goods.lead
            first[goods.rows] = np.maximum(first[goods.rows], earliest)
        first[dropped] = YEAR
        year = self.year.after(settled)
        later = self._lines(year, lambda at: self._needs(year, at, first, settled), stage)
        sent = np.append(sent, days.sent(later.item, later.day))
        listed = self._listed(OrderList.joined(settled, later), sent)
        eased = [goods.rows[goods.is_eased] for goods in self.steady.goods]
        return listed._replace(
            dropped=np.isin(year.every, dropped),
            held_back=np.isin(year.every, np.concatenate([held_back, *eased])),
            is_cramped=any(each.is_cramped for each in due),
        )

    def held(self, schedules: Sequence[Schedule], stage: str) -> Listed:
        """The best list that keeps each item to the days of these schedules."""
        year = self.year
        needs = partial(self.steady.needs, year, first=year.days.first, end=YEAR, may_wait=False)
        return self._held(needs, stage, lambda at, _: _schedule(schedules, at))

    def as_today(self, schedules: Sequence[Schedule]) -> Listed:
        """The same rhythms, each item starting with the last order before its stock runs low.

        Today's practice has no dates of its own, and any others would put it at a disadvantage.
        An item waits whole intervals of its own, so that what is ordered together stays together.
        """
        year = self.year

        def in_time(at: int, needs: Needs) -> Schedule | None:
            if (plan := _schedule(schedules, at)) is None:
                return None
            needed = needs.days[needs.deadlines[: len(plan.multipliers)]]
            waits = (needed - needed.min()) / in_days(plan.cycle) / plan.multipliers
            offsets = np.floor(waits * (1 + TOLERANCE)).astype(np.int64) * plan.multipliers
            start = int(needed.min()) - year.days.origins[at]
            return plan._replace(start_day=start, offsets=offsets)

        free = partial(self._needs, year, first=year.days.first, settled=OrderList.joined())
        return self._held(free, "Pricing today's practice", in_time)

    def _held(
        self,
        needs_of: Callable[[int], Needs],
        stage: str,
        schedule_of: Callable[[int, Needs], Schedule | None],
    ) -> Listed:
        year = self.year

        def hold(at: int, needs: Needs) -> Needs:
            return held(needs, *_planned(year, at, schedule_of(at, needs)))

        lines = self._lines(year, needs_of, stage, hold)
        return self._listed(lines, year.days.sent(lines.item, lines.day))

    def _needs(self, year: Horizon, position: int, first: Integers, settled: OrderList) -> Needs:
        """A dip into a cushion forces no order, so the list starts when one will be wanted."""
        needs = self.steady.needs(year, position, first, YEAR)
        if needs.goods.is_certain:
            return needs
        taken = settled.day[np.isin(settled.item, needs.goods.rows)]
        first = np.maximum(first, expected_day(year, needs))
        rows = needs.goods.rows
        first[rows] = np.maximum(first[rows], worth_waiting(year, needs.goods, needs.rhythm))
        return self.steady.needs(year, position, first, YEAR, taken)

    def _lines(
        self,
        year: Horizon,
        needs_of: Callable[[int], Needs],
        stage: str,
        hold: Callable[[int, Needs], Needs] | None = None,
    ) -> OrderList:
        """From each supplier's needs: on any days, or on all those that `hold` leaves."""
        found = []
        for group, report in sharing_space(year.problem, partial(self.progress, stage)):
            free = [needs_of(at) for at in group]
            bound = list(map(hold, group, free)) if hold else free
            improve = on_every_day if hold else on_any_days
            drafts = together(Shelves(year, free), bound, improve, report)
            found += [own.order_list(*draft) for own, draft in zip(bound, drafts, strict=True)]
        return OrderList.joined(*found)

    def _listed(self, lines: OrderList, sent: Integers) -> Listed:
        varies = np.zeros(len(self.year.every), bool)
        intervals, plain = np.zeros((2, len(varies)))
        for goods, rhythm in zip(self.steady.goods, self.steady.rhythms, strict=True):
            varies[goods.rows], intervals[goods.rows] = goods.rule > 0, rhythm.interval
            plain[goods.rows] = at_one_price(goods, rhythm, self.steady.space_price)
        cushions, seen = cushions_of(self.year, self.steady), lines.day < YEAR
        none = np.zeros_like(varies)
        budget = self.steady.goods[0].budget
        flags = none, none, budget.binds if budget else none
        return Listed(lines.take(seen), sent[seen], cushions, varies, intervals, plain, *flags)


def cushions_of(year: Horizon, steady: Steady) -> Floats:
    cushions = np.zeros(len(year.every))
    for goods, rhythm in zip(steady.goods, steady.rhythms, strict=True):
        cushions[goods.rows] = rhythm.cushion
    return cushions


def planned_opening(year: Horizon, plan: Result, cushions: Floats) -> Floats:
    """With no On hand: each item's cushion, and enough to last until the plan first delivers it."""
    first = np.empty_like(year.every)
    for position, rows in enumerate(year.problem.rows):
        planned, _ = _planned(year, position, _schedule(plan.schedules, position))
        never = np.ones((1, len(rows)), dtype=bool)
        days = np.append(year.days.allowed[position], YEAR)
        first[rows] = days[np.vstack([planned, never]).argmax(axis=0)]
    return (cushions + year.forecast.before(year.every, first)) * year.problem.items.bought


def _schedule(schedules: Sequence[Schedule], position: int) -> Schedule | None:
    """Suppliers that a plan leaves out come last, and have none."""
    return schedules[position] if position < len(schedules) else None


def _planned(year: Horizon, position: int, schedule: Schedule | None) -> tuple[Flags, Floats]:
    """On which allowed days (rows) a plan delivers each item, and the days between its lines.

    The items that the plan leaves out come last, and may join any delivery.
    """
    shape = len(year.days.allowed[position]), len(year.problem.rows[position])
    planned, intervals = np.zeros(shape, bool), np.zeros(shape[1])
    if schedule is not None:
        count = len(schedule.multipliers)
        planned[:, :count] = year.days.planned(position, schedule)
        planned[:, count:] = planned.any(axis=1, keepdims=True)
        intervals[:count] = schedule.order_years * DAYS_PER_YEAR
    return planned, intervals
