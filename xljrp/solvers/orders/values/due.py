"""One supplier's orders that are due: send one when waiting would cost more than a usual day."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xljrp.model.distribution import drawn
from xljrp.model.horizon import Horizon, OrderList
from xljrp.model.price_list import Breaks
from xljrp.model.units import Flags, Floats, Integers
from xljrp.solvers.orders.forward_buying import days_ahead, next_falls, rise
from xljrp.solvers.orders.goods import Goods, Rule
from xljrp.solvers.orders.lists.needs import CLOSED, Needs, tidy
from xljrp.solvers.orders.rhythm import Rhythm, as_usual
from xljrp.solvers.orders.values.ahead import ahead_of
from xljrp.solvers.orders.values.choice import Choice, Orders
from xljrp.solvers.orders.values.tables import GAPS, Tables
from xljrp.solvers.orders.values.tuning import Tuning, effort_for, tuned
from xljrp.solvers.orders.values.urgency import can_wait

_SCENARIOS = 32  # of the sales until the next review
_DRAWS = 16  # at full effort, of which each scenario is the mean
_LOOKS = 4
_FITTED_AT = 2.75  # the log of the odds of not running short, for which spreads are measured
_UNSOLD = 0.6  # of the variance from the level, that a priced cushion does not cover
_TOO_SMALL = 0.4  # of a usual line
_NONE = np.zeros(0, np.int64)

# From a delivery's day, and the days on which the next might come, to the space that it may take.
FreeSpace = Callable[[int, Integers], Floats]


class Due(NamedTuple):
    lines: OrderList
    ordered: Integers  # the day on which each line is sent
    dropped: Integers = _NONE  # items that cost more to stock than to lose
    held_back: Integers = _NONE  # items whose own limits keep them from their target
    is_cramped: bool = False  # the lines that the targets want do not fit the warehouse


def due_orders(horizon: Horizon, needs: Needs, space_price: float, free: FreeSpace | None) -> Due:
    """Orders are added until another look adds none, as that is what the next Solve would do."""
    review = _Review(horizon, needs, space_price, free)
    for _ in range(_LOOKS):
        count = len(review.sent)
        for lead, shorter in _lead_classes(needs, review.first, review.is_open):
            review.look(lead, shorter)
        if len(review.sent) == count:
            break
    # Lines that come on one day are one order, which goes when the first of them must.
    item, day, quantity = OrderList.joined(*(lines for _, lines in review.sent))
    sent = np.concatenate([_NONE, *(np.full(len(lines.item), at) for at, lines in review.sent)])
    _, first, line = np.unique(
        day * len(horizon.every) + item, return_index=True, return_inverse=True
    )
    lines = OrderList(
        item[first], day[first], tidy(np.bincount(line.astype(np.intp), quantity).astype(float))
    )
    ordered = np.array([sent[day == each].min() for each in lines.day.tolist()], dtype=np.int64)
    rows = needs.goods.rows
    return Due(lines, ordered, rows[review.dropped], rows[review.held_back], review.is_cramped)


class _Chances(NamedTuple):
    """The days on which a delivery may come, and last the horizon's end."""

    days: Integers
    sent: Integers  # the day on which each is ordered
    in_review: int  # how many are ordered before the next review

    def after(self, count: int) -> "_Chances":
        return _Chances(self.days[count:], self.sent[count:], self.in_review - count)


