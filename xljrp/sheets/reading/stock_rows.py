"""How much of a row of stock is free to sell."""

import math
import re
from calendar import monthrange
from collections.abc import Iterable
from datetime import date
from itertools import combinations

import numpy as np

from xljrp.model.errors import some_of
from xljrp.model.units import Flags, Floats
from xljrp.sheets.cells import Cell
from xljrp.sheets.fields import IGNORE, ITEMS, STOCK
from xljrp.sheets.reading import guesses
from xljrp.sheets.reading.cell_text import NO, YES, is_blank, item_name, shown, squeezed, words
from xljrp.sheets.reading.dates import read_month
from xljrp.sheets.reading.findings import Findings
from xljrp.sheets.reading.header_row import HeaderRow, is_a_time
from xljrp.sheets.reading.header_words import (
    could_be_a_place,
    english_words,
    name_and_place,
)
from xljrp.sheets.reading.headers import DOUBTFUL, Header, is_unit, recognise
from xljrp.sheets.reading.item_columns import is_net
from xljrp.sheets.reading.item_lines import alike_columns, without_empty_dates
from xljrp.sheets.reading.numbers import figure, figures
from xljrp.sheets.reading.table import Table

_SPOILT = (
    r"quarant|damage|defect|faulty|broken|scrap|reject|expired|blocked|unsellable|unsaleable|"
    r"recall|sperr|beschadigt|ausschuss|cuarentena|danad|bloque|endommag|rebut|不良|报废|隔离|冻结"
    r"|reklamation"
)
# Odoo books the other side of each move to these.
_NO_PLACE = r"^virtual locations|^partners?\b.*\b(?:customers|vendors)$"
_HELD = r"|\bhold\b|\bheld\b|\bq[aci]\b|quality|inspect|unavailable|not available|\brestricted|"
_HELD += r"allocated|reserved|committed|picked|written off|lost|missing|"
_HELD += "|".join(words("transit incoming inbound unterwegs 在途 入荷予定 입고예정"))
_SPOILT_PLACE, _SPOILT_STATUS = re.compile(f"{_SPOILT}|{_NO_PLACE}"), re.compile(_SPOILT + _HELD)
_COMPARED = 100  # rows
_STOCKS = ("On hand", "Available")
_GONE = frozenset({"out", "sold", "sales", "issued", "usage", "used", "consumed", "dispatched"})
_MOVES = _GONE | {"inward", "received", "purchase"}
_KEEPS = re.compile(r"(?:no|non|not|does not|without|sem|sin|sans|ohne|keine?) \D+$")
_NEGATED = re.compile(r"\b(?:un|not |non ?|no )(?:alloc|reserv|commit|damage|block|hold|expired)")


def places_across(head: HeaderRow, findings: Findings) -> HeaderRow | None:
    """A column of stock for each location, as a row for each."""
    found: dict[str, dict[int, str]] = {}
    sites = guesses.by_words(head, "On hand", "warehouse wh whse store shop branch depot site")
    sites = sites or _named_sites(head)
    for at, title in enumerate(head.titles):
        name, place = name_and_place(title)
        name, place = ("On hand", title) if at in sites and not place else (name, place)
        header = recognise(STOCK, name) if place and at not in head.said else None
        is_stock = header and header.column in _STOCKS and header.rank < DOUBTFUL
        if header and is_stock and not (head.is_empty(at) or is_unit(place) or is_a_time(place)):
            found.setdefault(header.column, {})[at] = place
    name = next((name for name in _STOCKS if len(found.get(name, ())) > 1), "")
    across = {at for places in found.values() for at in places}
    # A total needs no adding up, and what is taken off the whole cannot be shared out.
    others = head.filled(*_STOCKS, "Location", "Allocated", "Unavailable")
    if not name or any(claim.position not in across for claim in others):
        return None
    kept = [at for at in range(len(head.titles)) if at not in across]
    for at in found[name]:
        findings.read_as(STOCK, head.place(at), name)
    places = some_of(map(shown, found[name].values()))
    findings.note(
        f"The columns for {places} were read as locations, and added up.", head.place(min(across))
    )
    return head.as_lines(found[name], ("Location", name, *(head.titles[at] for at in kept)), kept)


