"""The figures by which a buyer checks the orders that are due."""

from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xljrp.model.horizon import Horizon
from xljrp.model.order_reasons import Listed
from xljrp.model.prospects import Prospect
from xljrp.model.recent_sales import weekly_sales
from xljrp.model.units import DAYS_PER_YEAR, Floats, Integers

RECENT_WEEKS = (4, 13)
_FORECAST_WEEKS = 4
_LONGEST_COVER = 999.0  # weeks; more says no more


class Figures(NamedTuple):
    """Of one item, in units a week. What is not known is NaN."""

    on_order: float
    sold: tuple[float, ...]  # in each of the RECENT_WEEKS
    forecast: float


class Checks:
    """Worked out when asked for. Items are counted as in the catalogue."""

    def __init__(self, year: Horizon, listed: Listed) -> None:
        self._year, self._listed, self._cushion = year, listed, listed.cushion
        self._on_order = year.problem.state.open_lines.totals(len(year.every))
        self._proposed = listed.proposed
        self.brought_forward = listed.brought_forward

    def figures(self, item: int) -> Figures:
        item = self._year.problem.items.stocked_as[item]
        sold = tuple(float(each[item]) for each in self._sold)
        return Figures(float(self._on_order[item]), sold, float(self._forecast[item]))

    def cover(self, item: Integers, more: Floats | float = 0.0) -> Floats:
        """The weeks for which each one's stock, open orders and `more` would last."""
        year, items = self._year, self._year.problem.items
        more, item = more * items.usable[item], items.stocked_as[item]
        supply = (year.opening[item] + self._on_order[item] * items.usable[item] + more).clip(0)
        sells = items.demand[item] > 0
        weeks = year.forecast.time_of(item, supply * sells) / 7
        return np.where(sells, np.minimum(weeks, _LONGEST_COVER), np.nan)

    def pressing(self, items: Integers, arrives: date) -> list[int]:
        """Those that would be under their cushion before the next review's order could come.

        An order that is due only as the cheaper choice has none. Earlier deliveries count as stock.
        """
        lines, days = self._listed.lines, self._year.days
        year = self._year.after(lines.take(lines.day < days.day(arrives)))
        supplier = int(year.problem.items.supplier[items[0]])
        then = days.next_allowed(supplier, days.first_after_review(supplier) + days.lead[items])
        stocked = year.problem.items.stocked_as[items]
        rows, column = np.unique(stocked, return_inverse=True)
        day = np.arange(then.max())[:, None]
        supply = year.supply(rows, day[:, 0])
        left = supply - year.forecast.before(rows, day + 1)
        is_low = (left < (self._cushion[rows] - year.slack[rows]))[:, column]
        return stocked[(is_low & (day >= days.possible[items]) & (day < then)).any(axis=0)].tolist()

    def proposed(self, supplier: int) -> dict[date, dict[int, float]] | None:
        """The supplier's due lines by day of delivery, before the changes. None with no change."""
        if self._proposed is None:
            return None
        found: dict[date, dict[int, float]] = {}
        own = self._proposed.take(
            self._year.problem.items.supplier[self._proposed.item] == supplier
        )
        for item, day, quantity in zip(*(column.tolist() for column in own), strict=True):
            found.setdefault(self._year.days.start + timedelta(day), {})[item] = quantity
        return found

    def prospects(self, item: int, arrives: date) -> tuple[Prospect, Prospect]:
        """Before the buyer changed the item's line of that day, and after."""
        year, now = self._year, self._listed
        since = year.days.day(arrives)
        return Prospect(year, now.unedited or now, item, since), Prospect(year, now, item, since)

    def holding(self, item: int, quantity: float, arrives: date) -> float:
        """What a line costs to hold until it is sold, behind the stock that is there before it."""
        year, day = self._year, self._year.days.day(arrives)
        items = year.problem.items
        quantity, item = quantity * items.usable[item], items.stocked_as[item]
        row = np.array([item])
        if not items.demand[item] > 0:
            return float(items.holding_cost[item] * quantity)  # for a year
        supply = year.supply(row, np.array([day]))[0, 0]
        ahead = max(supply, float(year.forecast.before(row, np.array([day]))[0]))
        shares = (np.arange(16) + 0.5) / 16
        sold_on = year.forecast.time_of(row.repeat(len(shares)), ahead + quantity * shares)
        waits = (sold_on - day).clip(0, 7 * _LONGEST_COVER).mean()
        return float(items.holding_cost[item] * quantity * waits / DAYS_PER_YEAR)

    @cached_property
    def _sold(self) -> list[Floats]:
        problem = self._year.problem
        if problem.history is None:
            return [np.full(len(problem.items), np.nan) for _ in RECENT_WEEKS]
        today = problem.state.date.toordinal()
        return [weekly_sales(problem.history, today, weeks) for weeks in RECENT_WEEKS]

    @cached_property
    def _forecast(self) -> Floats:
        year = self._year
        return year.forecast.before(year.every, np.array(7 * _FORECAST_WEEKS)) / _FORECAST_WEEKS
