"""What space costs one supplier, while the others' orders stay as they are."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from xljrp.model.horizon import Horizon, OrderList
from xljrp.model.problem import Problem
from xljrp.model.simulation import as_listed, simulate
from xljrp.model.units import DAYS_PER_YEAR, TOLERANCE, Flags, Floats, Integers
from xljrp.model.warehouse import Warehouse
from xljrp.solvers.orders.lists.needs import Needs

_PLAY = 0.25  # of a first order's space, as packs seldom add up to exactly the minimum


class Stretches(NamedTuple):
    """The days between deliveries. Called with the space delivered by each, gives its cost.

    What is delivered has one more axis than the stretches, for the amounts that are tried.
    """

    room: "Room"
    high: Floats
    fall: Floats
    years: Floats

    def __call__(self, delivered: Floats) -> Floats:
        if self.room.is_hard:
            return self.room.breach(self.high + delivered)
        return self.room.warehouse.overflow(self.high + delivered, self.fall) * self.years

    def of(self, row: int) -> "Stretches":
        return Stretches(self.room, self.high[row], self.fall[row], self.years[row])


class Room:
    """`others` is each day's opening space without this supplier's lines, and `fall` its fall."""

    def __init__(self, warehouse: Warehouse, others: Floats, fall: Floats, penalty: float) -> None:
        self.warehouse, self.others, self.fall, self.penalty = warehouse, others, fall, penalty
        self.is_hard = warehouse.hard_limit < np.inf
        self.matters = self.is_hard or warehouse.charges_rent

    def costs(self, delivered: Floats) -> Floats:
        """The rent or penalty, for rows of the space delivered by each day."""
        space = self.others + delivered
        if self.is_hard:
            return self.breach(space).sum(axis=-1)
        return self.warehouse.overflow(space, self.fall).sum(axis=-1) / DAYS_PER_YEAR

    def stretches(self, first: Integers, until: Integers) -> Stretches:
        """The same for stretches of days, nearly."""
        length = (until - first)[..., None]
        if self.is_hard:
            # Two stretches whose length is a power of two cover any stretch.
            power = np.frexp(np.maximum(until - first, 1))[1] - 1
            peak = np.maximum(self._peaks[power, first], self._peaks[power, until - 2**power])
            peak = np.where(length > 0, peak[..., None], -np.inf)
            return Stretches(self, peak, peak, peak)
        # A stretch is taken as the straight fall that has its mean and its variance.
        sums = self._sums.take(until, axis=1) - self._sums.take(first, axis=1)
        mean, square = sums[..., None] / np.maximum(length, 1)
        fall = np.sqrt(12 * np.maximum(square - mean**2, 0.0))
        return Stretches(self, mean + fall / 2, fall, length / DAYS_PER_YEAR)

    @cached_property
    def _peaks(self) -> Floats:
        """The most of `others` in the 1, 2, 4 and so on days (rows) from each day (columns)."""
        peaks = np.tile(np.append(self.others, -np.inf), (len(self.others).bit_length(), 1))
        for power in range(1, len(peaks)):
            half, shorter = 2 ** (power - 1), peaks[power - 1]
            peaks[power, :-half] = np.maximum(shorter[:-half], shorter[half:])
        return peaks

    @cached_property
    def _sums(self) -> Floats:
        """Running sums of `others` through the days, and of its square."""
        middle = self.others - self.fall / 2
        return np.cumsum([np.append(0.0, middle), np.append(0.0, middle**2 + self.fall**2 / 12)], 1)

    def reach(self, days: Integers, needed: Floats) -> list[int]:
        """For each of the days, the latest for the next delivery if this one is to fit.

        `needed` is the space that must have been delivered before each. Days count by position.
        """
        peaks = np.maximum.reduceat(self.others, days[:-1].astype(np.intp))
        ahead = np.triu(np.ones((len(peaks), len(peaks)), dtype=bool))
        highest = np.maximum.accumulate(np.where(ahead, peaks, -np.inf), axis=1)
        fitting = highest + needed[1:] <= self.warehouse.hard_limit * (1 + TOLERANCE / 2)
        return np.maximum(fitting.sum(axis=1), np.arange(len(peaks)) + 1).tolist()

    def breach(self, space: Floats) -> Floats:
        capacity = self.warehouse.capacity
        excess = np.maximum(space - capacity * (1 + TOLERANCE / 2), 0.0)
        share = excess / max(capacity, np.finfo(float).eps)
        # Goods that do not fit are worse than an order under its minimum.
        return 10 * self.penalty * ((excess > 0) / 4 + np.sqrt(share) + share)


def sharing_space(
    problem: Problem, report: Callable[[float], None]
) -> Iterator[tuple[range, Callable[[float], None]]]:
    """The suppliers that must be worked out together, each group with its part of the progress.

    Where space is no object they go one by one, so that only one's tables are held at a time.
    """
    count = len(problem.catalogue.suppliers)

    def of_one(position: int, share: float) -> None:
        report((position + share) / count)

    if problem.warehouse.binds:
        yield range(count), report
    else:
        yield from ((range(at, at + 1), partial(of_one, at)) for at in range(count))


class Shelves:
    """Each day's space in use, less what lines deliver. It is the same for every valid list."""

    def __init__(
        self, horizon: Horizon, suppliers: Sequence[Needs], may_lose: bool = False
    ) -> None:
        """If it `may_lose` them, a supplier with random demand gives up sales to fit."""
        self.warehouse, end = horizon.problem.warehouse, horizon.length
        self.space, self.fall = np.zeros((2, end))
        self._review, self._is_overfull = horizon.days.review, np.zeros(end, bool)
        self._yearly_cost = sum(each.yearly_cost for each in suppliers)
        if not self.warehouse.binds:
            return
        # Each item gets all that it needs on its first day, and that is then taken off again.
        lines = OrderList.joined(*(each.all_at_once() for each in suppliers))
        stocks = simulate(horizon, as_listed(lines), horizon.forecast.on)
        spaces = horizon.shelved(lines).quantity * horizon.problem.items.space[lines.item]
        self.space = stocks.space - np.bincount(lines.day.astype(np.intp), spaces, end).cumsum()
        self.fall = stocks.fall
        if self.warehouse.hard_limit < np.inf:
            served = [each for each in suppliers if each.goods.is_certain or not may_lose]
            self._is_overfull = _overfull_anyway(horizon, served)
        if self._is_overfull.any():
            fitting = self.warehouse.capacity - sum(map(self.granted, suppliers))
            self.space = np.where(self._is_overfull, self.space.clip(None, fitting), self.space)

    def granted(self, needs: Needs) -> Floats:
        """On the days that are overfull anyway, the space for one order a review; else 0.

        Bare shelves or daily deliveries would not make the stock fit.
        """
        if not self._is_overfull.any():
            return np.zeros_like(self.space)
        slots = needs.days.searchsorted(np.arange(len(self.space)) + self._review)
        spaces = needs.least_spaces()[slots.clip(None, needs.end)]
        play = np.where(spaces < spaces[-1], _PLAY, 1.0)  # the last order has no needs to fill it
        return np.asarray((spaces + play * spaces[spaces > 0][:1].sum()) * self._is_overfull)

    def room(self, needs: Needs, others: Floats | float, rent: float | None = None) -> Room:
        """With `rent`, a hard capacity is one that costs so many years' costs to rent again."""
        warehouse = self.warehouse
        if rent and warehouse.hard_limit < np.inf:
            usual = self._yearly_cost / max(warehouse.capacity, TOLERANCE)
            warehouse = warehouse._replace(rent=usual * rent)
        return Room(warehouse, self.space + others, self.fall, needs.penalty)


def _overfull_anyway(horizon: Horizon, served: Sequence[Needs]) -> Flags:
    """The days that no list for these needs can make fit, and short spells between them."""
    day, space = np.arange(horizon.length), horizon.problem.items.space
    left = horizon.supply(horizon.every, day) - horizon.forecast.before(horizon.every, day[:, None])
    least = left.clip(0)
    for needs in served:
        needed = needs.need[needs.days.searchsorted(day, "right")] * needs.unit
        rows = needs.goods.rows
        least[:, rows] = np.maximum(least[:, rows], left[:, rows] + needed)
    is_overfull = least @ space > horizon.problem.warehouse.capacity * (1 + TOLERANCE)
    days = np.flatnonzero(is_overfull)
    for at in np.flatnonzero(np.diff(days) <= horizon.days.review).tolist():
        is_overfull[days[at] : days[at + 1]] = True
    return np.asarray(is_overfull)
