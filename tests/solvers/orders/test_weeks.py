"""The orders as they are used: solve, send what is due, and solve again a week later.

The benchmarks do the same with the whole search, on the reference cases.
"""

from statistics import mean

import pytest

import xljrp
from tests.support import cases, weeks
from tests.support.replay import records
from tests.support.stocked import stocked, table

pytestmark = pytest.mark.slow
CASES = {case["name"]: case["names"] for case in cases.read("orders")}


@pytest.mark.usefixtures("little_work")
def test_two_years_run_short_of_nothing_and_cost_about_the_steady_figure():
    plan, lived = weeks.week_by_week(CASES["shelf-life-1"], 104)
    assert (weeks.avoidable_shortages(lived), lived.broken) == ([], [])
    assert weeks.yearly_cost(lived) == pytest.approx(plan.total, rel=0.05)


@pytest.mark.usefixtures("little_work")
def test_the_service_level_holds_under_random_demand():
    names = weeks.uncertain(stocked(2, 1, 20, "ltl"), 0.95)
    _, lived = weeks.week_by_week(names, 40, weeks.random_demand(0))
    assert sum(lived.arrivals.values()) > 60
    assert weeks.service_level(lived) >= 0.95


@pytest.mark.parametrize("name", ["free-freight-1", "minimum-1", "shelf-life-1"])
def test_one_more_in_stock_does_not_shuffle_the_next_order(name):
    names = CASES[name]
    plan, rows = xljrp.solve(xljrp.load(names)), records(names["JRP_Items"])
    [(day, old)] = weeks.next_orders(plan, names).values()
    for chosen in sorted(rows, key=lambda row: -row["On hand"])[:2]:
        recounted = [row | {"On hand": row["On hand"] + (row is chosen)} for row in rows]
        [(new_day, new)] = weeks.next_orders(plan, names | {"JRP_Items": table(recounted)}).values()
        changed = sum(abs(new.get(item, 0) - old.get(item, 0)) for item in old | new)
        assert new_day == day
        assert changed / sum(old.values()) < 0.1


@pytest.mark.usefixtures("little_work")
def test_a_recount_seldom_changes_the_next_order():
    desks = [names for name, names in CASES.items() if name != "hard-capacity-1"]
    found = [each for names in desks for each in weeks.changes_to_next_orders(names, 10)]
    assert len(found) > 70
    assert not any(moved for moved, _ in found)
    assert mean(changed > 0.1 for _, changed in found) < 0.06


@pytest.mark.usefixtures("little_work")
@pytest.mark.parametrize("name", ["ltl-1", "containers-1", "seasons-and-rent-1", "hard-capacity-1"])
def test_the_next_orders_do_not_depend_on_the_seed(name):
    plan = xljrp.solve(xljrp.load(CASES[name]))
    one, other = (weeks.next_orders(plan, CASES[name] | {"JRP_Seed": seed}) for seed in (1, 2))
    assert one == other != {}
