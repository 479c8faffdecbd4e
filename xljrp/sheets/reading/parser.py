"""The inputs, put together as a Problem."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

import numpy as np

from xljrp.model.errors import Fault, InputError, Place, some_of
from xljrp.model.limits import item_clashes
from xljrp.model.problem import ColumnRead, Policy, Problem, Product, Rules
from xljrp.model.supplier import Supplier
from xljrp.model.warehouse import Warehouse
from xljrp.sheets.cells import Blocks
from xljrp.sheets.fields import (
    EVENTS,
    FORMAT_1_SPAN,
    FORMAT_NAME,
    ITEMS,
    OPEN_ORDERS,
    OTHER_NAMES,
    PRICE_LIST,
    RATES,
    SALES,
    SETTINGS,
    STOCK,
    SUPPLIERS,
    TABLES,
)
from xljrp.sheets.reading import units
from xljrp.sheets.reading.buying import Registers
from xljrp.sheets.reading.cell_text import shown
from xljrp.sheets.reading.choices import with_choices
from xljrp.sheets.reading.currencies import Exchange, note_currencies
from xljrp.sheets.reading.findings import Findings
from xljrp.sheets.reading.header_row import is_bare
from xljrp.sheets.reading.header_words import header_words
from xljrp.sheets.reading.item_limits import settle_lead_times, settle_limits
from xljrp.sheets.reading.item_notes import note_columns
from xljrp.sheets.reading.item_suppliers import (
    check_needed_columns,
    idle_supplier_names,
    supplier_names,
    supplier_positions,
)
from xljrp.sheets.reading.item_table import open_items
from xljrp.sheets.reading.items import ItemList
from xljrp.sheets.reading.names import check_names, has_our_sheets, stated_format
from xljrp.sheets.reading.open_orders import read_open_orders
from xljrp.sheets.reading.prices import settle_prices
from xljrp.sheets.reading.prices.purchase_units import settle_purchase_units
from xljrp.sheets.reading.rate_cards import RateCards
from xljrp.sheets.reading.settings import Settings
from xljrp.sheets.reading.shortage import note_cushions, pass_over_prices, settle_shortage
from xljrp.sheets.reading.stock import listed_state, settle_stock
from xljrp.sheets.reading.suppliers import Measures, band_unit, cards_of, in_pallets, supplier_of
from xljrp.sheets.reading.table import Table
from xljrp.sheets.reading.terms import SupplierTable, Terms


class _Inputs:
    """What is read before any item: the model, and who is planned apart."""

    def __init__(self, blocks: Blocks, today: date) -> None:
        blocks = {OTHER_NAMES.get(name.lower(), name): block for name, block in blocks.items()}
        self.findings = Findings(stated_format(blocks), on_our_sheets=has_our_sheets(blocks))
        self.blocks = with_choices(blocks, self.findings)
        self.settings = settings = Settings(blocks, self.findings, today)
        self.listed: ItemList | None = None  # once it has been read
        model = settings["JRP_Model"]
        self.call_off = model == "call-off" if model else settings.is_given("JRP_ProductDemand")
        self.known: SupplierTable | None = None  # unless all items share one order
        by_supplier = False if self.call_off else settings["JRP_BySupplier"]
        if by_supplier is not False:
            known = SupplierTable(self.blocks.get(SUPPLIERS), self.findings)
            self.known = known if by_supplier or known.rows else None
        elif SupplierTable(self.blocks.get(SUPPLIERS), Findings()).rows:
            text = f"{SUPPLIERS} was not used: all items share one order, {self.why_pooled}"
            self.findings.note(text, blocks[SUPPLIERS].corner)

    @property
    def why_pooled(self) -> str:
        if self.call_off:
            return "as the call-off model has one supplier."
        return "until you set Plan each supplier apart (JRP_BySupplier) to yes."

    def plan_apart(self, listed: ItemList) -> None:
        """To choose between an item's suppliers, each must have orders of its own."""
        if self.known is not None or not listed.sources.is_other.any():
            return
        if self.settings["JRP_BySupplier"] is None:
            self.known = SupplierTable(None, self.findings)
            return
        row = int(listed.sources.is_other.argmax())
        self.findings.fault(
            f"{listed.names[row]} has several suppliers, but all items share one order. Set Plan "
            "each supplier apart (JRP_BySupplier) to yes, or keep one of its rows.",
            listed.table.place("Supplier", row),
        )

    def suppliers(
        self, terms: Sequence[Terms], listed: ItemList | None, idle: Sequence[Terms] = ()
    ) -> tuple[list[Supplier], Measures]:
        """One for each of `terms`, and then of `idle`, which have no say in the units."""
        rates = RateCards(self.blocks.get(RATES), self.findings, lambda: self.settings.stock_date)
        self.note_full_width(rates.source.table if rates.source else None)
        has_rows = bool(self.known and self.known.rows)
        space_unit = self._unit("JRP_SpaceUnit") or (listed.space_unit if listed else "")
        settled = partial(in_pallets, space_unit=space_unit, cards=rates)
        cards = [*map(settled, cards_of(terms, rates, has_rows=has_rows))]
        named = [*map(band_unit, cards, terms)]
        weight = [self._unit("JRP_WeightUnit"), *named, listed.weight_unit if listed else ""]
        space = [self._unit("JRP_SpaceUnit"), listed.space_unit if listed else "", *named]
        has_space = not self.call_off and (not listed or listed.table.filled("Space").any())
        measures = Measures(
            units.named(units.WEIGHTS, weight), units.named(units.SPACES, space), bool(has_space)
        )
        made = partial(supplier_of, measures=measures, call_off=self.call_off)
        suppliers = [*map(made, terms, cards)]
        if idle:
            with self.findings.aside("It counts as blank, as the plan buys nothing there."):
                cards = cards_of([*terms, *idle], rates, has_rows=has_rows)[len(terms) :]
                suppliers += map(made, idle, map(settled, cards))
        return suppliers, measures

    def exchange(self, terms: Sequence[Terms]) -> Exchange:
        return Exchange(self.settings["JRP_Currency"], terms)

    def _unit(self, name: str) -> str:
        return units.named(units.WEIGHTS | units.SPACES, header_words(self.settings[name][:40]))

    def note_full_width(self, table: Table | None) -> None:
        """A list pasted into our workbook that reaches the name's last column may go on past it."""
        if table is None or FORMAT_NAME not in self.blocks:
            return
        head = table.head
        if len(head.titles) in (FORMAT_1_SPAN, TABLES[head.table].span) and head.titles[-1]:
            self.findings.note(
                f"{head.table} ends at this column, and any to its right are not read. Delete "
                "columns that xljrp does not need, or extend the name in Formulas > Name Manager.",
                head.place(len(head.titles) - 1),
            )


