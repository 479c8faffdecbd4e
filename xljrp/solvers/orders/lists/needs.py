"""One supplier's part of a horizon, in the terms that its lists are made in.

An item's **level** after a delivery is all that has been delivered of it since day 0, in
packs. Every rule on an item is then a bound on its levels, and holding is linear in them.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xljrp.model.horizon import OrderList
from xljrp.model.price_list import Breaks
from xljrp.model.supplier import Load
from xljrp.model.units import Flags, Floats, Integers
from xljrp.solvers.orders.goods import SPACE, VALUE, WEIGHT, Goods
from xljrp.solvers.orders.rhythm import Rhythm

NOISE = 1e-6  # in packs; levels that differ by less are the same
CLOSED = -1.0  # the ceiling on a day when the item cannot come
COUNT = VALUE + 1  # a load's last measure, which tells an empty delivery from a weightless one
_BREACH = 3.0  # years' costs that a broken rule counts for: more than keeping it could cost
_IMPOSSIBLE = 1e6  # breaches that a line counts for on a day when it cannot come
_WEEKEND = 0.01  # of a delivery's cost, counted against a Saturday or a Sunday


@dataclass(frozen=True, eq=False)
class Needs:
    """A **slot** is a position in `days`. Tables have a row for a slot and a column for an item."""

    goods: Goods
    rhythm: Rhythm
    days: Integers  # on which a delivery may come, and last the horizon's end
    weekends: Flags  # which of them are at a weekend, though the buyer named no Delivery days
    unit: Floats  # a pack; for an item with none, a small round amount that may be split
    whole: Flags  # bought in whole units
    least: Floats  # the smallest line
    most: Floats  # and the largest
    need: Floats  # the level that must be reached before a slot, if the next line comes then
    exact: Floats  # the same before rounding, and below 0 while there is stock to spare
    ceiling: Floats  # the highest level after a line in a slot
    usual_gap: float  # the rhythm's, or longer while a minimum takes longer to gather
    prices: Breaks | None  # of a pack in each slot, unless each item has but one price

    @property
    def end(self) -> int:
        """The slot of the horizon's end."""
        return len(self.days) - 1

    @cached_property
    def rate(self) -> Floats:
        return self.goods.rate / self.unit

    @cached_property
    def holding(self) -> Floats:
        return self.goods.holding * self.unit

    @cached_property
    def sizes(self) -> Floats:
        """A pack's weight, space, value and count, as columns."""
        return np.column_stack([self.goods.sizes * self.unit[:, None], np.ones(len(self.unit))])

    @cached_property
    def yearly_cost(self) -> float:
        return max(self.rhythm.delivery_cost * 365 / self.rhythm.gap, 1.0)

    @cached_property
    def penalty(self) -> float:
        spread = np.ptp(self.prices.prices, axis=(0, 2)) if self.prices else 0 * self.rate
        return _BREACH * (self.yearly_cost + 365 * float(self.rate @ spread))

    @cached_property
    def usual_line(self) -> Floats:
        return np.maximum(self.rate * self.usual_gap, self.least)

    @cached_property
    def smallest_usual(self) -> Floats:
        """The least line, or the break that an item usually reaches."""
        start = self.goods.breaks.start(self.goods.rate * self.rhythm.interval)
        return np.maximum(self.least, start / self.unit)

    @cached_property
    def steps(self) -> Floats:
        """What each item's levels rise by, if its least order outlasts a usual gap; else 1."""
        return np.where(self.least > self.rate * self.usual_gap, self.least, 1.0)

    @cached_property
    def stepped_need(self) -> Floats:
        """The need in those steps: the levels of a list that keeps little stock."""
        return np.where(self.steps > 1, np.ceil(self.need / self.steps) * self.steps, self.need)

    @cached_property
    def usual_levels(self) -> Floats:
        """The need with what usual orders leave over: part of a pack, and of a longer line."""
        used = self.rate * self.usual_gap
        line = np.maximum(self.rate * np.minimum(self.rhythm.interval, 365), self.usual_line)
        levels = np.maximum(self.exact + (line - used + self.whole * (self.least <= used)) / 2, 0.0)
        levels[: self.deadlines.min() + 1] = 0
        return np.where(self.need[-1] > 0, levels, 0.0)

    @cached_property
    def dearest_space(self) -> float:
        """A daily price at which items keep no more stock than they must."""
        usual = float(self.usual_line @ self.sizes[:, SPACE])
        return 2 * self.yearly_cost / 365 / usual if usual else 0.0

    @cached_property
    def emphasis(self) -> Floats:
        """Factors that make the measures alike in size, and small where they cost nothing."""
        minded = [name in self.goods.supplier.measures for name in Load._fields]
        minded[WEIGHT] = not self.goods.supplier.tariff.is_free
        total = self.rate @ self.sizes
        return np.where([*minded, False], 1.0, 1e-3) / np.where(total > 0, total, np.inf)

    @cached_property
    def has_ceilings(self) -> bool:
        return bool(np.isfinite(self.ceiling[:-1]).any() or np.isfinite(self.most).any())

    @cached_property
    def deadlines(self) -> Integers:
        """The last slot for each item's first line; the end if it needs none."""
        return np.count_nonzero(self.need[1:] <= 0, axis=0).astype(np.int64)

    @cached_property
    def reach(self) -> list[int]:
        """For each slot, the latest for the next delivery if no line is to be too large."""
        highest = np.maximum.accumulate(self.ceiling[:-1] + NOISE, axis=0).clip(0)
        highest = np.minimum(highest, self.need[:-1] + self.most + NOISE)
        latest = np.full(self.end, self.end)
        for item in np.flatnonzero((highest < self.need[-1]).any(axis=0)).tolist():
            lasts = self.need[:, item].searchsorted(highest[:, item], "right") - 1
            np.minimum(latest, lasts, out=latest)
        return np.maximum(latest, np.arange(self.end) + 1).tolist()

    def least_spaces(self, delivered: Floats | float = 0.0) -> Floats:
        """The space that must have come before each slot, in orders that reach the minimum."""
        later = np.maximum(self.stepped_need - delivered, 0.0)
        space, value = (later @ self.sizes[:, [SPACE, VALUE]]).T
        if minimum := self.goods.supplier.least_value:
            space = np.maximum(space, np.interp(np.ceil(value / minimum) * minimum, value, space))
        return np.asarray(space * later.any(axis=1))

    def weekend_penalty(self, slot: Integers) -> Floats:
        return np.where(self.weekends[slot], _WEEKEND * self.rhythm.delivery_cost, 0.0)

    def only(self, slots: Integers) -> "Needs":
        """The same with no other slots than these."""
        tables = ("days", "weekends", "need", "exact", "ceiling")
        prices = self.prices and self.prices.take(slots)
        return replace(self, prices=prices, **{name: getattr(self, name)[slots] for name in tables})

    def loads(self, slots: Integers, amounts: Floats) -> Floats:
        """What these amounts of the items come to, with the measures along the first axis."""
        flat = self.sizes.T @ amounts.reshape(-1, amounts.shape[-1]).T
        loads = flat.reshape(len(flat), *amounts.shape[:-1])
        if self.prices:
            loads[VALUE] = self.prices.take(slots).value(amounts).sum(axis=-1)
        return loads

    def premium(self, prices: Breaks, amounts: Floats) -> Floats:
        """What lines cost above the usual price."""
        return self.goods.net * amounts * (prices.price(amounts) - self.sizes[:, VALUE])

    def shipping(self, loads: Floats) -> Floats:
        """What each shipment costs, with a penalty if it is too small. Measures come first.

        The penalty is all or nothing, so nothing is bought towards a minimum that stays unmet.
        """
        cost, under = self.goods.shipping(loads)
        return np.where(loads[COUNT] > 0.5, cost + self.penalty * under, 0.0)

    def under_minimum(self, slots: Integers, amounts: Floats) -> Flags:
        """Which of these deliveries (rows) are below a minimum that no fee lifts."""
        loads = self.loads(slots, amounts)
        return (self.goods.supplier.shortfall(Load(*loads[:COUNT])) > 0) & (loads[COUNT] > 0.5)

    def excess_penalty(self, before: Floats, after: Floats, ceilings: Floats) -> Floats:
        """For a line that takes an item from one level to another, if that is too much."""
        excess = np.maximum(after - np.minimum(ceilings, before + self.most) - NOISE, 0.0)
        times = (excess > 0) + excess / (excess + self.usual_line)
        return self.penalty * np.where(ceilings == CLOSED, _IMPOSSIBLE, times)

    def all_at_once(self) -> OrderList:
        item = np.flatnonzero(self.need[-1] > 0)
        first = self.days[(self.ceiling != CLOSED).argmax(axis=0)]
        bought = self.need[-1] * self.unit / self.goods.usable
        return OrderList(self.goods.rows[item], first[item], bought[item])

    def order_list(self, days: Integers, levels: Floats) -> OrderList:
        amounts = np.diff(levels, axis=0, prepend=0.0)
        delivery, item = np.nonzero(amounts > NOISE)
        quantity = tidy(amounts[delivery, item] * (self.unit / self.goods.usable)[item])
        return OrderList(self.goods.rows[item], days[delivery], quantity)


def tidy(quantity: Floats) -> Floats:
    """To twelve digits, so that 49 packs of 1.27 are 62.23 and not 62.230000000000004."""
    shift = 10.0 ** np.clip(11 - np.floor(np.log10(quantity)), 0, 22)
    return np.where(quantity * shift > 1e10, np.rint(quantity * shift) / shift, quantity)
