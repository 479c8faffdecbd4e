"""Orders where demand is uncertain, one rule at a time. Day 0 is Monday 1 March 2027."""

import random
import re
from datetime import timedelta

import pytest

import xljrp
from tests.support.drawn import drawn, with_target
from tests.support.replay import records
from tests.support.stocked import KINDS, STOCK_DATE, day, table

GLOVES = {
    "Item": "Gloves",
    "Annual demand": 3650,
    "Demand deviation": 60,
    "Unit cost": 4,
    "Pack size": 10,
    "On hand": 80,
}
TAPE = {"Item": "Tape", "Annual demand": 1460, "Demand deviation": 30, "On hand": 40}


def named(*items, **names):
    usual = {"OrderCost": 20, "HoldingRate": 0.25, "StockDate": day(0), "LeadTimeDays": 7}
    usual |= {"FillRate": 0.98, "CycleStepDays": 7}
    inputs = {f"JRP_{name}": value for name, value in (usual | names).items() if value is not None}
    return inputs | {"JRP_Items": table([GLOVES | item for item in items or [{}]])}


def solved(names, by_plan=False):
    problem = xljrp.load(names)
    return xljrp.orders(xljrp.solve(problem) if by_plan else problem)


def due(names, by_plan=False):
    review = STOCK_DATE + timedelta(names.get("JRP_ReviewDays", 7))
    return [line for line in solved(names, by_plan).lines if line.order_date < review]


def bought(names, item="Gloves"):
    return sum(line.quantity for line in due(names) if line.item == item)


def test_nothing_is_due_with_plenty_and_the_outlook_orders_before_it_runs_out():
    orders = solved(named({"On hand": 900}))
    assert (
        date_number(orders.lines.order_date[0]) >= 7 and 60 < date_number(orders.lines.date[0]) < 91
    )


def date_number(when):
    return (when.item() - STOCK_DATE).days


@pytest.mark.parametrize(
    ("less", "more"),
    [
        (named({"On hand": 0}, FillRate=0.9), named({"On hand": 0}, FillRate=0.995)),
        (named({"Shortage cost": 0.5}), named({"Shortage cost": 20})),
        (named({"Backorder cost": 5, "On hand": 0}), named({"Backorder cost": 500, "On hand": 0})),
        (named({"Demand deviation": 20}), named({"Demand deviation": 150})),
        (named(), named(ReviewDays=63, CycleStepDays=63)),
    ],
)
def test_more_risk_or_a_dearer_shortage_buys_more(less, more):
    assert 0 < bought(less) < bought(more)


def test_an_unreliable_lead_time_widens_the_cushion():
    steady, unreliable = (
        named(
            {"Supplier": "Mill", "On hand": 110},
            Suppliers=table([{"Supplier": "Mill", "Lead time deviation": days}]),
            FillRate=0.995,
        )
        for days in (0, 7)
    )
    assert 0 < bought(steady) < bought(unreliable)


def test_demand_that_waits_is_bought_and_demand_that_is_lost_is_not():
    """With an empty shelf, the 70 days until the delivery ask for 700."""
    lost, waits = (
        bought(named({"On hand": 0, "Demand deviation": 5, cost: 50}, LeadTimeDays=70))
        for cost in ("Shortage cost", "Backorder cost")
    )
    assert waits - lost == pytest.approx(700, abs=80)


def test_an_item_that_costs_more_to_stock_than_to_lose_is_named_and_not_bought():
    anvil = {"Item": "Anvil", "Annual demand": 2, "Demand deviation": 0.5, "Unit cost": 900}
    orders = solved(named({}, anvil | {"Pack size": 1, "On hand": 0, "Shortage cost": 5}))
    assert set(orders.lines.item) == {"Gloves"}
    assert any(note.startswith("Anvil is not ordered") and "10.00" in note for note in orders.notes)


def test_a_floor_holds_whatever_else_is_given():
    lines = solved(named({"On hand": 400, "Safety stock": 300, "Shortage cost": 0.4})).lines
    assert date_number(lines.date[0]) == 7 and lines.stock_before.min() >= 300


