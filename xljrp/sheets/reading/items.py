"""The item list: which of its rows are items, and which of those are in the plan."""

from datetime import date
from functools import cache
from typing import Any

import numpy as np

from xljrp.model.demand import Demand, Finding
from xljrp.model.errors import Place
from xljrp.model.history import History
from xljrp.model.items import Items
from xljrp.model.price_list import Offer
from xljrp.model.units import Flags, Integers
from xljrp.sheets.cells import Block
from xljrp.sheets.fields import ITEMS, MOST_ITEMS, STOCK
from xljrp.sheets.reading import units
from xljrp.sheets.reading.cell_text import is_blank, plain_name
from xljrp.sheets.reading.codes import code_key
from xljrp.sheets.reading.demand import joined_sales
from xljrp.sheets.reading.events import read_events
from xljrp.sheets.reading.headers import OURS
from xljrp.sheets.reading.item_counts import is_measured, unpack
from xljrp.sheets.reading.item_demand import OVERRIDE, ItemDemand
from xljrp.sheets.reading.item_gaps import (
    name_by_description,
)
from xljrp.sheets.reading.item_lines import codes_of
from xljrp.sheets.reading.item_parts import Parts
from xljrp.sheets.reading.item_rows import check_codes, listed_rows, nameless_rows
from xljrp.sheets.reading.item_sources import Sources
from xljrp.sheets.reading.item_status import Statuses
from xljrp.sheets.reading.item_table import one_row_each
from xljrp.sheets.reading.item_values import ItemValues
from xljrp.sheets.reading.sales import (
    is_history,
)
from xljrp.sheets.reading.settings import Settings
from xljrp.sheets.reading.stock_table import Stock, read_stock
from xljrp.sheets.reading.table import Table


