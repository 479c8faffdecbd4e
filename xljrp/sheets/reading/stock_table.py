"""The table of stock, as what is free of each item and when it expires."""

import re
from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np

from xljrp.model.errors import some_of
from xljrp.model.expiry import Lots, unsold
from xljrp.model.problem import Problem
from xljrp.model.state import State
from xljrp.model.units import Flags, Floats, Integers
from xljrp.model.wording import day_text
from xljrp.sheets.cells import Block
from xljrp.sheets.fields import ITEMS, STOCK
from xljrp.sheets.reading.cell_text import is_blank, plain_name, shown, words
from xljrp.sheets.reading.codes import ItemCodes, none_match
from xljrp.sheets.reading.findings import Findings
from xljrp.sheets.reading.headers import recognise
from xljrp.sheets.reading.item_lines import (
    alike_columns,
    is_total_or_header,
    line_names,
    lines_header,
    note_strangers,
    of_supplier,
)
from xljrp.sheets.reading.line_units import headed_unit, own_units, purchase_units, unit_size
from xljrp.sheets.reading.settings import Settings
from xljrp.sheets.reading.stock_rows import (
    claim_days,
    claim_marks,
    claim_stock,
    count_totals_once,
    expiry_days,
    free_amounts,
    note_back_orders,
    places_across,
    rows_text,
    unsellable_rows,
)
from xljrp.sheets.reading.table import Table, is_total, open_header, open_table
from xljrp.sheets.reading.table_layout import Layout

LEFT_OUT = "JRP_LocationsLeftOut"


def read_stock(
    block: Block | None, items: Table, codes: ItemCodes, settings: Settings, *, call_off: bool
) -> "Stock | None":
    """None unless the table has rows."""
    findings = items.findings
    head = lines_header(STOCK, block, codes, findings, places_across)
    if head is None:
        return None
    claim_marks(head)
    claim_stock(head)
    claim_days(head)
    count_totals_once(head)
    note_back_orders(head)
    table = open_table(head, findings)
    if table is None or not table.layout.is_complete:
        return None
    if call_off:
        text = f"The call-off model cannot use {STOCK}, so it was not read."
        findings.note(text, table.head.place())
        return None
    stock = Stock(table, items, codes, settings)
    return stock if stock.has_rows else None


def stated_day(block: Block) -> date | None:
    """The day that an export says its stock is of."""
    if head := open_header(STOCK, block, Findings()):
        claim_days(head)
    return _latest(Table(Layout(head, Findings())).numbers("Stock date")) if head else None


def _latest(days: Floats) -> date | None:
    return None if np.isnan(days).all() else date.fromordinal(int(np.nanmax(days)))