def test_a_buffer_is_what_is_left_on_average_when_a_delivery_comes():
    stock, open_lines, left = {"Gloves": 500.0, "Tape": 300.0}, [], {"Gloves": [], "Tape": []}
    rates, buffers = {"Gloves": 70, "Tape": 28}, {"Gloves": 150, "Tape": 100}
    for _ in range(60):
        items = [
            row | {"On hand": stock[name], "Safety stock": buffers[name]}
            for name, row in (("Gloves", {}), ("Tape", TAPE))
        ]
        open_lines = due(named(*items, SafetyStockIs="buffer"))
        stock = {name: stock[name] - rates[name] for name in stock}
        for line in open_lines:
            left[line.item].append(stock[line.item])
            stock[line.item] += line.quantity
    for name, buffer in buffers.items():
        assert sum(left[name][1:]) / len(left[name][1:]) == pytest.approx(
            buffer, abs=rates[name] / 2
        )


@pytest.mark.parametrize(
    ("limit", "most"), [("Max order", 120), ("Max stock", 200), ("Max days", 20)]
)
def test_a_limit_holds_all_year(limit, most):
    lines = solved(named({limit: most}, TAPE)).lines
    own = lines.take(lines.item == "Gloves")
    after = own.quantity + own.stock_before * (limit != "Max order")
    assert own.quantity.sum() > 0.8 * 3650 and after.max() <= (most if most > 20 else 200) + 1e-6


@pytest.mark.parametrize("deviation", [None, 60])
def test_nothing_is_ordered_after_the_last_order_date_and_a_warning_says_so(deviation):
    orders = solved(named({"Last order date": day(100), "Demand deviation": deviation}, TAPE))
    own = orders.lines.take(orders.lines.item == "Gloves")
    assert 50 < date_number(own.order_date.max()) <= 100 and own.quantity.sum() < 2000
    assert any("its Last order date is 9 Jun 2027" in note for note in orders.notes)


def test_fresh_goods_get_several_deliveries_in_one_week():
    milk = {"Annual demand": 36500, "Demand deviation": 100, "Max days": 4, "On hand": 120}
    lines = due(named(milk, LeadTimeDays=1, CycleStepDays=1))
    assert len(lines) >= 2 and sum(line.quantity for line in lines) == pytest.approx(800, abs=250)


def test_a_slow_item_is_ordered_at_its_own_lead_time_without_the_rest():
    names = named({"On hand": 2000}, TAPE | {"Lead time": 91, "On hand": 370})
    assert [(line.item, (line.date - STOCK_DATE).days) for line in due(names)] == [("Tape", 91)]