def _named_sites(head: HeaderRow) -> list[int]:
    """Leeds stock and York stock. Two counts of one stock would be alike, or one the larger."""
    columns = guesses.figure_columns(head)
    sites = guesses.by_words(head, "On hand", "stock")
    places = [" ".join(columns[at] - {"stock", "qty"}) for at in sites]
    if len(sites) < 2 or any(said & _MOVES for said in columns.values()):
        return []
    if not all(could_be_a_place(place) and not is_a_time(place) for place in places):
        return []
    sizes = [guesses.first_figures(head, at, _COMPARED) for at in sites[:_COMPARED]]
    for one, other in combinations(sizes, 2):
        is_alike = np.isclose(one, other, rtol=0.2)[(one > 0) | (other > 0)]
        if (one <= other).all() or (one >= other).all() or is_alike.mean() > 0.5:
            return []
    return sites


def claim_marks(head: HeaderRow) -> None:
    """A column Quarantined may hold yes and no, for the whole of each row."""
    for position, title in enumerate(head.titles):
        header = recognise(STOCK, title) if title and position not in head.said else None
        if header and header.column == "Unavailable" and header.rank < DOUBTFUL:
            marks = {squeezed(item_name(cell)) for cell in head.sample(position)}
            if marks <= YES | NO:
                head.replace_claim(position, header)


def claim_stock(head: HeaderRow) -> None:
    """An opening stock is today's only in a list that has nothing going in or out."""
    guesses.pass_over_goods_in(head)
    if head.filled(*_STOCKS):
        return
    moves = any(said & _MOVES for said in guesses.figure_columns(head).values())
    found = guesses.by_words(head, "On hand", "stock qty balance hand count remaining left")
    if not (found or moves or head.sure(*_STOCKS)):
        found = guesses.by_words(head, "On hand", "opening") or guesses.counts(head, "total")
    found = [at for at in found if not (moves and words(head.titles[at])[-1:] == ["in"])]
    guesses.take(head, "On hand", (_what_is_left(head) if len(found) != 1 else []) or found)


def _what_is_left(head: HeaderRow) -> list[int]:
    """The counts that are another column less what went out."""
    columns = guesses.figure_columns(head)
    gone = [at for at, said in columns.items() if said & _GONE]
    found = guesses.worked_out(
        head, guesses.counts(head), columns, lambda left, had, out: np.isclose(had - out, left)
    )
    return sorted({left for left, had, out in found if had not in gone and out in gone})


def claim_days(head: HeaderRow) -> None:
    """A bare Date is that of a count if most items have the same few, and else of a lot."""
    dated = [at for at, said in guesses.free_columns(head).items() if said in ({"date"}, {"day"})]
    items = head.filled("Item")
    if not (dated and items) or head.filled("Stock date"):
        return
    pairs = {*zip(head.cells_at(items[0].position), head.cells_at(dated[0]), strict=True)}
    names, days = (len({pair[at] for pair in pairs}) for at in (0, 1))
    if len(pairs) > names and 3 * len(pairs) > 2 * names * days:
        head.replace_claim(dated[0], Header("Stock date", DOUBTFUL, since=3))
    elif len(pairs) > names:
        text = "was not read, so an item's rows of all dates add up."
        head.remarks[dated[0]] = f"{text} If only the latest count, have it read as Stock date."


def count_totals_once(head: HeaderRow) -> None:
    """An item's total may stand on the row of each of its lots, beside that lot's own stock."""
    told = [claim.position for name in ("Item", "Stock date") for claim in head.filled(name)[:1]]
    groups: dict[tuple[Cell, ...], list[int]] = {}
    for row, key in enumerate(zip(*map(head.cells_at, told), strict=True)):
        groups.setdefault(key, []).append(row)
    several = [rows for key, rows in groups.items() if rows[1:] and not is_blank(key[0])]
    for at, title, header in head.filled(*_STOCKS, "Allocated") if several else ():
        cells = head.cells_at(at)
        if at in head.said or any(cells[row] != cells[rows[0]] for rows in several for row in rows):
            continue
        held = [rows for rows in several if any(figures([cells[rows[0]]]))]
        repeats = sum(map(len, held)) - len(held)
        others = [*guesses.figure_columns(head), *(c.position for c in head.filled(header.column))]
        parts = (own for own in others if _add_up(head.cells_at(own), cells, groups.values()))
        if held and (part := next(parts, None)) is not None:
            head.replace_claim(at, None)
            head.replace_claim(part, header._replace(unit=()))
            text = f"was read as {header.column}, as each item's rows add up to {shown(title)}."
            head.remarks[part] = text
        elif repeats > 1 and "total" in english_words(title):
            again = {row for rows in held for row in rows[1:]}
            head.put_column(at, title, (0 if row in again else c for row, c in enumerate(cells)))
            head.remarks[at] = "is the same on all of an item's rows, so it counts once."
        elif len(held) > 1:
            head.remarks[at] = (
                "is the same on all of an item's rows, and they were added up. If it is the "
                "item's total, keep one row for each item."
            )


