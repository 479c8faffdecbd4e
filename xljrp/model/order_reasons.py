"""What each line is for, and why a delivery carries more than is needed yet."""

from collections.abc import Mapping
from datetime import date
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from xljrp.model.grounds import Grounds
from xljrp.model.horizon import Horizon, OrderList
from xljrp.model.ledger import Ledger, ledger
from xljrp.model.orders import Texts
from xljrp.model.supplier import Load, Supplier
from xljrp.model.units import Flags, Floats, Integers

# A top-up is put down to a rate or a truck only where it changes that by this much.
_CHEAPER = 0.99
_NEARLY_FULL = 0.95
_LATER, _DISCOUNT = "of a later order", "to reach the order discount"
# For each purpose of a top-up, how its delivery is described.
REASONS = {
    "to reach the minimum order value": "Topped up to reach the minimum order value",
    "to avoid the small-order fee": "Topped up to avoid the small-order fee",
    "to reach free freight": "Topped up to free freight",
    _DISCOUNT: "Topped up to reach the order discount",
    "to fill the truck": "Topped up to fill the truck",
    "for a cheaper freight rate": "Topped up, as freight is cheaper per unit on a larger load",
    _LATER: "Carries part of a later order",
    "": "",
}
THRESHOLDS = list(REASONS)[:4]  # the purposes that the supplier's terms set


class Listed(NamedTuple):
    """A year's lines, and what they were planned with."""

    lines: OrderList
    sent: Integers  # the day on which each is ordered
    # For each item:
    cushion: Floats  # the stock that should be left when a line comes
    varies: Flags  # whether that is there to be used
    interval: Floats  # the usual days between its lines
    plain_interval: Floats  # the same if it had one price
    dropped: Flags  # it costs more to stock than to lose
    held_back: Flags  # its own limits keep it from its target
    lacks_cash: Flags  # to buy as far ahead of a rise as would pay
    is_cramped: bool = False  # this week's orders for the targets do not fit the warehouse
    # After the buyer's changes: the due lines and the list before them, and early orders' own days.
    proposed: OrderList | None = None
    unedited: "Listed | None" = None
    brought_forward: Mapping[int, date] = MappingProxyType({})

    def placed(self, rows: Integers) -> "Listed":
        """The same, where item `n` is the catalogue's `rows[n]`."""
        back = rows.argsort()
        lines = self.lines._replace(item=rows[self.lines.item])
        by_item: dict[str, Any] = {name: getattr(self, name)[back] for name in self._fields[2:9]}
        return self._replace(lines=lines, **by_item)


def _proposed(listed: Listed, lines: OrderList, is_due: Flags) -> Floats:
    """What was proposed for each line that the buyer changed; NaN for the others."""
    found = np.full(len(lines.item), np.nan)
    if listed.proposed is not None:
        was = {(item, day): quantity for item, day, quantity in zip(*listed.proposed, strict=True)}
        found[is_due] = [was.get(key, 0.0) for key in zip(*lines.take(is_due)[:2], strict=True)]
    return np.where(found == lines.quantity, np.nan, found)


