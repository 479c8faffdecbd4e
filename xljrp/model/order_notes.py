"""What a buyer must know before sending the orders."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from xljrp.model.errors import some_of
from xljrp.model.horizon import Horizon
from xljrp.model.ledger import Ledger, used_up
from xljrp.model.order_reasons import THRESHOLDS, Listed
from xljrp.model.orders import Lines, Shortage
from xljrp.model.prices import invoiced
from xljrp.model.units import Flags, Integers
from xljrp.model.wording import MOST_NAMED, amount_text, day_text, weekend_notes

_MOST_DROPPED = 25  # that are named: nothing else says which they are


class _Note(NamedTuple):
    money: float  # at stake; it only ranks the notes
    text: str


def shortages(year: Horizon, priced: Ledger, listed: Listed) -> tuple[Shortage, ...]:
    stocks, days = priced.stocks, year.days
    short = np.flatnonzero(_runs_short(year, priced, listed) & ~_is_far_off(year, priced, listed))
    next_line, next_open = (np.full(len(year.every), year.length) for _ in range(2))
    for found, (item, day, _) in (
        (next_line, year.shelved(priced.lines)),
        (next_open, year.coming),
    ):
        after = day > stocks.runs_out[item]
        np.minimum.at(found, item[after], day[after])
    found_short = []
    for item in short[stocks.runs_out[short].argsort(kind="stable")].tolist():
        when = days.start + timedelta(int(stocks.runs_out[item]))
        text = f"{_name(year, item)} runs out on {day_text(when)}; "
        if year.opening[item] <= 0 and when == days.start:
            text = f"{_name(year, item)} is out of stock on {day_text(when)}; "
        if next_open[item] < next_line[item]:
            due = days.start + timedelta(int(next_open[item]))
            text += f"what is on order is due on {day_text(due)}, and "
        text += _what_comes(year, listed, item, int(stocks.runs_out[item]), int(next_line[item]))
        earliest = days.date_of(int(days.first[item]))
        found_short.append(Shortage(item, when, earliest, float(stocks.short[item]), text))
    return tuple(found_short)


def ranked_shortages(year: Horizon, found: Sequence[Shortage]) -> tuple[str, ...]:
    """Their texts, with the most money first."""
    items = year.problem.items
    worth = np.fmax(items.shortage_cost, items.unit_cost)
    return tuple(each.text for each in sorted(found, key=lambda s: -s.lost * worth[s.position]))


def _runs_short(year: Horizon, priced: Ledger, listed: Listed) -> Flags:
    return (priced.stocks.runs_out < year.length) & year.problem.items.bought & ~listed.dropped


def _is_far_off(year: Horizon, priced: Ledger, listed: Listed) -> Flags:
    """Where an item runs out so late that the next review can still order it in time."""
    days = year.days
    then = np.empty_like(days.first)
    for position, rows in enumerate(year.problem.rows):
        then[rows] = days.next_allowed(
            position, days.first_after_review(position) + days.lead[rows]
        )
    in_time = priced.stocks.runs_out >= then
    return (
        listed.varies
        & in_time
        & (days.last >= year.length)
        & np.isinf(year.problem.items.max_order)
    )


def _thin_cover(year: Horizon, priced: Ledger, listed: Listed) -> Iterator[str]:
    far_off = _runs_short(year, priced, listed) & _is_far_off(year, priced, listed)
    if far_off.any():
        first = day_text(year.days.start + timedelta(int(priced.stocks.runs_out[far_off].min())))
        yield (
            f"From {first}, {_names(year, far_off, 2)} may run out before the next delivery. "
            "There is still time to order, and xljrp weighs that again at each review."
        )


def _what_comes(year: Horizon, listed: Listed, item: int, runs_out: int, line: int) -> str:
    """The rest of a warning that an item runs out: when more can come, and why not sooner."""
    items, days = year.problem.items, year.days
    earliest, arrives = days.date_of(int(days.first[item])), days.date_of(line)
    soonest = days.next_allowed(int(items.supplier[item]), days.possible[item])
    is_late = line > soonest and not _is_covered(year, item, line)
    cause = _buyers_cause(year, listed, item, runs_out)
    if cause and (is_late or runs_out >= days.possible[item]):
        return f"{cause}." + (f" Its next delivery is on {day_text(arrives)}." if arrives else "")
    if arrives is None and days.last[item] < year.length:
        return f"its Last order date is {day_text(date.fromordinal(int(items.last_order[item])))}."
    if earliest is None:
        return "no delivery can come within a year."
    if (
        arrives is None
        or line == days.first[item]
        or (runs_out < days.first[item] and _is_covered(year, item, line))
    ):
        return f"the earliest delivery is {day_text(earliest)}."
    if np.isfinite(items.max_order[item]) and not listed.varies[item]:
        return f"its Max order of {amount_text(items.max_order[item])} is too little to keep up."
    why = "would cost more than it saves"
    has_level = year.problem.policy.service_level and items.takes_service_level[item]
    is_priced = items.shortage_cost[item] + items.backorder_cost[item] > 0
    if has_level or (items.fill_rate[item] and not is_priced):
        why = f"is not needed for its {'service level' if has_level else 'fill rate'}"
    if year.problem.warehouse.hard_limit < np.inf:
        why = f"would not fit the warehouse, or {why}"
    if not listed.varies[item]:
        why = "could not reach the minimum order value"
    return f"it waits for the delivery of {day_text(arrives)}, as a sooner one {why}."


def _buyers_cause(year: Horizon, listed: Listed, item: int, runs_out: int) -> str:
    supplier = year.problem.items.supplier[item]
    for edit in year.problem.buying.edits:
        if edit.item == item or (edit.item is None and edit.supplier == supplier):
            if edit.skip_until:
                return f"you skip it until {day_text(edit.skip_until)}"
            if edit.order_now is False:
                return "you hold back its order"
            if edit.quantity == 0:
                return "you struck it out"
            if edit.quantity and (listed.lines.day[listed.lines.item == item] <= runs_out).any():
                return f"you order {amount_text(edit.quantity)} of it"
    if year.days.not_before[item] > 0:
        return "its supplier has had an order at this review (to send another, choose Order now)"
    return ""


def _is_covered(year: Horizon, item: int, until: int) -> bool:
    """Whether an open order brings the item before that day."""
    return bool(((year.coming.item == item) & (year.coming.day < until)).any())


def remarks(
    year: Horizon, priced: Ledger, listed: Listed, lines: Lines, today: Ledger | None
) -> Iterator[str]:
    """What does not fit the warehouse, then the rest by money, and last what was assumed."""
    yield from _overfull(year, priced)
    until = used_up(year, priced)
    notes = (
        *_dropped(year, listed),
        *_limits(year, listed),
        *_small_orders(year, priced),
        *_stale(year, priced, lines, until),
        *_too_much(year, priced, lines),
        *_gluts(year, priced, listed, lines, until),
        *_stopgaps(year, priced, listed, lines),
    )
    yield from (note.text for note in sorted(notes, key=lambda note: -note.money))
    yield from _thin_cover(year, priced, listed)
    yield from _stock(year)
    free = np.array([not each.delivery_days for each in year.problem.suppliers])
    days = priced.shipments.day[free[priced.shipments.supplier]]
    yield from weekend_notes((year.start + days).tolist(), "type Delivery days, such as Mon-Fri")
    if today and today is not priced and today.breaches:
        rules = {
            "Max days": today.stale,
            "Max stock": today.too_much,
            "a minimum order value": today.shipments.shortfall,
            "the warehouse's capacity": today.overfull,
        }
        broken = some_of(rule for rule, where in rules.items() if where.any())
        yield f"Today's practice does not keep to {broken}. Its cost includes nothing for that."


def _joined(
    year: Horizon, money: Mapping[int, float], said: Callable[[int], str], most: int = MOST_NAMED
) -> Iterator[_Note]:
    """One note for all the items in `money`: it is `said` of the dearest, and names the others."""
    if money:
        first, *rest = sorted(money, key=lambda item: -money[item])
        others = f" The same goes for {some_of((_name(year, item) for item in rest), most)}."
        yield _Note(sum(money.values()), said(first) + others * bool(rest))


def _dropped(year: Horizon, listed: Listed) -> Iterator[_Note]:
    items, dropped = year.problem.items, np.flatnonzero(listed.dropped).tolist()
    lost = {item: items.shortage_cost[item] * items.demand[item] for item in dropped}

    def said(item: int) -> str:
        return (
            f"{_name(year, item)} is not ordered: buying, shipping and holding it would cost more "
            f"than losing its sales, which is {lost[item]:,.2f} a year at its Shortage cost. To "
            "keep it in stock, raise its Shortage cost, or give it a Fill rate instead."
        )

    return _joined(year, lost, said, _MOST_DROPPED)


def _limits(year: Horizon, listed: Listed) -> Iterator[_Note]:
    days, items = year.days, year.problem.items
    spent = items.demand * items.unit_cost
    if listed.held_back.any():
        yield _Note(
            spent[listed.held_back].sum() * days.review / year.length,
            f"{_names(year, listed.held_back)} cannot reach the fill rate or service level: "
            "the cushion would be excess stock, or would pass Max days, Max stock, Max order or "
            "the warehouse's space. Raise that limit, or review more often.",
        )
    if listed.is_cramped:
        yield _Note(
            spent.sum() * days.review / year.length,
            "The warehouse is too full for the orders that your fill rate or service level needs. "
            "They were made smaller, so you may run short more often than you asked.",
        )
    last_order = days.last - days.lead
    closing = (last_order >= 0) & (last_order < days.review) & (items.demand > 0) & items.bought
    if closing.any():
        yield _Note(
            spent[closing].sum(),
            f"This is the last review before the Last order date of {_names(year, closing)}. xljrp "
            "buys no final stock, so add one yourself if you want to go on selling.",
        )


def _overfull(year: Horizon, priced: Ledger) -> Iterator[str]:
    if not priced.overfull.any():
        return
    days, space = int(priced.overfull.sum()), priced.stocks.space
    first = day_text(year.days.start + timedelta(int(priced.overfull.argmax())))
    when = f"on {first}" if days == 1 else f"on {days} days, the first on {first}"
    yield (
        f"The stock does not fit the warehouse {when}. It needs up to "
        f"{amount_text(space.max())}, and the capacity is "
        f"{amount_text(year.problem.warehouse.capacity)}."
    )


def _small_orders(year: Horizon, priced: Ledger) -> Iterator[_Note]:
    shipments = priced.shipments
    short = shipments.shortfall > 0
    for position in sorted(set(shipments.supplier[short].tolist())):
        supplier = year.problem.suppliers[position]
        own = np.flatnonzero(short & (shipments.supplier == position))
        first = day_text(year.days.start + timedelta(int(shipments.day[own[0]])))
        rows = priced.shipment == own[0]
        value = invoiced(year.problem, supplier, priced.price[rows], priced.lines.quantity[rows])
        if value >= supplier.least_value:  # only the rounding of its lines lifts it
            value = float(shipments.load.value[own[0]])
        later = f" In all, {len(own):,} deliveries are below it." if len(own) > 1 else ""
        edits = year.problem.buying.edits
        mend = "There is nothing more that would sell in time, so"
        if any(edit.supplier == position and edit.quantity is not None for edit in edits):
            mend = "Add to it, or"
        yield _Note(
            supplier.least_value - value,
            f"The delivery{supplier.source} on {first} is worth "
            f"{value:,.2f}, which is below the minimum order value of "
            f"{supplier.least_value:,.2f} by {supplier.least_value - value:,.2f}.{later} "
            f"{mend} ask the supplier to accept it.",
        )


def _of_lines(
    year: Horizon, lines: Lines, chosen: Flags, said: Callable[[int, int], str]
) -> Iterator[_Note]:
    """One note on these lines. It is `said` of an item and the row of its first such line."""
    firsts: dict[int, int] = {}
    for row in np.flatnonzero(chosen).tolist():
        firsts.setdefault(int(lines.position[row]), row)
    money = {item: float(lines.value[row]) for item, row in firsts.items()}
    return _joined(year, money, lambda item: said(item, firsts[item]))


def _stale(year: Horizon, priced: Ledger, lines: Lines, until: Integers) -> Iterator[_Note]:
    def said(item: int, row: int) -> str:
        return (
            f"After the delivery of {day_text(lines.date[row].item())}, the stock of "
            f"{_name(year, item)} lasts longer than its Max days "
            f"({year.problem.items.max_days[item]:g}): it is not used up "
            f"until {day_text((year.start + until[row]).item())}."
        )

    return _of_lines(year, lines, priced.stale, said)


def _too_much(year: Horizon, priced: Ledger, lines: Lines) -> Iterator[_Note]:
    after = lines.stock_before + year.shelved(priced.lines).quantity

    def said(item: int, row: int) -> str:
        return (
            f"The delivery of {day_text(lines.date[row].item())} takes {_name(year, item)} to "
            f"{amount_text(after[row])}, which is above its Max stock of "
            f"{amount_text(year.problem.items.max_stock[item])}. With less, it would run out "
            "before its next delivery."
        )

    return _of_lines(year, lines, priced.too_much, said)


def _gluts(
    year: Horizon, priced: Ledger, listed: Listed, lines: Lines, until: Integers
) -> Iterator[_Note]:
    """Stock that no buyer would order unwarned. A supplier's last delivery is too far off."""
    item, day, _ = priced.lines
    supplier, last = year.problem.items.supplier[item], np.zeros(len(year.problem.suppliers))
    np.maximum.at(last, supplier, day)
    glut = (until - day > np.maximum(2 * listed.interval[item], year.length)) & ~priced.stale
    glut &= year.problem.items.demand[item] > 0
    glut &= lines.quantity > year.problem.items.least_order[item].clip(1) + listed.cushion[item]
    glut &= (day < last[supplier]) | (lines.order_date < year.start + year.days.review)

    def said(each: int, row: int) -> str:
        text = (
            f"After the delivery of {day_text(lines.date[row].item())}, the stock of "
            f"{_name(year, each)} lasts until {day_text((year.start + until[row]).item())}."
        )
        if lines.grounds and lines.grounds.purpose[row] in THRESHOLDS:
            return f"{text} It is bought {lines.grounds.purpose[row]}: ask for better terms."
        return f"{text} If that is too long, give it a Max stock."

    return _of_lines(year, lines, glut, said)


