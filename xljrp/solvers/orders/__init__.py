"""The orders: from today's stock, the cheapest list that keeps the rules."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from xljrp.model.ledger import Ledger, OrderList, ledger
from xljrp.model.order_book import call_off_orders, direct_orders
from xljrp.model.orders import Orders
from xljrp.model.plan import Schedule
from xljrp.model.result import Result
from xljrp.model.units import TOLERANCE, in_days
from xljrp.model.year import Year
from xljrp.solvers.orders.bounds import held_to, needs_of, without_small_orders
from xljrp.solvers.orders.drafts import Draft
from xljrp.solvers.orders.next_orders import next_orders
from xljrp.solvers.orders.parameters import PARAMETERS
from xljrp.solvers.orders.reasons import reasons
from xljrp.solvers.orders.room import Floor, Room
from xljrp.solvers.orders.search import FreeSearch, HeldSearch, Search
from xljrp.solvers.orders.together import search_together
from xljrp.solvers.practice import todays_practice
from xljrp.solvers.progress import Progress, silent


class Found(NamedTuple):
    """A list for each supplier, and the ledger of them all."""

    drafts: list[Draft]
    ledger: Ledger


def orders(result: Result, progress: Progress | None = None) -> Orders:
    """The year's orders for a plan. Those of a plan that was only priced keep to its days."""
    if result.problem.product is not None:
        return call_off_orders(result)
    planner = _Planner(result, progress or silent)
    practice = todays_practice(result.problem)
    today = None
    if result.status == "priced":
        found = planner.held(result.schedules, "Putting dates to the plan")
        if practice and _alike(practice.schedules, result.schedules):
            today = found
    if practice and not today:
        today = planner.held(planner.from_stock(practice.schedules), "Pricing today's practice")
    if result.status != "priced":
        found = planner.free(today)
    why = [reasons(*pair) for pair in zip(planner.needs, found.drafts, strict=True)]
    book = direct_orders(planner.year, found.ledger, today.ledger if today else None, why)
    if practice and practice.remark:
        return replace(book, remarks=(*book.remarks, practice.remark))
    return book


class _Planner:
    def __init__(self, result: Result, progress: Progress) -> None:
        self.year, self.progress = Year(result), progress
        self.plan_breaks_rules = bool(result.broken_rules)
        self.needs = [needs_of(self.year, result, at) for at in range(len(result.schedules))]
        self.floor = Floor(self.year, self.needs)
        self.work = PARAMETERS.work + PARAMETERS.work_per_item * len(result.problem.items)

    def held(self, schedules: Sequence[Schedule], stage: str) -> Found:
        """The best list that keeps each item to the days of these schedules."""
        searches = []
        for position, schedule in enumerate(schedules):
            self.progress(stage, position / len(schedules) / 2)
            searches.append(self._held_search(position, schedule))
        work = self.work * PARAMETERS.held_share
        search_together(
            self.floor, searches, work, lambda done: self.progress(stage, (1 + done) / 2)
        )
        return self._priced([each.best for each in searches])

    def free(self, today: Found | None) -> Found:
        """The best list on any allowed days. It is never worse than a valid one of today's.

        It starts with the next orders, unless a list that does not keeps more of the rules.
        """
        settled = next_orders(self.floor, self.needs)
        found = self._after(settled, "Working out the orders")
        if found.ledger.breaches and any(len(each.days) for each in settled):
            nothing = [Draft.empty(needs) for needs in self.needs]
            other = self._after(nothing, "Looking for orders that keep the rules")
            if other.ledger.breaches < found.ledger.breaches:
                found = other
        if today is None or today.ledger.breaches:
            return found
        cheaper = today.ledger.costs.total < found.ledger.costs.total * (1 - TOLERANCE)
        return today if cheaper or found.ledger.breaches else found

    def _after(self, settled: Sequence[Draft], stage: str) -> Found:
        """The best list that starts with these deliveries."""
        pairs = list(zip(self.needs, settled, strict=True))
        floor = self.floor.beside(np.sum([first.space(needs) for needs, first in pairs], axis=0))
        searches = [
            FreeSearch(needs.after(*first), self._random(position))
            for position, (needs, first) in enumerate(pairs)
        ]
        search_together(floor, searches, self.work, partial(self.progress, stage))
        return self._priced([a.then(b.best) for a, b in zip(settled, searches, strict=True)])

    def from_stock(self, schedules: Sequence[Schedule]) -> list[Schedule]:
        """The same rhythms, each item starting with the last order before its stock runs low.

        Today's practice has no dates of its own, and any others would put it at a disadvantage.
        An item waits whole intervals of its own, so that what is ordered together stays together.
        """
        moved = []
        for needs, origin, schedule in zip(
            self.needs, self.year.days.origins, schedules, strict=True
        ):
            needed = needs.days[needs.deadlines]
            waits = (needed - needed.min()) / in_days(schedule.cycle) / schedule.multipliers
            offsets = np.floor(waits * (1 + TOLERANCE)).astype(np.int64) * schedule.multipliers
            moved.append(schedule._replace(start_day=int(needed.min()) - origin, offsets=offsets))
        return moved

    def _held_search(self, position: int, schedule: Schedule) -> Search:
        """Orders are merged only as far as a minimum order value makes them."""
        planned = self.year.days.planned(position, schedule)
        planned = without_small_orders(self.needs[position], planned, schedule)
        for top_up, joining in PARAMETERS.held_top_ups:
            needs = held_to(self.needs[position], planned, top_up, joining)
            search = HeldSearch(needs, self._random(position))
            if needs.falls_short(search.best.amounts):
                if not needs.can_reach_minimum and top_up < PARAMETERS.held_top_ups[-1][0]:
                    continue
                search.improve(Room.anywhere(), 0.0)
            if not needs.falls_short(search.best.amounts):
                break
        if self.plan_breaks_rules or not needs.overbuys(search.best.levels):
            return search
        # Filler that the plan does without would overstate the saving, so the minimum gives way.
        lenient = replace(self.needs[position], supplier=replace(needs.supplier, min_order_value=0))
        needs = held_to(lenient, planned, *PARAMETERS.held_top_ups[0])
        return HeldSearch(needs, self._random(position))

    def _priced(self, drafts: list[Draft]) -> Found:
        lists = [needs.order_list(*draft) for needs, draft in zip(self.needs, drafts, strict=True)]
        lines = OrderList(*map(np.concatenate, zip(*lists, strict=True)))
        return Found(drafts, ledger(self.year, lines))

    def _random(self, position: int) -> np.random.Generator:
        return np.random.default_rng([self.year.problem.seed, position])


def _alike(some: Sequence[Schedule], others: Sequence[Schedule]) -> bool:
    """Whether two plans order each item equally often."""
    pairs = zip(some, others, strict=True)
    return all(np.allclose(one.order_years, other.order_years, atol=0) for one, other in pairs)
