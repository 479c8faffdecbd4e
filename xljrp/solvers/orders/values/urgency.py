"""A quick look at how pressing a supplier's next order is, with no tables and no trials.

It sets what running short costs in a day beside the holding of the usual lots.
"""

import numpy as np

from xljrp.model.distribution import expected_short
from xljrp.model.horizon import Horizon
from xljrp.model.units import Flags, Floats, Integers
from xljrp.solvers.orders.goods import Goods, Rule
from xljrp.solvers.orders.lists.needs import Needs
from xljrp.solvers.orders.rhythm import DIP, Rhythm

# Times that holding: no order is due yet, one could be, and in lived weeks one usually is.
_CALM, _NEAR, _PRESSING = 0.3, 1.2, 3.5


def can_wait(horizon: Horizon, goods: Goods, rhythm: Rhythm, day: int, until: int) -> bool:
    """Whether so little can run short between these days that an order is plainly not due."""
    urgency, at_floor, left = _urgency(horizon, goods, rhythm, np.array([day, until]))
    # An item that may not be worth stocking needs the tables, so that the buyer can be told.
    is_doubtful = (goods.rule == Rule.LOST) & (left[0] < 0)
    is_doubtful &= (rhythm.price - rhythm.freight) * goods.rate < 1.5 * rhythm.item_costs
    return bool(urgency[0] < _CALM and not at_floor.any() and not is_doubtful.any())


def expected_day(horizon: Horizon, needs: Needs) -> int:
    """About when the next delivery will be wanted."""
    stride = max(int(needs.rhythm.gap / needs.goods.spacing / 8), 1)
    days = np.unique([*needs.days[::stride], needs.days[-1]])
    is_open = needs.need[-1] > 0
    if len(days) < 2 or not is_open.any():
        return int(needs.days[0])
    rhythm = needs.rhythm.take(is_open)
    urgency, at_floor, left = _urgency(horizon, needs.goods.take(is_open), rhythm, days)
    # An outlook that waited longer would announce shortages that may never come.
    runs_out = np.diff((left < 0) * 1, axis=0, prepend=0).max(axis=1) > 0
    wanted = (urgency >= np.where(runs_out, _NEAR, _PRESSING)) | at_floor.any(axis=1)
    return int(days[wanted.argmax()] if wanted.any() else needs.days[needs.deadlines.min()])


def _urgency(
    horizon: Horizon, goods: Goods, rhythm: Rhythm, days: Integers
) -> tuple[Floats, Flags, Floats]:
    """From each day to the next: what being short costs, whose floor is met, and what is left."""
    sold = horizon.forecast.before(goods.rows, days[:, None])
    supply = horizon.supply(goods.rows, days)[:-1]
    variance = goods.dispersion * sold + goods.lateness
    opening, closing = (
        expected_short(supply, sold[at], variance[at], goods.counted)
        for at in (slice(-1), slice(1, None))
    )
    left = supply - sold[1:]
    dips = (rhythm.cushion + goods.rate * rhythm.interval / (1 + DIP) - left).clip(0)
    costs = np.select(
        [goods.loses, goods.rule == Rule.WAITS, goods.rule == Rule.BUFFER],
        [
            rhythm.price * (closing - opening) / np.diff(days)[:, None],
            rhythm.price * closing,
            DIP * rhythm.holding * dips,
        ],
    )
    usual = rhythm.holding @ goods.rate * rhythm.gap / 2
    return costs.sum(axis=1) / usual, left < goods.floor - horizon.slack[goods.rows], left
