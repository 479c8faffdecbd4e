"""The items whose forecast is worth a look, each with its reason in a buyer's words."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from xljrp.forecasting.series import Series
from xljrp.forecasting.shrinkage import ratio
from xljrp.model.demand import Finding
from xljrp.model.forecast import Forecast
from xljrp.model.history import DAYS_IN
from xljrp.model.problem import Problem
from xljrp.model.units import DAYS_PER_YEAR, Flags, Floats
from xljrp.model.wording import amount_text, day_text

# Each may use the remark's detail, and then the coming demand.
_REASONS = {
    Finding.STOPPED: "Has stopped ({}), so it is not reordered.",
    Finding.SOLD_OUT: "Has no stock and no sales ({}). It keeps its earlier rate.",
    Finding.WAS_OUT: "Sold nothing for a time ({}), which is taken for a lack of stock.",
    Finding.ONE_OFF: "Sold {}, which is taken for a one-off.",
    Finding.CANCELLED: "A sale of {} was taken back, and does not count.",
    Finding.NEW: "Is new, {}. The forecast is {}.",
    Finding.SURGE: "Suddenly sold {}. The forecast is {}. If that was a promotion, add an event.",
    Finding.ONE_SEASON: "Has sold for one season only, {}. It is expected to sell again.",
    Finding.TYPED_APART: "Your figure is far from the sales: {}.",
}
_SHARP = 2.0  # times as much, or as little
_SURE = 3.0  # standard errors
_FEWEST = 10  # units; a change of fewer in a quarter is not worth a look
_LATELY, _EARLIER = {"week": 6, "month": 2}, {"week": 20, "month": 6}  # periods
_SOON, _MONTH = 13, 4  # weeks in which a season starts or ends, and over which it is measured

_Reason = tuple[int, float, str, str]  # an item, the units at stake, the kind and the words


class Look(NamedTuple):
    item: int  # its position in the catalogue
    value: float  # of the units at stake, at Unit cost
    kind: str
    text: str


def worth_a_look(problem: Problem, sales: Series | None) -> list[Look]:
    """The most money first. What the forecast assumed explains a change in the sales too."""
    items, demand = problem.catalogue.items, problem.demand
    if demand is None:
        return []
    kind, days = sales.kind if sales else "month", np.array(7 * _MONTH)
    coming = problem.forecast.before(np.arange(len(items)), days) / days
    explained = {remark.item for remark in demand.remarks if remark.finding is not Finding.SURGE}
    explained |= set(demand.stated.successor.tolist())
    turns = [*_turns(problem.forecast, sales, coming)] if sales else []
    turns = [each for each in turns if each[0] not in explained]
    # A surge that has lasted is told as a rise.
    turned = {each[0] for each in turns}
    found = [
        (item, units, what.name, _reason(what, detail, f"{_rate(coming[item], kind)} a {kind}"))
        for item, what, detail, units in demand.remarks
        if item not in turned
    ]
    changes = [*_seasons(problem, kind), *turns]
    found += (each for each in changes if items.bought[each[0]])
    costs = items.unit_cost.tolist()
    found.sort(key=lambda each: (-each[1] * costs[each[0]], -each[1], items.names[each[0]]))
    return [Look(item, float(units * costs[item]), *words) for item, units, *words in found]


def _reason(finding: Finding, detail: str, coming: str) -> str:
    """One that has no short wording here is told as in the notes."""
    return _REASONS.get(finding, finding.value).format(detail, coming)


def _seasons(problem: Problem, kind: str) -> Iterator[_Reason]:
    """Where the forecast soon doubles or halves, and does much the same a year later."""
    forecast, edges = problem.forecast, 7 * np.arange(_SOON + _MONTH + 1)
    every = np.arange(len(forecast.rates))
    weeks, again = (np.diff(forecast.before(every[:, None], edges + days)) for days in (0, 364))
    (now, ahead), (next_now, next_ahead) = _levels(weeks), _levels(again)
    starts = ahead.max(axis=1) >= _SHARP * now
    at = np.where(starts, ahead.argmax(axis=1), ahead.argmin(axis=1))
    then, way = ahead[every, at], np.where(starts, 1, -1)[:, None]
    # An event, or a surge that dies away, is not there again.
    repeats = _apart(next_now, next_ahead[every, at], _SHARP**0.5)
    units = (way * (weeks - now[:, None])).clip(0).sum(axis=1)
    halfway = (way * (weeks - (now + then)[:, None] / 2) >= 0).argmax(axis=1)
    for item in np.flatnonzero(_apart(now, then, _SHARP) & repeats & (units >= _FEWEST)).tolist():
        when = day_text(forecast.start + timedelta(weeks=int(halfway[item])))
        what = "starts" if starts[item] else "ends"
        change = _from_to(now[item] / 7, then[item] / 7, kind)
        yield item, units[item], what, f"Its season {what} about {when}: {change}."


def _levels(weeks: Floats) -> tuple[Floats, Floats]:
    """The first weeks' demand, and the mean from each week on. So one odd week is no season."""
    return weeks[:, :2].mean(axis=1), sliding_window_view(weeks, _MONTH, axis=1).mean(axis=2)


