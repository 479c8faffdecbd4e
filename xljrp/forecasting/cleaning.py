"""What in a history says nothing of the demand to come. Tables are of items and periods."""

from typing import NamedTuple

import numpy as np

from xljrp.forecasting.seasons import by_year
from xljrp.forecasting.shrinkage import ratio
from xljrp.model.units import Flags, Floats, Integers

_ONE_OFF, _OVER_USUAL = 6.0, 10.0  # times the next largest period, and times a usual one
_FEWEST_SALES = 4  # periods with a sale, to tell what is usual
_CHANCE = 1e-5  # a silence that is less likely than this has a cause
_WITH_NO_STOCK = 0.01  # and so has this, where an empty shelf would explain it
_AFTER, _AS_BEFORE = 3, 0.3  # periods after a silence, and the share of the old rate that they sell
_SHORT_OUT, _LONGEST_OUT = 13, 26  # weeks out of stock
_TRICKLE = 0.15  # of an item's mean: what sells from a bare shelf, such as a return
_HOLE, _STOP = 3, 6  # the fewest weeks of silence that are each
_UNKNOWN_START = 60.0  # weeks, over the units sold squared: a slow item is older than its sales
_OFTEN, _UNSURE = 0.7, 4.0  # empty periods between sales; and those added for each one more


def net_of_returns(sales: Floats) -> tuple[Floats, Floats]:
    """A period below 0 takes back the latest sale that is as large, or else the latest sales.

    Also gives what was taken back from each period in one piece.
    """
    net, cancelled = sales.clip(0), np.zeros_like(sales)
    for period in np.flatnonzero((sales < 0).any(axis=0)).tolist():
        rows = np.flatnonzero(sales[:, period] < 0)
        owed, earlier = -sales[rows, period, None], net[rows, : period + 1][:, ::-1]
        covers = earlier >= owed
        whole = owed * (covers & (covers.cumsum(axis=1) == 1))
        bit_by_bit = np.diff(np.minimum(earlier.cumsum(axis=1), owed), prepend=0.0)
        taken = np.where(covers.any(axis=1, keepdims=True), whole, bit_by_bit)
        net[rows, : period + 1] -= taken[:, ::-1]
        cancelled[rows, : period + 1] += whole[:, ::-1]
    return net.clip(0), cancelled


def holes(sales: Floats, seen: Floats, year: int) -> Flags:
    """The periods of a long stretch in which nothing sold, unless by chance or as every year."""
    busy, found = sales.sum(axis=0) > 0, np.zeros(sales.shape[1], bool)
    open_, at = seen.sum(axis=0) > 0, np.flatnonzero(busy)
    for gap in np.flatnonzero(np.diff(at) > max(_HOLE * year / 52, 1)).tolist():
        stretch = np.arange(at[gap] + 1, at[gap + 1])
        # The rest is judged as a whole: each item sells in a period with its own chance there.
        rest = open_ & ~np.isin(np.arange(len(busy)), stretch)
        silent = np.log1p(-(sales[:, rest] > 0).sum(axis=1) / (rest.sum() + 1.0)).sum()
        same = np.isin(np.arange(len(busy)) % year, stretch % year) & rest
        is_season = busy[same].mean() < 0.5 if same.any() else len(stretch) > year / 3
        found[stretch] = silent * len(stretch) < np.log(_CHANCE) and not is_season
    return found


def launches(sales: Floats, year: int) -> Integers:
    """The period from which each item counts."""
    length, sold = sales.shape[1], sales > 0
    first, number = sold.argmax(axis=1), sold.sum(axis=1)
    last = length - 1 - sold[:, ::-1].argmax(axis=1)
    wait = ratio(last - first + 1, number) - 1
    wait += ratio(_UNKNOWN_START * year / 52, sales.sum(axis=1) ** 2)
    # Where items like it sell seldom, a first sale says little of how soon the next will come.
    usual = _of_its_like(last - first, number - 1, ratio(sales.sum(axis=1), number, 1.0)) - 1
    wait = wait.round() + np.floor(ratio(_UNSURE * (usual - _OFTEN).clip(0), number))
    return (first - wait.astype(np.int64)).clip(0)


def _of_its_like(parts: Integers, wholes: Integers, size: Floats) -> Floats:
    """The ratio of the sums over the items with sales of about each one's size; 1 with none."""
    sizes, group = np.unique(np.log2(size).round(), return_inverse=True)
    near = np.exp(-(((sizes[:, None] - sizes) / 2) ** 2))
    above, below = (near @ np.bincount(group, each) + 1 for each in (parts, wholes))
    return (above / below)[group]


