"""A table's columns, as numbers."""

import re
from collections.abc import Collection, Sequence
from copy import copy
from functools import cached_property, lru_cache

import numpy as np

from xljrp.model.errors import Place
from xljrp.model.units import Flags, Floats
from xljrp.sheets.cells import Block, Cell
from xljrp.sheets.columns import Coded, distinct, each, mapped
from xljrp.sheets.fields import (
    DATA_TABLES,
    ITEMS,
    LARGEST_NUMBER,
    RATES,
    SALES,
    SMALLEST_NUMBER,
    TABLES,
    Field,
)
from xljrp.sheets.fields.field import HIGHEST_TARGET
from xljrp.sheets.fields.rates import END, START
from xljrp.sheets.reading import units
from xljrp.sheets.reading.cell_text import TOTALS, is_blank, item_name, shown, squeezed
from xljrp.sheets.reading.date_columns import WHICH_FIRST, column_days
from xljrp.sheets.reading.durations import longer_end
from xljrp.sheets.reading.findings import Findings, UnusableCellError, broken_name
from xljrp.sheets.reading.header_row import HeaderRow, vocabulary, with_titles
from xljrp.sheets.reading.headers import OURS, is_amount
from xljrp.sheets.reading.item_columns import settle_item_columns
from xljrp.sheets.reading.named_figures import claim_by_name
from xljrp.sheets.reading.numbers import amount, decimal_marks, is_number
from xljrp.sheets.reading.table_layout import Layout, list_columns

_LOWEST_IN_PERCENT = 10  # of a target that has no % sign
_PLAIN_TEXT = r"[0-9.\n-]*"
_OPEN_POINT = r"(?m)^-?[1-9]\d{0,2}\.\d{3}$"
_SURE_POINT = r"(?m)\.\d{1,2}$|\.\d{4}|^0\."


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 20 and squeezed(cell) in TOTALS


