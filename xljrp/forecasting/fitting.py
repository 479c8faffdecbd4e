"""The whole method, on a table of items and periods."""

from typing import NamedTuple

import numpy as np

from xljrp.forecasting import cleaning
from xljrp.forecasting.levels import levels
from xljrp.forecasting.resting import resting
from xljrp.forecasting.seasons import seasons
from xljrp.forecasting.spread import spread
from xljrp.model.units import Flags, Floats, Integers

_BLOCK = 1500  # items that learn from each other: more would add memory, and little else
_SOLD_OUT = 1.0  # years after which an item with no sales and no stock has ended too
_SEEN_ONCE = 0.1  # the least drift of an item whose season is all that it has sold
_DIED_AWAY = 0.01  # a forecast below this share of the item's mean is none


class Fit(NamedTuple):
    """For each item. A year's periods start with the one after the history."""

    ahead: Floats  # the demand in each period of two years; the second stands for all later ones
    season: Floats  # the index of each period of a year
    noise: Floats  # and `drift`, as in a Scatter
    drift: Floats
    level: Floats  # the mean of a period with no season
    launch: Integers  # the period from which it counts
    silent_since: Integers  # the history's length, unless a steady seller has gone silent
    back_since: Integers  # the period after its latest supposed stock-out, or 0
    largest: Integers  # its largest period
    one_off: Floats  # what of that was left out
    one_season: Flags  # it has sold for one season only, and is expected to again
    surge: Floats  # its level over what it was, where a sudden rise is followed; else 1


class Known(NamedTuple):
    """What is known of each item beside its sales."""

    supplier: Integers
    sold_out: Flags  # today
    keeps_all: Flags  # its one-offs too
    had_stock: Flags  # the history says when, so that no silence need be taken for a stock-out


def fit(sales: Floats, seen: Floats, year: int, known: Known) -> Fit:
    """`seen` is how many whole periods with stock each cell stands for. `year` is in periods."""
    blocks = np.array_split(np.arange(len(sales)), -(-len(sales) // _BLOCK))
    fits = (
        _fit(sales[rows], seen[rows], year, Known._make(each[rows] for each in known))
        for rows in blocks
    )
    return Fit(*map(np.concatenate, zip(*fits, strict=True)))


def _fit(sales: Floats, seen: Floats, year: int, known: Known) -> Fit:
    supplier, sold_out, keeps_all, had_stock = known
    weeks, now, rows = 52 / year, np.arange(sales.shape[1]), np.arange(len(sales))
    period, excess = cleaning.one_offs(sales, seen)
    excess[keeps_all] = 0
    sales[rows, period] -= excess
    launch, rests = cleaning.launches(sales, year), resting(sales, seen, year)
    seen = seen * (now >= launch[:, None])
    was_out = cleaning.stockouts(sales, seen, year) & ~(rests.rests | had_stock)[:, None]
    seen *= ~was_out
    # Each item is counted in its own mean, so that large and small ones are alike to the sums.
    unit = np.maximum(sales.sum(axis=1) / np.maximum(seen.sum(axis=1), 1e-9), 1e-100)
    sales /= unit[:, None]
    season = seasons(sales, seen * ~rests.rests[:, None], year, supplier)
    season.ahead[rests.rests] = rests.season
    season.past[rests.rests] = rests.season[:, (now - len(now)) % year]
    exposure = seen * np.maximum(season.past, 0.2 * (sales > 0))
    silent_since = cleaning.silences(sales, exposure, seen, weeks, sold_out)
    sold_out = sold_out & (len(now) - silent_since <= _SOLD_OUT * year)
    exposure *= (now < silent_since[:, None]) | ~sold_out[:, None]
    sales *= exposure > 0
    found = levels(sales, exposure, weeks)
    noise, drift, mean = spread(sales, exposure, found, weeks)
    ahead = found.at(np.linspace(0.5, 2 * year - 0.5, 2 * year)) * np.tile(season.ahead, 2)
    sells = ((silent_since == len(now)) | sold_out) & (ahead.mean(axis=1) > _DIED_AWAY)
    ahead *= (unit * sells)[:, None] * (ahead > 1e-6)
    drift = np.maximum(drift, _SEEN_ONCE * rests.is_once)
    return Fit(
        ahead,
        season.ahead,
        noise * unit,
        drift,
        mean * unit,
        launch,
        silent_since,
        (was_out * (now + 1)).max(axis=1),
        period,
        excess,
        rests.is_once,
        found.rush.surge,
    )
