"""Changes to the orders, on the three suppliers of tests/support/desks.py."""

from datetime import date

import numpy as np
import pytest

import xljrp
from tests.support.buying import day, due, records, registers, sent, solved, weekly_desk, with_stock
from tests.support.desks import three_suppliers
from xljrp.sheets.outputs import ORDERS
from xljrp.sheets.report.due import effects

BOLTS, NUTS, GLOVES, PAINT = (
    ("Acme", "00123"),
    ("Acme", "=1+1"),
    ("Brio", "Gloves"),
    ("Cole", "00123"),
)
USUAL = {BOLTS: 280, NUTS: 280, GLOVES: 280}
COLUMN = {header: number for number, header in enumerate(ORDERS.header)}


def changed(*rows, **names):
    header = ["Item", "Supplier", "Quantity", "Skip until", "Order now", "Entered", "Sent as"]
    return weekly_desk(JRP_Edits=[header, *([row.get(h) for h in header] for row in rows)], **names)


def uncertain(names):
    header, *rows = names["JRP_Items"]
    items = [[*header, "Demand deviation", "Shortage cost"], *([*row, 40, 5] for row in rows)]
    return names | {"JRP_Items": items}


def sheet(names):
    return solved(names).report()["JRP_Orders"]


def row_of(rows, first, second=None):
    return next(row for row in reversed(rows) if row[0] == first and second in (None, row[1]))


def test_each_line_has_the_figures_to_check_it_by():
    sales = [[day(-n), "Gloves", 14 if n <= 28 else 7] for n in range(1, 92)]
    names = weekly_desk(
        JRP_Sales=[["Date", "Item", "Quantity"], *sales],
        JRP_OpenOrders=[["Item", "Quantity", "Due"], ["=1+1", 30, day(20)]],
    )
    rows = sheet(names)
    figures = ("On hand", "On order", "Forecast", "Cover before")
    nuts = row_of(rows, "=1+1")
    assert [nuts[COLUMN[name]] for name in figures] == [40, 30, 70, 1]
    assert nuts[COLUMN["Cover after"]] == round((70 + nuts[COLUMN["Quantity"]]) / 70, 1)
    gloves = row_of(rows, "Gloves")
    assert gloves[COLUMN["Sold, 4 wk"]] == 98
    assert gloves[COLUMN["Sold, 13 wk"]] == round((28 * 14 + 63 * 7) / 13, 1)


def test_an_order_names_the_items_that_made_it_due_and_no_others():
    names = with_stock(weekly_desk(), 0, Nuts=200)
    names["JRP_OrderCost"] = 30
    answer = solved(names)
    said = " ".join(str(row[0]) for row in answer.report()["JRP_Orders"])
    assert NUTS in due(answer)
    assert "It is due because 00123 (Bolts M8) would run low" in said


def test_a_changed_quantity_moves_the_freight_and_leaves_the_other_lines():
    answer = solved(changed({"Item": "Gloves", "Quantity": 250}))
    assert due(answer) == USUAL | {GLOVES: 250}
    said = " ".join(effects(answer.study))
    assert "cost 90.00 less, and freight and fees cost 60.00 more (now 60.00)" in said
    assert "Add 50.00 of goods to reach free freight" in said
    assert "not whole packs of 280" in said
    # At 0.60 a unit and year, Q units that sell 3,650 a year cost 0.6 Q² / 7,300 to hold.
    assert f"sell costs {0.6 * (280**2 - 250**2) / 7300:.2f} less" in said
    line = next(line for line in answer.study.orders.to_dict()["lines"] if line["item"] == "Gloves")
    assert line["why"].startswith("You changed this from 280.")


def test_a_struck_line_is_not_shown_as_a_saving_alone():
    """Ten sell each day. The 40 on hand and a pack of 280 last 32 days, and the 40 alone 4."""
    names = changed({"Item": "=1+1", "Quantity": 0})
    header, *rows = names["JRP_Items"]
    names["JRP_Items"] = [[*header, "Shortage cost"], *([*row, 5] for row in rows)]
    answer = solved(names)
    assert min(n.date for n in answer.study.orders.lines if n.item == "=1+1") == day(11)
    on_sheet = " ".join(str(row[0]).strip() for row in answer.report()["JRP_Orders"])
    for said in (" ".join(effects(answer.study)), on_sheet):
        assert (
            "A cut is no lasting saving: the goods must be ordered later, or their sales are lost. "
            "=1+1 (Nuts M8) now runs out about 5 Mar 2083, not 2 Apr 2083. Its next delivery moves "
            "forward to 12 Mar 2083. Until then, expect to run short by 70 more units, which costs "
            "about 350."
        ) in said


