"""What is outstanding on each open order, in its item's own unit."""

import re
from collections import defaultdict
from functools import partial

import numpy as np

from xljrp.model.errors import some_of
from xljrp.model.units import Flags, Floats, Integers
from xljrp.sheets.reading.cell_text import is_blank, shown
from xljrp.sheets.reading.items import ItemList
from xljrp.sheets.reading.line_units import (
    EACH,
    KINDS,
    headed_unit,
    own_units,
    purchase_units,
    unit_named,
    unit_size,
)
from xljrp.sheets.reading.table import Table

_COUNTED = ("Quantity", "Received", "Cancelled", "Outstanding")
_WITH_A_WORD = re.compile(r"(.*\d) ?([^\W\d]+)\.?")
_NOTES = {
    "packs": "Open orders in {} were turned into units by each item's Pack size ({} in all).",
    "no size": "Open orders in {} have no Pack size, so each was taken for one unit ({} in all). "
    "Fill in the item's Pack size, or give the quantity in units.",
    "other": "Open orders in {} were not converted ({} in all). See that their items' demand is "
    "counted in the same way.",
}


class Amounts:
    """The table's figures. A line's Outstanding wins over its Quantity less what has come."""

    def __init__(self, table: Table) -> None:
        self._table, self._headed = table, partial(headed_unit, table)
        self._beside = {name: self._take_units_off(name) for name in _COUNTED}
        ordered, received, cancelled, stated = (table.numbers(name) for name in _COUNTED)
        self._is_stated = table.filled("Outstanding")
        if "Outstanding" in table.cells:  # a dash is an accountant's 0
            dashes = ~self._is_stated & [not is_blank(c) for c in table.cells["Outstanding"]]
            stated[dashes] = 0
            self._is_stated = self._is_stated | dashes
        self.given = table.filled("Quantity") | self._is_stated
        self.show_receipts = self._is_stated | table.filled("Received").any()
        done = np.nan_to_num(received) + np.nan_to_num(cancelled)
        is_plain = not any(map(self._headed, _COUNTED))
        is_plain &= not any(map(any, self._beside.values()))
        # Lines that are plainly over need no note, whatever their item or their status.
        self.are_nil = np.where(self._is_stated, stated <= 0, is_plain & (done == ordered))

    def outstanding(self, live: Flags, items: Integers, listed: ItemList) -> Floats:
        """In units, and never below 0. `items` has each line's row in the item list."""
        table, stated = self._table, self._is_stated
        for name in _COUNTED:
            table.report(name, live & (stated if name == "Outstanding" else ~stated))
        for name in ("Pack size", "Unit size", "Base quantity"):
            table.report(name, live)
        self._guesses: dict[str, dict[int, str]] = defaultdict(dict)
        too_many = np.zeros_like(live)
        if self._headed("Outstanding") in ("", self._headed("Quantity")):
            typed, come = table.numbers("Quantity"), np.nan_to_num(table.numbers("Received"))
            come *= self._headed("Received") == self._headed("Quantity")
            too_many = live & (table.numbers("Outstanding") > 1.001 * typed - come) & (typed > 0)
            too_many &= [*map(str.__eq__, self._beside["Outstanding"], self._beside["Quantity"])]
        taken = stated & ~too_many
        ordered, received, cancelled, left = (
            self._in_units(name, live & (taken == (name == "Outstanding")), items, listed)
            for name in _COUNTED
        )
        worked_out = ordered - np.nan_to_num(received) - np.nan_to_num(cancelled)
        self._note(
            "Outstanding",
            too_many,
            "is more than can still come, as if it were money, so Quantity less Received was "
            "counted",
        )
        self._note(
            "Received",
            live & ~taken & (received > 2 * ordered) & (ordered > 0),
            "is over twice the line's Quantity, so nothing is counted as still to come. See that "
            "the two are in the same unit",
        )
        self._note("Quantity", live & ~stated & (ordered < 0), "is negative, so it was left out")
        if stated.any() and not table.filled("Received").any():
            self._note("Outstanding", live & ~stated, "is blank, so all of Quantity was counted")
        for kind, guessed in self._guesses.items():
            names = some_of(dict.fromkeys(map(shown, guessed.values())))
            text = _NOTES[kind].format(names, f"{len(guessed):,}")
            table.findings.note(text, table.place("Item", min(guessed)))
        # Rounded, so that 0.3 less 0.1 and 0.2 is not left open.
        return np.fmax(np.where(taken, left, worked_out).round(9), 0)

    def ordered(self, rows: Flags, items: Integers, listed: ItemList) -> Floats:
        """Each line's whole Quantity, in units. It is asked for after `outstanding`."""
        return self._in_units("Quantity", rows, items, listed)

    def _take_units_off(self, name: str) -> list[str]:
        """The word in each cell such as "5 cases", which is left with its number."""
        cells, beside = self._table.cells.get(name, []), [""] * self._table.size
        for row, cell in enumerate(cells):
            parts = _WITH_A_WORD.fullmatch(cell.strip()[:40]) if isinstance(cell, str) else None
            if parts and parts[2].casefold() in KINDS:
                cells[row], beside[row] = parts[1], parts[2]
        return beside

    def _in_units(self, name: str, live: Flags, items: Integers, listed: ItemList) -> Floats:
        """A column with no unit of its own is counted as Quantity is."""
        table, values = self._table, self._table.numbers(name).copy()
        if name not in table.cells:
            return values
        own, usual = self._headed(name), self._headed("Quantity")
        lines = zip(self._beside["Quantity"], table.texts("Unit"), strict=True)
        of_quantity = [beside or usual or unit for beside, unit in lines]
        named = [a or own or b for a, b in zip(self._beside[name], of_quantity, strict=True)]
        with np.errstate(divide="ignore", invalid="ignore"):
            ratios = table.numbers("Base quantity") / table.numbers("Quantity")
        sizes = np.where(np.isfinite(ratios) & (ratios > 0), ratios, table.numbers("Unit size"))
        is_sized = (sizes > 0) & (own != EACH)
        is_sized &= [
            a == b or unit_named(a) == unit_named(b)
            for a, b in zip(named, of_quantity, strict=True)
        ]
        factors = np.where(is_sized, sizes, 1.0)
        counted_in = own_units(listed.table)
        bought = purchase_units(listed.table) if any(named) else []
        packs = table.numbers("Pack size")
        for row in np.flatnonzero(live & ~is_sized & (np.nan_to_num(values) != 0)).tolist():
            if named[row]:
                item = items[row]
                factors[row], guess = unit_size(
                    named[row],
                    counted_in[item],
                    packs[row],
                    listed.values("Pack size")[item],
                    bought[item],
                )
                if guess:
                    self._guesses[guess][row] = named[row]
        if (factors[live] != 1).any():
            table.read_as(name, name, "to the item's unit")
        return values * factors

    def _note(self, name: str, rows: Flags, text: str) -> None:
        self._table.note_rows(name, rows, f"{name} {text} (# in all).")
