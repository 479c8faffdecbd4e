"""The buyer's changes to the orders that are due. The other lines stay, and the outlook follows."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from xljrp.model.buying import Edit
from xljrp.model.horizon import Horizon, OrderList
from xljrp.model.order_reasons import Listed
from xljrp.solvers.orders.outlook import Outlook
from xljrp.solvers.orders.steady import Steady
from xljrp.solvers.orders.values.due import Due
from xljrp.solvers.progress import Progress

# For an item and its day of delivery, the quantity and the day on which it is ordered.
_Lines = dict[tuple[int, int], tuple[float, int]]


def edited(year: Horizon, listed: Listed, progress: Progress) -> Listed:
    """The list with the buyer's quantities, and with the orders that they asked for early."""
    problem, days = year.problem, year.days
    edits = [e for e in problem.buying.edits if e.quantity is not None or e.order_now]
    if not edits or not days.has_stock:
        return listed
    due = _lines(listed, listed.sent < days.review)
    asked = (edit.supplier for edit in edits if edit.order_now)
    early = {at: was for at in asked if (was := _bring_forward(year, listed, at, due))}
    proposed = _as_due(due).lines
    # The slowest first, so that the quicker can join its delivery.
    for edit in sorted(edits, key=lambda edit: -days.lead[edit.item or 0]):
        _change(year, edit, due)
    next_review = problem.state.date.toordinal() + problem.policy.review_days
    state = problem.state.waiting(np.full(len(year.every), float(next_review)))
    rest = Horizon(replace(year.planned, state=state), year.forecast, year.length)
    suppliers = problem.items.supplier
    settled = [
        _as_due({key: line for key, line in due.items() if suppliers[key[0]] == at and line[0]})
        for at in range(len(problem.suppliers))
    ]
    settled[0] = settled[0]._replace(dropped=np.flatnonzero(listed.dropped))
    settled.append(_later_emergencies(year, listed, edits))
    found = Outlook(rest, Steady.of(rest), progress).after(settled, "Working in your changes")
    found = found._replace(held_back=listed.held_back, is_cramped=listed.is_cramped)
    return found._replace(proposed=proposed, unedited=listed, brought_forward=early)


def _later_emergencies(year: Horizon, listed: Listed, edits: list[Edit]) -> Due:
    """Second sources' lines that are not due yet, which the outlook would not find again."""
    items, item = year.problem.items, listed.lines.item
    changed = items.stocked_as[[edit.item for edit in edits if edit.item is not None]]
    asked = [edit.supplier for edit in edits if edit.order_now]
    stays = items.is_other_source[item] & (listed.sent >= year.days.review)
    stays &= ~np.isin(items.stocked_as[item], changed) & ~np.isin(items.supplier[item], asked)
    return _as_due(_lines(listed, stays))


def _lines(listed: Listed, chosen: np.ndarray) -> _Lines:
    columns = (column[chosen].tolist() for column in (*listed.lines, listed.sent))
    return {(item, day): (amount, sent) for item, day, amount, sent in zip(*columns, strict=True)}


def _as_due(lines: _Lines) -> Due:
    rows = np.array([(*key, *line) for key, line in lines.items()]).reshape(-1, 4)
    item, day, sent = rows[:, [0, 1, 3]].T.astype(np.int64)
    return Due(OrderList(item, day, rows[:, 2]), sent)


def _bring_forward(year: Horizon, listed: Listed, supplier: int, due: _Lines) -> date | None:
    """Order a supplier's next delivery today. Gives the day on which it would have been ordered."""
    skipped = [e.item for e in year.problem.buying.edits if e.skip_until and e.item is not None]
    item, day, _ = listed.lines
    own = (year.problem.items.supplier[item] == supplier) & ~np.isin(item, skipped)
    if not own.any():
        return None
    own &= day == day[own].min()
    today, arrives = year.days.soonest(item[own])
    for (each, was), (quantity, _) in _lines(listed, own).items():
        due.pop((each, was), None)
        due[each, min(arrives, was)] = quantity, today
    return year.days.start + timedelta(int(listed.sent[own].min()))


def _change(year: Horizon, edit: Edit, due: _Lines) -> None:
    """A new line joins the first of its supplier's due deliveries that it can make."""
    item, days, suppliers = edit.item, year.days, year.problem.items.supplier
    if item is None or edit.quantity is None:
        return
    if own := sorted(day for each, day in due if each == item):
        named = days.day(edit.delivery) if edit.delivery else 0
        day = min(own, key=lambda day: abs(day - named))
        due[item, day] = edit.quantity, due[item, day][1]
        return
    today, soonest = days.soonest(np.array([item]))
    others = [key for key in due if suppliers[key[0]] == edit.supplier and key[1] >= soonest]
    day = min((day for _, day in others), default=soonest)
    joined = [key for key in others if key[1] == day]
    latest = int(days.order_days(edit.supplier, np.array([day - days.lead[item]]))[0])
    sent = max(min([latest, *(due[key][1] for key in joined)]), today) if joined else today
    if edit.quantity and day < year.length:
        due |= {key: (due[key][0], sent) for key in joined} | {(item, day): (edit.quantity, sent)}