def _apart(one: Floats, other: Floats, times: float) -> Flags:
    return np.maximum(one, other) > times * np.minimum(one, other)


def _turns(forecast: Forecast, sales: Series, coming: Floats) -> Iterator[_Reason]:
    """Where sales have lately doubled or halved, by more than their ups and downs explain."""
    lately, kind = _LATELY[sales.kind], sales.kind
    if len(sales.days) < 2 * lately + 1:
        return
    last = slice(-lately - _EARLIER[kind], None)
    days = sales.days[last] * sales.stocked[:, last]
    sold = sales.sales[:, last].clip(0) * (days > 0)
    (old, old_error), (new, new_error) = (
        _daily(sold[:, part], days[:, part]) for part in (slice(-lately), slice(-lately, None))
    )
    is_sharp = _apart(old, new, _SHARP)
    is_sure = np.abs(new - old) > _SURE * np.hypot(old_error, new_error)
    # A change that is forecast for the same weeks next year is only the season.
    edges = sales.edges[[max(-lately - _EARLIER[kind] - 1, -len(sales.edges)), -lately - 1, -1]]
    again = edges - edges[0] + (edges[0] - forecast.start.toordinal()) % 364
    then, later = (np.diff(forecast.before(np.arange(len(old))[:, None], again)) / np.diff(edges)).T
    is_sure &= ~(_apart(then, later, _SHARP**0.5) & ((later > then) == (new > old)))
    units = np.abs(new - old) * DAYS_PER_YEAR
    for item in np.flatnonzero(is_sharp & is_sure & (units >= 4 * _FEWEST)).tolist():
        what = "risen" if new[item] > old[item] else "fallen"
        change, expected = _from_to(old[item], new[item], kind), _rate(coming[item], kind)
        yield item, units[item], what, f"Sales have {what} {change}. The forecast is {expected}."


def _daily(sold: Floats, days: Floats) -> tuple[Floats, Floats]:
    """Each item's sales for a day in stock, and their standard error."""
    total = days.sum(axis=1)
    rate = ratio(sold.sum(axis=1), total)
    scatter = ((sold - rate[:, None] * days) ** 2).sum(axis=1) / (1 - 1 / days.shape[1])
    return rate, np.where(total > 0, ratio(np.sqrt(scatter), total), np.inf)


def _from_to(old: float, new: float, kind: str) -> str:
    return f"from {_rate(old, kind)} to {_rate(new, kind)} a {kind}"


def _rate(daily: float, kind: str) -> str:
    rate = float(daily) * DAYS_IN[kind]
    return amount_text(round(rate, 1 if rate < 10 else 0))
