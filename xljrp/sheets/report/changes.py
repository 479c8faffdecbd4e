"""The buyer's changes to the orders in words: what each is, and what they do together."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple

from xljrp.model.buying import Edit
from xljrp.model.errors import some_of
from xljrp.model.horizon import YEAR
from xljrp.model.prices import line_faults, quote
from xljrp.model.prospects import Prospect
from xljrp.model.wording import MOST_NAMED, day_text
from xljrp.sheets.report import words
from xljrp.sheets.report.checking import near_break
from xljrp.sheets.report.study import Study

# One supplier's due lines: for each day of delivery, each item's quantity.
_Lines = dict[date, dict[int, float]]

_NO_SAVING = "A cut is no lasting saving: the goods must be ordered later, or their sales are lost."


class Change(NamedTuple):
    edit: Edit
    name: str  # of its item or supplier
    said: str


class Changes(NamedTuple):
    """One supplier's."""

    each: list[Change]
    effects: list[str]


def changes(study: Study) -> list[Changes]:
    if not study.orders.checks:
        return []
    edits = sorted(study.problem.buying.edits, key=lambda edit: edit.supplier)
    groups = groupby(edits, lambda edit: edit.supplier)
    return [_Supplier(study, supplier).changes(list(own)) for supplier, own in groups]


class _Supplier:
    def __init__(self, study: Study, position: int) -> None:
        assert study.orders.checks
        self._checks, self._problem, self._units = study.orders.checks, study.problem, study.units
        self._start, self._items = study.orders.start, study.problem.catalogue.items
        self._position, self._terms = position, study.problem.catalogue.suppliers[position]
        lines = study.week.lines
        self._lines = lines.take(self._items.supplier[lines.position] == position)
        self._proposed = self._checks.proposed(position)
        self._now: _Lines = {}
        for line in self._lines:
            self._now.setdefault(line.date, {})[line.position] = line.quantity

    def changes(self, edits: list[Edit]) -> Changes:
        effects = [*self._effects(), *map(self._doubt, edits)]
        return Changes([*map(self._told, edits)], [*filter(None, effects)])

    def _told(self, edit: Edit) -> Change:
        said = []
        if edit.quantity is not None:
            was, now = self._as_proposed(edit), f"{edit.quantity:,.10g}"
            changed = f"Changed from {was:,.10g} to {now}" if was else f"Added {now}"
            said.append(changed if edit.quantity else "Struck out")
        if edit.skip_until:
            said.append(f"Skipped until {words.day(edit.skip_until)}")
        if edit.order_now is not None:
            said.append("Asked for now" if edit.order_now else "Held back at this review")
        if edit.item is None:
            return Change(edit, self._terms.name or "Your supplier", ". ".join(said))
        description = words.wrapped(self._items.descriptions[edit.item], 50)[:1]
        return Change(edit, self._items.names[edit.item], ". ".join([*description, *said]))

    def _as_proposed(self, edit: Edit) -> float:
        """The quantity of the line that it names, or else of the item's first."""
        orders, item = sorted((self._proposed or {}).items()), edit.item
        own = {day: lines[item] for day, lines in orders if item is not None and item in lines}
        return own[edit.delivery] if edit.delivery in own else next(iter(own.values()), 0)

    def _effects(self) -> Iterator[str]:
        if self._proposed is None or self._now == self._proposed:
            return
        before, after = self._costs(self._proposed), self._costs(self._now)
        goods, shipping, holding = (
            self._difference(new - old) for old, new in zip(before, after, strict=True)
        )
        cuts = list(self._cuts(self._proposed))
        yield words.joined(
            f"With your changes, the goods{self._terms.source} cost {goods}, and freight and fees "
            f"cost {shipping} (now {self._units.exact(after[1])}). Holding the goods until they "
            f"sell costs {holding}.",
            _NO_SAVING * bool(cuts),
        )
        yield from cuts

    def _difference(self, amount: float) -> str:
        if abs(amount) < 0.005:
            return "the same"
        return f"{self._units.exact(abs(amount))} {'more' if amount > 0 else 'less'}"

    def _costs(self, orders: _Lines) -> tuple[float, float, float]:
        """Of the goods, of freight and fees, and of holding."""
        goods = shipping = holding = 0.0
        for arrives, lines in orders.items():
            priced = quote(self._problem, self._position, lines.items(), self._problem.state.date)
            goods += priced.value - priced.discount
            shipping += priced.freight + priced.fee
            holding += sum(self._checks.holding(*line, arrives) for line in lines.items())
        return goods, shipping, holding

    def _cuts(self, proposed: _Lines) -> Iterator[str]:
        """The items that now run out sooner, the largest cut first."""
        cut = _totals(proposed) - _totals(self._now)
        found = {}
        for item in sorted(cut, key=lambda item: -cut[item] * self._items.unit_cost[item]):
            first = min(day for day, lines in proposed.items() if item in lines)
            before, after = self._checks.prospects(item, first)
            if after.runs_out < before.runs_out:
                found[item] = before, after
        ranked = list(found)
        yield from (self._sooner(item, *found[item]) for item in ranked[:MOST_NAMED])
        if others := some_of(map(self._items.described, ranked[MOST_NAMED:]), MOST_NAMED):
            yield f"The stock of {others} runs out sooner too."

    def _sooner(self, item: int, before: Prospect, after: Prospect) -> str:
        def day(number: int) -> str:
            in_sight = number < YEAR
            return day_text(self._start + timedelta(number)) if in_sight else "after a year"

        said = (
            f"{self._items.described(item)} now runs out about {day(after.runs_out)}, "
            f"not {day(before.runs_out)}."
        )
        if moves := after.next_delivery < before.next_delivery:
            is_due_twice = sum(item in lines for lines in self._now.values()) > 1
            which = "Its first delivery after these orders" if is_due_twice else "Its next delivery"
            said += f" {which} moves forward to {day(after.next_delivery)}."
        if (more := round(after.short - before.short, 1)) > 0:
            until = "then" if moves else "its next delivery"
            said += f" Until {until}, expect to run short by {words.counted(more, 'more unit')}"
            lost = more * float(self._items.shortage_cost[item])
            said += f", which costs about {self._units.money(lost)}." if lost else "."
        return said

    def _doubt(self, edit: Edit) -> str:
        if edit.order_now and not len(self._lines):
            return (
                f"Nothing{self._terms.source} is needed within a year. Add the lines that you want."
            )
        if edit.item is None or not edit.quantity:
            return ""
        faults = ["cannot be ordered at this review"]
        if len(own := self._lines.take(self._lines.position == edit.item)):
            ordered = own.order_date.min().item()
            faults = [
                *line_faults(self._problem, edit.item, edit.quantity),
                *near_break(self._problem, edit.item, edit.quantity, ordered, self._units),
            ]
        said = f"{edit.quantity:,.10g} of {self._items.described(edit.item)} {some_of(faults)}."
        return said if faults else ""


def _totals(orders: _Lines) -> Counter[int]:
    return sum(map(Counter, orders.values()), Counter())
