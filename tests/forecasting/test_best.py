"""The forecast, through the public names, on invented sales whose truth is known."""

import random
from datetime import date, timedelta

import numpy as np
import pytest

import xljrp
from tests.support.drawn import counts
from tests.support.input_files import workbook

TODAY = date(2027, 3, 1)  # a Monday
WEEKS = np.arange(-104, 0)  # counted from it
PEAK = 1 + 4 * np.isin(WEEKS % 52, range(38, 42))  # late November and early December


def noisy(means, seed=0, dispersion=2):
    means = np.maximum(means, 1e-9)
    return counts(np.random.default_rng(seed), means, dispersion * means, np.shape(means))


def lines(sold):
    return [["Date", "Item", "Quantity"]] + [
        [TODAY - timedelta(7 * (len(weeks) - week)), name, float(quantity)]
        for name, weeks in sold.items()
        for week, quantity in enumerate(weeks)
    ]


def names_of(items, columns=(), **settings):
    rows = [{"Item": name, "Unit cost": 10, "On hand": 50} for name in items]
    rows = [row | dict(columns).get(row["Item"], {}) for row in rows]
    usual = {"JRP_OrderCost": 30, "JRP_HoldingRate": 0.2, "JRP_StockDate": TODAY}
    return usual | {"JRP_Items": rows} | {f"JRP_{key}": value for key, value in settings.items()}


def load(sold, columns=(), **settings):
    return xljrp.load(names_of(sold, columns, **settings), sales=lines(sold))


def weekly(problem, item, first=0, weeks=4):
    start = TODAY + timedelta(7 * first)
    found = xljrp.forecast(problem).between(item, start, start + timedelta(7 * weeks - 1))
    return found.demand / weeks


def says(problem, *words):
    return any(all(word in note for word in words) for note in problem.notes)


def test_even_sales_give_just_that_rate():
    problem = load({"A": [70] * 30})
    assert problem.items.demand[0] == pytest.approx(3650) and says(problem, "30 weeks")


def test_a_level_that_has_moved_is_followed():
    problem = load({"A": noisy(np.where(WEEKS < -20, 100, 250))})
    assert weekly(problem, "A") == pytest.approx(250, rel=0.1)


def test_a_trend_goes_on_but_not_for_ever():
    problem = load({"A": noisy(600 + 5 * WEEKS, dispersion=1)})
    assert 600 < weekly(problem, "A", 8) < 680 and weekly(problem, "A", 100) < 850


def test_a_young_item_borrows_the_season_and_easter_eggs_do_not():
    sold = {f"Gift {n}": noisy(40 * PEAK, n) for n in range(8)}
    sold["New"] = noisy(30 * (WEEKS >= -8), 20)
    sold["Egg"] = noisy(200 * np.isin(WEEKS % 52, range(2, 8)), 21)
    sold["Soap"] = noisy(np.full(104, 60), 22)
    problem = load(sold)
    assert weekly(problem, "Gift 0", 38) == pytest.approx(200, rel=0.2)
    assert weekly(problem, "Gift 0", 20) == pytest.approx(40, rel=0.2)
    assert weekly(problem, "New", 38) > 2.5 * weekly(problem, "New", 20)
    assert weekly(problem, "Egg", 3) == pytest.approx(200, rel=0.2)
    assert weekly(problem, "Egg", 38) < 5
    assert 50 < weekly(problem, "Soap", 38) < 85  # the gifts' peak would make it 300
    assert not says(problem, "stopped")


def test_a_supplier_lends_its_own_season():
    sold = {f"Fan {n}": noisy(40 * np.roll(PEAK, -20), n) for n in range(6)}
    sold |= {f"Gift {n}": noisy(40 * PEAK, 10 + n) for n in range(12)}
    sold["Fan new"] = noisy(30 * (WEEKS >= -6), 30)
    problem = load(sold, {name: {"Supplier": name[:3]} for name in sold}, BySupplier="yes")
    assert weekly(problem, "Fan new", 18) > 1.3 * weekly(problem, "Fan new", 38)


