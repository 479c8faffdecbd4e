"""What the buyer says of each item's demand, and what was made of that and the past sales."""

from enum import Enum
from typing import NamedTuple

import numpy as np

from xljrp.model.arrays import renumbered
from xljrp.model.events import Events
from xljrp.model.forecast import Forecast
from xljrp.model.units import Flags, Floats, Integers


class Stated(NamedTuple):
    """For each item; NaN where it is not given. The first three are in the order that counts."""

    override: Floats  # for a year
    months: Floats  # a typed forecast: a row from January
    annual: Floats
    sales_first: Flags  # its past sales, if it has any, count before `annual`
    deviation: Floats  # of a month's demand
    supplier: Integers  # equal for the items of one supplier
    successor: Integers  # the item that replaces it, or -1
    keeps_one_offs: Flags
    rank: Integers  # in the order of the names, so that sums do not depend on that of the rows

    def take(self, rows: Integers) -> "Stated":
        taken = Stated._make(each[rows] for each in self)
        return taken._replace(successor=renumbered(taken.successor, rows))


def inherited(amounts: Floats, successor: Integers) -> Floats:
    """What each item (a row) gains from those that it replaces."""
    old, gained = np.flatnonzero(successor >= 0), np.zeros(amounts.shape)
    np.add.at(gained, successor[old], np.nan_to_num(amounts[old]))
    return gained


class Finding(Enum):
    """What the forecast assumed of an item. The text is a note's, with the items in its {}."""

    STOPPED = (
        "These sold steadily and have stopped, so they are not reordered: {}. If one will sell "
        "again, or its stock has only just come, give it a Demand override."
    )
    SOLD_OUT = (
        "These have no sales and no stock, so they were taken to be sold out, and keep their "
        "earlier rate: {}. If one has ended, set its Status to Discontinued."
    )
    WAS_OUT = (
        "These sold nothing for a time and then went on, so they were taken to have been out of "
        "stock: {}. If one had stock, give the sales a column In stock."
    )
    ONE_OFF = (
        "One sale was far above all others, and was taken for a one-off: {}. To count it, put yes "
        "in a column Keep one-offs on Items."
    )
    CANCELLED = "One very large sale was taken back later, so it does not count: {}."
    NEW = "These are new, and count from their first sale: {}."
    SURGE = (
        "These suddenly sell far more, and are bought for as if much of that lasts a few months: "
        "{}. If it was a promotion or a special order, enter it on the Events sheet."
    )
    ONE_SEASON = (
        "These have sold for one season only, and are expected to sell in it again: {}. If one "
        "has ended, set its Status to Discontinued."
    )
    TYPED_APART = "The typed demand is over a quarter away from the recent sales of {}."


class Remark(NamedTuple):
    item: int
    finding: Finding
    detail: str  # such as "5,000 in Mar 2026"
    units: float  # that hang on it, for putting remarks in the order of money


class Demand(NamedTuple):
    """With the history, the first three are all that it takes to forecast from another date."""

    stated: Stated
    events: Events
    method: str  # JRP_ForecastMethod
    forecast: Forecast  # from the stock date
    annual: Floats  # for the next 365 days; NaN for an item of which nothing is known
    deviation: Floats  # of a month's demand; NaN if nothing shows it
    from_sales: Flags  # the items whose demand comes from their past sales
    remarks: tuple[Remark, ...] = ()
    assumed: tuple[str, ...] = ()  # notes on the history as a whole

    def take(self, rows: Integers) -> "Demand":
        positions = dict(zip(rows.tolist(), range(len(rows)), strict=True))
        kept = (r._replace(item=positions[r.item]) for r in self.remarks if r.item in positions)
        return Demand(
            self.stated.take(rows),
            self.events.take(rows),
            self.method,
            self.forecast.take(rows),
            self.annual[rows],
            self.deviation[rows],
            self.from_sales[rows],
            tuple(kept),
            self.assumed,
        )