class Table:
    """The rows under a header, counted from 0.

    A bad cell reads as NaN, like a blank. Its fault waits for `report`, since it may turn out
    to lie in a row that nothing uses.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout, self.head, self.findings = layout, layout.head, layout.findings
        self.size, self.fields = len(self.head.body), dict(self.head.fields)
        self.positions = {name: claim.position for name, claim in layout.columns.items()}
        self.cells = {name: self.head.cells_at(at) for name, at in self.positions.items()}
        self.skipped: set[int] = set()  # totals and repeated headers
        self.units: dict[str, tuple[str, ...]] = {}  # as written beside each column's numbers
        self.origins: dict[str, list[Place]] = {}  # of cells that were gathered from elsewhere
        self._numbers: dict[str, Floats] = {}
        self._unusable: dict[str, dict[int, str]] = {}
        self._whole = self

    def place(self, name: str, row: int) -> Place:
        if self.origins:
            return (self.origins.get(name) or next(iter(self.origins.values())))[row]
        return self.head.block.place(self.head.first_row + row, self.positions.get(name, 0))

    def header_place(self, name: str) -> Place:
        return self.head.place(self.positions.get(name, 0))

    def title(self, name: str) -> str:
        """A column's own header, for a message."""
        return shown(self.head.titles[self.positions[name]])

    def meant(self, name: str) -> str:
        """A column's header, or the one that the buyer has put in its place."""
        at = self.positions.get(name)
        said = "" if at is None else self.head.said.get(at, name)
        return said if at is None or said != name else self.head.titles[at]

    def read_as(self, name: str, use: str | None, conversion: str = "") -> None:
        if name in self.positions:
            self.findings.read_as(self.head.table, self.header_place(name), use, conversion)

    def add_column(self, field: Field, position: int) -> None:
        self.fields[field.name], self.positions[field.name] = field, position
        self.cells[field.name] = self.head.cells_at(position)

    def part(self, rows: Sequence[int]) -> "Table":
        """A table of these rows, whose cells keep their places."""
        part = copy(self)
        part.size, part.positions = len(rows), dict(self.positions)
        part.cells = {name: [cells[row] for row in rows] for name, cells in self.cells.items()}
        part.origins = {name: [self.place(name, row) for row in rows] for name in self.cells}
        part.units, part._numbers, part._unusable = dict(self.units), {}, {}
        vars(part).pop("_marks", None)
        return part

    def drop(self, name: str) -> None:
        """Leave a column unread."""
        self.read_as(name, None)
        for columns in (self.cells, self.positions, self._numbers, self.layout.columns):
            columns.pop(name, None)

    def texts(self, name: str) -> list[str]:
        if name not in self.cells:
            return [""] * self.size
        return mapped(item_name, self.cells[name])

    def numbers(self, name: str) -> Floats:
        """The column in its header's unit. A date is its ordinal."""
        if name not in self._numbers:
            self._unusable[name] = {}
            field = self.fields[name]
            if name not in self.cells:
                self._numbers[name] = np.full(self.size, np.nan)
            elif isinstance(cells := self.cells[name], Coded):
                self._numbers[name] = self._read_coded(name, field, cells)
            else:
                self._numbers[name] = self._read(name, field)
        return self._numbers[name]

    def _read(self, name: str, field: Field) -> Floats:
        if field.kind == "date":
            return self._read_dates(name, field)
        plain = _plain_numbers(self.cells[name], field)
        return self._read_each(name, field) if plain is None else plain

    def _read_coded(self, name: str, field: Field, cells: Coded[Cell]) -> Floats:
        """Each different cell is read once, as a short table of its own."""
        short = copy(self)
        short.size, short.cells = len(cells.distinct), {**self.cells, name: [*cells.distinct]}
        values, faults = short._read(name, field), self._unusable[name]
        rows = np.flatnonzero(np.isin(cells.codes, list(faults))).tolist() if faults else []
        self._unusable[name] = {row: faults[int(cells.codes[row])] for row in rows}
        return values[cells.codes]

    def values(self, name: str) -> Floats:
        """The column in the unit that its field declares."""
        claim = self.layout.columns.get(name)
        return self.numbers(name) * (self.layout.conversion(claim).factor if claim else 1.0)

    def filled(self, name: str) -> Flags:
        """The rows that hold something in this column, good or bad."""
        if name not in self.cells and name not in self._numbers:
            return np.zeros(self.size, dtype=bool)
        if not is_amount(self.fields[name]) and self.fields[name].kind != "date":
            return each(bool, self.texts(name), bool)
        filled = ~np.isnan(self.numbers(name))
        filled[list(self._unusable[name])] = True
        return filled

    def report(self, name: str, rows: Flags, *, strictly: bool = False) -> None:
        self.numbers(name)
        for row, text in self._unusable[name].items():
            if rows[row] and (strictly or (WHICH_FIRST in text and self.head.table != ITEMS)):
                place = self.header_place(name) if WHICH_FIRST in text else self.place(name, row)
                self.findings.fault(f"{name} {text}", place)
            elif rows[row]:
                self.doubt(name, row, f"{name} {text}", "It counts as blank.")

    def note_rows(self, name: str, rows: Flags, text: str) -> None:
        """One note, at the first of these rows, if there are any. "(# in all)" counts them."""
        if count := np.count_nonzero(rows):
            place = self.place(name, int(rows.argmax()))
            self.findings.note(text.replace("(# in all)", f"({count:,} in all)"), place)

    def refuse_too_many(self, count: int, fix: str) -> bool:
        if count > (most := TABLES[self.head.table].most_rows):
            text = f"{self.head.table} has {count:,} rows, and the limit is {most:,}."
            self.findings.fault(f"{text} {fix}", self.head.place())
        return count > most

    def doubt(self, name: str, row: int, text: str, meanwhile: str) -> None:
        """A bad cell is refused, unless its column is newer than the workbook."""
        claim, place = self.layout.columns.get(name), self.place(name, row)
        if claim and self.layout.is_lenient(claim) and not self._is_impossible(name, row):
            self.findings.doubt(text, place, meanwhile, claim.header.since)
        else:
            self.findings.fault(text, place)

    def _is_impossible(self, name: str, row: int) -> bool:
        """A Fill rate of 100%, in inputs that state no format, is meant for us and is wrong."""
        claim, cell = self.layout.columns[name], self.cells[name][row]
        is_ours = claim.header.rank == OURS and claim.header.since >= 3
        is_bad_number = row in self._unusable.get(name, ()) and is_number(cell)
        return is_ours and is_bad_number and self.findings.version is None

    def accept(self, name: str, rows: Flags) -> None:
        """Clear the faults of cells that have been read in another way."""
        self.numbers(name)
        self._unusable[name] = {r: text for r, text in self._unusable[name].items() if not rows[r]}

    def unit_words(self, name: str) -> tuple[str, ...]:
        """The column's unit, from its header and from beside its numbers."""
        claim = self.layout.columns.get(name)
        return (*(claim.header.unit if claim else ()), *self.units.get(name, ()))

    def weight_unit(self, name: str) -> str:
        return units.named(units.WEIGHTS, self.unit_words(name))

    def space_unit(self, name: str) -> str:
        return units.named(units.SPACES, self.unit_words(name))

    def repeats_header(self, row: int) -> bool:
        header = self.head.block.rows[self.head.index]
        return all(
            self.head.body[row][at : at + 1] == header[at : at + 1]
            for at in self.positions.values()
        )

    def _read_dates(self, name: str, field: Field) -> Floats:
        values, cells = np.full(self.size, np.nan), self.cells[name]
        wordy = (c for c in set(cells) if not (isinstance(c, str) and c[:1].isdigit()))
        blanks = {c for c in wordy if squeezed(item_name(c)) in ("", *field.blank_words)}
        rows = [row for row, cell in enumerate(cells) if cell not in blanks or cell == "#N/A"]
        own, at = [cells[row] for row in rows], self.positions.get(name, 0)
        for row, day in zip(rows, column_days(self.head, at, own, self.findings), strict=True):
            if isinstance(day, UnusableCellError):
                self._unusable[name][row] = str(day)
            else:
                values[row] = day.toordinal()
        return values

    def _read_each(self, name: str, field: Field) -> Floats:
        mark = self._decimal_mark(name)
        in_percent = field.kind == "percent"  # in a column, people write 55 for 55%
        wide = field._replace(most=100 * field.most, kind="number") if in_percent else field
        is_target = field.most == HIGHEST_TARGET
        values, written = np.full(self.size, np.nan), {}

        @lru_cache(maxsize=2**16, typed=True)
        def read(cell: Cell) -> tuple[float | None, str]:
            # A comma-separated file has decimal points, but its commas may mean either.
            by_point = self.head.block.separator == "," and "," not in str(cell)
            own_mark = mark or ("." if by_point else "")
            value, unit = amount(cell, field if "%" in str(cell) else wide, own_mark)
            if is_target and not unit and value is not None and value < _LOWEST_IN_PERCENT:
                amount(cell, field, own_mark)  # 1 is 100%, and is refused as that
            elif is_target and not unit and value is not None:
                return value / 100, ""
            return value, unit

        for row, cell in enumerate(self._longer_ends(name)):
            try:
                value, unit = read(cell)
            except UnusableCellError as error:
                self._unusable[name][row] = str(error)
                continue
            if value is not None:
                values[row] = value
            if unit:
                written[row] = unit
        if in_percent:
            bare = [row for row in range(self.size) if row not in written]
            if (values[bare] >= 1).any():
                values[bare] /= 100
                self.read_as(name, name, "in percent")
        if written:
            self._to_one_unit(name, values, written)
        return values

    def _longer_ends(self, name: str) -> list[Cell]:
        """A lead time of "7-10 days" is safe at 10."""
        cells = self.cells[name]
        if name != "Lead time":
            return cells
        ends = {c: end for c in set(cells) if isinstance(c, str) and (end := longer_end(c))}
        if ends:
            text = f"Where {self.title(name)} gives a range, its longer end was read."
            self.findings.note(text, self.header_place(name))
        return [ends.get(cell, cell) if isinstance(cell, str) else cell for cell in cells]

    def _to_one_unit(self, name: str, values: Floats, written: dict[int, str]) -> None:
        dimension, claim = self.fields[name].dimension, self.layout.columns.get(name)
        if dimension == "days":  # "2 weeks" has been read as 14
            values[list(written)] /= self.layout.conversion(claim).factor if claim else 1
            return
        measured = dimension in ("weight", "space", "load")
        headed = self.weight_unit(name) or self.space_unit(name) if measured else ""
        usual = headed or units.usual(written.values())
        self.units[name] = (usual, *self.units.get(name, ()))
        for row, unit in written.items():
            ratio = units.ratio(unit, usual) if measured or unit == usual else None
            values[row] *= ratio or np.nan
            if not ratio:
                self._unusable[name][row] = (
                    f"is {shown(self.cells[name][row])}, but its column is in {usual}. "
                    "Use one unit throughout."
                )

    def _decimal_mark(self, name: str) -> str:
        everywhere = (*self._marks.values(), *self._whole._marks.values())
        marks = self._marks.get(name) or set().union(*everywhere)
        return next(iter(marks)) if len(marks) == 1 else ""

    @cached_property
    def _marks(self) -> dict[str, set[str]]:
        columns = {n: cells for n, cells in self.cells.items() if is_amount(self.fields[n])}
        if START in columns and END in columns:  # starts and ends are one run of weights
            columns[START] = columns[END] = columns[START] + columns[END]
        return {
            name: decimal_marks(filter(_could_show_a_mark, distinct(c)))
            for name, c in columns.items()
        }


