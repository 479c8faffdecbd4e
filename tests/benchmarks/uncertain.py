"""The orders when nobody knows what will sell, scored by programs that share no code with xljrp.

`size` scales the number of drawn desks, or of weeks. `data` is a folder of public data.
"""

import csv
import json
import math
import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from statistics import geometric_mean, mean, stdev
from unittest.mock import patch

import numpy as np

from tests.support import cases, public_sales, targets
from tests.support.chains import Pair
from tests.support.drawn import drawn, with_demand, with_target
from tests.support.policies import Xljrp, best_habit, days_early
from tests.support.scoring import Desk, score
from tests.support.stocked import KINDS
from tests.support.waiting import Waiting

UNSEEN = 2000  # the first seed; tests and tuning keep below it


def on_every_core(work, jobs):
    one_thread = patch.dict(os.environ, OPENBLAS_NUM_THREADS="1")
    with one_thread, ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        yield from pool.map(work, jobs)


def seeds(usual, size):
    return range(UNSEEN, UNSEEN + max(2, round(usual * size)))


def one_supplier(seed):
    return drawn(seed, kind=list(KINDS)[seed % len(KINDS)])


def _pair(case):
    pair = Pair(case["names"])
    return pair.cost(Xljrp(pair.desk))


def pairs():
    """Exact: no demand is drawn."""
    given, gaps = cases.read("weeks_pairs"), []
    for case, cost in zip(given, on_every_core(_pair, given), strict=True):
        gaps.append(cost / case["optimum"] - 1)
        yield {"Case": case["name"], "A year": f"{cost:,.0f}", "On the best": f"{gaps[-1]:+.2%}"}
    yield {"Case": "Mean", "A year": "", "On the best": f"{mean(gaps):+.2%}"}


def _lived(job):
    desk, case = job
    policy = Xljrp(desk)
    found = score(desk, policy)
    habit = case["habit"]["total"] if case else best_habit(desk)[1].total
    return found, habit, policy.planned_orders()


def _against_habit(desks):
    """`desks` has, by name, a desk and its case, or None if the best routine is yet to be found."""
    on_habit, on_reference, on_released, broken = [], [], [], 0
    lived = on_every_core(_lived, desks.values())
    for (name, (_, case)), (found, habit, planned) in zip(desks.items(), lived, strict=True):
        on_habit.append(found.total / habit)
        on_reference += [found.total / case["reference"]["total"]] if case else []
        on_released += [found.total / case["released"]["total"]] if case else []
        broken += len(found.broken)
        row = {
            "Desk": name,
            "Of the best routine": f"{on_habit[-1]:.3f}",
            **({"Of the reference": f"{on_reference[-1]:.3f}"} if case else {}),
            **({"Of the last release": f"{on_released[-1]:.3f}"} if on_released else {}),
            "Fill rate": f"{found.fill:.1%}",
            "Orders a year": f"{found.orders:.1f}",
            "In the plan": f"{planned:.1f}",
            "Broken rules": len(found.broken),
        }
        yield row
    error = stdev(np.log(on_habit).tolist()) / math.sqrt(len(on_habit))
    yield dict.fromkeys(row, "") | {
        "Desk": "Geometric mean",
        "Of the best routine": f"{geometric_mean(on_habit):.3f} ± {error:.3f}",
        **({"Of the reference": f"{geometric_mean(on_reference):.3f}"} if on_reference else {}),
        **({"Of the last release": f"{geometric_mean(on_released):.3f}"} if on_released else {}),
        "Broken rules": broken,
    }


def _given(given):
    return _against_habit({case["name"]: (Desk.of(case), case) for case in given})


def given_desks():
    return _given(cases.read("weeks_drawn"))


def real_sales(data):
    return _given(json.loads((data / "weeks_real.json").read_text(encoding="utf-8")))


def more_real_sales(data, size):
    """Desks of the items that the forecast was not tuned on, with invented terms."""
    sets = {"Gifts": (public_sales.gifts(data), 20), "Shops": (public_sales.shops(data), 105)}
    for name, (sales, first) in sets.items():
        unseen = sales.half(public_sales.UNSEEN)
        yield from _against_habit(
            {
                f"{name} {seed}": (public_sales.desk_of(unseen, first, seed), None)
                for seed in seeds(12, size)
            }
        )


def unseen_desks(size):
    kinds = list(KINDS)
    return _against_habit(
        {
            f"{kinds[seed % len(kinds)]} {seed}": (with_demand(one_supplier(seed), seed), None)
            for seed in seeds(24, size)
        }
    )


