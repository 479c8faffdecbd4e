"""What an export leaves out of a cell because it stands above or beside it."""

from itertools import pairwise

import numpy as np

from xljrp.sheets.cells import Cell
from xljrp.sheets.columns import distinct
from xljrp.sheets.reading.cell_text import filled_down, is_blank, shown
from xljrp.sheets.reading.header_words import header_words, names_a_cost
from xljrp.sheets.reading.headers import CHOSEN, DOUBTFUL, LOOSE, SUMS
from xljrp.sheets.reading.item_columns import times_a_year
from xljrp.sheets.reading.table import Table

_OTHER_COST, _RECEIVED = "Other cost", "Received"


def is_pivot(table: Table) -> bool:
    return any(SUMS.intersection(header_words(t)[:1]) - {"total"} for t in table.head.titles)


def fill_suppliers(table: Table) -> None:
    """A pivot table names each supplier once."""
    if "Supplier" in table.cells and is_pivot(table):
        names = zip(filled_down(table.texts("Supplier")), table.texts("Item"), strict=True)
        cells = zip(names, table.cells["Supplier"], strict=True)
        table.cells["Supplier"] = [name if item else cell for (name, item), cell in cells]


def for_each_line(table: Table, position: int) -> list[Cell]:
    """A column in full, where a shop's export fills it only on the first line of each order."""
    cells = table.head.cells_at(position)
    if not {None, ""}.intersection(distinct(cells)):
        return cells
    at = table.positions.get("Document", 0)
    orders = table.head.cells_at(at)
    if any("lines/" in title.lower() for title in table.head.titles):  # Odoo's, with no number
        is_first = [not is_blank(cell) for cell in (cells if at == position else orders)]
        is_first = is_first if all(is_first[:1]) and not all(is_first) else [*map(bool, cells)]
    elif at in (position, table.positions.get("Item")):
        return cells
    else:
        is_first = [True, *(bool(one) and one != above for above, one in pairwise(orders))]
        if any(cell and not first for cell, first in zip(cells, is_first, strict=True)):
            return cells
    above = None
    return [above := c if first else c or above for c, first in zip(cells, is_first, strict=True)]


def name_by_description(table: Table) -> None:
    """Many programs let an item go without a code."""
    if {"Item", "Description"} <= table.cells.keys() and {None, ""} & {*table.cells["Item"]}:
        cells = zip(table.cells["Item"], table.cells["Description"], strict=True)
        table.cells["Item"] = [name if is_blank(code) else code for code, name in cells]


def take_off_received(table: Table) -> None:
    """What was ordered is on order only as far as it has not come."""
    name, titles = "On order", [{*header_words(title)} for title in table.head.titles]
    if name not in table.cells or "ordered" not in titles[table.positions[name]]:
        return
    for at, said in enumerate(titles):
        if "received" in said and said <= {"received", "qty", "quantity", "units"}:
            table.add_column(table.fields[name]._replace(name=_RECEIVED), at)
            left = table.numbers(name) - np.nan_to_num(table.numbers(_RECEIVED))
            table.numbers(name)[:] = np.maximum(left, 0)
            table.drop(_RECEIVED)
            table.findings.read_as(table.head.table, table.head.place(at), name, "taken off")
            return


def apply_demand_periods(table: Table) -> None:
    name = "Annual demand"
    if "Demand per" in table.cells:
        table.numbers(name)[:] *= [times_a_year(text) or 1 for text in table.texts("Demand per")]
        table.read_as(name, name, f"by {table.title('Demand per')} to per year")


def fill_costs(table: Table) -> None:
    """SAP fills in a Standard price or a Moving price, and writes 0 for the other."""
    name, layout = "Unit cost", table.layout
    read = layout.columns.get(name)
    if (
        read is None
        or read.header.rank == CHOSEN
        or not (read.header.is_new or read.header.rank >= LOOSE)
    ):
        return
    others = [c for c in table.head.claims if c.header.column == name and c is not read]
    for claim in sorted(others, key=lambda claim: claim.header.rank):
        is_alike = layout.conversion(claim) == layout.conversion(read)
        if claim.header.rank < DOUBTFUL and is_alike and names_a_cost(claim.title):
            table.add_column(table.fields[name]._replace(name=_OTHER_COST), claim.position)
            costs, own = table.numbers(_OTHER_COST), table.numbers(name)
            table.drop(_OTHER_COST)
            gaps = (costs > 0) & ((own == 0) | ~table.filled(name))
            if gaps.any():
                own[gaps] = costs[gaps]
                place = table.head.place(claim.position)
                table.findings.read_as(table.head.table, place, name, "where the other has none")
                text = f"Where {table.title(name)} is blank or 0, {shown(claim.title)} was read."
                table.findings.replace_notes(text, place)