def open_header(name: str, block: Block | None, findings: Findings) -> HeaderRow | None:
    """The header row of a named table; None if it has no cells."""
    if block is None:
        return None
    for note in block.notes:
        findings.note(note)
    if block.broken:
        findings.fault(broken_name(name))
        return None
    if not all(map(is_blank, block.below)) and not any(map(is_total, block.below)):
        findings.note(
            f"The row just below {name} is filled, but lies outside it and was left out. To take "
            "it in, extend the name in Formulas > Name Manager.",
            block.place(len(block.rows)),
        )
    if all(is_blank(cell) for row in block.rows for cell in row):
        return None
    head = HeaderRow(name, block)
    if name != ITEMS and DATA_TABLES[name].lists_items and (titled := with_titles(head)):
        head = HeaderRow(name, titled)
    if vocabulary(name) == ITEMS:
        settle_item_columns(head)
    list_columns(head, findings)
    return head


def open_table(head: HeaderRow, findings: Findings, supplied: Collection[str] = ()) -> Table | None:
    """The table under a header; None if no row looks like one.

    One that lacks a needed column has a fault for that, and is read on for its other faults.
    """
    if head.table not in (RATES, SALES) and not findings.is_of_a_release:
        claim_by_name(head, supplied)
    layout = Layout(head, findings, supplied)
    for position, text in head.remarks.items():
        findings.note_once(f"{shown(head.titles[position])} {text}", head.place(position))
    if not layout.is_complete and len(layout.columns) < 2:
        return None
    positions = [c.position for name, c in layout.columns.items() if is_amount(head.fields[name])]
    for index, row in enumerate(head.block.rows[: head.index]):
        if len(positions) > 1 and all(at < len(row) and is_number(row[at]) for at in positions[:2]):
            text = "This row lies above the header and was left out. Move it below to take it in."
            findings.note(text, head.block.place(index))
    return Table(layout)