def grounds(year: Horizon, priced: Ledger, listed: Listed, is_due: Flags) -> Grounds:
    items, (item, day, quantity) = year.problem.items, year.shelved(priced.lines)
    source = priced.lines.item
    before, slack = priced.stocks.before, year.slack[item] + 1e-9 * quantity
    until, is_first = _successors(item, day, year.length)
    earlier, meanwhile = (_arrived(year, item, each) for each in (day, until))
    meanwhile -= earlier
    demand = year.forecast.before(item, until) - year.forecast.before(item, day)
    left = before + quantity + meanwhile - demand

    cushion = np.minimum(listed.cushion[item], left.clip(0))
    top_up = _top_up(year, priced, listed, left - cushion, slack)
    proposed = _proposed(listed, priced.lines, is_due)
    top_up *= np.isnan(proposed)
    for_the_order = top_up
    if (has_offers := items.prices.varies[source]).any():
        # What a line needs for its own break is not there for the order's sake.
        reached = year.breaks(source, day - year.days.lead[source]).start(priced.lines.quantity)
        for_the_order = np.minimum(top_up, (quantity - reached * items.usable[source]).clip(0))
    purpose = _purposes(year, priced, for_the_order)[priced.shipment]
    # Where sales vary, stock that serves no break or price is the item's cushion, however large.
    is_bargain = has_offers & (top_up > 0.1 * quantity)
    top_up = top_up * ~(listed.varies[item] & (purpose == _LATER) & ~is_bargain)
    top_up = np.minimum(top_up, (left - cushion).clip(0))
    cushion = np.where(listed.varies[item], (left - top_up).clip(0), cushion)
    spare = left - cushion - top_up

    from_today = is_due & is_first & year.days.has_stock
    there = np.where(from_today, year.opening[item], before)
    sells = demand + from_today * (there + earlier - before)
    lost = from_today * (year.forecast.before(item, until) - sells)
    dates = np.where(until < year.length, year.start + until, np.datetime64("NaT"))
    coming = meanwhile + earlier * from_today
    for each in (there, coming, sells, cushion, top_up, spare):
        each[np.abs(each) <= 4 * slack] = 0.0
    purpose = np.where(top_up > 0, purpose, "")
    return Grounds(
        there, from_today, coming, sells, lost, dates, cushion, top_up, spare, purpose, proposed
    )


def _successors(item: Integers, day: Integers, end: int) -> tuple[Integers, Flags]:
    """For each line, the day of its item's next or else the `end`, and whether it is the first."""
    by_item = np.lexsort((day, item))
    follows = item[by_item[1:]] == item[by_item[:-1]]
    until, is_first = np.full(len(item), end), np.ones(len(item), bool)
    until[by_item[:-1][follows]], is_first[by_item[1:][follows]] = day[by_item[1:][follows]], False
    return until, is_first


def _top_up(year: Horizon, priced: Ledger, listed: Listed, extra: Floats, slack: Floats) -> Floats:
    """What each line could have done without, of the `extra` that it leaves above the cushion."""
    items, source = year.problem.items, priced.lines.item
    item, day, quantity = year.shelved(priced.lines)
    pack = (np.where(items.pack_size > 0, items.pack_size, items.whole * 1.0) * items.usable)[
        source
    ]
    extra = np.where(pack > 1e-9, np.floor(extra / pack.clip(1e-9) + 1e-9) * pack, extra)
    # A whole line is a top-up if its item could have waited for the supplier's next delivery.
    waiting = year.forecast.before(item, _next_delivery(year, priced))
    waiting -= year.forecast.before(item, day)
    could_wait = priced.stocks.before - waiting >= listed.cushion[item] - slack
    least = (items.least_order * items.usable)[source]
    top_up = np.where(could_wait, quantity, np.minimum(extra, quantity - least))
    return np.where(top_up > np.where(pack > 0, slack, np.minimum(1, 0.1 * quantity)), top_up, 0.0)


def credited_once(year: Horizon, priced: Ledger, found: Grounds, is_raised: Flags) -> Grounds:
    """What a price is said to have added is not also there for the freight or the minimum.

    Nor are the other lines, if the order gets that far without them.
    """
    for_a_price = is_raised & (found.top_up > 0) & (found.purpose != _DISCOUNT)
    found.purpose[for_a_price] = "to spare"
    beside = np.isin(priced.shipment, priced.shipment[for_a_price])
    beside[beside] = [purpose in THRESHOLDS for purpose in found.purpose[beside]]
    if beside.any():
        purposes = _purposes(year, priced, found.top_up * ~for_a_price)
        found.purpose[beside] = purposes[priced.shipment[beside]]
    return found