def test_the_peak_is_bought_before_it_comes():
    sold = {"A": noisy(50 * np.roll(PEAK, -35))}  # from the fourth week
    problem = load(sold, {"A": {"On hand": 160}}, LeadTimeDays=14, FillRate=0.98)
    found = xljrp.orders(xljrp.solve(problem)).to_dict()["lines"]
    in_time = [line for line in found if line["date"] <= "2027-04-12"]
    assert found[0]["order_date"] < "2027-03-09"
    assert 160 + sum(line["quantity"] for line in in_time) > 3 * 50 + 4 * 250 * 0.9


@pytest.mark.parametrize(("stock", "rate", "word"), [(50, 0, "stopped"), (0, 80, "sold out")])
def test_a_silent_item_has_stopped_only_if_it_has_stock(stock, rate, word):
    sold = {"A": noisy(80 * (WEEKS < -12)), "B": noisy(np.full(104, 20), 1)}
    problem = load(sold, {"A": {"On hand": stock}})
    assert weekly(problem, "A") == pytest.approx(rate, rel=0.15) and says(problem, "A (", word)


def test_a_few_weeks_with_no_stock_do_not_lower_the_rate():
    problem = load({"A": noisy(80 * (WEEKS < -4)), "B": [9] * 104}, {"A": {"On hand": 0}})
    assert weekly(problem, "A") == pytest.approx(80, rel=0.15)


@pytest.mark.parametrize(
    ("weeks_out", "weeks_back"),
    [(4, 1), (4, 2), (4, 6), (10, 1), (10, 2), (10, 6), (20, 2), (20, 6)],
)
def test_a_restocked_item_keeps_the_rate_that_it_had_before_it_ran_out(weeks_out, weeks_back):
    is_out = (-weeks_out - weeks_back <= WEEKS) & (-weeks_back > WEEKS)
    problem = load({"A": noisy(80 * ~is_out), "B": [9] * 104}, {"A": {"On hand": 900}})
    assert weekly(problem, "A") == pytest.approx(80, rel=0.15)
    assert says(problem, "A (", "out of stock")


@pytest.mark.parametrize(("weeks_dead", "last"), [(15, 3), (20, 35), (30, 100), (60, 35)])
def test_a_stray_sale_does_not_bring_a_dead_item_back(weeks_dead, last):
    sold = [*noisy(80 * (-weeks_dead > WEEKS))[:-1], last]
    assert weekly(load({"A": sold, "B": [9] * 104}, {"A": {"On hand": 900}}), "A") < 30


def test_a_clearance_sale_is_not_taken_for_a_restocked_item():
    sold = [*noisy(np.full(89, 80)), *[0] * 12, 150, 0, 0]
    assert not says(load({"A": sold, "B": [9] * 104}, {"A": {"On hand": 150}}), "out of stock")


@pytest.mark.parametrize("trickle", [[0] * 8 + [1, 0], [0, 0, 2, 0, 0, 1, 0, 0, 3, 0]])
def test_a_few_units_from_a_bare_shelf_do_not_end_a_stock_out(trickle):
    problem = load(
        {"A": [*noisy(np.full(94, 80)), *trickle], "B": [9] * 104}, {"A": {"On hand": 0}}
    )
    assert weekly(problem, "A") == pytest.approx(80, rel=0.15)


@pytest.mark.parametrize(("years", "rate"), [((1,), 80), ((1, 2), 0)])
def test_silent_weeks_are_a_season_only_if_they_recur(years, rate):
    silent = np.isin(WEEKS, [week - 52 * year for year in years for week in range(8, 14)])
    sold = {"A": noisy(80 * ~silent), "B": noisy(np.full(104, 20), 1)}
    assert weekly(load(sold), "A", first=9) == pytest.approx(rate, abs=15 if rate else 40)


def test_a_silence_counts_where_the_history_says_that_there_was_stock():
    header, *rows = lines({"A": noisy(80 * ((WEEKS < -12) | (WEEKS == -1))), "B": [9] * 104})
    told = [[*row, "no" if row is rows[-1] else "yes"] for row in rows]
    problem = xljrp.load(names_of("AB"), sales=[[*header, "In stock"], *told])
    assert weekly(problem, "A") < 50 and not says(problem, "have been out of stock")


