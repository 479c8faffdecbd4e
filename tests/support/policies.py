"""Ways of ordering for `scoring.score`: xljrp through its public names, and fixed routines."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

import xljrp
from tests.support.scoring import MONTH, Line, breaks_minimum, score
from tests.support.stocked import table
from xljrp.solvers.orders import due_lines


class Xljrp:
    """Solves at each review, and sends what is due before the next."""

    def __init__(self, desk):
        self.desk, self.first, self.year = desk, None, []
        self.rows = {item["Item"]: row for row, item in enumerate(desk.items)}

    def __call__(self, review):
        problem = xljrp.load(self.names(review), sales=self.history(review))
        self.first = self.first or problem
        lines = xljrp.orders(problem).to_dict()["lines"]
        until = review.today + timedelta(self.desk.review)
        self.year = lines
        return [
            Line(self.rows[line["item"]], line["quantity"], date.fromisoformat(line["date"]))
            for line in lines
            if date.fromisoformat(line["order_date"]) < until
        ]

    def planned_orders(self):
        """The orders a year in the first plan: each supplier's cycles that have a line."""
        cycles, suppliers = np.arange(5040), {}
        for item in xljrp.solve(self.first).to_dict()["items"]:
            if item["order_days"]:
                key = item.get("supplier"), round(item["order_days"] / item["multiplier"], 6)
                ordered = cycles % item["multiplier"] == item["offset"]
                suppliers[key] = suppliers.get(key, False) | ordered
        return sum(365 / days * ordered.mean() for (_, days), ordered in suppliers.items())

    def names(self, review):
        items = self.desk.items
        counted = zip(items, review.stock.round(6).tolist(), strict=True)
        names = self.desk.names | {
            "JRP_Items": table([item | {"On hand": stock} for item, stock in counted]),
            "JRP_StockDate": review.today.isoformat(),
        }
        if review.open_lines:
            names["JRP_OpenOrders"] = [["Item", "Quantity", "Due"]] + [
                [items[row]["Item"], quantity, due.isoformat()]
                for row, quantity, due in review.open_lines
            ]
        return names

    def history(self, review):
        """A line for each item and period, dated on the period's first day."""
        desk = self.desk
        if desk.told:
            return None
        return [["Date", "Item", "Quantity"]] + [
            [(desk.start + timedelta((column - desk.first) * desk.period)).isoformat(), name, sold]
            for column, sales in enumerate(review.sales.T.tolist())
            for name, sold in zip(self.rows, sales, strict=True)
        ]


class DueOnly(Xljrp):
    """The same orders in half the time, as most reviews leave out the rest of the year."""

    reviews = 0

    def __call__(self, review):
        problem, _ = xljrp.load(self.names(review), sales=self.history(review)).in_name_order()
        found, _ = due_lines(problem)
        names = problem.catalogue.items.names
        lines = [
            Line(self.rows[names[item]], quantity, review.today + timedelta(day))
            for item, day, quantity in zip(*(column.tolist() for column in found), strict=True)
        ]
        if self.reviews % 9 == 0:  # out of step with the usual rhythms
            assert sorted(lines) == sorted(super().__call__(review))
        self.reviews += 1
        return lines


def days_early(desk):
    """At each review of one supplier: by how much the outlook's next delivery precedes the real."""
    policy, announced, delivered = Xljrp(desk), [], []

    def noting(review):
        sent = policy(review)
        delivered.extend(sorted({line.due for line in sent}))
        later = [date.fromisoformat(line["date"]) for line in policy.year]
        later = [day for day in later if day not in {line.due for line in sent}]
        announced.extend([(len(delivered), min(later))] if later else [])
        return sent

    score(desk, noting)
    return [(delivered[at] - day).days for at, day in announced if at < len(delivered)]


class Habit(NamedTuple):
    """Order `every` so many weeks, up to the demand until the next delivery and a cushion.

    The cushion is `cover` weeks of demand, and `z` deviations.
    """

    every: int
    cover: float = 0
    z: float = 0

    def policy(self, desk):
        pack, price = desk.column("Pack size", 1), desk.column("Unit cost")
        least = np.ceil(desk.column("Min order") / pack) * pack
        stated = desk.column("Annual demand") / 365, desk.column("Demand deviation") / MONTH**0.5
        days = desk.lead + 7 * self.every

        def whole_packs(need):
            quantities = np.ceil(need / pack - 1e-9) * pack
            return np.where(quantities > 0, np.maximum(quantities, least), 0)

        def order(review):
            if (review.today - desk.start).days % (7 * self.every):
                return []
            mean, deviation = stated if desk.told else _recent(review.sales, desk.period)
            need = mean * (days + 7 * self.cover) + self.z * deviation * days**0.5 - review.stock
            for line in review.open_lines:
                need[line.item] -= line.quantity
            quantities = whole_packs(need)
            for terms, own in desk.suppliers.values():
                if breaks_minimum(terms, quantities @ (price * own) / TOP_UP_FROM):
                    quantities[own] = 0
                while quantities[own].any() and breaks_minimum(terms, quantities @ (price * own)):
                    need += own * np.maximum(mean, 1 / 365) * TOP_UP_DAYS
                    quantities[own] = whole_packs(need)[own]
            return [
                Line(int(row), quantities[row], review.today + timedelta(int(desk.lead[row])))
                for row in np.flatnonzero(quantities)
            ]

        return order


# An order under this share of a minimum waits. Any other gains days of demand until it meets it.
TOP_UP_FROM, TOP_UP_DAYS = 0.8, 1.75
EVERY = (1, 2, 3, 4, 6, 8, 13)
HABITS = [
    *(Habit(every, cover=cover) for every in EVERY for cover in (0, 1, 2, 3, 4, 6, 9)),
    *(Habit(every, z=z) for every in EVERY for z in (0.5, 1, 1.3, 1.65, 2, 2.5, 3)),
]


def _recent(sales, period):
    """A day's mean, over the last 13 weeks, and its deviation, over the last 52."""
    quarter, year = (sales[:, -(7 * weeks // period) :] for weeks in (13, 52))
    return quarter.mean(axis=1) / period, year.std(axis=1) / period**0.5


def best_habit(desk):
    """The routine that is cheapest with hindsight, among those that break no rule if any does."""
    possible = [habit for habit in HABITS if 7 * habit.every % desk.review == 0]
    scored = [(habit, score(desk, habit.policy(desk))) for habit in possible]
    return min(scored, key=lambda each: (len(each[1].broken), each[1].total))