def parse(blocks: Blocks, today: date) -> Problem:
    """The problem that these cells state. Raises an InputError with every fault in them."""
    return _problem(_Inputs(blocks, today))


class Reading(NamedTuple):
    """The inputs, as far as they can be read."""

    problem: Problem | None  # None if there are faults
    items: ItemList | None
    faults: Sequence[Fault]
    findings: Findings


def read_all(blocks: Blocks, today: date) -> Reading:
    inputs, problem = _Inputs(blocks, today), None
    faults: Sequence[Fault] = ()
    try:
        problem = _problem(inputs)
    except InputError as error:
        faults = error.faults
    return Reading(problem, inputs.listed, faults, inputs.findings)


def columns_read(blocks: Blocks, today: date) -> tuple[ColumnRead, ...]:
    """What each column is read as, whatever faults the inputs have."""
    return read_all(blocks, today).findings.columns


def _problem(inputs: _Inputs) -> Problem:
    findings, settings, call_off = inputs.findings, inputs.settings, inputs.call_off
    check_names(inputs.blocks, findings)
    product = _product(settings) if call_off else None
    settings.check("JRP_HoldingRate", "JRP_Capacity", "JRP_OverflowRent", "JRP_Method", "JRP_Seed")
    rules = Rules(settings["JRP_MultiplierRule"] == "power of two")
    if call_off:
        rules, policy = rules._replace(max_deliveries=settings["JRP_MaxDeliveries"]), Policy()
    else:
        policy = Policy(
            settings["JRP_ServiceLevel"],
            settings["JRP_ClosedDates"] or (),
            settings["JRP_ReviewDays"],
            settings["JRP_SafetyStockIs"] == "floor",
            lists_whole_year=settings["JRP_LongCalendar"] == "year",
            excess_days=settings["JRP_ExcessDays"],
            buy_ahead_limit=settings["JRP_BuyAheadLimit"],
        )
        settings.check("JRP_FillRate", "JRP_ShortageCost")
    stock_date = None if call_off else settings["JRP_StockDate"]

    listed = inputs.listed = _item_list(inputs)
    if listed:
        inputs.plan_apart(listed)
        if inputs.known:
            inputs.known.go_by(listed.suppliers)
    ordered = listed and read_open_orders(inputs.blocks.get(OPEN_ORDERS), listed, call_off=call_off)
    registers = Registers(inputs.blocks, listed) if listed and not call_off else None
    names = supplier_names(listed, inputs.known, inputs.why_pooled) if listed else [""]
    terms = [Terms(name, settings, inputs.known) for name in names]
    idle_names = idle_supplier_names(listed, inputs.known, names) if listed else []
    idle_terms = [Terms(name, settings, inputs.known) for name in idle_names]
    suppliers, measures = inputs.suppliers(terms, listed, idle_terms)
    exchange = inputs.exchange(terms + idle_terms)
    suppliers = [*map(exchange.converted, suppliers, terms + idle_terms)]
    if listed is None or not len(listed.rows):
        raise findings.error()
    listed.convert("Weight", listed.weight_unit, measures.weight)
    listed.convert("Space", listed.space_unit, measures.space)
    owners = supplier_positions(listed, names + idle_names, listed.catalogue_rows)
    settle_purchase_units(listed)
    if not call_off:
        prices, day = inputs.blocks.get(PRICE_LIST), settings.stock_date.toordinal()
        settle_prices(listed, prices, exchange, suppliers, owners, day)
        settle_stock(listed)
        settle_shortage(listed, settings)
        settle_limits(listed)
        settle_lead_times(listed, suppliers, owners)
    items, idle = map(
        listed.items, (listed.rows, listed.idle_rows), np.split(owners, [len(listed.rows)])
    )
    size = units.ratio(settings.units.get("JRP_Capacity", ""), measures.space) or 1.0
    problem = Problem(
        items,
        listed_state(listed, stock_date, settings.today),
        tuple(suppliers[: len(terms)]),
        product,
        Warehouse(settings["JRP_Capacity"] * size, settings["JRP_OverflowRent"]),
        rules,
        policy,
        idle,
        tuple(suppliers[len(terms) :]),
        unsold=listed.unsold,
        history=listed.history,
        demand=listed.demand,
        method=settings["JRP_Method"],
        seed=settings["JRP_Seed"],
        locate=partial(_locate, terms + idle_terms, owners.tolist(), listed),
    )
    if listed.stock:
        problem = replace(problem, state=listed.stock.state(problem, listed.catalogue_rows))
    check_needed_columns(problem, listed, terms)
    note_columns(listed)
    tables = (listed.table, inputs.known.table if inputs.known else None)
    note_currencies(filter(None, tables), settings["JRP_Currency"], exchange)
    if call_off:
        _note_direct_settings(settings)
        if (block := inputs.blocks.get(PRICE_LIST)) and not is_bare(PRICE_LIST, block):
            text = f"The call-off model cannot use {PRICE_LIST}, so it was not read."
            findings.note(text, block.corner)
        pass_over_prices(listed)
    else:
        note_cushions(problem, listed, settings)
    if problem.idle.is_other_source.any() and not findings.faults:
        from xljrp.solvers.sourcing import sourced

        problem = sourced(problem)
    problem = replace(
        problem,
        suppliers=_with_steps(problem, terms + idle_terms),
        state=ordered.state(problem) if ordered else problem.state,
    )
    if registers:
        problem = registers.applied(problem, ordered or None, settings)
    problem = replace(problem, notes=(*findings.notes, *problem.notes), read=findings.columns)
    findings.faults += item_clashes(problem)
    if findings.faults:
        raise findings.error()
    return problem


