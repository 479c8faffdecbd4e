"""Many lists for one supplier at once, as arrays, and what each costs."""

from typing import NamedTuple

import numpy as np

from xljrp.model.delivery_days import DAYS
from xljrp.model.units import Floats, Integers
from xljrp.solvers.orders.needs import NOISE, SPACE, Needs
from xljrp.solvers.orders.room import Room


class Draft(NamedTuple):
    """One list: its deliveries' days, and the items' levels after each."""

    days: Integers
    levels: Floats

    @classmethod
    def empty(cls, needs: Needs) -> "Draft":
        return cls(needs.days[:0], needs.need[:0])

    @property
    def amounts(self) -> Floats:
        return np.diff(self.levels, axis=0, prepend=0.0)

    def space(self, needs: Needs) -> Floats:
        """The space that has been delivered by each day."""
        spaces = self.amounts @ needs.sizes[:, SPACE]
        return delivered_space(self.days[:, None], spaces[:, None])[0]

    def then(self, rest: "Draft") -> "Draft":
        """This list and a later one, whose levels count from this one's last."""
        later = rest.levels + self.amounts.sum(axis=0)
        return Draft(np.append(self.days, rest.days), np.vstack([self.levels, later]))


class Drafts(NamedTuple):
    """Lists side by side. The axes are delivery, list and item.

    `slots` has one more row than `levels`. It is the year's end, which also pads a short list.
    """

    slots: Integers
    levels: Floats

    @classmethod
    def of(cls, needs: Needs, lists: list[Draft]) -> "Drafts":
        slots = padded(needs, [needs.days.searchsorted(each.days).tolist() for each in lists])
        levels = np.zeros((len(slots) - 1, len(lists), len(needs.rows)))
        for column, each in enumerate(lists):
            if count := len(each.days):
                levels[:count, column], levels[count:, column] = each.levels, each.levels[-1]
        return cls(slots, levels)

    @property
    def amounts(self) -> Floats:
        amounts = self.levels.copy()
        amounts[1:] -= self.levels[:-1]
        return amounts

    def one(self, needs: Needs, column: int) -> Draft:
        """One of the lists, without its empty deliveries."""
        draft = Draft(needs.days[self.slots[:-1, column]], self.levels[:, column])
        used = (draft.amounts > NOISE).any(axis=1)
        return Draft(draft.days[used], draft.levels[used])


def padded(needs: Needs, lists: list[list[int]]) -> Integers:
    rows = max(*map(len, lists), 1) + 1
    return np.array([each + [needs.end] * (rows - len(each)) for each in lists]).T.copy()


def loads_of(needs: Needs, amounts: Floats) -> Floats:
    """What these amounts of the items come to, with the measures along the first axis."""
    flat = needs.sizes.T @ amounts.reshape(-1, amounts.shape[-1]).T
    return flat.reshape(-1, *amounts.shape[:-1])


def delivered_space(days: Integers, spaces: Floats) -> Floats:
    """For each list (a column of deliveries), a row of the space delivered by each day."""
    lists = days.shape[1]
    cells = (days + np.arange(lists) * (DAYS + 1)).ravel().astype(np.intp)
    daily = np.bincount(cells, spaces.ravel(), lists * (DAYS + 1))
    return daily.reshape(lists, DAYS + 1)[:, :DAYS].cumsum(axis=1)


def costs_of(needs: Needs, room: Room, drafts: Drafts) -> Floats:
    """Each list's ledger and penalties, but for the holding of stock that no list changes."""
    days, amounts = needs.days[drafts.slots], drafts.amounts
    loads, lines = loads_of(needs, amounts), amounts > NOISE
    by_delivery = needs.shipping(loads) + lines @ needs.line_cost
    by_delivery += (drafts.levels @ needs.holding) * (days[1:] - days[:-1])
    if needs.has_ceilings:
        stale = needs.staleness(drafts.levels, needs.ceiling[drafts.slots[:-1]])
        by_delivery += (stale * lines).sum(axis=2)
    costs = by_delivery.sum(axis=0)
    if room.matters:
        costs += room.costs(delivered_space(days[:-1], loads[SPACE]))
    return costs
