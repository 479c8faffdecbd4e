"""The buyer's changes and sent lines, and what they mean for this week's orders."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from xljrp.model.buying import BookedLine, Buyer, Buying, Edit, SentLine, is_same_review
from xljrp.model.errors import Fault, some_of
from xljrp.model.following import STILL_OPEN, followed, is_awaited
from xljrp.model.problem import Problem
from xljrp.model.state import LATEST_DAYS, OpenLines, State
from xljrp.model.units import Floats
from xljrp.model.wording import amount_text, day_text, late_text
from xljrp.sheets.cells import Blocks
from xljrp.sheets.reading.buying.changes import Changes
from xljrp.sheets.reading.buying.record import Record
from xljrp.sheets.reading.cell_text import plain_name
from xljrp.sheets.reading.items import ItemList
from xljrp.sheets.reading.open_orders import OpenOrders
from xljrp.sheets.reading.settings import Settings

_OF_THE_BUYER = (
    "JRP_CompanyName", "JRP_CompanyAddress", "JRP_DeliveryAddress", "JRP_Contact",
    "JRP_FirstOrderNumber", "JRP_OrderFolder", "JRP_Currency",
)  # fmt: skip


class Registers:
    """Read before the catalogue is settled, which must have every item that they name."""

    def __init__(self, blocks: Blocks, listed: ItemList) -> None:
        self._listed, self._record = listed, Record(blocks, listed)
        self._changes = Changes(blocks, listed, self._record.undone)
        listed.keep(np.array(self._record.item_rows + self._changes.item_rows, dtype=np.int64))

    def applied(self, problem: Problem, ordered: OpenOrders | None, settings: Settings) -> Problem:
        positions = {row: at for at, row in enumerate(self._listed.catalogue_rows.tolist())}
        booked: Callable[[], Sequence[BookedLine]] = partial(_on_order, problem.state)
        if ordered:
            booked = partial(ordered.booked, positions)
        lines = self._record.lines(positions)
        sent = followed(problem, lines, booked()) if lines else ()
        edits, entries, warnings = self._changes.settled(problem, positions)
        if not problem.state.counted and edits:
            warnings.append("Your changes were not used, as no On hand is given.")
        buying = Buying(
            Buyer(*(settings[name] for name in _OF_THE_BUYER)),
            tuple(edits),
            sent,
            booked,
            (*entries, *self._record.entries(sent)),
            tuple(warnings),
        )
        state = self._with_awaited(problem, [*filter(is_awaited, sent)])
        state = replace(state, details=state.details._replace(prices=_prices(problem, sent)))
        if problem.state.counted and (waits := _waits(problem, sent, edits)).any():
            state = state.waiting(waits)
        self._note(sent)
        return replace(problem, state=state, buying=buying)

    def _with_awaited(self, problem: Problem, lines: Sequence[SentLine]) -> State:
        """They count as the lines of the table of open orders do, late ones included."""
        state = problem.state
        lost = [line for line in lines if (state.date - line.due).days > LATEST_DAYS]
        live = [line for line in lines if line not in lost and line.rest > 0]
        mend = "On the Sent sheet, tick each as received or cancelled, or give it a new Due."
        late = [line for line in live if line.due < state.date]
        warnings = (
            *self._warned(problem, late, f"Sent, late, and still counted on: {{}}. {mend}"),
            *self._warned(
                problem,
                lost,
                f"Sent, over {LATEST_DAYS} days late, and not counted on: {{}}. {mend}",
            ),
        )
        named = {(line.item or 0, float(line.due.toordinal())): line.reference for line in lines}
        details = state.details._replace(references={**state.details.references, **named})
        if lost:
            details = details._replace(overdue=_with(details.overdue, lost))
        joined = _with(state.open_lines, live) if live else state.open_lines
        return replace(state, open_lines=joined, late=state.late + warnings, details=details)

    def _warned(self, problem: Problem, lines: Sequence[SentLine], text: str) -> Iterator[str]:
        items = problem.catalogue.items
        values = [line.rest * items.unit_cost[line.item or 0] for line in lines]
        named = [
            f"{line.name} {items.descriptions[line.item or 0]}".strip()
            + f" ({amount_text(line.rest)} on {line.reference}, "
            + f"due {day_text(line.due)})"
            for line in lines
        ]
        if lines:
            place = self._record.rows.place(lines[0].row, "Tick")
            yield str(Fault(text.format(late_text(zip(values, named, strict=True))), place))

    def _note(self, sent: Sequence[SentLine]) -> None:
        findings, rows = self._listed.table.findings, self._record.rows
        is_open = [line for line in sent if not line.closed]
        if renamed := [line for line in is_open if line.booked_as not in ("", line.reference)]:
            pairs = dict.fromkeys(f"{line.reference} as {line.booked_as}" for line in renamed)
            findings.note(
                f"Sent orders are among the open ones, and count once: {some_of(pairs, 10)}.",
                rows.place(renamed[0].row, "Status"),
            )
        if stale := [line for line in sent if line.status.endswith(STILL_OPEN)]:
            pairs = dict.fromkeys(f"{line.name} on {line.booked_as}" for line in stale)
            findings.note(
                f"You have ticked these, but your open orders still have them, so they count as on "
                f"order: {some_of(pairs, 10)}. Close them in your own system too.",
                rows.place(stale[0].row, "Status"),
            )
        if gone := [line for line in is_open if line.item is None]:
            names = some_of(line.name for line in gone)
            text = f"Sent lines were not counted, as the item list no longer has {names}."
            findings.note(text, rows.place(gone[0].row, "Item"))


def _prices(problem: Problem, sent: Sequence[SentLine]) -> dict[int, dict[float, float]]:
    """What a unit was ordered at, in our currency."""
    rates = {each.name: each.exchange_rate for each in problem.catalogue.suppliers}
    found: dict[int, dict[float, float]] = {}
    for line in (each for each in sent if each.stands and not each.closed and each.value):
        if line.item is not None and line.quantity and line.supplier in rates:
            price = line.value / line.quantity * rates[line.supplier]
            found.setdefault(line.item, {})[line.due.toordinal()] = price
    return found


def _with(others: OpenLines | None, lines: Sequence[SentLine]) -> OpenLines:
    own = OpenLines(
        np.array([line.item for line in lines], dtype=np.int64),
        np.array([line.rest for line in lines]),
        np.array([line.due.toordinal() for line in lines], dtype=float),
    )
    if others is None:
        return own
    return OpenLines._make(np.append(*pair) for pair in zip(others, own, strict=True))


def _on_order(state: State) -> list[BookedLine]:
    """The item list's own On order."""
    item, quantity, due = (column.tolist() for column in state.open_lines[:3])
    return [
        BookedLine(at, f"On order ({amount_text(left)})", np.nan, left, day, np.nan, is_total=True)
        for at, left, day in zip(item, quantity, due, strict=True)
    ]


def _waits(problem: Problem, sent: Sequence[SentLine], edits: Sequence[Edit]) -> Floats:
    """The ordinal of each item's first order, or 0: after a skip, or after its supplier's order."""
    catalogue, today, days = problem.catalogue, problem.state.date, problem.policy.review_days
    review = today.toordinal() + days
    waits, of_suppliers = np.zeros(len(catalogue.items)), np.zeros(len(catalogue.suppliers))
    named = {plain_name(each.name): at for at, each in enumerate(catalogue.suppliers)}
    for line in sent:
        until = line.reviewed.toordinal() + days
        at = named.get(plain_name(line.supplier))
        if line.stands and until > today.toordinal() and at is not None:
            until = review if is_same_review(line.reviewed, today, days) else until
            of_suppliers[at] = max(of_suppliers[at], until)
    for edit in edits:
        if edit.skip_until or edit.order_now is False:
            until = max((edit.skip_until or today).toordinal(), review)
            held, at = (of_suppliers, edit.supplier) if edit.item is None else (waits, edit.item)
            held[at] = max(held[at], until)
    return np.maximum(waits, of_suppliers[catalogue.items.supplier])