class _Review:
    def __init__(
        self, horizon: Horizon, needs: Needs, space_price: float, free: FreeSpace | None
    ) -> None:
        self.horizon, self.needs, self.space_price, self.free = horizon, needs, space_price, free
        self.first = needs.days[(needs.ceiling != CLOSED).argmax(axis=0)]
        self.is_open = (needs.ceiling != CLOSED).any(axis=0)
        self.is_open &= horizon.days.not_before[needs.goods.rows] < horizon.days.review
        self.dropped, self.held_back = np.zeros((2, len(self.first)), bool)
        self.is_cramped = False
        self.effort = effort_for(len(horizon.every))
        self.sent: list[tuple[int, OrderList]] = []

    def look(self, lead: int, shorter: int) -> None:
        """Send what is due at this lead time, if it has a line that takes longer than `shorter`."""
        needs, goods, days = self.needs, self.needs.goods, self.horizon.days
        members = self.is_open & (goods.lead <= lead)
        if not goods.supplier.least_value:
            members &= goods.lead >= lead - max(needs.rhythm.gap, 14)
        slots = needs.days[needs.days >= self.first[members].max()]
        sent = days.order_days(
            int(self.horizon.problem.items.supplier[goods.rows[0]]), slots - lead
        )
        sent = np.maximum(sent, days.not_before[goods.rows[members]].max())
        chances = _Chances(slots, sent, int(np.count_nonzero(sent[:-1] < days.review)))
        while chances.in_review > 0:
            members &= (days.last[goods.rows] - goods.lead) >= chances.sent[0]
            if not members.any():
                return
            found = self._next_delivery(members, lead, chances, int(slots[0]))
            if found is None:
                return
            choice, price, chances = found
            gap = self._send(choice, price, chances, shorter)
            later = chances.days.searchsorted(chances.days[0] + max(gap / 2, 0.5))
            chances = chances.after(int(later))

    def _next_delivery(
        self, members: Flags, lead: int, chances: _Chances, season: int
    ) -> tuple[Choice, Floats, _Chances] | None:
        """Its choice, the true price of being short, and the chances from its day on.

        None if it is better ordered at a later review. Rates are those from the day `season`.
        """
        needs, horizon = self.needs, self.horizon
        days, sent = (each[: chances.in_review + 1] for each in chances[:2])
        goods = _seasonal(horizon, needs.goods.take(members), season, needs.rhythm.take(members))
        goods, prices = self._priced(goods, sent)
        goods, rhythm = as_usual(goods, self.space_price)
        stocking = np.zeros(len(goods.rows))
        if prices:
            dearer = rise(goods, rhythm, prices, goods.breaks).max(axis=0)
            stocking = days_ahead(horizon, goods, rhythm, dearer, int(days[0]))
        if not stocking.any() and can_wait(horizon, goods, rhythm, int(days[0]), int(days[-1])):
            return None
        review = horizon.problem.policy.review_days
        tuning = tuned(goods, rhythm, needs.unit[members], lead, review, self.effort)
        self.dropped[members] |= tuning.dropped
        self.held_back[members] |= tuning.held_back
        choice_at = partial(self._choice, stocking=stocking, prices_change=bool(prices))
        choice = choice_at(tuning, chances)
        wait = _best_wait(choice, tuning, days, lead, prices, self.effort)
        if wait >= chances.in_review or tuning.dropped.all():
            return None
        # An item whose last order date would pass meanwhile is ordered now.
        wait *= bool((horizon.days.last[goods.rows] - goods.lead >= sent[wait]).all())
        if wait:
            chances = chances.after(wait)
            choice = choice_at(tuning, chances)
        if goods.has_target.any() and choice.overfills():
            tuning, self.is_cramped = tuning.at_equal_risk(), True
            self.held_back[members] |= tuning.held_back
            choice = choice_at(tuning, chances)
        return choice.at_prices(prices.take(wait)) if prices else choice, tuning.price, chances

    def _send(self, choice: Choice, price: Floats, chances: _Chances, shorter: int) -> float:
        """Send the best order if it is worth sending. Gives about the days until the next."""
        tables, goods = choice.tables, choice.tables.shelf.goods
        order = choice.thorough(tables.ahead.stock, price)
        item = np.flatnonzero(order.quantity[0]) if order else _NONE
        if not order or goods.lead[item].max() <= shorter or _is_too_small(choice, order):
            return 0.4 * tables.shelf.rhythm.gap
        bought = (order.quantity[0] / goods.usable)[item]
        lines = OrderList(goods.rows[item], np.full(len(item), chances.days[0]), bought)
        self.sent.append((int(chances.sent[0]), lines))
        self.horizon = self.horizon.after(lines)
        return float(tables.gaps[order.gap[0]])

    def _priced(self, goods: Goods, sent: Integers) -> tuple[Goods, Breaks | None]:
        """The goods at the prices of the order after this one, and those of each of these days.

        A later change of price is left to a later order. With no change, there are no such prices.
        """
        if not self.horizon.problem.items.best_prices.is_dated[goods.rows].any():
            return goods, None
        following = max(int(sent[0] + self.needs.rhythm.gap), int(sent[-1]))
        later, sooner = (
            goods.prices_on(self.horizon, np.array(day)) for day in (following, sent[:, None])
        )
        is_same = all((one == other).all() for one, other in zip(sooner, later, strict=True))
        return goods.with_prices(later, 0 * goods.rate), None if is_same else sooner

    def _choice(
        self, tuning: Tuning, chances: _Chances, stocking: Floats, prices_change: bool
    ) -> Choice:
        """For a delivery at the first chance, which may be `stocking` up for so many days."""
        slots, sent, _ = chances
        needs, shelf, day = self.needs, tuning.shelf, int(slots[0])
        ahead = ahead_of(self.horizon, shelf, day)
        if budget := needs.goods.budget:
            rows = shelf.goods.rows
            afforded = budget.most_supply(self.horizon, rows, np.array(day))
            afforded -= self.horizon.forecast.before(rows, np.array(day))
            afforded -= ahead.arrived(np.array([self.horizon.length]))[0]
            ahead = ahead._replace(ceiling=np.minimum(ahead.ceiling, afforded))
        is_limited = bool(self.free or np.isfinite([ahead.ceiling, shelf.goods.most]).any())
        ahead = ahead._replace(ceiling=np.where(tuning.dropped, ahead.stock, ahead.ceiling))
        if stocking.any():
            sold = np.diff(
                self.horizon.forecast.before(shelf.goods.rows, day + stocking * [[0], [1]]), axis=0
            )
            ahead = ahead._replace(forward_buy=sold[0])
        later = slots[1:] - day
        nearest = np.abs(later - GAPS[:, None] * shelf.rhythm.gap).argmin(axis=1)
        if prices_change:  # a line at the old price need last only until the new one comes
            fall = next_falls(self.horizon, shelf.goods, shelf.rhythm, int(sent[0])).min()
            if (turn := np.count_nonzero(sent[1:] < fall)) < len(later):
                nearest, is_limited = np.append(turn, nearest.clip(turn)), bool(self.free)
        gaps = later[np.unique([*nearest, *([0] if is_limited else [])])]
        longest = 2 * needs.usual_gap * (needs.usual_gap > needs.rhythm.gap)
        tables = Tables(shelf, ahead, gaps.astype(float), longest)
        if self.free is None:
            return Choice(tables, tuning.daily)
        item, comes, quantity = self.horizon.shelved(OrderList.joined(*(n for _, n in self.sent)))
        spaces = quantity * self.horizon.problem.items.space[item]
        room = self.free(day, day + gaps) - (comes < day + gaps[:, None]) @ spaces
        capacity = self.horizon.problem.warehouse.capacity
        return Choice(tables, tuning.daily, lambda taken: (taken.T - room).T.clip(0) / capacity)