def one_offs(sales: Floats, seen: Floats) -> tuple[Integers, Floats]:
    """Each item's largest period, and what of it does not recur: 0 for most items."""
    rows = np.arange(len(sales))
    rates = sales / np.maximum(seen, 1.0)
    period = rates.argmax(axis=1)
    ranked, number = np.sort(rates, axis=1)[:, ::-1], (rates > 0).sum(axis=1)
    largest, second, third = ranked[:, np.minimum([0, 1, 2], ranked.shape[1] - 1)].T
    # Another odd sale, but far smaller, does not show that they recur.
    second = np.where((largest > 3 * second) & (second > 3 * third), third, second)
    usual = ranked[rows, number // 2 * (number > 1)]
    # A week in which the other items sold far more too is a season.
    shares = ratio(rates, rates.sum(axis=1, keepdims=True)) * (number >= _FEWEST_SALES)[:, None]
    others = shares.sum(axis=0)[period] - shares[rows, period]
    peak = ratio(others, (shares.sum() - 1) / max(np.count_nonzero(seen.any(axis=0)), 1)).clip(1, 5)
    peak = np.where(len(sales) > 3, peak, 1.0)
    is_one = (largest > _ONE_OFF * second * peak) & (largest > _OVER_USUAL * usual)
    is_one &= number >= _FEWEST_SALES
    return period, np.where(is_one, sales[rows, period] - second, 0.0)


def silences(
    sales: Floats, exposure: Floats, seen: Floats, weeks: float, sold_out: Flags
) -> Integers:
    """For a steady seller that has gone silent, the period since which it has; else the length.

    Each item is counted in its own mean.
    """
    length = sales.shape[1]
    sales = sales * ((sales > _TRICKLE * exposure) | ~sold_out[:, None])
    since = length - (sales > 0)[:, ::-1].argmax(axis=1)
    silent = (np.minimum(exposure, seen) * (np.arange(length) >= since[:, None])).sum(axis=1)
    by_chance = _before(sales, exposure, seen, weeks, since).empty ** silent
    has_stopped = (by_chance < _CHANCE) & (silent * weeks >= _STOP)
    return np.where(has_stopped | (sold_out & (by_chance < _WITH_NO_STOCK)), since, length)


def stockouts(sales: Floats, seen: Floats, year: int) -> Flags:
    """The periods in which a steady seller sold nothing, only to go on much as before."""
    weeks, sold, now = 52 / year, sales > 0, np.arange(sales.shape[1])
    found, (row, since, until) = np.zeros_like(sold), _gaps(sold, weeks)
    if not len(row):
        return found
    until = until[:, None]
    gap, after = (now >= since[:, None]) & (now < until), (now >= until) & (now < until + _AFTER)
    # A silence says little in weeks when most other items are silent too.
    busy = ratio(sold.sum(axis=0), (seen > 0).sum(axis=0))
    is_open = (busy >= np.median(busy) / 2) | (len(sales) <= _FEWEST_SALES)
    sales, seen, sold = sales[row], seen[row], sold[row]
    before, silent = _before(sales, seen, seen, weeks, since), (seen * gap * is_open).sum(axis=1)
    is_out = before.empty**silent < _CHANCE
    is_out &= (sales * after).sum(axis=1) >= _AS_BEFORE * before.rate * (seen * after).sum(axis=1)
    # A lone sale may only have cleared the shelf, unless it is the latest and the gap was short.
    is_fresh = (after.sum(axis=1) == 1) & (gap.sum(axis=1) * weeks <= _SHORT_OUT)
    is_out &= is_fresh | ((sold * after).sum(axis=1) > 1)
    # Silence in the same weeks of another year is a season.
    own, others = (
        by_year(each.astype(float), year).any(axis=1) for each in (gap, seen * ~sold * ~gap)
    )
    is_out &= (own & others).sum(axis=1) < own.sum(axis=1) / 2
    np.logical_or.at(found, row[is_out], gap[is_out])
    return found


def _gaps(sold: Flags, weeks: float) -> tuple[Integers, Integers, Integers]:
    """Each gap between sales that could be a stock-out: its row, first period and end."""
    row, period = np.nonzero(sold)
    empty = (np.diff(period) - 1) * (np.diff(row) == 0)
    at = np.flatnonzero((empty * weeks >= _HOLE) & (empty * weeks <= _LONGEST_OUT))
    # Slow items have many gaps, so only those that follow a few close sales are looked at.
    at = at[at - row.searchsorted(row[at]) >= _FEWEST_SALES]
    at = at[period[at] - period[at - _FEWEST_SALES] <= 2 * _FEWEST_SALES]
    return row[at], period[at] + 1, period[at + 1]


class _Before(NamedTuple):
    empty: Floats  # the chance of a period with no sale; 1 if the item did not sell steadily
    rate: Floats


def _before(
    sales: Floats, exposure: Floats, seen: Floats, weeks: float, since: Integers
) -> _Before:
    """How each row sold before a period, lately above all."""
    ago = since[:, None] - np.arange(sales.shape[1])
    counts, sold = (ago > 0) * 0.5 ** (ago.clip(0) * weeks / 26), sales > 0
    selling, known, total, squares, periods = (
        (counts * each).sum(axis=1)
        for each in (
            sold * seen,
            np.minimum(exposure, seen),
            sales,
            ratio(sales**2, exposure),
            exposure,
        )
    )
    # The steadier its sales, the less likely is an empty period that has not been seen yet.
    unseen = (ratio(squares * periods, total**2) - 1).clip(0.01, 1)
    chance = np.minimum(selling, known) / (known + unseen)
    was_steady = (chance > 0.4) & (sold.sum(axis=1) >= _FEWEST_SALES)
    return _Before(1 - chance * was_steady, ratio(total, periods))