@pytest.mark.parametrize("length", [57, 78])
@pytest.mark.parametrize("season", [range(4, 30), range(35, 43), range(-8, 14)])
@pytest.mark.parametrize("stock", [0, 50])
def test_goods_that_rest_are_expected_in_their_season_after_little_over_a_year(
    length, season, stock
):
    in_season = np.isin(WEEKS % 52, np.array(season) % 52)
    sold = {"A": noisy(140 * in_season)[-length:], "B": [9] * length}
    problem = load(sold, {"A": {"On hand": stock}})
    assert problem.items.demand[0] == pytest.approx(140 * len(season), rel=0.15)
    assert weekly(problem, "A", season[-1] + 1, 12) == 0 and not says(problem, "stopped")


def test_a_plain_season_that_was_seen_once_is_expected_again():
    wave = 100 + 70 * np.cos((WEEKS - 20) * np.pi / 26)
    problem = load({"A": noisy(wave)[-62:]})
    assert weekly(problem, "A", 18) == pytest.approx(170, rel=0.15)
    assert weekly(problem, "A", 44) == pytest.approx(30, abs=20)


def test_a_clear_fall_is_not_expected_to_mend():
    problem = load({"A": noisy(np.where(WEEKS < -26, 140, 21))})
    assert problem.items.demand[0] == pytest.approx(21 * 52, rel=0.2)


def test_an_old_odd_sale_does_not_hide_a_one_off():
    problem = load({"A": [70] * 8 + [900] + [70] * 35 + [5000, 70, 70]})
    assert weekly(problem, "A") < 100 and says(problem, "5,000")


def test_one_sale_long_ago_is_no_steady_seller():
    problem = load({"A": [400] + [0] * 103, "B": [9] * 104}, {"A": {"On hand": 0}})
    assert weekly(problem, "A") < 4 and not says(problem, "sold out")


def test_a_one_off_is_named_and_can_be_put_back():
    sold = {"A": [20, 25, 15, 20] * 9 + [2000, 20, 25, 15]}
    assert weekly(load(sold), "A") == pytest.approx(20, rel=0.1)
    assert says(load(sold), "A (2,000 in the week of 1 Feb 2027)")
    assert weekly(load(sold, {"A": {"Keep one-offs": "yes"}}), "A") > 40


def test_large_sales_that_recur_count():
    problem = load({"A": ([5] * 12 + [1300]) * 8})
    assert problem.items.demand[0] == pytest.approx(52 * 5 + 4 * 1300, rel=0.35)


def test_a_sale_that_was_cancelled_later_does_not_count():
    problem = load({"A": [20] * 30 + [9020, 20, -8980, 20, 20]})
    assert weekly(problem, "A") == pytest.approx(20, rel=0.25) and says(problem, "taken back")


def test_a_past_event_is_taken_out_and_a_coming_one_is_added():
    events = [
        ["Item", "Date", "Until", "Quantity", "Change (%)"],
        ["A", "2027-02-01", "2027-02-28", None, 100],
        ["A", "2027-01-06", None, 90, None],
        ["A", "2027-03-08", "2027-03-14", 500, 50],
    ]
    problem = load({"A": [70] * 22 + [160] + [70] * 3 + [140] * 4}, Events=events)
    assert [weekly(problem, "A", week, 1) for week in range(3)] == pytest.approx([70, 605, 70])


def test_a_promised_order_adds_no_spread():
    sold, week = {"A": noisy(np.full(40, 70))}, ("A", "2027-03-08", "2027-03-14")
    events = [["Item", "Date", "Quantity"], ["A", "2027-03-10", 500]]
    plain, more = (xljrp.forecast(load(sold, **e)).between(*week) for e in ({}, {"Events": events}))
    assert np.subtract(more, plain) == pytest.approx([500] * 3, abs=1)


def test_the_buyers_own_figure_follows_the_season_and_gets_a_note():
    problem = load({"A": noisy(40 * PEAK)}, {"A": {"Demand override": 6800}})
    assert problem.items.demand[0] == 6800 and says(problem, "6,800 a year against")
    assert weekly(problem, "A", 38) == pytest.approx(500, rel=0.2)


