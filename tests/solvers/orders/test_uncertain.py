"""Seeded samples of the benchmarks under random demand. Each figure is held from both sides."""

from statistics import geometric_mean, mean

import pytest

from tests.support import cases, targets
from tests.support.chains import Pair
from tests.support.drawn import drawn, with_demand, with_target
from tests.support.policies import DueOnly, best_habit, days_early
from tests.support.scoring import Desk, score
from tests.support.waiting import INVENTED

pytestmark = pytest.mark.slow


def lived(desk):
    found = score(desk, DueOnly(desk))
    assert not found.broken
    return found


def test_two_items_cost_little_more_than_under_the_best_possible_policy():
    gaps = []
    for case in cases.read("weeks_pairs"):
        pair = Pair(case["names"])
        gaps.append(pair.cost(DueOnly(pair.desk)) / case["optimum"] - 1)
    assert min(gaps) > -1e-5 and max(gaps) <= 0.04 and mean(gaps) <= 0.02, gaps


def test_the_given_desks_cost_less_than_the_best_routine():
    given = cases.read("weeks_drawn")
    totals = [(lived(Desk.of(case)).total, case) for case in given]
    habit, reference = (
        geometric_mean(total / case[rival]["total"] for total, case in totals)
        for rival in ("habit", "reference")
    )
    assert 0.8 < habit <= 0.97 and 0.85 < reference <= 1.02, (habit, reference)


@pytest.mark.parametrize(("review", "weeks"), [(1, 26), (14, 110)])
def test_other_review_periods(review, weeks):
    desk = with_demand(drawn(1, items=12, kind="ltl"), 1, weeks, review)
    # One short run is noisy, and the routine is chosen with hindsight.
    assert 0.8 < lived(desk).total / best_habit(desk)[1].total < 1.15


@pytest.mark.parametrize("warehouse", ["rent", "hard"])
def test_suppliers_share_a_warehouse(warehouse):
    desk = with_demand(drawn(2, 3, 6, "ltl", warehouse), 2, weeks=58)
    found = lived(desk)
    assert 0.7 < found.total / best_habit(desk)[1].total < 1.1
    assert found.peak_space > 0.7 * desk.names["JRP_Capacity"]


def test_the_next_delivery_comes_about_when_the_outlook_says():
    desks = (with_demand(drawn(seed, items=10, kind="ltl"), seed, weeks=40) for seed in (1, 2))
    early = [days for desk in desks for days in days_early(desk)]
    assert len(early) > 50 and abs(mean(early)) < 5  # under a week, the step of its deliveries


def many_items(seed=3, **target):
    """Many items make a close measure from few weeks."""
    desk = with_demand(with_target(drawn(seed, items=120, kind="ltl"), **target), seed, weeks=84)
    return desk, lived(desk)


@pytest.mark.parametrize("rate", [0.95, 0.98])
def test_a_fill_rate_is_reached_and_not_beaten(rate):
    desk, found = many_items(JRP_FillRate=rate)
    fills = targets.fill_rates([(desk, found)])
    for group in ("All items", "Cheap items"):
        fill, error = fills[group]
        assert fill == pytest.approx(rate, abs=min(max(0.01, 2.5 * error), 0.02)), group
    habit = targets.habit_for_fill(desk, found.fill)
    assert found.stock < habit.stock and found.running < habit.running


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_a_service_level_is_reached_and_not_beaten(level):
    reached, _ = targets.service_level(
        # One desk has some 500 lines, which leave two points to chance.
        [many_items(seed, JRP_ServiceLevel=level)[1] for seed in (3, 4)]
    )
    assert reached == pytest.approx(level, abs=0.03)


@pytest.mark.parametrize("name", INVENTED)
def test_demand_that_waits_costs_little_more_than_the_least_possible(name):
    world = INVENTED[name]
    least, _ = world.optimum()
    cost, error = world.cost(world.xljrp(DueOnly), weeks=200)
    assert error < 0.01 * least
    assert least - 3 * error < cost < 1.01 * least + 3 * error
