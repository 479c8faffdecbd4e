"""Which lines of a history are demand, and which way each counts."""

import re

import numpy as np

from xljrp.model.units import Flags, Floats, Integers
from xljrp.sheets.fields import SALES
from xljrp.sheets.reading import units
from xljrp.sheets.reading.cell_text import item_name, shown, squeezed
from xljrp.sheets.reading.header_words import header_words, key_of
from xljrp.sheets.reading.headers import CHOSEN, DOUBTFUL
from xljrp.sheets.reading.line_types import LineTypes
from xljrp.sheets.reading.table import Table
from xljrp.sheets.reading.table_layout import SAY_WHAT_IT_IS

_MOSTLY = 0.7
_CONVERTED = "Quantity in the stock's unit"
_BASE_QUANTITY = r"(stock|base|inventory)qty|(billing)?qty(in|asper)?(base|stock|sku)(uom|unit)?"
_UNIT_SIZE = r"(uom)?conversion(factor)?|qtyper(uom|unitofmeasure)|itemsperunit"


def demanded(table: Table, quantity: str, is_line: Flags) -> Floats:
    """Each line's demand: negative for a return, and 0 for one that is no demand."""
    amounts = np.nan_to_num(table.numbers(quantity))
    types = LineTypes(table, amounts, is_line)
    sold = is_line & types.is_sale & (amounts != 0)
    if np.count_nonzero(amounts[sold] < 0) > _MOSTLY * np.count_nonzero(sold):
        amounts = -amounts if types.is_told else np.maximum(-amounts, 0)
        table.findings.note(
            "Most quantities are negative, so those were read as goods going out"
            f"{'' if types.is_told else ', and any others were left out as goods coming in'}.",
            table.header_place(quantity),
        )
    amounts = np.select([types.is_sale, types.is_return], [amounts, -np.abs(amounts)])
    if "net" in header_words(table.title(quantity)):
        table.drop("Returned")
    table.report("Returned", is_line, strictly=True)
    return amounts - np.nan_to_num(np.abs(table.numbers("Returned"))) * types.is_sale


def say_what_was_counted(table: Table, quantity: str) -> None:
    """In place of the notes that took the column for a year's demand."""
    header, place = table.layout.columns[quantity].header, table.header_place(quantity)
    if quantity != "Quantity" or header.rank == DOUBTFUL:
        table.findings.drop_notes(place)
    if header.rank == DOUBTFUL:
        text = f"was read as the units sold. If it is money, {SAY_WHAT_IT_IS}."
        table.findings.note(f"{table.title(quantity)} {text}", place)
    elif (pack := units.named(units.PACKS, header.unit)) and table.head.table == SALES:
        text = f"goes by the {pack}. Nothing is converted, so the item list must count so too."
        table.findings.note(f"{table.title(quantity)} {text}", place)


def in_stock_units(table: Table, quantity: str, keys: list[str]) -> None:
    """Boxes and pieces do not add up, but an export that has both often converts them too."""
    head, amounts = table.head, table.numbers(quantity)
    columns = [head.cells_at(claim.position) for claim in head.sure("Unit")]
    if not columns or table.layout.columns[quantity].header.rank == CHOSEN:
        return
    names = {cell: _unit(item_name(cell)) for cells in columns for cell in set(cells)}
    firsts: dict[str, str] = {}
    mixed = [
        row
        for cells in columns
        for row, cell in enumerate(cells if len(set(names.values())) > 1 else ())
        if names[cell] and firsts.setdefault(keys[row], names[cell]) != names[cell]
    ]
    if not mixed:
        return
    titles = ["".join(key_of([word]) for word in header_words(t)) for t in head.titles]
    for pattern, factor in ((_BASE_QUANTITY, 1.0), (_UNIT_SIZE, amounts)):
        for at in (at for at, title in enumerate(titles) if re.fullmatch(pattern, title)):
            if table.positions.get("On hand") == at:
                table.drop("On hand")
            table.add_column(table.fields[quantity]._replace(name=_CONVERTED), at)
            converted = np.copysign(table.numbers(_CONVERTED) * factor, amounts)
            amounts[:] = np.where(np.isnan(converted), amounts, converted)
            text = f"The lines are in several units, so {table.title(_CONVERTED)} was used."
            table.drop(_CONVERTED)
            table.findings.read_as(head.table, head.place(at), "Quantity", "in the stock's unit")
            table.findings.note(text, head.place(at))
            return
    row, unit = mixed[0], head.sure("Unit")[0]
    table.findings.fault(
        f"{shown(table.cells['Item'][row])} is sold in several units, which cannot be added up. "
        "Add a column Base quantity or Conversion factor. If the quantities are in one unit "
        f"already, have {shown(unit.title)} read as ignore.",
        head.block.place(head.first_row + row, unit.position),
    )


def _unit(text: str) -> str:
    name = squeezed(text)
    return (units.COUNTS | units.PACKS | units.WEIGHTS).get(name, name)


def is_for_the_line(costs: Floats, quantities: Floats, items: Integers) -> bool:
    """Whether an item's cost goes up and down with the quantity, as a line's total does."""
    rows = np.flatnonzero((costs > 0) & (quantities > 0) & (items >= 0))
    rows = rows[items[rows].argsort(kind="stable")]
    telling = (np.diff(items[rows]) == 0) & (np.diff(quantities[rows]) != 0)
    as_given, divided = (
        np.abs(np.diff(np.log(each[rows])))[telling].sum()
        for each in (costs, costs / np.where(quantities > 0, quantities, 1))
    )
    return bool(divided < as_given / 2)
