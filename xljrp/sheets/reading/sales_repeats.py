"""Lines that a history has twice, because two exports overlap."""

import numpy as np

from xljrp.model.units import Flags, Floats, Integers
from xljrp.sheets.reading.header_words import header_words
from xljrp.sheets.reading.table import Table

# One line of a document may be split by these, and its parts are no repeats.
_SPLIT_BY = frozenset({
    "lot", "batch", "serial", "charge", "bin", "location", "warehouse", "store", "branch", "plant",
    "site", "company", "type", "size", "colour", "color", "variant",
})  # fmt: skip
_THESE = "This line and others like it (# in all)"
_LONG_RUN = 6


def repeated_lines(table: Table, items: Integers, times: Floats, amounts: Floats) -> Flags:
    """Two sales may well be alike, so a line is dropped only if its document shows that it is one.

    `items` is -1 where a row is no line.
    """
    rows, repeated = np.flatnonzero((items >= 0) & (amounts != 0)), np.zeros(table.size, dtype=bool)
    steps = np.diff(times[rows])
    numbered = _is_numbered(table)
    if not numbered and ((steps >= 0).all() or (steps <= 0).all()):
        return repeated
    stretch = np.zeros(table.size, dtype=np.intp)  # of rows with one date
    stretch[rows[1:]] = np.cumsum(steps != 0)
    rows = rows[np.lexsort((amounts[rows], times[rows], items[rows]))]
    alike = np.logical_and.reduce([np.diff(each[rows]) == 0 for each in (items, times, amounts)])
    if not numbered:
        alike &= np.diff(stretch[rows]) != 0
    suspects = np.union1d(rows[1:][alike], rows[:-1][alike]).tolist()
    columns = [table.head.cells_at(at) for at in _telling(table, numbered)] if suspects else []
    firsts: dict[tuple[object, ...], int] = {}
    for row in suspects:
        key = (items[row], times[row], amounts[row], *(cells[row] for cells in columns))
        first = firsts.setdefault(key, row)
        repeated[row] = first != row if numbered else stretch[first] != stretch[row]
    names = [name for name in ("Document", "Line number") if name in table.cells]
    if numbered or "Document" in names:
        for name in names if numbered else ["Document"]:
            repeated &= table.filled(name) if repeated.any() else False
        text = f"are there twice under the same {table.title(names[0])}, and count once."
        table.note_rows("Item", repeated, f"{_THESE} {text}")
        return repeated
    if np.convolve(repeated, np.ones(_LONG_RUN)).max() == _LONG_RUN:
        text = f"{_THESE} are the same as earlier ones, and were counted."
        table.note_rows("Item", repeated, f"{text} If two exports overlap, delete them.")
    return np.zeros_like(repeated)


def _is_numbered(table: Table) -> bool:
    """A line has a number within its document, or one of its own."""
    if "Line number" not in table.cells:
        return False
    said = header_words(table.title("Line number"))
    return "Document" in table.cells or not {"id", "entry"}.isdisjoint(said)


def _telling(table: Table, numbered: bool) -> list[int]:
    """The columns in which a repeat agrees. A later export may have another status."""
    own = [table.positions.get(name) for name in ("Document", "Line number", "Line type")]
    return [
        at
        for at, title in enumerate(table.head.titles)
        if not numbered or at in own or _SPLIT_BY.intersection(header_words(title))
    ]