def _is_too_small(choice: Choice, order: Orders) -> bool:
    """A target can put any price on a sale, but it is no reason to send a few days before more."""
    shelf, ahead, quantity = choice.tables.shelf, choice.tables.ahead, order.quantity[0]
    goods, gap, own = shelf.goods, shelf.rhythm.gap, quantity > 0
    soon = ahead.arrived(np.array([gap]))[0] > 0
    is_free = goods.has_target & (ahead.stock >= choice.tables.floors[0])
    return bool((soon & is_free & (quantity < _TOO_SMALL * goods.rate * gap))[own].all())


def _lead_classes(needs: Needs, first: Integers, is_open: Flags) -> Iterator[tuple[int, int]]:
    """Items with much the same lead time go together: each class's longest, and the next one's."""
    leads, tops = needs.goods.lead, list[int]()
    # An item that must not run short cannot wait for slower ones.
    pressed = is_open & np.isfinite(needs.goods.floor)
    for lead in sorted(set(leads[is_open].tolist()), reverse=True):
        own = pressed & (leads == lead)
        is_apart = not tops or lead <= min(tops[-1] - 7, 0.6 * tops[-1])
        if is_apart or (needs.days[needs.deadlines[own]] < first[leads == tops[-1]].min()).any():
            tops.append(lead)
    return pairwise([*tops, -1])