def test_a_chain_of_replacements_ends_at_the_newest():
    sold = {
        "A": [10] * 10 + [0] * 20,
        "B": [0] * 10 + [10] * 15 + [0] * 5,
        "C": [0] * 25 + [10] * 5,
    }
    chain = {"A": {"Replaced by": "B"}, "B": {"Replaced by": "C"}}
    problem = load(sold, chain)
    assert problem.items.names == ("C",) and weekly(problem, "C") == pytest.approx(10)
    with pytest.raises(xljrp.InputError, match="circle"):
        load(sold, chain | {"C": {"Replaced by": "A"}})


def test_an_heir_keeps_the_sales_of_one_forerunner_though_another_was_out_of_stock():
    sold = {"A": [20] * 26 + [0] * 2, "B": [0] * 28, "C": [0] * 26 + [12] * 2}
    header, *rows = lines(sold)
    sales = [[*header, "In stock"], *([*row, "no" if row[1] == "B" else "yes"] for row in rows)]
    heirs = {name: {"Replaced by": "C"} for name in "AB"}
    one, other = (xljrp.load(names_of(order, heirs), sales=sales) for order in ("ABC", "BAC"))
    assert 13 < weekly(one, "C") == pytest.approx(weekly(other, "C"))


def test_nothing_after_the_stock_date_counts_nor_does_the_order_of_rows():
    sold = {f"I{n}": noisy(10 * (n + 1) * PEAK, n) for n in range(6)}
    header, *rows = lines(sold)
    later = [[TODAY + timedelta(7 * week), "I1", 900] for week in range(3)]
    random.Random(0).shuffle(rows)
    other = xljrp.load(names_of(list(sold)[::-1]), sales=[header, *rows, *later])
    assert other.items.demand[::-1].tolist() == load(sold).items.demand.tolist()
    assert says(other, "after the stock date")


def test_days_give_what_their_weeks_give():
    weeks = noisy(np.full(30, 70))
    days = [["Date", "Item", "Quantity"]] + [
        [TODAY - timedelta(7 * (30 - week) - day), "A", quantity / 5]
        for week, quantity in enumerate(weeks.tolist())
        for day in range(5)
    ]
    by_day = xljrp.load(names_of(["A"]), sales=days)
    assert by_day.items.demand == pytest.approx(load({"A": weeks}).items.demand)


def test_a_gap_and_an_old_end_are_unknown_and_named():
    sold = {name: [30] * 20 + [0] * 6 + [30] * 14 for name in "AB"}
    problem = load(sold, StockDate=TODAY + timedelta(91))
    assert problem.items.demand == pytest.approx([30 * 365 / 7] * 2)
    assert says(problem, "12 Oct 2026 to 22 Nov 2026") and says(problem, "91 days before")


@pytest.mark.parametrize(("mean", "wander"), [(0.4, 0), (8, 0), (60, 0.05)])
def test_the_range_holds_nine_times_in_ten(mean, wander):
    draw = np.random.default_rng(1)
    sold = noisy(mean * np.exp(draw.normal(0, wander, (400, 66)).cumsum(axis=1)), dispersion=3)
    coming = xljrp.forecast(load({f"I{n}": row[:60] for n, row in enumerate(sold)}))
    ranges = np.array([coming.between(f"I{n}", TODAY, "2027-04-11") for n in range(len(sold))])
    real = sold[:, 60:].sum(axis=1)
    assert 0.86 < np.mean((ranges[:, 1] <= real) & (real <= ranges[:, 2])) < 0.96


def test_a_measured_spread_grows_faster_than_a_typed_one():
    sold = {"A": noisy(200 * np.exp(np.random.default_rng(0).normal(0, 0.05, 80).cumsum()))}

    def widening(columns):
        coming = xljrp.forecast(load(sold, columns))
        short, long = (coming.between("A", TODAY, TODAY + timedelta(days - 1)) for days in (7, 112))
        return (long.high - long.low) / (short.high - short.low)

    assert widening({"A": {"Demand deviation": 60}}) == pytest.approx(4, rel=0.15)
    assert widening({}) > 7


def test_the_plain_mean_is_chosen_by_either_name(tmp_path):
    sold = {"A": [10] * 20 + [30] * 20}
    for name in ("JRP_Forecast", "JRP_ForecastMethod"):
        items = [["Item", "Holding cost"], ["A", 1]]
        sheets = {"Items": items, "Inputs": [[30], ["average"]]}
        places = {
            "JRP_Items": "Items!$A$1:$B$2",
            "JRP_OrderCost": "Inputs!$A$1",
            name: "Inputs!$A$2",
        }
        path = workbook(tmp_path / f"{name}.xlsx", sheets, places)
        for source in (path, names_of(sold) | {name: "average"}):
            problem = xljrp.load(source, sales=lines(sold))
            assert problem.items.demand[0] == pytest.approx(20 * 365 / 7)