def _could_show_a_mark(cell: Cell) -> bool:
    return isinstance(cell, str) and (len(cell) == 3 or not cell.isdigit())


def _plain_numbers(cells: Sequence[Cell], field: Field) -> Floats | None:
    """The fast path: a column of blanks and of valid numbers that can be read only one way."""
    kinds = set(map(type, cells))
    if str in kinds:
        text = "\n".join([cell for cell in cells if isinstance(cell, str)])
        if not re.fullmatch(_PLAIN_TEXT, text):
            return None
        if re.search(_OPEN_POINT, text) and not re.search(_SURE_POINT, text):
            return None
        cells = [None if cell == "" else cell for cell in cells]
    if not kinds <= {int, float, str, type(None)}:
        return None
    try:
        values = np.array(cells, dtype=float) + 0.0
    except (ValueError, OverflowError):
        return None
    sizes = np.abs(values) if field.least == -LARGEST_NUMBER else values
    in_range = (sizes <= field.most) & ((sizes < 1) | (field.kind != "percent"))
    valid = (sizes >= SMALLEST_NUMBER) & in_range
    if not field.above_least:
        valid |= values == 0
    if np.count_nonzero(valid) + cells.count(None) < len(cells):
        return None
    return np.where(values == 0, np.nan, values) if field.zero_is_blank else values