def parse_supplier(blocks: Blocks, today: date, name: str | None = None) -> Supplier:
    """One supplier's terms and tariff, whatever state the item list is in."""
    inputs = _Inputs(blocks, today)
    known = [inputs.known.names[row] for row in inputs.known.rows.values()] if inputs.known else []
    if name is None and len(known) > 1:
        raise InputError(f"There are several suppliers. Name one of them: {some_of(known)}.")
    terms = Terms(name or next(iter(known), ""), inputs.settings, inputs.known)
    if inputs.known and terms.name and (near := inputs.known.near_miss(terms.name)):
        raise InputError(f"There is no supplier {shown(name)}. Is it {shown(near)}?")
    [supplier], _ = inputs.suppliers([terms], None)
    supplier = inputs.exchange([terms]).converted(supplier, terms)
    if inputs.findings.faults:
        raise inputs.findings.error()
    return supplier


def _locate(
    terms: Sequence[Terms], suppliers: list[int], listed: ItemList, name: str, item: int | None
) -> Place | None:
    if name == ITEMS and item is not None:
        name = "Item"
    own = terms[suppliers[item or 0]]
    usual = item is None and any(suppliers[: len(listed.rows)])
    return (own.settings.place(name) if usual else own.place(name)) or listed.place(name, item)