def empty_shelves(seed):
    names = drawn(seed, 2, 6, list(KINDS)[seed % len(KINDS)], [None, "rent", "hard"][seed % 3])
    names = with_target(names, JRP_FillRate=0.97) if seed % 2 else names
    rows = [row | {"On hand": row["On hand"] // 2} for row in records(names["JRP_Items"])]
    return names | {"JRP_Items": table(rows)}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_what_is_due_depends_on_neither_seed_nor_rows_and_is_not_ordered_twice(seed):
    names = empty_shelves(seed)
    lines = sorted((line.item, line.quantity, line.date.isoformat()) for line in due(names))
    shuffled = {"JRP_Seed": 9}
    for name in ("JRP_Items", "JRP_Suppliers"):
        header, *rows = names[name]
        shuffled[name] = [header, *random.Random(seed).sample(rows, len(rows))]
    again = due(names | shuffled, by_plan=True)
    assert (
        sorted((line.item, line.quantity, line.date.isoformat()) for line in again) == lines != []
    )
    sent = [["Item", "Quantity", "Due"], *map(list, lines)]
    assert due(names | {"JRP_OpenOrders": sent}) == []


def test_a_lines_reason_adds_up_to_its_quantity():
    names = named({"On order": 30, "Due": day(3), "On hand": 60}, TAPE, MinOrderValue=3500)
    line = solved(names).to_dict()["lines"][0]
    there, coming, sells, *left = map(
        float,
        re.findall(
            r"(?<![\d.])[\d.]*\d(?! \w{3} \d{4}|\d)",
            re.sub(r"\d+ \w{3} \d{4}|,(?=\d)", "", line["why"]),
        ),
    )
    assert (there, coming) == (60, 30)
    assert there + coming + line["quantity"] == pytest.approx(sells + sum(left), abs=1.5)


LUMPY = {"Pack size": 1, "On hand": 50}


def lived(weeks, *items, **names):
    """The fill rate of each item, where each day sells exactly what is forecast."""
    rows, coming = [GLOVES | item for item in items], []
    stock, sold = {row["Item"]: row["On hand"] for row in rows}, {row["Item"]: 0 for row in rows}
    for today in range(7 * weeks):
        if today % 7 == 0:
            counted = [row | {"On hand": stock[row["Item"]]} for row in rows]
            sent = [
                ["Item", "Quantity", "Due"],
                *(line for line in coming if line[2] >= day(today)),
            ]
            lines = solved(named(*counted, StockDate=day(today), OpenOrders=sent, **names)).lines
            soon = [line for line in lines if line.order_date.isoformat() < day(today + 7)]
            coming += [[line.item, line.quantity, line.date.isoformat()] for line in soon]
        for row in rows:
            name, wanted = row["Item"], row["Annual demand"] / 365
            stock[name] += sum(line[1] for line in coming if line[::2] == [name, day(today)])
            sold[name] += min(stock[name], wanted) / wanted * (today >= 14)
            stock[name] = max(stock[name] - wanted, 0)
    return {name: days / (7 * weeks - 14) for name, days in sold.items()}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("limit", "lead"), [({"Max days": 3}, 1), ({"Max days": 5}, 7), ({"Max stock": 60}, 7)]
)
def test_tight_limits_bring_more_deliveries_and_a_warning_rather_than_bare_shelves(limit, lead):
    terms = {"CycleStepDays": 1, "FillRate": 0.95, "LeadTimeDays": lead}
    assert lived(7, LUMPY | limit, **terms)["Gloves"] > 0.85
    notes = solved(named(LUMPY | limit, **terms)).notes
    assert any(note.startswith("Gloves cannot reach the fill rate") for note in notes)


@pytest.mark.slow
def test_a_tight_warehouse_is_filled_rather_than_left_empty():
    slow = TAPE | {"Annual demand": 730, "On hand": 200, "Space": 1, "Pack size": 1}
    assert lived(6, LUMPY | {"Space": 1}, slow, Capacity=250, CycleStepDays=1)["Gloves"] > 0.85


@pytest.mark.parametrize(("capacity", "is_told"), [(150, True), (5000, False)])
def test_a_warehouse_that_cuts_the_orders_for_a_modest_target_is_named(capacity, is_told):
    """With no limit the order is about 380, by the square root rule."""
    notes = solved(named({"Space": 1}, Capacity=capacity, FillRate=0.95)).notes
    assert any("The warehouse is too full" in note for note in notes) == is_told


def test_stock_that_does_not_fit_anyway_starves_no_other_item():
    tents = {"Item": "Tents", "Annual demand": 365, "Space": 1, "On hand": 400, "Pack size": 1}
    names = named({"Space": 0.01, "On hand": 70}, tents, Capacity=300)
    # They last until a delivery can come, and the next can come a week of 70 later.
    assert 70 <= bought(names) < 200 and not bought(names, "Tents")
    assert any("does not fit the warehouse" in note for note in solved(names).notes)


@pytest.mark.parametrize("deviation", [None, 60])
@pytest.mark.parametrize("minimum", [None, 1000])
def test_a_capacity_that_cannot_be_kept_brings_no_daily_orders(deviation, minimum):
    tents = {"Item": "Tents", "Annual demand": 10, "Space": 1, "On hand": 400, "Pack size": 1}
    items = ({"Space": 1, "On hand": 70}, tents)
    names = named(
        *(item | {"Demand deviation": deviation} for item in items),
        Capacity=300,
        CycleStepDays=1,
        MinOrderValue=minimum,
    )
    orders = solved(names)
    assert len(orders.deliveries) < 70 and not orders.shortages  # 365 if it came every day
    assert min(each.value for each in orders.deliveries) >= (minimum or 0)


@pytest.mark.parametrize(
    ("rule", "why"),
    [
        ({"FillRate": 0.9}, "is not needed for its fill rate"),
        ({"FillRate": None, "ServiceLevel": 0.5}, "is not needed for its service level"),
    ],
)
def test_an_item_with_a_target_is_not_said_to_wait_for_the_money(rule, why):
    slow = TAPE | {"Annual demand": 365, "Demand deviation": 60, "On hand": 10, "Unit cost": 0.1}
    notes = " ".join(solved(named({"On hand": 900}, slow, **rule)).notes)
    assert f"as a sooner one {why}" in notes


@pytest.mark.parametrize("pack", [200, 500, 5000])
def test_an_item_with_a_target_is_bought_though_its_pack_lasts_for_years(pack):
    hinge = {"Item": "Hinge", "Annual demand": 50, "Demand deviation": 3, "Unit cost": 2}
    names = named({"On hand": 0}, hinge | {"Pack size": pack, "On hand": 0}, FillRate=0.95)
    assert bought(names, "Hinge") == pack


def test_no_later_order_of_one_review_goes_after_the_last_order_date():
    fast = {"Annual demand": 20_000, "On hand": 200, "Last order date": day(4)}
    orders = solved(named(fast, ReviewDays=30, CycleStepDays=1))
    assert 0 <= date_number(orders.lines.order_date.max()) <= 4
    assert any("last review before the Last order date of Gloves" in note for note in orders.notes)


@pytest.mark.parametrize(("limit", "review"), [({"Max stock": 120}, 14), ({"Max days": 10}, 30)])
def test_several_orders_in_one_review_are_all_there_is_to_send(limit, review):
    names = named(LUMPY | limit, ReviewDays=review, CycleStepDays=1, FillRate=0.95)
    sent = [[line.item, line.quantity, line.date.isoformat()] for line in due(names)]
    assert len(sent) > 1 and min(quantity for _, quantity, _ in sent) >= 15
    assert due(names | {"JRP_OpenOrders": [["Item", "Quantity", "Due"], *sent]}) == []


@pytest.mark.parametrize("deviation", [None, 60])
def test_a_small_max_order_does_not_push_lines_past_the_last_order_date(deviation):
    limits = {"Max order": 30, "Last order date": day(3), "Demand deviation": deviation}
    lines = solved(named(limits, CycleStepDays=1)).lines
    assert date_number(lines.order_date.max()) <= 3 and lines.quantity.max() == 30


def test_the_outlook_thins_the_cushions_before_it_overfills_the_warehouse():
    lumpy = {"Space": 1, "Demand deviation": 150, "On hand": 100}
    orders = solved(named(lumpy, Capacity=130, FillRate=0.99))
    assert orders.daily_space.max() <= 130 + 1e-6 and orders.lines.quantity.sum() > 3400


@pytest.mark.parametrize("capacity", [300, 700])
def test_in_a_full_warehouse_an_erratic_items_cushion_does_not_crowd_out_a_steady_seller(capacity):
    steady = {"Demand deviation": 15, "Space": 1, "On hand": 70}
    erratic = {"Item": "Tents", "Annual demand": 900, "Demand deviation": 250, "Space": 1}
    found = solved(named(steady, erratic, Capacity=capacity))
    first = {line.item: line.quantity for line in found.lines.take(found.deliveries[0].rows)}
    assert first.get("Gloves", 0) >= 70  # the week until another delivery could come
    assert sum(first.values()) <= capacity
    assert any("Tents cannot reach the fill rate" in note for note in found.notes)