def test_a_season_that_has_begun_is_no_alarm_but_a_real_rise_is():
    sold = {"A": noisy(30 + 120 * (WEEKS % 52 > 45)), "B": noisy(30 + 120 * (WEEKS > -7), 1)}
    seasonal, risen = (xljrp.forecast(load({name: sold[name]})).to_dict()["items"] for name in sold)
    assert "risen" not in str(seasonal) and "risen" in str(risen)


def monthly(sold):
    first = TODAY.year * 12 + TODAY.month - 1
    rows = [
        [date((first - back) // 12, (first - back) % 12 + 1, 1), name, float(quantity)]
        for name, months in sold.items()
        for back, quantity in zip(range(len(months), 0, -1), months, strict=True)
    ]
    return xljrp.load(names_of(sold), sales=[["Date", "Item", "Quantity"], *rows])


def test_the_same_empty_months_twice_are_no_season_for_an_item_that_often_has_none():
    problem = monthly(
        {"A": [0, 0, 4, 2, 2, 6, 0, 2, 4, 2, 0, 4, 0, 0, 4, 6, 2, 0, 2, 4, 10, 0, 2, 4]}
    )
    assert 1 < weekly(problem, "A", weeks=8) * 52 / 12 < 5


def test_among_rare_sellers_a_first_sale_is_not_expected_every_month():
    draw = np.random.default_rng(0)
    rare = {f"R{n}": 5 * (draw.random(24) < 0.2) for n in range(30)}
    assert monthly(rare | {"A": [0] * 23 + [10]}).items.demand[-1] < 10 * 12 / 3


def test_a_new_line_that_sells_by_the_hundred_is_not_taken_for_one_of_the_rare_sellers():
    draw = np.random.default_rng(0)
    rare = {f"R{n}": 2 * (draw.random(40) < 0.2) for n in range(60)}
    busy = {f"B{n}": noisy(np.full(40, 200), n) for n in range(5)}
    problem = load(rare | busy | {"New": [0] * 38 + [300, 360]})
    assert weekly(problem, "New") == pytest.approx(330, rel=0.15)
    assert weekly(load(rare | {"New": [0] * 39 + [330]}), "New") == pytest.approx(330, rel=0.15)


def test_an_item_that_takes_off_is_followed_but_one_good_week_is_not():
    steady = {f"S{n}": noisy(np.full(40, 20), n) for n in range(20)}
    problem = load(steady | {"Twice": [20] * 38 + [110, 110], "Once": [20] * 39 + [110]})
    assert weekly(problem, "Once") < 50 < weekly(problem, "Twice") <= 110
    assert says(problem, "suddenly", "Twice (110 in the week of 22 Feb 2027)", "Events")
    assert not says(problem, "suddenly", "Once")


@pytest.mark.parametrize("tail", [[130, 120], [117, 120, 118]])
def test_a_steady_seller_that_triples_is_followed_and_named(tail):
    steady = {f"S{n}": noisy(np.full(40, 40), n) for n in range(40)}
    problem = load(steady | {"A": [*noisy(np.full(40 - len(tail), 40), 99), *tail]})
    assert 70 < weekly(problem, "A", weeks=2) <= 125
    assert says(problem, "suddenly", "A (") and str(problem.notes).count("in the week of") == 1


def test_a_step_that_the_whole_desk_takes_is_not_overshot():
    problem = load({f"I{n}": noisy(np.r_[[50] * 30, [100] * 6], n) for n in range(15)})
    assert np.mean([weekly(problem, f"I{n}") for n in range(15)]) == pytest.approx(100, rel=0.12)


def test_a_surge_does_not_buy_a_cushion_for_many_times_its_best_week():
    terms = {"FillRate": 0.95, "LeadTimeDays": 14}
    lines = xljrp.orders(load({"A": [10] * 24 + [1010] * 2}, **terms)).to_dict()["lines"]
    assert 1010 < lines[0]["quantity"] < 2 * 3 * 1010  # twice the lead time and a review


def test_a_rare_seller_that_takes_off_is_read_by_the_week_and_is_no_one_off():
    days = [*range(700, 28, -20), *range(28, 0, -1)]
    rows = [[TODAY - timedelta(day), "A", 1 if day > 28 else 14] for day in days]
    problem = xljrp.load(names_of("A"), sales=[["Date", "Item", "Quantity"], *rows])
    assert weekly(problem, "A") == pytest.approx(98, rel=0.3)


@pytest.mark.parametrize("every", [8, 13])
def test_large_sales_that_recur_count_in_a_short_history_too(every):
    sold = [10 + 500 * (week % every == 3) for week in range(26)]
    assert weekly(load({"A": sold}), "A", weeks=26) == pytest.approx(np.mean(sold), rel=0.25)


def test_a_desk_of_rare_sellers_keeps_most_of_its_sales_in_a_short_history():
    draw = np.random.default_rng(0)
    sold = {f"R{n}": 6 * (draw.random(12) < 0.1) for n in range(200)}
    assert 0.7 < load(sold).items.demand.mean() / (0.6 * 365 / 7) < 1.2


def test_a_rise_is_believed_more_when_many_items_share_it_and_is_not_bought_for_all_year():
    rise = np.r_[np.full(36, 20), 30, 42, 56, 72]

    def desk(rising):
        others = (noisy(rise if n < rising else np.full(40, 20), n) for n in range(60))
        return load({"A": rise} | {f"I{n}": sold for n, sold in enumerate(others)})

    alone, shared = desk(0), desk(30)
    assert weekly(alone, "A") < 56 < weekly(shared, "A") < 110
    assert weekly(shared, "A", first=30) < 56


def test_a_first_large_order_does_not_set_a_new_lines_rate():
    steady = {f"S{n}": noisy(np.full(40, 20), n) for n in range(20)}
    sold = [150, 30, 10, 30, 10, 20]
    problem = load(steady | {"New": [0] * 34 + sold})
    assert np.mean(sold[1:]) <= weekly(problem, "New") < 0.85 * np.mean(sold)


def test_sales_of_a_few_days_end_on_the_last_of_them():
    days = [["Date", "Item", "Quantity"], *([date(2026, 2, day), "A", 5] for day in (3, 4, 5))]
    assert says(xljrp.load(names_of(["A"]), sales=days), "The sales end on 5 Feb 2026")


def test_a_fill_rate_buys_no_more_of_an_erratic_item_than_lasts_the_days_to_excess():
    sold = {"A": [0] * 30 + [5, 0, 0, 400, 0, 0, 0, 3, 0, 0, 0, 0, 350, 0, 0, 0, 0, 20, 0, 0]}
    found = {}
    for days in (120, 3650):
        problem = load(sold, {"A": {"On hand": 0}}, FillRate=0.99, ExcessDays=days)
        orders = xljrp.orders(problem)
        is_told = any("cannot reach the fill rate" in note for note in orders.notes)
        found[days] = orders.lines.quantity[0] / problem.items.demand[0] * 365, is_told
    assert found[120][0] < 1.5 * 120 < found[3650][0]
    assert (found[120][1], found[3650][1]) == (True, False)


@pytest.mark.parametrize("seed", [2, 5, 12])
def test_lumpy_sales_get_their_cushions_in_one_order_and_not_in_daily_ones(seed):
    draw, weeks = np.random.default_rng(seed), np.arange(40)

    def lumpy():
        sizes = draw.gamma(0.4, draw.lognormal(3, 1.5), 40) * (weeks > draw.integers(-40, 38))
        return np.rint(sizes * np.exp(draw.normal(0, 0.5, 40).cumsum() / 2))

    sold = {f"I{number}": lumpy() for number in range(90)}
    terms = {"Order cost": 1, "Unit cost": 2, "Pack size": 6}
    columns = {name: terms | {"On hand": 3 * int(sold[name][-13:].mean())} for name in sold}
    orders = xljrp.orders(load(sold, columns, FillRate=0.98, LeadTimeDays=14))
    assert sum(each.order_date < TODAY + timedelta(7) for each in orders.deliveries) == 1