def _add_up(parts: list[Cell], totals: list[Cell], groups: Iterable[list[int]]) -> bool:
    return all(
        math.isclose(sum(figures(parts[row] for row in rows)), figure(totals[rows[0]]))
        for rows in groups
    )


def note_back_orders(head: HeaderRow) -> None:
    """Some programs mean what customers are owed, and others what suppliers owe."""
    for at in guesses.figure_columns(head):
        header = recognise(ITEMS, head.titles[at])
        if header and header.column == "Committed" and any(figures(head.sample(at))):
            head.remarks[at] = "was not read. If customers are owed it, have it read as Allocated."


def expiry_days(table: Table, rows: Flags) -> Floats:
    """A label that gives only a month means its last day."""
    without_empty_dates(table, "Expiry")
    days = table.numbers("Expiry")
    for row in np.flatnonzero(table.filled("Expiry") & np.isnan(days)).tolist():
        if (month := read_month(table.cells["Expiry"][row])) and month[0]:
            days[row] = date(*month, monthrange(*month)[1]).toordinal()
    texts = table.texts("Expiry")
    said = {text: " ".join(words(text[:40])) for text in set(texts)}
    keeps = [bool(_KEEPS.match(said[text])) for text in texts]
    table.accept("Expiry", ~np.isnan(days) | keeps)
    table.report("Expiry", rows, strictly=True)
    return days


def free_amounts(table: Table, rows: Flags) -> tuple[Floats, Floats]:
    """What is free of each row, which may be below 0; and what of it customers were promised."""
    for name in ("On hand", "Allocated", "Available"):
        table.report(name, rows, strictly=True)
    on_hand, available = table.numbers("On hand"), table.numbers("Available")
    allocated = np.abs(np.nan_to_num(table.numbers("Allocated")))  # some write it as going out
    usable = on_hand - np.minimum(_unavailable(table, rows, on_hand), np.maximum(on_hand, 0))
    # Some programs count what is on order as available, so the lower figure holds.
    free = np.nan_to_num(np.fmin(usable - allocated, available))
    return free, allocated


def unsellable_rows(table: Table, rows: Flags) -> Flags:
    """Those whose status or location says so."""
    found = np.zeros(table.size, dtype=bool)
    for name, pattern in (("Status", _SPOILT_STATUS), ("Location", _SPOILT_PLACE)):
        for column in alike_columns(table, name):
            texts = table.texts(column)
            said = {text: " ".join(words(text[:100])) for text in dict.fromkeys(texts)}
            bad = {t for t, s in said.items() if pattern.search(s) and not _NEGATED.search(s)}
            own = rows & [text in bad for text in texts]
            if own.any():
                named = dict.fromkeys(shown(texts[row]) for row in np.flatnonzero(own).tolist())
                table.findings.note(
                    f"Stock under {some_of(named)} does not count ({rows_text(own)}). "
                    f"If it can be sold, have this column read as {IGNORE}.",
                    table.place(column, int(own.argmax())),
                )
            found |= own
    return found


def _unavailable(table: Table, rows: Flags, on_hand: Floats) -> Floats:
    columns, total = alike_columns(table, "Unavailable"), np.zeros(table.size)
    # Shopify's Unavailable is the sum of its Damaged, Quality control and others.
    parts = [c for c in columns if squeezed(table.title(c)).startswith("unavail")][:1] or columns
    title = table.title("On hand") if "On hand" in table.cells else ""
    # Beside a closing balance, Damaged is what went out in the period.
    if not title or is_net(title) or {"closing", "ending"}.intersection(words(title)):
        parts = []
    for column in columns:
        if column not in parts:
            table.drop(column)
            continue
        marks = [*map(squeezed, table.texts(column))]
        # A yes in place of a count is for the whole row.
        is_mark = np.array([mark in YES | NO and not mark.isdigit() for mark in marks], dtype=bool)
        table.accept(column, is_mark)
        table.report(column, rows, strictly=True)
        whole = is_mark & [mark in YES for mark in marks]
        total += np.nan_to_num(np.where(whole, on_hand, table.numbers(column)))
        table.read_as(column, "Unavailable")
    return total


def rows_text(rows: Flags) -> str:
    """A bare count would be taken for units of stock."""
    count = int(np.count_nonzero(rows))
    return f"{count:,} row{'s' * (count != 1)}"
