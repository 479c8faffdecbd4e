"""What needs the buyer's attention besides the orders: lines to chase, and excess stock."""

import datetime
import math
from itertools import groupby
from typing import NamedTuple

import numpy as np

from xljrp.model.horizon import Horizon
from xljrp.model.orders import FURTHEST_DAY
from xljrp.model.state import OpenLines


class Chase(NamedTuple):
    """An open order line that is late, or that comes after its item runs out."""

    position: int  # of the item in `problem.catalogue.items`
    item: str
    quantity: float
    value: float
    due: datetime.date
    reference: str
    days_late: int
    runs_out: datetime.date | None  # on the stock and the earlier lines, if that is in sight
    short: float  # the demand that finds no stock before it comes
    counted_on: bool


class Excess(NamedTuple):
    """Stock beyond what will sell in time, and what of the open orders is not needed."""

    position: int
    item: str
    quantity: float
    value: float
    on_hand: float
    cover_days: float  # infinite if it does not sell
    expiring: float  # the part of `quantity` that expires before it can sell
    cancel: float
    cancel_value: float
    references: tuple[str, ...]  # of the lines to cancel


class _Line(NamedTuple):
    item: int
    due: float
    quantity: float
    counted_on: bool


def to_chase(year: Horizon) -> tuple[Chase, ...]:
    """The dearest first."""
    items, state, forecast = year.problem.items, year.problem.state, year.forecast
    if not state.counted:
        return ()
    found, start = [], year.days.start.toordinal()
    for item, lines in _by_item(year):
        # All the demand since the start that the stock and the lines so far take care of.
        covered, at = float(year.opening[item]), np.array([item])
        for _, due, quantity, counted_on in (line for line in lines if not math.isnan(line.due)):
            sold = float(forecast.before(at, np.array([max(due - start, 0.0)]))[0])
            short, late = sold - covered, max(state.date.toordinal() - int(due), 0)
            short *= short > max(year.slack[item], 0.5 * items.whole[item], 1e-9)
            if late or short:
                lasts = forecast.time_of(at, np.array([max(covered, 0.0) + year.slack[item]]))[0]
                found.append(
                    Chase(
                        item,
                        items.names[item],
                        quantity,
                        quantity * _price(year, item, due),
                        datetime.date.fromordinal(int(due)),
                        state.details.references.get((item, due), ""),
                        late,
                        year.days.date_of(int(min(lasts if covered >= 0 else 0, FURTHEST_DAY))),
                        float(short),
                        counted_on,
                    )
                )
            waits = items.backorder_cost[item] > 0 or covered < 0
            usable = quantity * float(items.usable[item])
            covered = (covered if waits else max(covered, sold)) + usable * counted_on
    return tuple(sorted(found, key=lambda line: (-line.value, -line.quantity, line.item, line.due)))


def excess(year: Horizon) -> tuple[Excess, ...]:
    """The most money first. A typed Safety stock is no excess."""
    problem, forecast = year.problem, year.forecast
    items, details = problem.items, problem.state.details
    if not problem.state.counted:
        return ()
    sells = forecast.before(year.every, np.full(len(items), problem.policy.excess_days))
    spare = year.opening - sells - np.nan_to_num(items.safety_stock)
    expiring = np.zeros(len(items)) if details.expiring is None else details.expiring
    over = items.rounded_down(spare).clip(0) + expiring
    lasts = forecast.time_of(year.every, year.opening.clip(0) + expiring)
    lasts = np.where(sells > 0, lasts, np.inf)
    unneeded = {item: _unneeded(year, lines, spare[item]) for item, lines in _by_item(year)}
    found = []
    for item in {*np.flatnonzero(over).tolist(), *filter(unneeded.get, unneeded)}:
        lines, cost = unneeded.get(item, []), float(items.unit_cost[item])
        quantity, cancel = float(over[item]), float(sum(line.quantity for line in lines))
        cancel_value = sum(line.quantity * _price(year, item, line.due) for line in lines)
        references = (details.references.get((item, line.due)) for line in lines)
        found.append(
            Excess(
                item,
                items.names[item],
                quantity,
                quantity * cost,
                float(year.opening[item] + expiring[item]),
                float(lasts[item]),
                float(expiring[item]),
                cancel,
                float(cancel_value),
                tuple(dict.fromkeys(filter(None, references))),
            )
        )
    return tuple(sorted(found, key=lambda e: (-e.value, -e.cancel_value, -e.quantity, e.item)))


def _price(year: Horizon, item: int, due: float) -> float:
    """That of the sent line that is due nearest, as the supplier may have moved the date."""
    if sent := year.problem.state.details.prices.get(item):
        return sent[min(sent, key=lambda day: abs(day - due))]
    return float(year.problem.items.unit_cost[item])


def _unneeded(year: Horizon, lines: list[_Line], spare: float) -> list[_Line]:
    """The lines that nothing needs in time, and most of a line that is mostly not needed."""
    items, found = year.problem.items, []
    for line in lines:
        item, needed = line.item, max(-spare, 0.0) / items.usable[line.item]
        if needed > year.slack[item]:
            step = max(items.pack_size[item], items.whole[item])
            needed = max(math.ceil(needed / step) * step if step else needed, items.min_order[item])
        if needed < line.quantity / 2:
            found.append(line._replace(quantity=line.quantity - round(float(needed), 6)))
        spare += line.quantity * line.counted_on * items.usable[item]
    return found


def _by_item(year: Horizon) -> list[tuple[int, list[_Line]]]:
    """Each item's lines in the order of their coming. Those with no date are last."""
    state = year.problem.state

    def listed(lines: OpenLines, counted_on: bool) -> list[_Line]:
        columns = zip(lines.item.tolist(), lines.due.tolist(), lines.quantity.tolist(), strict=True)
        return [_Line(*line, counted_on) for line in columns]

    lines = listed(state.open_lines, True)
    lines += listed(state.details.overdue, False) if state.details.overdue else []
    lines.sort(
        key=lambda line: (line.item, math.inf if math.isnan(line.due) else line.due, line[2])
    )
    return [(item, list(own)) for item, own in groupby(lines, lambda line: line.item)]
