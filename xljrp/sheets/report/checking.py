"""What stands beside the orders for the buyer alone: figures to check by, and cells to type in."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from xljrp.model.buying import Edit
from xljrp.model.errors import some_of
from xljrp.model.orders import Line, Lines
from xljrp.model.prices import Quote, line_price, more_for_less, quote
from xljrp.model.problem import Problem
from xljrp.model.wording import MOST_NAMED
from xljrp.sheets.cells import Value
from xljrp.sheets.line_keys import Key
from xljrp.sheets.report import words
from xljrp.sheets.report.rows import Row
from xljrp.sheets.report.study import Study
from xljrp.sheets.report.units import Units


class Checking:
    """For a study whose orders come from real stock. Any other has no such cells."""

    def __init__(self, study: Study) -> None:
        assert study.orders.checks
        self._checks, self._units = study.orders.checks, study.units
        self._problem, self._lines = study.problem, study.week.lines
        self._items, self._edits = self._problem.catalogue.items, self._problem.buying.edits
        self._suppliers = self._problem.catalogue.suppliers
        self._times_due = Counter(self._lines.position.tolist())

    @classmethod
    def of(cls, study: Study) -> "Checking | None":
        return cls(study) if study.orders.checks else None

    def beside(self, lines: Lines) -> Iterator[Row]:
        """For each line: its key, the two cells to type in, and the figures."""
        before = np.array([self._due_before(line) for line in lines])
        covers = self._checks.cover(lines.position, np.array([before, before + lines.quantity]))
        for line, cover in zip(lines, covers.T.tolist(), strict=True):
            item, is_one_of_several = line.position, self._times_due[line.position] > 1
            delivery = line.date if is_one_of_several else None
            yours = next(
                (e.quantity for e in self._edits if (e.item, e.delivery) == (item, delivery)), None
            )
            key = self._key(int(self._items.supplier[item]), item, delivery)
            key = key._replace(packs=line.packs or None, quantity=line.quantity, yours=yours)
            yield (key.text, yours, None, *self._figures(item, cover))

    def _due_before(self, line: Line) -> float:
        """What this review's earlier lines bring of the same item."""
        if self._times_due[line.position] < 2:
            return 0.0
        due = self._lines
        earlier = (due.position == line.position) & (due.date < np.datetime64(line.date))
        return float(due.quantity[earlier].sum())

    def page_key(self, supplier: str, keys: Sequence[Value]) -> str:
        """Lists the page's lines, so that one whose row is deleted is missed."""
        lines = [(key.item or "", key.delivery) for key in map(Key.of, keys) if key]
        return Key(supplier, self._problem.state.date.isoformat(), page=lines).text

    def of_supplier(self, name: str) -> Row:
        """A supplier's key, and its Order now and Skip until."""
        at = [each.name for each in self._suppliers].index(name)
        own = (edit for edit in self._edits if (edit.supplier, edit.item) == (at, None))
        return self.typed(next(own, Edit(at)))

    def typed(self, edit: Edit) -> Row:
        """A change's key, and its two cells."""
        now = None if edit.order_now is None else "yes" if edit.order_now else "no"
        yours, until = now or edit.quantity, edit.skip_until
        key = self._key(edit.supplier, edit.item, edit.delivery)
        return key._replace(yours=yours, skip_until=_iso(until)).text, yours, until

    def _key(self, supplier: int, item: int | None, delivery: date | None) -> Key:
        name = None if item is None else self._items.names[item]
        today = self._problem.state.date.isoformat()
        return Key(self._suppliers[supplier].name, today, name, _iso(delivery))

    def _figures(self, item: int, covers: Sequence[float]) -> Row:
        on_order, sold, forecast = self._checks.figures(item)
        weeks = (None if math.isnan(cover) else round(cover, 1) for cover in covers)
        rates = (None if math.isnan(rate) else words.rounded(rate) for rate in (*sold, forecast))
        return (on_order, *rates, *weeks)

    def remarks(self, lines: Lines, is_whole: bool) -> Iterator[str]:
        """Why an order is due and, if it `is_whole` of its delivery, how far from better terms."""
        supplier = int(self._items.supplier[lines.position[0]])
        planned = self._checks.brought_forward.get(supplier)
        if planned and planned > lines.order_date.min().item():
            yield f"You asked for this order now. It was planned for {words.day(planned)}."
        elif pressing := self._checks.pressing(lines.position, lines.date.min().item()):
            ranked = self._items.dearest_first(np.array(pressing))
            named = some_of(map(self._items.described, ranked), MOST_NAMED)
            yield f"It is due because {named} would run low if you waited until your next review."
        elif self._checks.proposed(supplier) == {}:
            yield "It has only the lines that you added."
        else:
            covers = np.nan_to_num(self._checks.cover(lines.position), nan=np.inf)
            item = int(lines.position[covers.argmin()])
            least = f"{self._items.described(item)} has the least cover."
            yield f"It costs less to order now than at your next review. {least}"
        pairs = zip(lines.position.tolist(), lines.quantity.tolist(), strict=True)
        if is_whole:
            priced = quote(self._problem, supplier, pairs, lines.order_date.min().item())
            if priced.discount:
                yield f"The order discount takes {self._units.exact(priced.discount)} off."
            yield from distances(priced, self._units)


def _iso(day: date | None) -> str | None:
    return day.isoformat() if day else None


def distances(priced: Quote, units: Units) -> Iterator[str]:
    for amount, goal in priced.distances():
        yield f"Add {units.exact(amount)} of goods {goal}."


def near_break(
    problem: Problem, item: int, quantity: float, ordered: date, units: Units
) -> Iterator[str]:
    """As the end of a sentence, like a line's faults."""
    if more := more_for_less(problem, item, quantity, ordered):
        prices = ((line_price(problem, item, each, ordered), each) for each in (quantity, more))
        own, other = (float(price.of(each)) * price.rate for price, each in prices)
        if own > other:
            apart = f"{units.exact(own - other)} more"
        else:
            apart = f"only {units.exact(other - own)} less" if own < other else "no less"
        yield f"costs {apart} than {more:,.10g} would, which reaches a price break"
