"""The forecast of the items that have past sales, with what it had to assume."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from xljrp.forecasting.cleaning import holes, net_of_returns
from xljrp.forecasting.fitting import Fit, Known, fit
from xljrp.forecasting.plain import scaled_up
from xljrp.forecasting.series import Series
from xljrp.forecasting.shrinkage import ratio
from xljrp.model.demand import Finding, Remark, Stated, inherited
from xljrp.model.events import Events
from xljrp.model.forecast import Scatter
from xljrp.model.history import DAYS_IN
from xljrp.model.units import Flags, Floats, Integers
from xljrp.model.wording import amount_text, day_text

_OLD = 45  # days from the history's end to the stock date, beyond which the buyer is told
_NEW = 26  # weeks
_SURGE, _FEWEST = 1.5, 20  # times the earlier level, and units in a quarter, to be worth a note
_HUGE = 5.0  # times the largest period that is left, for a cancelled sale to be worth a note


class FromSales(NamedTuple):
    rows: Integers  # the items that have sold. The tables have a row for each.
    series: Series
    fit: Fit
    scatter: Scatter
    recent: Floats  # the last year's sales, or less scaled to a year
    remarks: list[Remark]
    assumed: list[str]

    def columns(self, days: Integers) -> Integers:
        """The column of `fit.ahead` for each of these ordinals."""
        position, year = self.series.position(days), self.series.year
        return np.where(position < year, position.clip(0), year + position % year)


def from_sales(
    series: Series, stated: Stated, events: Events, today: int, sold_out: Flags
) -> FromSales | None:
    """None if nothing has sold."""
    sales, cancelled = net_of_returns(series.sales)
    seen = series.days / DAYS_IN[series.kind] * _in_stock(sales, series.stocked)
    if len(events.item):
        quantity, change = events.between(series.edges.clip(None, series.end), len(sales))
        sales, seen = (sales - quantity).clip(0), seen * (1 + change)
    sales *= seen > 0
    gaps = holes(sales, seen, series.year)
    seen *= ~gaps
    _hand_on(sales, seen, stated.successor)
    rows = np.flatnonzero(sales.any(axis=1))
    if not len(rows):
        return None
    rows = rows[stated.rank[rows].argsort()]
    sales, seen = sales[rows], seen[rows]
    had_stock = np.full(len(sold_out), (series.stocked < 1).any())
    known = stated.supplier, sold_out, stated.keeps_one_offs, had_stock
    found = fit(sales, seen, series.year, Known._make(each[rows] for each in known))

    length, staler = DAYS_IN[series.kind], np.sqrt(1 + max(today - series.end, 0) / _OLD)
    scatter = Scatter(found.noise, found.drift * staler)
    lived = (seen * (np.arange(seen.shape[1]) >= found.launch[:, None]))[:, -series.year :]
    recent = ratio(sales[:, -series.year :].sum(axis=1), lived.sum(axis=1)) * 365 / length
    remarks = [
        remark._replace(item=int(rows[remark.item]))
        for remark in _remarks(series, found, sales, cancelled[rows])
    ]
    assumed = [*_assumed(series, gaps, today)]
    return FromSales(rows, series, found, scatter, recent, remarks, assumed)


def _in_stock(sales: Floats, stocked: Floats) -> Floats:
    """The share of each period that shows the demand. Sales with no stock are a part of it."""
    if (stocked == 1).all():
        return stocked
    is_bare = stocked < 0.15
    usual = ratio((sales * ~is_bare).sum(axis=1), (stocked * ~is_bare).sum(axis=1))[:, None]
    return np.where(is_bare, (sales > 0) & (sales >= usual), stocked)


def _hand_on(sales: Floats, seen: Floats, successor: Integers) -> None:
    """Each item that replaces others gains their sales. They keep them too, to be sold off by."""
    old = np.flatnonzero(successor >= 0)
    if not len(old):
        return
    heirs = successor[old]
    seen[heirs] *= sales[heirs].cumsum(axis=1) > 0
    np.maximum.at(seen, heirs, seen[old])
    sales += inherited(sales, successor)


def _remarks(series: Series, found: Fit, sales: Floats, cancelled: Floats) -> Iterator[Remark]:
    length, year, sold = sales.shape[1], series.year, sales > 0
    first, total = sold.argmax(axis=1), sales.sum(axis=1)
    last = length - 1 - sold[:, ::-1].argmax(axis=1)
    yearly = total / (last + 1 - found.launch) * year
    ahead = found.ahead[:, :year].sum(axis=1)
    is_silent = found.silent_since < length
    for row in np.flatnonzero(is_silent).tolist():
        finding = Finding.SOLD_OUT if ahead[row] else Finding.STOPPED
        yield Remark(row, finding, f"last sold in {series.name(last[row])}", yearly[row])
    is_back = (found.back_since > max(length - year // 4, 0)) & ~is_silent
    for row in np.flatnonzero(is_back).tolist():
        detail = f"until {series.name(found.back_since[row])}"
        yield Remark(row, Finding.WAS_OUT, detail, yearly[row] / 4)
    period, excess = found.largest, found.one_off
    for row in np.flatnonzero(excess).tolist():
        detail = f"{amount_text(sales[row, period[row]])} in {series.name(period[row])}"
        yield Remark(row, Finding.ONE_OFF, detail, excess[row])
    for row in np.flatnonzero(cancelled.max(axis=1) > _HUGE * sales.max(axis=1)).tolist():
        at = int(cancelled[row].argmax())
        detail = f"{amount_text(cancelled[row, at])} in {series.name(at)}"
        yield Remark(row, Finding.CANCELLED, detail, cancelled[row, at])
    is_new = (found.launch > 0) & ((length - found.launch) * 52 / year <= _NEW) & (ahead > 0)
    for row in np.flatnonzero(is_new & ~found.one_season).tolist():
        yield Remark(row, Finding.NEW, f"since {series.name(first[row])}", ahead[row])
    for row in np.flatnonzero(found.one_season & (ahead > 0)).tolist():
        yield Remark(row, Finding.ONE_SEASON, f"from {series.name(first[row])}", ahead[row])
    soon = found.ahead[:, : year // 4].sum(axis=1)
    for row in np.flatnonzero((found.surge > _SURGE) & (soon > _FEWEST) & ~is_new).tolist():
        detail = f"{amount_text(round(sales[row, -1]))} in {series.name(length - 1)}"
        yield Remark(row, Finding.SURGE, detail, soon[row] * (1 - 1 / found.surge[row]))


def _assumed(series: Series, gaps: Flags, today: int) -> Iterator[str]:
    whole = series.days / np.diff(series.edges)
    yield from scaled_up(float(whole.sum()), series.kind)
    turns = series.edges[np.flatnonzero(np.diff(gaps, prepend=False, append=False))]
    for first, after in turns.reshape(-1, 2).tolist():
        yield (
            f"Nothing at all was sold from {_day(first)} to {_day(after - 1)}. That was taken for "
            "a gap in the export, and not for a time with no demand."
        )
    if today - series.end > _OLD:
        yield (
            f"The sales end on {_day(series.end - 1)}, {today - series.end:,} days before the "
            "stock date. The days since were taken as unknown, not as empty. Add the newer sales."
        )


def _day(ordinal: int) -> str:
    return day_text(date.fromordinal(ordinal))