@pytest.mark.parametrize(
    ("open_days", "lasts"), [((), 12), ((12,), 15), ((13,), 12), ((14, 9), 18), ((2, 9, 30), 18)]
)
def test_lasts_until_counts_the_open_orders_that_come_in_time(open_days, lasts):
    """Ten sell each day. The 40 on hand and the line of 80 last 12 days, and each 30 another 3."""
    open_orders = [["Item", "Quantity", "Due"], ["Gloves", 1, day(5)]]
    open_orders += [["=1+1", 30, day(number)] for number in open_days]
    rows = sheet(changed({"Item": "=1+1", "Quantity": 80}, JRP_OpenOrders=open_orders))
    assert row_of(rows, "=1+1")[COLUMN["Lasts until"]] == day(lasts)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"Quantity": 0}, "you struck it out"),
        ({"Skip until": day(20)}, "you skip it until 21 Mar 2083"),
    ],
)
def test_a_shortage_that_a_change_lengthens_is_put_down_to_it(change, cause):
    """The gloves run out on day 2, before any delivery could come."""
    warnings = solved(changed({"Item": "Gloves", **change})).study.warnings
    assert any(f"runs out on 3 Mar 2083; {cause}. Its next" in text for text in warnings)


def test_sales_that_are_lost_before_a_cut_line_comes_do_not_use_it_up():
    """The gloves run out on day 2, and their line comes on day 10."""
    fewer, more = (solved(changed({"Item": "Gloves", "Quantity": n})) for n in (250, 560))
    assert "runs out about 5 Apr 2083, not 8 Apr 2083" in " ".join(effects(fewer.study))
    assert "runs out" not in " ".join(effects(more.study))


def twice_a_month(*rows):
    """One review sends two packs of bolts, for days 4 and 32."""
    return solved(changed(*rows, JRP_ReviewDays=35))


def test_a_cut_shows_in_the_same_items_second_order():
    """Of 40 on hand and a line of 560, 280 are left on day 32."""
    answer = twice_a_month({"Item": "=1+1", "Quantity": 560})
    lines = answer.study.orders.to_dict()["lines"]
    second = next(n for n in lines if n["item"] == "=1+1" and n["date"] == day(32).isoformat())
    assert second["why"].startswith("280 left when it comes.")
    said = " ".join(effects(twice_a_month({"Item": "=1+1", "Quantity": 80}).study))
    assert "Its next delivery moves" not in said


def test_what_an_earlier_order_brings_is_not_said_to_run_low():
    """The gloves' second order is for day 38, and with 840 on day 10 they are far from low."""
    checks = twice_a_month({"Item": "Gloves", "Quantity": 840}).study.orders.checks
    assert [checks.pressing(np.array([2]), day(number)) for number in (10, 38)] == [[2], []]


def test_a_cut_counts_the_chance_of_selling_more_than_the_forecast():
    answer = solved(uncertain(changed({"Item": "=1+1", "Quantity": 80})))
    _, after = answer.study.orders.checks.prospects(1, day(4))
    # A month's deviation of 40, as a negative binomial that is drawn day by day.
    spread = 40**2 / (3650 / 12)
    sales = np.random.default_rng(1).negative_binomial(10 / (spread - 1), 1 / spread, (11, 20_000))
    stock, short = 40, 0
    for number, wanted in enumerate(sales):
        stock = stock + 80 * (number == 4)
        short, stock = short + (wanted - stock).clip(0), (stock - wanted).clip(0)
    assert (after.runs_out, after.next_delivery) == (12, 11)
    assert after.short == pytest.approx(short.mean(), rel=0.05)


