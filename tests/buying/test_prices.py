"""A supplier's currency, purchase units, breaks and order discount, on what is sent."""

import csv
import io
from datetime import date
from decimal import Decimal

import pytest

import xljrp
from tests.support.buying import due, read, sent, solved
from xljrp.desk.sending import doubts, last_sent, purchase_orders
from xljrp.sheets.fields import SETTINGS
from xljrp.sheets.report.due import effects
from xljrp.sheets.report.export import sent_csv
from xljrp.sheets.report.terminal import orders_text

NAMES = {
    "JRP_StockDate": "2027-03-01",
    "JRP_Currency": "EUR",
    "JRP_HoldingRate": 0.24,
    "JRP_LeadTimeDays": 14,
    "JRP_Items": [
        ["Item", "Supplier", "Annual demand", "Unit cost", "On hand", "Purchase unit"],
        ["Lamp", "Acme", 3650, 40, 150, "box of 25"],
    ],
    "JRP_Suppliers": [
        ["Supplier", "Order cost", "Currency", "Exchange rate", "Order discount"],
        ["Acme", 55, "PLN", 0.25, 0.03],
    ],
    "JRP_Prices": [["Item", "From quantity", "Price"], ["Lamp", 500, 34]],
}
NAMES["JRP_Suppliers"][0].append("Order discount from")
NAMES["JRP_Suppliers"][1].append(16_500)


def test_the_purchase_order_is_in_the_suppliers_money_and_units():
    (order,) = purchase_orders(solved(NAMES))
    assert (order.currency, order.goods) == ("PLN", Decimal("17000.00"))
    assert (order.discount, order.total) == (Decimal("510.00"), Decimal("16490.00"))
    (row,) = csv.DictReader(io.StringIO(sent_csv([order]).decode()))
    wanted = {"quantity": "500", "price": "34", "currency": "PLN", "purchase_unit": "box of 25"}
    wanted |= {"purchase_quantity": "20", "order_discount_percent": "3"}
    assert wanted.items() <= row.items()


def test_lines_are_priced_at_their_break_in_our_money():
    problem = xljrp.load(NAMES)
    large, small = (
        xljrp.price_orders(problem, [{"item": "Lamp", "quantity": each}]).to_dict()
        for each in (500, 400)
    )
    assert (large["orders"][0]["value"], large["orders"][0]["discount"]) == (4250, 127.5)
    assert (small["orders"][0]["value"], small["orders"][0]["discount"]) == (4000, 0)
    assert "Add 125.00 EUR of goods for 3% off the order." in small["notes"][0]


def test_an_order_that_waits_for_a_lower_price_is_dated_on_its_day():
    items = [["Item", "Annual demand", "Unit cost", "On hand"], ["Lamp", 3650, 10, 175]]
    fall = [["Item", "Price", "From date"], ["Lamp", 9, "2027-03-04"]]
    (order,) = purchase_orders(solved(NAMES | {"JRP_Items": items, "JRP_Prices": fall}))
    assert (order.sent, order.lines[0].price.amount) == (date(2027, 3, 4), 9)


def test_an_undo_takes_back_the_whole_send_though_one_order_is_dated_later():
    items = [["Item", "Supplier", "Annual demand", "Unit cost", "On hand"]]
    items += [["Lamp", "Acme", 3650, 10, 175], ["Vase", "Brio", 3650, 10, 150]]
    fall = [["Item", "Price", "From date"], ["Lamp", 9, "2083-03-04"]]
    names = {"JRP_Items": items, "JRP_Prices": fall, "JRP_StockDate": "2083-03-01"}
    problem = read(sent(NAMES | names | {"JRP_OrderCost": 55}))
    lines = problem.buying.sent
    assert sorted(line.sent.day for line in lines) == [1, 4]
    assert last_sent(problem) == [line.reference for line in lines]


TWO_SOURCES = {
    **{name: NAMES[name] for name in ("JRP_StockDate", "JRP_HoldingRate")},
    "JRP_RepeatedItemsAre": "alternatives",
    "JRP_Items": [
        ["Item", "Supplier", "Annual demand", "Unit cost", "On hand"],
        ["Lamp", "Far", 3650, 10, 150],
        ["Lamp", "Dear", 3650, 11, 150],
    ],
    "JRP_Suppliers": [["Supplier", "Order cost", "Lead time"], ["Far", 55, 60], ["Dear", 55, 12]],
}