def next_deliveries(data, size):
    """The date that the outlook gives for a supplier's next delivery, beside the real one."""
    shops = public_sales.shops(data).half(public_sales.UNSEEN)
    makers = {
        "Drawn": lambda seed: with_demand(one_supplier(seed), seed),
        "With a fill rate": lambda seed: with_demand(
            with_target(one_supplier(seed), JRP_FillRate=0.97), seed
        ),
        "Shops": partial(public_sales.desk_of, shops, 105),
    }
    for name, make in makers.items():
        early = np.concatenate([*on_every_core(days_early, map(make, seeds(8, size)))])
        yield {
            "Desks": name,
            "Days too early, on average": f"{early.mean():.1f}",
            "Mean error": f"{np.abs(early).mean():.1f}",
            "Within a week": f"{(np.abs(early) <= 7).mean():.0%}",
        }


def reviews(size):
    """A daily review meets daily demand, and its supplier delivers on any day."""
    names, weeks = cases.read("weeks_drawn")[0]["names"], 6 + 2 * max(13, round(78 * size))
    return _against_habit(
        {
            f"Every {days} days": (with_demand(names, UNSEEN, weeks, days), None)
            for days in (1, 7, 14)
        }
    )


def warehouses(size):
    return _against_habit(
        {
            f"{words} {seed}": (with_demand(drawn(seed, 3, 8, warehouse=kind), seed), None)
            for kind, words in (("rent", "Rent"), ("hard", "Hard capacity"))
            for seed in seeds(4, size)
        }
    )


def _with_target(target, seed):
    desk = with_demand(with_target(one_supplier(seed), **target), seed)
    return desk, score(desk, Xljrp(desk))


def _filled(rate, seed):
    desk, found = _with_target({"JRP_FillRate": rate}, seed)
    return desk, found, targets.habit_for_fill(desk, found.fill)


def _shown(share, error):
    return f"{share:.1%} ± {error:.1%}"


def fill_rates(size):
    for rate in (0.95, 0.98):
        found = list(on_every_core(partial(_filled, rate), seeds(12, size)))
        lived = [(desk, ours) for desk, ours, _ in found]
        stock, running = (
            geometric_mean(
                getattr(ours, figure) / getattr(habit, figure) for _, ours, habit in found
            )
            for figure in ("stock", "running")
        )
        yield {
            "Asked for": f"{rate:.0%}",
            **{group: _shown(*fill) for group, fill in targets.fill_rates(lived).items()},
            "Stock, of the best routine's for that fill": f"{stock:.3f}",
            "Running cost, of the same": f"{running:.3f}",
            "Broken rules": sum(len(ours.broken) for _, ours in lived),
        }


def service_levels(size):
    for level in (0.8, 0.9, 0.95, 0.99):
        work = partial(_with_target, {"JRP_ServiceLevel": level})
        scores = [found for _, found in on_every_core(work, seeds(6, size))]
        yield {
            "Asked for": f"{level:.0%}",
            "Reached": _shown(*targets.service_level(scores)),
            "Lines": f"{sum(found.deliveries.sum() for found in scores):,.0f}",
            "Broken rules": sum(len(found.broken) for found in scores),
        }


def published_problems(data):
    """Each problem's row of published costs, and its world."""
    items, costs = (
        list(csv.DictReader((data / f"sjrp_{name}.csv").read_text(encoding="utf-8").splitlines()))
        for name in ("items", "costs")
    )
    columns = "weekly_mean weekly_variance unit_cost holding_per_year backlog_per_year"
    for row in costs:
        own = [item for item in items if item["instance"] == row["instance"]]
        arrays = (np.array([item[column] for item in own], float) for column in columns.split())
        yield row, Waiting(float(row["fixed_cost"]), *arrays)


def _published(weeks, problem):
    row, world = problem
    seed = list(row["instance"].encode())
    return *world.cost(world.xljrp(), weeks, seed), world.periodic(int(row["RS_R"]))


def published(data, size):
    """The last column checks the world: it prices a policy whose cost is published too."""
    problems = list(published_problems(data))
    for count in ("2", "12", "50"):
        group, gaps, errors = [each for each in problems if each[0]["items"] == count], [], []
        found = on_every_core(partial(_published, 1000 * size), group)
        for (row, _), (cost, error, periodic) in zip(group, found, strict=True):
            gaps.append(cost / float(row["best"]) - 1)
            errors.append(error / float(row["best"]))
            shown = {
                "Problem": row["instance"],
                "Cost": f"{cost:,.0f}",
                "On the best published": f"{gaps[-1]:+.2%} ± {errors[-1]:.2%}",
                "That policy": row["best_policy"],
                "(R, S), on its published": f"{periodic / float(row['periodic_RS']) - 1:+.2%}",
            }
            yield shown
        yield dict.fromkeys(shown, "") | {
            "Problem": f"Mean for {count} items",
            "On the best published": f"{mean(gaps):+.2%} ± {math.hypot(*errors) / len(gaps):.2%}",
        }