def test_an_added_line_joins_its_supplier_s_order_or_makes_one():
    names = changed({"Item": "=1+1", "Quantity": 280}, {"Item": "Paint", "Quantity": 280})
    lines = solved(with_stock(names, 0, Nuts=900)).study.week.lines
    assert {(line.item, line.supplier, line.date) for line in lines} == {
        ("00123", "Acme", day(4)), ("=1+1", "Acme", day(4)),
        ("Gloves", "Brio", day(10)), ("00123", "Cole", day(7)),
    }  # fmt: skip


def test_an_item_with_no_demand_can_be_added():
    names = changed({"Item": "Pump", "Quantity": 2})
    names["JRP_Items"].append(["Pump", "Spare", "Acme", 90, 1, 1, None, 0])
    assert due(solved(names)) == USUAL | {("Acme", "Pump"): 2}


@pytest.mark.parametrize("kind", [dict, uncertain])
def test_a_skipped_item_waits_for_its_date_and_holds_up_no_other(kind):
    answer = solved(kind(changed({"Item": "=1+1", "Skip until": day(40)})))
    assert due(answer).keys() == {BOLTS, GLOVES}
    assert min(line.order_date for line in answer.study.orders.lines if line.item == "=1+1") >= day(
        40
    )
    assert any("you skip it until 10 Apr 2083" in text for text in answer.study.warnings)


def test_an_order_can_be_asked_for_early_or_held_back():
    answer = solved(
        changed({"Supplier": "cole", "Order now": "yes"}, {"Supplier": "Acme", "Order now": "no"})
    )
    assert due(answer) == {GLOVES: 280, PAINT: 280}
    assert [line.date for line in answer.study.week.lines if line.supplier == "Cole"] == [day(7)]


@pytest.mark.parametrize(
    ("header", "typed", "quantity"),
    [("Your quantity", 560, 560), ("Quantity", 300, 300), ("Packs", 3, 840), ("Packs", None, 0)],
)
def test_what_is_typed_on_orders_outlasts_a_solve(header, typed, quantity):
    rows = sheet(weekly_desk())
    row_of(rows, "00123")[COLUMN[header]] = typed
    answer = solved(weekly_desk(JRP_Orders=rows))
    again = solved(weekly_desk(JRP_Orders=answer.report()["JRP_Orders"], **registers(answer)))
    assert due(again).get(BOLTS, 0) == due(answer).get(BOLTS, 0) == quantity
    assert not again.patches


def test_rows_that_are_deleted_or_inserted_on_orders_are_changes():
    rows = sheet(weekly_desk())
    rows[rows.index(row_of(rows, "=1+1"))] = ["Paint", None, None, None, None, 280]
    assert due(solved(weekly_desk(JRP_Orders=rows))) == {BOLTS: 280, GLOVES: 280, PAINT: 280}


def test_a_struck_line_is_on_no_page_and_comes_back_when_its_cell_is_cleared():
    names = changed({"Item": "=1+1", "Quantity": 0})
    rows = sheet(names)
    (struck,) = (row for row in rows if row[0] == "=1+1")
    assert rows.index(struck) < [row[10] for row in rows].index("page")
    struck[COLUMN["Your quantity"]] = None
    answer = solved(names | {"JRP_Orders": rows})
    assert (due(answer), records(registers(answer)["JRP_Edits"])) == (USUAL, [])


def test_at_the_next_review_a_struck_line_lapses_and_a_quantity_holds_and_both_are_said():
    old = {"Entered": day(-7)}
    answer = solved(
        changed({"Item": "=1+1", "Quantity": 0, **old}, {"Item": "Gloves", "Quantity": 560, **old})
    )
    lapsed, kept = answer.problem.buying.warnings
    assert due(answer) == USUAL | {GLOVES: 560}
    assert ("lapsed: 0 of =1+1" in lapsed, "still hold: 560 of Gloves" in kept) == (True, True)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"Item": "Glovs", "Quantity": 5}, "A2: .* is not in JRP_Items"),
        ({"Item": "Glovs", "Quantity": 0}, "A2: .* is not in JRP_Items"),
        ({"Item": "00123", "Quantity": 5}, "A2: .*Acme and Cole"),
        ({"Item": "Gloves", "Quantity": -5}, "C2: Quantity .* negative"),
        ({"Item": "Gloves", "Skip until": "later"}, "D2: Skip until"),
        ({"Supplier": "Zed", "Order now": "yes"}, "B2: .*Acme, Brio and Cole"),
        ({"Supplier": "Acme", "Quantity": 5}, "no Item"),
    ],
)
def test_a_change_that_cannot_be_followed_is_refused_at_its_cell(row, words):
    with pytest.raises(xljrp.InputError, match=words):
        xljrp.load(changed(row))