class Stock:
    """`free` and `has_row` have an entry for each row of the item list."""

    def __init__(self, table: Table, items: Table, codes: ItemCodes, settings: Settings) -> None:
        self._table, self._items, self._settings = table, items, settings
        self._findings = table.findings
        given = table.filled("On hand") | table.filled("Available")
        self._names = _names(table, given)
        find = cache(codes.find)
        found = [find(name) for name in self._names]
        known = np.array([*map(bool, found)], dtype=bool)
        is_row = (given | known) & ~_totals(table, given & ~known)
        self.has_rows = bool((is_row & given).any())
        self._account_for(is_row, known)
        is_row &= known
        self._note_blanks(is_row & ~given)
        if counted_on := self._latest_day(is_row):
            is_row &= ~(table.numbers("Stock date") < counted_on.toordinal())
        rows, item, share = self._shared_out(found, is_row)
        self.has_row = np.isin(np.arange(items.size), item)
        counts = is_row & ~self._left_out(is_row)
        expiry = expiry_days(table, counts)
        expired = counts & (expiry < settings.stock_date.toordinal())
        free, owed = free_amounts(table, counts)
        self._note_expired(expired & (free > 0))
        free = np.where(expired | unsellable_rows(table, counts), -owed, free) * counts
        amounts = free[rows] * share * self._sizes(rows, item)
        self.free: Floats = np.bincount(item, amounts, items.size).astype(float).round(9)
        dated = (amounts > 0) & ~np.isnan(expiry[rows])
        self._lots = Lots(item[dated], amounts[dated], expiry[rows[dated]])
        self._owed = np.bincount(item, np.maximum(-amounts, 0), items.size).astype(float)

    def state(self, problem: Problem, catalogue_rows: Integers) -> State:
        """The problem's state, without what will expire before it can sell."""
        if not len(self._lots.item):
            return problem.state
        positions = np.full(self._items.size, -1)
        positions[catalogue_rows] = np.arange(len(catalogue_rows))
        lots = self._lots._replace(item=positions[self._lots.item])
        lots = Lots._make(column[lots.item >= 0] for column in lots)
        lost = unsold(problem.catalogue, lots, self._owed[catalogue_rows])
        if lost.any():
            items = problem.catalogue.items
            dearest = np.lexsort((-lost, -lost * items.unit_cost))[: np.count_nonzero(lost)]
            named = (items.described(item, f"{lost[item]:,.6g}") for item in dearest.tolist())
            self._findings.note(
                f"Some stock will expire before it can sell, and does not count: {some_of(named)}.",
                self._table.header_place("Expiry"),
            )
        details = problem.state.details._replace(expiring=lost)
        return replace(problem.state, on_hand=problem.state.on_hand - lost, details=details)

    def _account_for(self, is_row: Flags, known: Flags) -> None:
        table = self._table
        table.refuse_too_many(int(is_row.sum()), "Leave out empty ones.")
        if self.has_rows and not (is_row & known).any():  # or all would be bought anew
            theirs = (self._names[row] or "a blank" for row in np.flatnonzero(is_row).tolist())
            stock = f"the stock ({some_of(dict.fromkeys(theirs), 3)})"
            self._findings.fault(
                none_match(stock, self._items.texts("Item")),
                table.place("Item", int(is_row.argmax())),
            )
        else:
            note_strangers(table, "Rows of stock", self._names, is_row & ~known)

    def _note_blanks(self, rows: Flags) -> None:
        """An item alone in its row may be a heading over the rows that follow."""
        table, own = self._table, [*self._table.texts("Item"), "end"]
        blank = [row for row in np.flatnonzero(rows).tolist() if own[row + 1] or not own[row]]
        if blank:
            self._findings.note(
                f"Rows with no figure for their stock count as 0 ({len(blank):,} in all): "
                f"{some_of(dict.fromkeys(self._names[row] for row in blank))}.",
                table.place("On hand" if "On hand" in table.cells else "Available", blank[0]),
            )

    def _latest_day(self, is_row: Flags) -> date | None:
        table = self._table
        table.report("Stock date", is_row, strictly=True)
        days = table.numbers("Stock date")[is_row]
        if (latest := _latest(days)) is None:
            return None
        place = table.header_place("Stock date")
        if older := np.count_nonzero(days < latest.toordinal()):
            text = (
                f"Only the stock of {day_text(latest)} counts, and no older row ({older:,} in all)."
            )
            self._findings.note(text, place)
        if latest != self._settings.stock_date:
            self._findings.note(
                f"This stock is of {day_text(latest)}, but the orders start from "
                f"{day_text(self._settings.stock_date)}. See the Stock date on Inputs.",
                place,
            )
        return latest

    def _shared_out(
        self, found: list[list[int]], is_row: Flags
    ) -> tuple[Integers, Integers, Floats]:
        """Each row with its item and its share, as a code under two suppliers is split."""
        suppliers, theirs = self._table.texts("Supplier"), self._items.texts("Supplier")
        rows, split = np.flatnonzero(is_row), []
        own = [found[row] for row in rows.tolist()]
        for at, row in enumerate(rows.tolist()):
            if len(own[at]) > 1:
                own[at] = (suppliers[row] and of_supplier(suppliers[row], own[at], theirs)) or own[
                    at
                ]
                split += [row] * (len(own[at]) > 1)
        if split:
            self._findings.note(
                f"The stock of {some_of(dict.fromkeys(self._names[row] for row in split))} was "
                f"split evenly between their rows in {ITEMS}.",
                self._table.place("Item", split[0]),
            )
        ways = np.array([*map(len, own)], dtype=np.int64)
        item = np.array([item for each in own for item in each], dtype=np.int64)
        return np.repeat(rows, ways), item, 1 / np.repeat(ways, ways)

    def _left_out(self, is_row: Flags) -> Flags:
        """A location that is named takes in those within it: Shop has Shop/Window."""
        table, typed = self._table, self._settings[LEFT_OUT]
        columns = [table.texts(name) for name in alike_columns(table, "Location")]
        places = {text: plain_name(text) for texts in columns for text in texts if text}
        is_one = plain_name(typed) in places.values()  # a name may have a comma
        chosen: set[str] = set()
        for name in filter(None, map(str.strip, [typed] if is_one else re.split("[,;]", typed))):
            within = re.compile(rf"(?:.*[/:])?{re.escape(plain_name(name))}(?:[/:].*)?")
            if not (own := {text for text, plain in places.items() if within.fullmatch(plain)}):
                known = f" Its locations are {some_of(map(shown, places), 10)}." * bool(places)
                text = f"has {shown(name)}, but no row of {STOCK} is there.{known}"
                with table.findings.about(STOCK):
                    self._settings.note(LEFT_OUT, text)
            chosen |= own
        left_out = np.zeros(table.size, dtype=bool)
        for texts in columns:
            left_out |= [text in chosen for text in texts]
        return left_out & is_row

    def _note_expired(self, rows: Flags) -> None:
        if rows.any():
            names = dict.fromkeys(self._names[row] for row in np.flatnonzero(rows).tolist())
            self._findings.note(
                f"Stock that has expired does not count ({rows_text(rows)}): {some_of(names)}.",
                self._table.place("Expiry", int(rows.argmax())),
            )

    def _sizes(self, rows: Integers, item: Integers) -> Floats:
        """How many of its item's units make one of each row's."""
        table, items = self._table, self._items
        name = "On hand" if "On hand" in table.cells else "Available"
        headed, units, own = headed_unit(table, name), table.texts("Unit"), own_units(items)
        packs, sizes, unsure = np.nan_to_num(items.values("Pack size")), np.ones(len(rows)), {}
        bought = purchase_units(items)
        for at, (row, each) in enumerate(zip(rows.tolist(), item.tolist(), strict=True)):
            # Stock is kept in the item's own unit, whatever that is called.
            if unit := headed or (own[each] and units[row]):
                sizes[at], guess = unit_size(unit, own[each], 0.0, packs[each], bought[each])
                if guess and guess != "packs":
                    unsure[row] = unit
        if (sizes != 1).any():
            table.read_as(name, name, "to the item's unit")
        if unsure:
            self._findings.note(
                f"Stock in {some_of(dict.fromkeys(map(shown, unsure.values())))} was not converted "
                f"({len(unsure):,} in all). See that its items' demand is counted in the same way.",
                table.place(name, min(unsure)),
            )
        return sizes


def _names(table: Table, given: Flags) -> list[str]:
    """A pivot table names an item once, beside the first of its locations."""
    given = given | [*map(bool, table.texts("On hand"))]  # "not stocked" is no heading
    names, places, above = line_names(table, given), table.texts("Location"), ""
    # An item with no code is not the one above it. Its name or its title shows that.
    read = ((at, recognise(STOCK, title)) for at, title in enumerate(table.head.titles))
    naming = [table.head.cells_at(at) for at, h in read if h and h.column == "Item"]
    for row, (name, place) in enumerate(zip(names, places, strict=True)):
        if place and not name and all(is_blank(cells[row]) for cells in naming):
            names[row] = above
        above = names[row] if place and words(names[row])[-1:] != ["total"] else ""
    return names


def _totals(table: Table, suspects: Flags) -> Flags:
    totals = np.array([*map(is_total, table.texts("Location"))], dtype=bool)
    names = table.texts("Item")
    for row in np.flatnonzero(suspects).tolist():
        totals[row] |= is_total_or_header(table, row) or words(names[row])[-1:] == ["total"]
    return totals
