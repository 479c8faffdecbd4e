"""One supplier's part of the year, in the terms that the search works in.

An item's **level** after a delivery is all that has been delivered of it since the year began, in
packs. Every rule on an item is then a bound on its levels, and holding is linear in them.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xljrp.model.delivery_days import DAYS
from xljrp.model.ledger import OrderList
from xljrp.model.supplier import Load, Supplier
from xljrp.model.units import Flags, Floats, Integers
from xljrp.solvers.orders.parameters import PARAMETERS

NOISE = 1e-6  # in packs; levels that differ by less are the same
CLOSED = -1.0  # the ceiling on a day when the item cannot come
WEIGHT, SPACE, VALUE, COUNT = range(4)  # the measures of a load


@dataclass(frozen=True, eq=False)
class Needs:
    """A **slot** is a position in `days`. Tables have a row for a slot and a column for an item."""

    supplier: Supplier
    rows: Integers  # the items' positions in the problem
    days: Integers  # on which a delivery may come, and last the year's end
    weekends: Flags  # which of them are at a weekend, though the buyer named no Delivery days
    unit: Floats  # a pack; for an item with none, a small round amount that may be split
    whole: Flags  # bought in whole units
    least: Floats  # the smallest line
    need: Floats  # the level that must be reached before a slot, if the next line comes then
    exact: Floats  # the same before rounding, and below 0 while there is stock to spare
    ceiling: Floats  # the highest level after a line in a slot
    rate: Floats  # mean demand in a day
    sizes: Floats  # a unit's weight, space, value and count, as columns
    holding: Floats  # for a unit and a day
    line_cost: Floats
    cycle: float  # the plan's, in days
    usual_gap: float  # between the plan's deliveries, which may skip cycles
    scale: float  # about what this supplier costs in a year
    space_value: float  # what a unit of space is worth in the plan, for a day

    @property
    def end(self) -> int:
        """The slot of the year's end."""
        return len(self.days) - 1

    @property
    def penalty(self) -> float:
        """What the search counts for breaking a rule once: more than keeping it could cost."""
        return PARAMETERS.breach * self.scale

    @property
    def delivery_scale(self) -> float:
        """The plan's cost from one delivery to the next."""
        return self.scale * self.usual_gap / DAYS

    @cached_property
    def usual_line(self) -> Floats:
        return np.maximum(self.rate * self.usual_gap, self.least)

    @cached_property
    def lumps(self) -> Floats:
        """What each item's levels rise by, if its least order outlasts a usual gap; else 1."""
        return np.where(self.least > self.rate * self.usual_gap, self.least, 1.0)

    @cached_property
    def lumpy_need(self) -> Floats:
        """The need in those steps: the levels of a list that keeps little stock."""
        return np.where(self.lumps > 1, np.ceil(self.need / self.lumps) * self.lumps, self.need)

    @cached_property
    def carrying(self) -> Floats:
        """Holding, and the worth of the space that a unit takes."""
        return self.holding + self.space_value * self.sizes[:, SPACE]

    @cached_property
    def usual_levels(self) -> Floats:
        """The need with what usual orders leave over: part of a pack, and of a longer line."""
        used = self.rate * self.usual_gap
        economic = np.sqrt(2 * self.line_cost * self.rate / np.maximum(self.carrying, NOISE**2))
        line = np.maximum(np.minimum(economic, self.rate * DAYS), self.usual_line)
        levels = np.maximum(self.exact + (line - used + self.whole * (self.least <= used)) / 2, 0.0)
        levels[: self.deadlines.min() + 1] = 0
        return levels

    @cached_property
    def usual_top_up(self) -> Floats:
        """How much more of an item may be bought when it has no later line to take from."""
        value = self.sizes[:, VALUE]
        to_minimum = self.supplier.least_value / np.where(value > 0, value, np.inf)
        return np.maximum(self.usual_line, np.minimum(to_minimum, 1e12))

    @cached_property
    def dearest_space(self) -> float:
        """A daily price at which items keep no more stock than they must."""
        usual = float(self.usual_line @ self.sizes[:, SPACE])
        return PARAMETERS.dearest_space * self.scale / DAYS / usual if usual else 0.0

    @cached_property
    def emphasis(self) -> Floats:
        """Factors that make the measures alike in size, and small where they cost nothing."""
        minded = [name in self.supplier.measures for name in Load._fields]
        minded[WEIGHT] = not self.supplier.tariff.is_free
        total = self.rate @ self.sizes
        return np.where([*minded, False], 1.0, 1e-3) / np.where(total > 0, total, np.inf)

    @cached_property
    def has_ceilings(self) -> bool:
        return bool(np.isfinite(self.ceiling[:-1]).any())

    @cached_property
    def deadlines(self) -> Integers:
        """The last slot for each item's first line; the year's end if it needs none."""
        return np.count_nonzero(self.need[1:] <= 0, axis=0).astype(np.int64)

    @cached_property
    def reach(self) -> list[int]:
        """For each slot, the latest for the next delivery if stock is to stay fresh."""
        highest = np.maximum.accumulate(self.ceiling[:-1] + NOISE, axis=0).clip(0)
        latest = np.full(self.end, self.end)
        for item in np.flatnonzero((highest < self.need[-1]).any(axis=0)).tolist():
            lasts = self.need[:, item].searchsorted(highest[:, item], "right") - 1
            np.minimum(latest, lasts, out=latest)
        return np.maximum(latest, np.arange(self.end) + 1).tolist()

    def dislike(self, slot: Integers, next_slot: Integers) -> Floats:
        """Buyers and carriers like a routine: whole cycles of the plan apart, on working days."""
        gaps, beat = self.days[next_slot] - self.days[slot], max(self.cycle, 1.0)
        odd = (next_slot < self.end) & (np.abs(gaps - np.rint(gaps / beat) * beat) >= 1)
        dislike = PARAMETERS.routine * odd + PARAMETERS.weekend * self.weekends[slot]
        return self.delivery_scale * dislike

    def first_gap_dislike(self, slot: Integers, next_slot: Integers) -> Floats:
        """Of next orders that cost nearly the same, the one that lasts as long as the plan's."""
        off = np.abs((self.days[next_slot] - self.days[slot]) / self.usual_gap - 1)
        return PARAMETERS.first_gap * self.delivery_scale * off

    def only(self, slots: Integers) -> "Needs":
        """The same with no other slots than these."""
        tables = ("days", "weekends", "need", "exact", "ceiling")
        return replace(self, **{name: getattr(self, name)[slots] for name in tables})

    def after(self, days: Integers, levels: Floats) -> "Needs":
        """What is left to do after deliveries on these days. Its levels count from their last."""
        if not len(days):
            return self
        rest, brought = self.only(np.flatnonzero(self.days > days[-1])), levels[-1]
        need, ceiling = rest.need - brought, np.maximum(rest.ceiling - brought, 0.0)
        return replace(
            rest,
            need=np.where(need > NOISE, need, 0.0),
            exact=rest.exact - brought,
            ceiling=np.where(rest.ceiling == CLOSED, CLOSED, ceiling),
        )

    def shipping(self, loads: Floats) -> Floats:
        """What each shipment costs, with a penalty if it is too small. Measures come first."""
        weight, space, value, count = np.maximum(loads, 0.0)
        load = Load(weight, space, value)
        cost = self.supplier.shipment_total(load)
        if self.supplier.least_value:
            lacking = self.supplier.shortfall(load) / self.supplier.least_value
            cost = cost + self.penalty * (lacking + (lacking > 0))
        return np.where(count > 0.5, cost, 0.0)

    def falls_short(self, amounts: Floats) -> bool:
        """Whether any of these deliveries is below a minimum that no fee lifts."""
        if not self.supplier.least_value:
            return False
        weight, space, value, count = (amounts @ self.sizes).T
        lacking = self.supplier.shortfall(Load(weight, space, value))
        return bool(lacking[count > 0.5].any())

    def overbuys(self, levels: Floats) -> bool:
        """Whether meeting a minimum leaves more over than the year's last orders account for."""
        if not (self.supplier.least_value and len(levels)):
            return False
        left_over = np.maximum(levels[-1] - self.need[-1] - self.least, 0) @ self.sizes[:, VALUE]
        return bool(left_over > PARAMETERS.most_filler * self.supplier.least_value)

    @property
    def can_reach_minimum(self) -> bool:
        """Whether the ceilings let most deliveries be topped up to the minimum."""
        most = np.where(self.ceiling[:-1] == CLOSED, 0, self.ceiling[:-1] - self.need[:-1])
        worth = np.minimum(most, 1e12).clip(0) @ self.sizes[:, VALUE]
        return 2 * int(np.count_nonzero(worth >= self.supplier.least_value)) >= len(worth)

    def staleness(self, levels: Floats, ceilings: Floats) -> Floats:
        """The penalty for a line that brings an item to each level."""
        excess = np.maximum(levels - ceilings - NOISE, 0.0)
        times = (excess > 0) + excess / (excess + self.usual_line)
        return self.penalty * np.where(ceilings == CLOSED, PARAMETERS.impossible, times)

    def order_list(self, days: Integers, levels: Floats) -> OrderList:
        amounts = np.diff(levels, axis=0, prepend=0.0)
        delivery, item = np.nonzero(amounts > NOISE)
        quantity = amounts[delivery, item] * self.unit[item]
        # Twelve digits, so that 49 packs of 1.27 are 62.23 and not 62.230000000000004.
        shift = 10.0 ** np.clip(11 - np.floor(np.log10(quantity)), 0, 22)
        tidy = np.where(quantity * shift > 1e10, np.rint(quantity * shift) / shift, quantity)
        return OrderList(self.rows[item], days[delivery], tidy)