def test_a_second_sources_line_can_be_changed_and_is_not_ordered_twice():
    before = due(solved(TWO_SOURCES))
    assert before["Dear", "Lamp"] == 450
    edits = [["Item", "Supplier", "Quantity"], ["Lamp", "Dear", 500]]
    changed = due(solved(TWO_SOURCES | {"JRP_Edits": edits}))
    assert changed == pytest.approx(before | {("Dear", "Lamp"): 500})
    assert not due(solved(sent(TWO_SOURCES)))


def test_the_terminal_names_the_suppliers_currency():
    assert "Price (PLN)" in orders_text(solved(NAMES).study)


def test_priced_orders_print_as_a_summary():
    priced = xljrp.price_orders(xljrp.load(NAMES), [{"item": "Lamp", "quantity": 400}])
    assert str(priced).startswith("Acme, for 15 Mar 2027: goods 4,000.00, freight 0.00")


def test_every_sentence_on_the_minimum_counts_the_rounded_lines():
    items = [["Item", "Annual demand", "Unit cost", "On hand"]]
    items += [[name, 3650, 3.335, 100] for name in "ABCD"]
    edits = [["Item", "Quantity"], *([name, 15] for name in "ABCD")]
    names = {"JRP_Items": items, "JRP_Edits": edits, "JRP_MinOrderValue": 800, "JRP_OrderCost": 20}
    answer = solved(names | {"JRP_HoldingRate": 0.2, "JRP_StockDate": "2083-03-01"})
    # Each line is 50.025, and is billed as 50.03.
    assert "is 599.88 under the minimum" in " ".join(doubts(answer, purchase_orders(answer)))
    warned = " ".join(answer.study.warnings)
    assert "worth 200.12, which is below the minimum order value of 800.00 by 599.88" in warned


def test_the_orders_sheet_takes_off_the_order_discount():
    assert "Less the order discount of 3%" in str(solved(NAMES).report()["JRP_Orders"])


@pytest.mark.parametrize(
    ("quantity", "apart"),
    [
        (475, "500.00 EUR more"),
        (450, "250.00 EUR more"),
        (425, "no less"),
        (420, "only 50.00 EUR less"),
        (400, None),
    ],
)
def test_a_line_that_costs_more_than_a_larger_one_or_hardly_less_is_pointed_out(quantity, apart):
    """500 cost 17,000 PLN, as do 425 at the full price. A zloty is 0.25 EUR."""
    changed = solved(NAMES | {"JRP_Edits": [["Item", "Quantity"], ["Lamp", quantity]]})
    priced = xljrp.price_orders(xljrp.load(NAMES), [{"item": "Lamp", "quantity": quantity}])
    for said in (" ".join(effects(changed.study)), " ".join(priced.notes)):
        assert (f"costs {apart} than 500 would" in said) == bool(apart)
        assert ("price break" in said) == bool(apart)


def test_an_open_order_in_boxes_is_in_the_items_purchase_unit():
    booked = [["Item", "Quantity", "Unit", "Due"], ["Lamp", 20, "box", "2027-03-15"]]
    assert read(NAMES | {"JRP_OpenOrders": booked}).state.open_lines.quantity.tolist() == [500]
    stock = [["Item", "On hand (boxes)"], ["Lamp", 3]]
    assert read(NAMES | {"JRP_Stock": stock}).state.on_hand.tolist() == [75]


@pytest.mark.parametrize("booked", [[], [["Item", "Quantity", "Due"], ["Lamp", 500, "2027-03-18"]]])
def test_a_late_line_is_chased_at_the_price_that_was_ordered(booked):
    """The 500 were ordered at 34 PLN, not at the Unit cost of 40."""
    header, lamp = NAMES["JRP_Items"]
    bare = {"JRP_StockDate": "2027-03-22", "JRP_Items": [header, [*lamp[:4], 0, *lamp[5:]]]}
    bare |= {"JRP_OpenOrders": booked} if booked else {}
    late = solved(sent(NAMES) | bare).study.orders.to_chase
    assert [(line.quantity, line.value) for line in late] == [(500, 500 * 34 * 0.25)]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({}, "lack your name and address. Fill in Our name and Our address, on Inputs."),
        ({"Our name": "Quay Ltd"}, "lack your address. Fill in Our address, on Inputs."),
    ],
)
def test_only_what_an_order_lacks_of_the_buyer_is_asked_for(given, words):
    answer = solved(NAMES | {f.name: given[f.label] for f in SETTINGS if f.label in given})
    assert words in next(doubts(answer, purchase_orders(answer)))