def _seasonal(horizon: Horizon, goods: Goods, day: int, usual: Rhythm) -> Goods:
    """The goods at their rates and spreads for the gap after `day`."""
    gap = usual.gap
    sold = np.diff(horizon.forecast.before(goods.rows, np.array([[day], [day + gap]])), axis=0)[0]
    rate = np.maximum(sold / gap, 0.05 * goods.rate)
    rate = np.where(np.isclose(rate, goods.rate), goods.rate, rate)
    # The tables take days as independent, so they are given the spread of the span that matters.
    dispersion = horizon.forecast.dispersion(goods.rows, 0, np.array(day + gap))
    # A level that proves too high leaves its cushion unsold for long, which the tables cannot see.
    lasting = (dispersion - horizon.forecast.scatter.noise[goods.rows]).clip(0)
    dispersion -= _UNSOLD * lasting * (goods.rule == Rule.LOST)
    # Real errors have a sharper peak and a longer tail than the curve that was fitted to them.
    log_odds = usual.cushion / np.maximum(usual.scatter, 1e-30)
    is_measured = horizon.forecast.scatter.drift[goods.rows] > 0
    dispersion *= np.where(is_measured, (1 + 0.3 * (log_odds - _FITTED_AT)).clip(0.6, 1.15), 1.0)
    return replace(goods, rate=rate, dispersion=dispersion * goods.is_random)


def _best_wait(
    choice: Choice, tuning: Tuning, slots: Integers, lead: int, prices: Breaks | None, effort: float
) -> int:
    """Which of these days is best for the next delivery. The last is ordered at the next review."""
    shelf, ahead = choice.tables.shelf, choice.tables.ahead
    goods, rhythm, waits = shelf.goods, shelf.rhythm, (slots - slots[0]).astype(float)
    holding, short = shelf.running(ahead, ahead.stock[:, None], waits)
    costs = np.append(0.0, (holding[..., 0] + tuning.price * short[..., 0]).sum(axis=1))
    sold = ahead.sold(waits)
    # The next review knows this week's sales. A later day in this one needs larger cushions.
    draws = _SCENARIOS * max(round(_DRAWS * effort), 2)
    scenarios = drawn(sold[-1], goods.dispersion * sold[-1], goods.counted, (draws,))
    scenarios = np.sort(scenarios, axis=0).reshape(_SCENARIOS, -1, len(goods.rows)).mean(axis=1)
    whole = np.diff(np.rint(scenarios.cumsum(axis=0)), axis=0, prepend=0.0)
    scenarios = np.where(goods.counted & (goods.dispersion > 0), whole, scenarios)
    scenarios = np.random.default_rng(0).permuted(scenarios, axis=0)
    lowest = np.where(goods.rule == Rule.WAITS, -np.inf, np.minimum(ahead.stock, 0))
    stocks = np.maximum(ahead.stock - np.vstack([sold[:-1], scenarios]), lowest)
    if prices is None:
        after = choice.quick(stocks).cost
    else:
        by_day = enumerate(np.split(stocks, np.arange(1, len(waits))))
        after = np.concatenate(
            [choice.at_prices(prices.take(at)).quick(s).cost for at, s in by_day]
        )
    blind = rhythm.holding @ (rhythm.cushion + rhythm.scatter * 2) * goods.is_random.mean()
    costs[:-1] += (
        after[: len(waits) - 1] + waits[:-1] * blind * rhythm.gap / (lead + rhythm.gap) / 2
    )
    costs[-1] += after[len(waits) - 1 :].mean()
    stock = ahead.stock + ahead.arrived(waits)[:-1] - sold[1:]
    too_late = np.append(False, (stock < goods.floor - 1e-7 * shelf.unit).any(axis=1)).cumsum() > 0
    saved = tuning.day_cost * shelf.as_usual(ahead, waits)
    best = int(np.where(too_late, np.inf, costs - saved).argmin())
    # A target allows for bad luck. An order that goes this week anyway does not plan to be late.
    in_time = np.append((stock[:, goods.has_target] >= 0).all(axis=1), False).argmin()
    return best if best == len(waits) - 1 else min(best, int(in_time))