def with_first_grounds(year: Horizon, found: Grounds, lines: OrderList, first: Listed) -> Grounds:
    """A due line that the buyer left alone keeps the reasons for which it was chosen."""
    due = first.lines.take(first.sent < year.days.review)
    priced, settled = ledger(year, first.lines, first.sent), set(zip(*due, strict=True))
    is_due = np.array([line in settled for line in zip(*priced.lines, strict=True)], dtype=bool)
    old = grounds(year, priced, first, is_due).take(is_due)
    rows = {line: row for row, line in enumerate(zip(*priced.lines.take(is_due), strict=True))}
    soon = np.flatnonzero(lines.day <= due.day.max(initial=-1))
    now = dict(zip(zip(*lines.take(soon), strict=True), soon.tolist(), strict=True))
    supplier, typed = year.problem.items.supplier, lines.take(~np.isnan(found.proposed))
    changes = (*(settled - now.keys()), *zip(*typed, strict=True))
    changed = {(supplier[item], day) for item, day, _ in changes}
    retyped = {item for item, _, _ in changes}  # so its other lines find another stock
    for line in (line for line in now.keys() & rows.keys() if line[0] not in retyped):
        row, (item, day, _) = now[line], line
        for column, kept in zip(found, old, strict=True):
            column[row] = kept[rows[line]]
        if found.top_up[row] > 0 and (supplier[item], day) in changed:
            found.purpose[row] += ", before your changes"  # the order may no longer reach it
    return found


def _arrived(year: Horizon, item: Integers, day: Integers) -> Floats:
    """What open orders have brought of each item by the end of each day, within the year."""
    keys = year.coming.item * (year.length + 1) + np.minimum(year.coming.day, year.length)
    order = keys.argsort()
    totals, keys = np.append(0.0, year.coming.quantity[order].cumsum()), keys[order]
    first = item * (year.length + 1)
    last = first + np.minimum(day, year.length - 1)
    return totals[keys.searchsorted(last, "right")] - totals[keys.searchsorted(first)]


def _next_delivery(year: Horizon, priced: Ledger) -> Integers:
    supplier, day = priced.shipments.supplier, priced.shipments.day
    order, following = supplier.argsort(kind="stable"), np.full(len(day), year.length)
    same = supplier[order[1:]] == supplier[order[:-1]]
    following[order[:-1][same]] = day[order[1:][same]]
    return following[priced.shipment]


def _purposes(year: Horizon, priced: Ledger, top_up: Floats) -> Texts:
    items, shipments = year.problem.items, priced.shipments
    shipment, count = priced.shipment.astype(np.intp), len(shipments.day)
    item = priced.lines.item
    sizes = items.weight[item], items.space[item], priced.price
    added = [np.bincount(shipment, top_up / items.usable[item] * size, count) for size in sizes]
    purposes = np.full(count, "", dtype=object)
    for position, supplier in enumerate(year.problem.suppliers):
        own = shipments.supplier == position
        full = Load(*(measure[own] for measure in shipments.load))
        bare = Load(
            *((measure - more[own]).clip(0) for measure, more in zip(full, added, strict=True))
        )
        purposes[own] = _gains(supplier, full, bare)
    return purposes


def _gains(supplier: Supplier, full: Load, bare: Load) -> list[str]:
    tariff, unlimited = supplier.tariff, Supplier(min_order_value=supplier.min_order_value)
    reaches_minimum = (unlimited.shortfall(bare) > 0) & (unlimited.shortfall(full) <= 0)
    freight, bare_freight = supplier.freight(full), supplier.freight(bare)
    billed, bare_billed = (tariff.billed(load.weight, load.space) for load in (full, bare))
    fill = tariff.fill(full.weight, full.space)
    gains = [
        reaches_minimum & (not supplier.small_order_fee),
        reaches_minimum,
        (freight <= 0) & (bare_freight > 0),
        (supplier.discount(full.value) > 0) & (supplier.discount(bare.value) <= 0),
        (fill > 0) & (np.ceil(fill) - fill <= 1 - _NEARLY_FULL),
        freight * bare_billed < _CHEAPER * bare_freight * billed,
    ]
    return np.select(gains, list(REASONS)[: len(gains)], _LATER).tolist()
