"""What changes from week to week: the date, the stock, and what is on order."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from xljrp.model.arrays import renumbered
from xljrp.model.units import Floats, Integers

LATEST_DAYS = 30  # a line that is later than this is not counted on


class OpenLines(NamedTuple):
    """Order lines that have not arrived. An item may have several."""

    item: Integers  # its position in the catalogue
    quantity: Floats  # what is outstanding, above 0
    due: Floats  # a date's ordinal; NaN is when first needed, or first possible

    def totals(self, count: int) -> Floats:
        """What is on order of each of the catalogue's `count` items."""
        return np.bincount(self.item.astype(np.intp), self.quantity, count).astype(float)


class Details(NamedTuple):
    """What the buyer is told of the stock and the open orders, and no order depends on."""

    expiring: Floats | None = None  # of each item, and already taken off its `on_hand`
    overdue: OpenLines | None = None  # too late to be counted on
    references: Mapping[tuple[int, float], str] = {}  # by item and due day
    prices: Mapping[int, Mapping[float, float]] = {}  # of an item's open sent lines, by due day


@dataclass(frozen=True, eq=False)
class State:
    """Items are counted as in `Problem.catalogue`."""

    date: datetime.date  # the stock date, or today
    dated: bool  # whether the buyer typed it
    on_hand: Floats  # NaN where it is not given; below 0, customers are waiting
    open_lines: OpenLines
    late: tuple[str, ...] = ()  # warnings that name the late lines of a table of open orders
    details: Details = field(default_factory=Details)  # none in a part
    not_before: Floats | None = None  # the ordinal of each item's first order; None for any day

    @property
    def counted(self) -> bool:
        """Whether any On hand is given."""
        return not np.isnan(self.on_hand).all()

    @property
    def on_shelf(self) -> Floats:
        """What was counted, with the goods that will expire before they sell."""
        expiring = self.details.expiring
        return np.nan_to_num(self.on_hand) + (0.0 if expiring is None else expiring)

    def waiting(self, until: Floats) -> "State":
        """The same, where no item is ordered before its day in `until` either."""
        own = until if self.not_before is None else self.not_before
        return replace(self, not_before=np.maximum(own, until))

    def take(self, rows: Integers) -> "State":
        """The state of these items alone, counted in this order."""
        moved = self.open_lines._replace(item=renumbered(self.open_lines.item, rows))
        lines = OpenLines._make(column[moved.item >= 0] for column in moved)
        waits = None if self.not_before is None else self.not_before[rows]
        return replace(
            self, on_hand=self.on_hand[rows], open_lines=lines, not_before=waits, details=Details()
        )
