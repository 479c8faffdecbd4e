"""The figures in each line's reason add up as they are shown."""

import re

import numpy as np
import pytest

import xljrp
from tests.support.desks import STOCK_DATE
from xljrp.model.grounds import Grounds
from xljrp.model.horizon import YEAR, Horizon, OrderList
from xljrp.model.ledger import ledger
from xljrp.model.order_reasons import credited_once

HEADER = [
    "Item",
    "Annual demand",
    "Demand deviation",
    "Unit cost",
    "Pack size",
    "On hand",
    "On order",
]
ITEMS = [
    ["Packed", 5200, 90, 2, 20, 60, 100],
    ["Single", 130, 4, 68, None, 1, None],
    ["Slow", 7, 1, 400, None, 0, None],
    ["Weighed", 812.5, 20, 9, None, 12.25, None],
    ["Precious", 0.37, None, 90000, None, 0.011, None],
    ["Owed", 900, None, 3, 24, -35, None],
]
NUMBER = r"(\d[\d,]*(?:\.\d+)?)"
COMES = (f"{NUMBER} (?:in stock|left when)", f"{NUMBER} on order", f"{NUMBER} short")
GOES = (f"{NUMBER} owed", f"About {NUMBER}", f"Cushion of {NUMBER}", f"Plus {NUMBER}")


def total(patterns, text):
    return sum(float(x.replace(",", "")) for each in patterns for x in re.findall(each, text))


def ordered(items, **terms):
    names = {"JRP_Items": items, "JRP_OrderCost": 40, "JRP_HoldingRate": 0.2}
    names |= {"JRP_StockDate": STOCK_DATE, "JRP_LeadTimeDays": 4, **terms}
    return xljrp.orders(xljrp.solve(xljrp.load(names)))


@pytest.mark.parametrize("terms", [{}, {"JRP_FillRate": 0.98}, {"JRP_MinOrderValue": 9000}])
def test_what_is_there_and_comes_is_what_sells_and_is_left(terms):
    lines = ordered([HEADER, *ITEMS], **terms).to_dict()["lines"]
    assert {line["item"] for line in lines} == {row[0] for row in ITEMS}
    for line in lines:
        why, is_whole = line["why"], line["item"] not in ("Weighed", "Precious")
        explained = total(GOES, why) - total(COMES, why)
        assert explained == pytest.approx(line["quantity"], rel=1e-9 if is_whole else 0.005), why
        if line["item"] == "Packed":
            assert not re.search(r"\d\.\d", why)


PLAIN = ["Item", "Annual demand", "Unit cost", "On hand"]


@pytest.mark.parametrize(("on_hand", "lost"), [(15, ["25"]), (0, ["40"]), (40, [])])
def test_sales_that_are_lost_before_a_line_comes_are_said(on_hand, lost):
    """Ten sell a day, and the line takes four days."""
    why = ordered([PLAIN, ["Lamp", 3650, 10, on_hand]]).lines.why()[0]
    assert re.findall(rf"Another {NUMBER} would sell, but the stock runs out first", why) == lost


@pytest.mark.parametrize("typed", [0, 1])
def test_an_order_that_the_buyer_has_cut_is_no_longer_said_to_be_topped_up(typed):
    items = [[*PLAIN, "Pack size"], ["Lamp", 3650, 10, 40, 100], ["Shade", 730, 10, 20, 100]]
    terms = {"JRP_MinOrderValue": 8000, "JRP_CycleStepDays": 28}
    before = ordered(items, **terms)
    assert before.deliveries[0].reason == "Topped up to reach the minimum order value"
    assert "to reach the minimum order value." in before.lines.why()[0]
    after = ordered(items, JRP_Edits=[["Item", "Quantity"], ["Shade", typed]], **terms)
    assert (after.deliveries[0].value < 8000, after.deliveries[0].reason) == (True, "")
    assert "to reach the minimum order value, before your changes." in after.lines.why()[0]


def test_units_that_a_price_break_added_are_not_also_put_down_to_freight():
    header = [*PLAIN, "Pack size", "Weight"]
    orders = ordered(
        [header, ["Lamp", 3650, 10, 40, 20, 1], ["Shade", 730, 10, 20, 10, 1]],
        JRP_Prices=[["Item", "From quantity", "Price"], ["Shade", 100, 9]],
        JRP_TruckCharge=90,
        JRP_FreeFreightFrom=4500,
        JRP_CycleStepDays=28,
    )
    raised = " ".join(why for why in orders.lines.why() if "Raised from" in why)
    assert ("to spare" in raised, "freight" in raised) == (True, False)


@pytest.mark.parametrize(("free_from", "is_needed"), [(3000, False), (4500, True)])
def test_a_top_up_is_for_free_freight_only_if_buying_ahead_falls_short_of_it(free_from, is_needed):
    """Of 4,500 of goods, 3,000 are bought for a price and 100 are a top-up."""
    items = [[*PLAIN, "Weight"], ["Lamp", 3650, 10, 40, 1], ["Shade", 730, 10, 20, 1]]
    terms = {"JRP_TruckCharge": 90, "JRP_FreeFreightFrom": free_from, "JRP_HoldingRate": 0.2}
    problem = xljrp.load({"JRP_Items": items, "JRP_StockDate": STOCK_DATE, **terms})
    year = Horizon(problem, problem.forecast, YEAR)
    priced = ledger(year, OrderList(np.array([0, 1]), np.array([0, 0]), np.array([400.0, 50.0])))
    found = Grounds._make(np.zeros((len(Grounds._fields), 2)))._replace(
        top_up=np.array([300.0, 10.0]), purpose=np.full(2, "to reach free freight", dtype=object)
    )
    lamp, shade = credited_once(year, priced, found, np.array([True, False])).purpose
    assert (lamp, shade == "to reach free freight") == ("to spare", is_needed)