def test_a_skip_that_has_outlived_its_item_is_only_noted():
    problem = xljrp.load(changed({"Item": "Gone", "Skip until": day(30), "Entered": day(-7)}))
    assert any('"Gone" is not in' in note for note in problem.notes)


@pytest.mark.parametrize("kind", [dict, uncertain])
def test_a_supplier_gets_no_second_order_before_the_next_review_unless_asked(kind):
    names = sent(kind(changed({"Item": "=1+1", "Quantity": 0})))
    assert due(solved(names)) == due(solved(with_stock(names, 2, Nuts=20, Bolts=20))) == {}
    assert NUTS in due(solved(with_stock(names, 7, Nuts=0, Bolts=250)))
    asked = [*names["JRP_Edits"], [None, "Acme", None, None, "yes"]]
    assert NUTS in due(solved(names | {"JRP_Edits": asked}))


def test_price_orders_prices_the_lines_as_the_year_s_ledger_does():
    problem = xljrp.load(three_suppliers())
    orders = xljrp.orders(xljrp.solve(problem))
    priced = xljrp.price_orders(problem, orders.to_dict()["lines"]).to_dict()["orders"]
    assert priced[0] == {
        "supplier": "Acme",
        "date": "2083-03-05",
        "value": 700,
        "freight": 100,
        "fee": 0,
        "discount": 0,
    }
    assert (sum(o["freight"] for o in priced), sum(o["fee"] for o in priced)) == (1300, 275)


def test_price_orders_rounds_each_line_and_says_how_far_the_terms_are():
    lines = [
        {"supplier": "Acme", "item": "=1+1", "quantity": 0.01, "date": date(2083, 3, 2)},
        {"supplier": "Acme", "item": "00123", "quantity": 0.0025, "date": "2083-03-02"},
        {"supplier": "Cole", "item": "00123", "quantity": 280},
        {"item": "Gloves", "quantity": 0},
    ]
    priced = xljrp.price_orders(xljrp.load(three_suppliers()), lines)
    assert [(o.supplier, o.value, o.fee) for o in priced.orders] == [
        ("Acme", 0.02, 0),
        ("Cole", 1400, 25),
    ]
    assert "no delivery before 4 Mar 2083" in priced.notes[0]
    assert priced.notes[1].endswith("Add 600.00 of goods to avoid the small-order fee.")


@pytest.mark.parametrize(
    "line",
    [{"item": "Zed", "quantity": 1}, {"item": "00123", "quantity": 1}, {"item": "Gloves"}, "Gloves",
     {"item": "Gloves", "quantity": -1}, {"item": "Gloves", "quantity": 1, "date": "soon"}],
)  # fmt: skip
def test_price_orders_refuses_a_line_that_it_cannot_read(line):
    with pytest.raises(xljrp.InputError, match="Line 1"):
        xljrp.price_orders(xljrp.load(three_suppliers()), [line])


@pytest.mark.parametrize(("entered", "is_told"), [(None, True), (day(-14), False)])
def test_a_skip_until_a_past_day_is_told_of_unless_it_has_run_its_time(entered, is_told):
    answer = solved(changed({"Item": "Gloves", "Skip until": day(-1), "Entered": entered}))
    assert due(answer) == USUAL
    assert ("Gloves until 28 Feb 2083" in " ".join(answer.study.warnings)) == is_told


def test_an_added_line_that_will_never_sell_has_no_day_on_which_it_runs_out():
    names = changed({"Item": "Relic", "Quantity": 2})
    names["JRP_Items"].append(["Relic", "Old", "Acme", 30, 1, 1, 40, 0, 1])
    rows = sheet(names)
    assert row_of(rows, "Relic", "Old")[COLUMN["Lasts until"]] is None
    assert row_of(rows, "Gloves", "@large")[COLUMN["Lasts until"]] > day(0)