def _product(settings: Settings) -> Product | None:
    demand = settings.require("JRP_ProductDemand", "the call-off model needs it")
    rate = settings.require("JRP_ProductionRate", "the call-off model needs it")
    holding_cost, ratio = settings["JRP_ProductHoldingCost"], settings["JRP_ProductSpaceRatio"]
    if demand is None or rate is None:
        return None
    if rate < demand:
        settings.fault(
            "JRP_ProductionRate",
            f"is {rate:,.10g} a year, which is slower than the demand of {demand:,.10g} "
            "(JRP_ProductDemand). Raise it to at least the demand.",
        )
    return Product(demand, rate, holding_cost, ratio)


def _item_list(inputs: _Inputs) -> ItemList | None:
    blocks, findings, faults = inputs.blocks, inputs.findings, len(inputs.findings.faults)
    table = open_items(blocks, findings)
    if table:
        inputs.note_full_width(table)
        _drop_other_models_columns(table, inputs.call_off)
        return ItemList(
            table,
            inputs.settings,
            blocks.get(SALES),
            apart=inputs.known is not None,
            call_off=inputs.call_off,
            events=blocks.get(EVENTS),
            stock=blocks.get(STOCK),
        )
    if ITEMS not in blocks:
        findings.fault(
            f"There is no range named {ITEMS}. Give that name to the item list with its header "
            "row, or start from a workbook made by `xljrp new`."
        )
    elif len(findings.faults) == faults:
        text = f"{ITEMS} is empty. Fill in a header row, and a row for each item."
        findings.fault(text, blocks[ITEMS].corner)
    return None


def _drop_other_models_columns(table: Table, call_off: bool) -> None:
    if not call_off:
        table.drop("Supplier holding cost")
        return
    others = [field for field in table.fields.values() if field.model == "direct"]
    unused = [
        f.name
        for f in others
        if f.kind != "text" and not f.is_original and table.filled(f.name).any()
    ]
    if unused:
        text = f"The call-off model cannot use {some_of(unused, len(unused))}, so it was not read."
        table.findings.note(text, table.header_place(unused[0]))
    for field in others:
        table.drop(field.name)


def _note_direct_settings(settings: Settings) -> None:
    for field in SETTINGS:
        # A new workbook has its choices filled in, whatever the model.
        is_term = field.model == "direct" and not field.is_original
        if is_term and field.kind not in ("yes/no", "choice") and settings.is_given(field.name):
            settings.note(field.name, "was not used: the call-off model cannot use it.")
    if settings["JRP_MonthsAre"] == "forecast":
        settings.note("JRP_MonthsAre", "is forecast, but the call-off model plans an even year.")


def _with_steps(problem: Problem, terms: Sequence[Terms]) -> tuple[Supplier, ...]:
    """With several suppliers or any of format 2's terms, a blank cycle step means whole days."""
    several = len(problem.suppliers) > 1
    first = problem.suppliers[0]
    has_terms = (
        "value" in first.measures
        or first.tariff.minds_space
        or first.small_order_fee is not None
        or bool(first.delivery_days or first.closed_dates or problem.policy.closed_dates)
        or problem.item_costs.safety_varies
    )
    own = next(each for each in terms if each.name == first.name)
    if several or (has_terms and not own.is_filled("JRP_CycleStepDays")):
        return tuple(
            replace(s, cycle_step_days=s.cycle_step_days or 1.0) for s in problem.suppliers
        )
    return problem.suppliers