class ItemList(ItemValues):
    """The rows that are items. `rows` are the plan's, and `idle_rows` matter outside it."""

    def __init__(
        self,
        table: Table,
        settings: Settings,
        sales: Block | None,
        *,
        apart: bool,
        call_off: bool = False,
        events: Block | None = None,
        stock: Block | None = None,
    ):
        self._call_off, self.is_history = call_off, is_history(table)
        today = settings.today if call_off else settings.stock_date
        table, self.sales = one_row_each(table, today)
        if sales and not table.filled("Annual demand").any():
            name_by_description(table)
        super().__init__(table, settings)
        self.suppliers = table.texts("Supplier")
        listed = self._listed_rows()
        if sales:
            listed &= ~nameless_rows(table, self.names, listed)
        unpack(table, self.names)
        has_sources = not call_off and settings["JRP_RepeatedItemsAre"] == "alternatives"
        keys = _keys(table, apart or has_sources)
        self.parts = Parts(table, keys, listed)
        self.sales, listed = self.parts.sales(self.sales), listed & ~self.parts.is_part
        self.sources = Sources(table, listed & has_sources, today)
        self.sales, listed = self.sources.sales(self.sales), listed & ~self.sources.is_merged
        self._wanted = listed
        self.offers: list[tuple[Offer, ...]] = [()] * table.size
        self.own_costs = np.full(table.size, np.nan)
        self.codes = codes_of(table, np.flatnonzero(listed).tolist())
        own, joined = self.sales, None
        if sales and "Item" in table.cells:
            self.sales = joined = joined_sales(sales, table, self.codes, today)
        self.events = read_events(events, table, self.codes, settings, call_off=call_off)
        self.stock = read_stock(stock, table, self.codes, settings, call_off=call_off)
        said = ItemDemand(table, settings, listed, own, joined, sales.corner if sales else None)
        self._past, self._demand = said.history, self._read_demand(listed, said)
        if "Item" in table.cells:
            check_codes(table, self.names, _keys(table, apart), listed, self._wanted)
        self._sold_off = np.zeros(table.size, dtype=bool)
        if self.stock:
            with self._findings.about(STOCK):
                self._take_stock(self.stock)
        self._read_stock()
        self.idle_rows: Integers = self._sort_rows(listed)
        if table.layout.is_complete:
            self._account_for(listed)
        if not all(self.names):  # other messages need something to call such a row
            places = (table.place("Item", row) for row in range(table.size))
            self.names = [n or f"row {p.row}" for n, p in zip(self.names, places, strict=True)]
        self._read_costs(self._wanted)
        self._read_shelf_lives()
        self.weight_unit = self._read_weights(self._wanted)
        self.space_unit = table.space_unit("Space")
        self.planned = self._wanted & (self.values("Annual demand") > 0)
        self.rows = np.flatnonzero(self.planned)
        self._report_cells()
        self.keep(self.idle_rows)

    @property
    def catalogue_rows(self) -> Integers:
        return np.concatenate([self.rows, self.idle_rows])

    @property
    def stock_date(self) -> date:
        return self._settings.stock_date

    @property
    def history(self) -> History | None:
        """The past sales of the catalogue's items."""
        return self._past and self._past.take(self.catalogue_rows)

    @property
    def demand(self) -> Demand | None:
        """That of the catalogue's items; None if each is its Annual demand, in an even year."""
        is_typed = self._past is None and len(self._demand.forecast.stretches) == 1
        is_typed &= bool(np.isnan(self._demand.stated.override).all())
        return None if is_typed or self._call_off else self._demand.take(self.catalogue_rows)

    @property
    def unsold(self) -> Items:
        """The names of the items that have no demand, no stock and no past sales."""
        rows = np.setdiff1d(self.codes.positions, self.catalogue_rows).tolist()
        texts = self.table.texts("Description")
        return Items.of([self.names[r] for r in rows], descriptions=tuple(texts[r] for r in rows))

    def keep(self, rows: Integers) -> None:
        """Have these rows in the catalogue, though they may have no demand and no stock."""
        kept = np.zeros_like(self.planned)
        kept[self.catalogue_rows] = kept[rows] = True
        kept |= self.sources.is_other & kept[self.sources.lead]
        self.idle_rows = np.flatnonzero(kept & ~self.planned)

    def convert(self, name: str, unit: str, wanted: str) -> None:
        ratio = units.ratio(unit, wanted)
        if ratio is None:
            text = f"{name} is in {unit}, which cannot be converted to {wanted}. Use one unit."
            self._findings.fault(text, self.place(name, None))
        elif ratio != 1:
            self._columns[name] = self.values(name) * ratio
            self.table.read_as(name, name, f"{unit} to {wanted}, × {ratio:.4g}")

    def items(self, rows: Integers, supplier: Integers) -> Items:
        """Every column that declares an attribute goes to the model, a blank as its default."""
        columns: dict[str, Any] = {"supplier": supplier, "bought": self._bought[rows]}
        for field in self.table.head.fields.values():
            if field.attribute and field.kind == "text":
                texts = self.table.texts(field.name)
                columns[field.attribute] = tuple(texts[row] for row in rows.tolist())
            elif field.attribute:
                values = self.values(field.name)[rows]
                columns[field.attribute] = np.where(np.isnan(values), field.default or 0.0, values)
        columns["countable"] = ~((self.values("Pack size") > 0) | is_measured(self.table))[rows]
        columns["whole"] = columns["countable"] & self._whole_units()[rows]
        columns["stocked"] = self._stocked[rows]
        columns["offers"] = tuple(self.offers[row] for row in rows.tolist())
        columns["own_cost"], columns["is_other_source"] = (
            self.own_costs[rows],
            self.sources.is_other[rows],
        )
        columns["is_preferred"] = self.sources.is_preferred[rows]
        columns["bought"] &= ~columns["is_other_source"]
        return Items.of([self.names[row] for row in self.sources.lead[rows].tolist()], **columns)

    def place(self, column: str, item: int | None) -> Place | None:
        """The cell that an item's value came from; with no item, the column's header."""
        table, chain = self.table, [column]
        while chain[-1] in table.fields and table.fields[chain[-1]].fallback:
            chain.append(table.fields[chain[-1]].fallback)
        chain = [name for name in chain if name in table.cells]
        if item is None:
            return table.header_place(chain[0]) if chain else None
        count = len(self.rows)
        row = int(self.rows[item] if item < count else self.idle_rows[item - count])
        filled = [name for name in chain if not is_blank(table.cells[name][row])]
        return table.place((filled or chain or ["Item"])[0], row)

    def _read_stock(self) -> None:
        """`ordered` has each row's open order, and On order each item's total."""
        table, counted = self.table, self.table.values("On hand")
        if not self._call_off and "Expiry" in table.cells:
            is_past = table.numbers("Expiry") < self._settings.stock_date.toordinal()
            self.note(is_past & (counted > 0), "Expiry", "Expired stock of {} was not counted.")
            counted[is_past & (counted > 0)] = 0
        self.ordered = self.parts.orders(table.values("On order"))
        self._columns["On hand"] = self.parts.stock(counted)
        self._columns["On order"] = self.parts.added_up(self.ordered)
        for name in ("On hand", "On order", "Due"):
            table.report(name, self.parts.is_part)

    def _whole_units(self) -> Flags:
        """The items whose demand and stock are all whole numbers."""
        counts = [
            self.table.numbers(name) for name in ("Annual demand", OVERRIDE, "On hand", "On order")
        ]
        figures = np.column_stack([*counts, *([self.sales.coarse.amounts] if self.sales else [])])
        return ~(np.abs(figures - np.rint(figures)) > 1e-6).any(axis=1)[self.sources.lead]

    def _take_stock(self, stock: Stock) -> None:
        table = self.table
        if table.filled("On hand").any():
            text = f"On hand was not used, as {STOCK} has rows and takes its place."
            self._findings.note(text, table.header_place("On hand"))
        for name in ("On hand", "Expiry"):
            table.drop(name)
        table.numbers("On hand")[:] = stock.free
        text = f"{STOCK} has no row for {{}}, so none is taken to be in stock."
        self.note(self._wanted & ~stock.has_row, "Item", text)

    def _sort_rows(self, listed: Flags) -> Integers:
        """Take what is not bought out of the plan, and give the idle rows."""
        today = self._settings.today if self._call_off else self._settings.stock_date
        statuses = Statuses(self.table, self.names, self._wanted, today)
        statuses.replaced(self._demand.stated.successor >= 0)
        self._bought, self._stocked = ~statuses.unbought, ~statuses.unstocked
        if self._call_off:
            statuses.note("The call-off model still buys such an item, until you clear its demand.")
            self._bought[:] = True
        elif (self._wanted & self._bought).any():
            statuses.note("Such items are sold off, and not bought.")
            self._wanted, self._sold_off = self._wanted & self._bought, self._wanted & ~self._bought
        else:
            statuses.note("No item with demand is left to buy, so the plan is for reference only.")
        held = np.abs([self.values(name) for name in ("On hand", "On order", "Safety stock")]) > 0
        lacking = (self.values("On hand") < 0) | (self.values("Safety stock") > 0)
        self._spares = listed & ~self._wanted & self._bought & lacking
        # An item that has ever sold is kept, as a replay may find a demand for it.
        has_sold = np.isin(np.arange(len(listed)), self._past.item if self._past else [])
        matters = held.any(axis=0) | self._sold_off | (has_sold & (not self._call_off))
        return np.flatnonzero(listed & ~self._wanted & matters)

    def _report_cells(self) -> None:
        table = self.table
        for field in table.head.fields.values():
            is_used = field.attribute or field.name in ("On hand", "On order", "Due")
            if is_used and field.kind != "text" and field.name in table.cells:
                if field.name not in ("Unit cost", "Qty per product"):
                    table.report(field.name, self._wanted)
                with self._findings.aside("It counts as blank."):
                    table.report(field.name, self._spares | self._sold_off, strictly=True)
                table.report(field.name, self.sources.is_other)

    def _listed_rows(self) -> Flags:
        table = self.table
        if self.is_history:
            return np.ones(table.size, dtype=bool)
        stated = np.fmax(table.numbers("Annual demand"), table.numbers("Qty per product"))
        if self.sales:
            stated = np.where(np.isnan(stated), self.sales.coarse.amounts.sum(axis=1), stated)
        return listed_rows(table, self.names, stated)

    def _read_demand(self, listed: Flags, said: ItemDemand) -> Demand:
        table = self.table
        by_product = ~said.has_figure & table.filled("Qty per product")
        # A table that lacks a column is read only for its other faults.
        if is_whole := table.layout.is_complete:
            self._wanted = listed & by_product & (table.numbers("Qty per product") != 0)
        self._columns["Annual demand"] = said.typed
        self._fall_back(
            "Annual demand", self._wanted & ~said.has_figure, "JRP_ProductDemand", np.nan
        )
        on_hand = self.stock.free if self.stock else self.parts.stock(table.numbers("On hand"))
        on_hand = on_hand if np.isnan(on_hand).all() else np.nan_to_num(on_hand)
        demand = said.expect(
            self.values("Annual demand"), on_hand, self.events, self.codes, is_flat=self._call_off
        )
        if is_whole:  # a figure that could not be read is wanted, so that its fault is named
            is_unread = table.filled("Annual demand") & np.isnan(demand.annual)
            self._wanted |= listed & (is_unread | (np.nan_to_num(demand.annual) != 0))
        self._columns["Annual demand"] = demand.annual
        self._columns["Demand deviation"] = demand.deviation
        return demand

    def _read_shelf_lives(self) -> None:
        """Other programs write 0 for an item that has none."""
        table, name = self.table, "Max days"
        if name in table.cells and table.layout.columns[name].header.rank != OURS:
            table.accept(name, np.isin(table.texts(name), ("0", "0.0", "0.00")))

    def _account_for(self, listed: Flags) -> None:
        first = self.table.head.block.place(self.table.head.first_row, self.table.positions["Item"])
        count, idle = np.count_nonzero(listed), listed & ~self._wanted & ~self._sold_off
        if count > MOST_ITEMS:
            text = f"{ITEMS} has {count:,} items, and the limit is {MOST_ITEMS:,}. Split the list."
            self._findings.fault(text, first)
        elif (
            not self._wanted.any() and self._findings.faults and (self.is_history or not self.sales)
        ):
            return  # the cause has been named
        elif not count:
            self._findings.fault(f"{ITEMS} has no items. Fill in a row under its header.", first)
        elif not self._wanted.any():
            text = "No item has any demand. Fill in Annual demand or Qty per product."
            if self._spares.any():
                text += (
                    " Spares and back orders are ordered once any item has a demand, however small."
                )
            self._findings.fault(text, first)
        else:
            stopped = [r.item for r in self._demand.remarks if r.finding is Finding.STOPPED]
            idle[stopped] = False  # they have a note of their own
            self.note(idle & ~self._spares, "Item", "These have no demand, and are left out: {}.")
            text = "With no demand for {}, only the Safety stock and what is owed are ordered."
            self.note(self._spares, "Item", text)


def _keys(table: Table, apart: bool) -> list[str]:
    """What tells items apart: the code in any case and spacing, and perhaps the supplier."""
    keys = [*map(cache(code_key), table.texts("Item"))]
    if not apart:
        return keys
    suppliers = map(plain_name, table.texts("Supplier"))
    return [f"{supplier}\n{code}" for supplier, code in zip(suppliers, keys, strict=True)]