def _stopgaps(year: Horizon, priced: Ledger, listed: Listed, lines: Lines) -> Iterator[_Note]:
    """Lines that only bridge a dip into safety stock, just before an open order arrives."""
    (item, day, _), safety = priced.lines, listed.cushion
    due, on_order = np.zeros(len(safety), np.int64), np.zeros(len(safety))
    coming = year.coming.take(slice(None, None, -1))  # so that each item's first is written last
    due[coming.item], on_order[coming.item] = coming.day, coming.quantity
    left = year.opening - year.forecast.before(year.every, due)
    dips = (on_order > 0) & (left >= 0) & (left < safety - year.slack) & ~listed.varies

    def said(each: int, row: int) -> str:
        when = day_text(year.days.start + timedelta(int(due[each])))
        return (
            f"More {_name(year, each)} is ordered although {amount_text(on_order[each])} are "
            f"due on {when}: by then its stock would fall to {amount_text(left[each])}, below its "
            f"safety stock of {amount_text(safety[each])}. If you can wait, lower its Safety "
            "stock and solve again."
        )

    return _of_lines(year, lines, dips[item] & (day < due[item]), said)


def _stock(year: Horizon) -> Iterator[str]:
    start, state = year.days.start, year.problem.state
    late = np.isin(year.every, state.open_lines.item[state.open_lines.due < start.toordinal()])
    if (
        year.days.has_stock
        and (blank := np.isnan(state.on_hand) & (year.every < len(year.planned.items))).any()
    ):
        yield f"On hand is blank for {_names(year, blank)}, and is taken as 0."
    if not year.days.has_stock:
        stock = "the stock that the plan needs then" if year.opening.any() else "empty shelves"
        yield (
            f"With no On hand, the year opens on {day_text(start)} with {stock}. Fill in On hand "
            "to order from your real stock."
        )
    yield from state.late
    if late.any() and not state.late:
        yield (
            f"What is on order of {_names(year, late)} was due before {day_text(start)}, and is "
            "counted as arriving on that day. If it will be later, type its new Due date."
        )


def _name(year: Horizon, item: int) -> str:
    """The item's code and description, and its supplier if there are several."""
    problem, items = year.problem, year.problem.items
    supplier = problem.suppliers[items.supplier[item]].name if len(problem.suppliers) > 1 else ""
    return items.described(item, supplier)


def _names(year: Horizon, chosen: Flags, most: int = MOST_NAMED) -> str:
    ranked = year.problem.items.dearest_first(np.flatnonzero(chosen))
    return some_of((_name(year, item) for item in ranked), most)
