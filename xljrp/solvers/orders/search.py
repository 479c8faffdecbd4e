"""The search for one supplier's list: a small population, bred a batch at a time.

A child has its parent's days with one change. Some or all of its items choose their deliveries
anew, each delivery is topped up, and neighbours exchange goods. The cheapest lists breed on.
"""

import math
from itertools import cycle

import numpy as np

from xljrp.model.delivery_days import DAYS
from xljrp.model.units import Floats, Integers
from xljrp.solvers.orders import dates, paths, prices
from xljrp.solvers.orders.drafts import Draft, Drafts, costs_of, padded
from xljrp.solvers.orders.loads import exchange, filled
from xljrp.solvers.orders.lots import best_levels
from xljrp.solvers.orders.needs import SPACE, Needs
from xljrp.solvers.orders.parameters import PARAMETERS
from xljrp.solvers.orders.room import Room


class Search:
    """What the free and the held search share. `parents` are the best lists so far, best first."""

    def __init__(self, needs: Needs, wanted: Drafts, random: np.random.Generator) -> None:
        start = filled(needs, Room.anywhere(), wanted, None, random).one(needs, 0)
        self.needs, self.parents, self.random = needs, [start], random
        self._deliveries = min(math.ceil(DAYS / needs.usual_gap), needs.end)
        cells = max(self._deliveries, len(start.days), 1) * len(needs.rows)
        self.batch = min(max(PARAMETERS.cells // cells, 2), PARAMETERS.most_lists)
        self.usual_freight = prices.usual_freight(needs)
        self._scores: list[float] = []
        self._generation, self._credit = 0, 0.0

    @property
    def best(self) -> Draft:
        return self.parents[0]

    def improve(self, room: Room, work: float) -> None:
        """Breed, and then polish, until the work is spent or nothing more is gained.

        What is urgent gets one generation, whatever the work. Work that is owed is carried over.
        """
        self._credit += work
        if not self.needs.need[-1].any():
            return
        self._rescore(room)
        urgent = self._is_urgent(room)
        polishing, idle = self._credit * PARAMETERS.polish_share, 0
        while urgent or not self._generation or (self._credit > 0 and idle < self._patience()):
            before = self._scores[0]
            affordable = self._credit > polishing + PARAMETERS.top_up_work * self._deliveries
            if urgent or (affordable and idle < self._patience() - PARAMETERS.last_polishes):
                drafts, sweeps = self._children(room, urgent), 1
                self._credit -= PARAMETERS.top_up_work * len(drafts.levels)
            else:
                drafts, sweeps = Drafts.of(self.needs, self.parents), PARAMETERS.polish_sweeps
            for sweep in range(2 * sweeps):
                exchange(self.needs, room, drafts, sweep % 2, self.random)
            self._keep(room, drafts)
            self._generation += 1
            self._credit -= sweeps * _sweep_work(drafts)
            gained = before - self._scores[0] > PARAMETERS.least_gain * self.needs.scale
            idle, urgent = 0 if gained else idle + 1, False
        self._credit = min(self._credit, 0.0)

    def _rescore(self, room: Room) -> None:
        given, self.parents, self._scores = Drafts.of(self.needs, self.parents), [], []
        self._keep(room, given)

    def _is_urgent(self, room: Room) -> bool:
        return self.needs.falls_short(self.best.amounts)

    def _patience(self) -> float:
        raise NotImplementedError

    def _children(self, room: Room, afresh: bool) -> Drafts:
        raise NotImplementedError

    def _dislike(self, drafts: Drafts) -> Floats | float:
        """What is counted against lists besides their cost."""
        return 0.0

    def _filled(self, room: Room, wanted: Drafts) -> Drafts:
        later = self.random.random((wanted.slots.shape[1], 1)) * self.usual_freight
        later[0] = self.usual_freight * PARAMETERS.later_freight
        return filled(self.needs, room, wanted, later, self.random)

    def _keep(self, room: Room, drafts: Drafts) -> None:
        """Keep the best of the parents and these lists, no two with the same days."""
        most = min(PARAMETERS.parents, self.batch)
        scores = costs_of(self.needs, room, drafts) + self._dislike(drafts)
        pool = list(zip(self._scores, self.parents, strict=True))
        for column in scores.argsort(kind="stable")[: 2 * most].tolist():
            pool.append((scores[column], drafts.one(self.needs, column)))
        distinct: dict[bytes, tuple[float, Draft]] = {}
        for score, draft in sorted(pool, key=lambda pair: pair[0]):
            distinct.setdefault(draft.days.tobytes(), (score, draft))
        kept = list(distinct.values())[:most]
        self._scores, self.parents = [score for score, _ in kept], [draft for _, draft in kept]


class HeldSearch(Search):
    """For needs that are held to a plan's days: only the quantities are to choose."""

    def __init__(self, needs: Needs, random: np.random.Generator) -> None:
        super().__init__(needs, _just_in_time(needs, 1), random)
        self.batch = min(self.batch, PARAMETERS.held_lists)

    def _is_urgent(self, room: Room) -> bool:
        """Free freight or a fee is too much to miss: a saving would be overstated."""
        by_value = "value" in self.needs.supplier.measures and not self.needs.supplier.least_value
        return (by_value and not self._generation) or super()._is_urgent(room)

    def _patience(self) -> float:
        return PARAMETERS.held_patience

    def _children(self, room: Room, afresh: bool) -> Drafts:
        return self._filled(room, _just_in_time(self.needs, self.batch))


class FreeSearch(Search):
    """Chooses the days too, starting from the plan's rhythm."""

    _room: Room | None = None  # the last for which paths were found

    def __init__(self, needs: Needs, random: np.random.Generator) -> None:
        slots = padded(needs, [dates.rhythm(needs)])
        carrying = prices.carrying(needs, slots, np.zeros(1))
        wanted = Drafts(slots, best_levels(needs, slots, carrying, needs.line_cost))
        super().__init__(needs, wanted, random)

    def _is_urgent(self, room: Room) -> bool:
        overfull = room.is_hard and room.costs(self.best.space(self.needs)) > 0
        return not self._generation or bool(overfull) or super()._is_urgent(room)

    def _patience(self) -> float:
        return PARAMETERS.patience * math.sqrt(len(self.needs.rows))

    def _children(self, room: Room, afresh: bool) -> Drafts:
        is_new = room.matters and room is not self._room
        self._room = room
        return self._filled(room, self._started(room) if afresh or is_new else self._bred(room))

    def _started(self, room: Room) -> Drafts:
        """Lists on the days of the shortest paths, and one in the plan's rhythm."""
        needs = self.needs
        lists = [*paths.good_days(needs, room, self.batch - 1, self.random), dates.rhythm(needs)]
        if room.is_hard and self._generation:
            crowded = room.breach(room.others + self.best.space(needs)) > 0
            present = needs.days.searchsorted(self.best.days).tolist()
            lists[1] = dates.thickened(needs, present, crowded)
        slots = padded(needs, lists)
        just_in_time = Drafts(slots, needs.need[slots[1:]])
        price = prices.space_prices(needs, room, just_in_time)
        if room.matters:
            # Where space is short, every third list keeps no more stock than it must.
            price[:, 1::3] = needs.dearest_space
        levels = best_levels(needs, slots, prices.carrying(needs, slots, price), needs.line_cost)
        if room.is_hard:
            levels[:, 1] = just_in_time.levels[:, 1]
        return Drafts(slots, levels)

    def _bred(self, room: Room) -> Drafts:
        needs, random, count = self.needs, self.random, self.batch
        old = Drafts.of(needs, self.parents)
        lists = [needs.days.searchsorted(each.days).tolist() for each in self.parents]
        # Squaring a draw favours the better parents.
        parent, other = (random.random((2, count)) ** 2 * len(lists)).astype(np.int64)
        choices = zip(parent, other, random.random((count, 4)).tolist(), strict=True)
        changed = [dates.changed(needs, lists[a], lists[b], draws) for a, b, draws in choices]
        # Others may yet make room, so only every second child is made to fit a hard capacity.
        reaches = cycle(
            [dates.fitting_reach(needs, room) if room.is_hard else needs.reach, needs.reach]
        )
        slots = padded(needs, [dates.repaired(needs, each, next(reaches)) for each in changed])
        like = _nearest(needs, lists, parent, slots)
        inherited = np.concatenate([np.zeros_like(old.levels[:1]), old.levels])[like[1:], parent]

        like = np.minimum(like[:-1], len(old.levels) - 1)
        lengths = np.diff(needs.days[slots], axis=0)
        trust = random.random((2, count)) * (random.random((2, count)) < PARAMETERS.priced_share)
        # A price on a line is the same as one on carrying the level, less the next delivery's.
        freight = prices.freight_prices(needs, old)[like, parent] * trust[0, :, None]
        carrying = -np.diff(freight, axis=0, append=0.0)
        space = prices.space_prices(needs, room, old)[like, parent] * trust[1]
        carrying[..., SPACE] += space * lengths
        carrying = carrying @ needs.sizes.T + needs.holding * lengths[..., None]
        shake, draw = random.random((2, count, len(needs.rows)))
        line_costs = needs.line_cost * (1 + PARAMETERS.line_blur * (2 * shake - 1))
        levels = best_levels(needs, slots, carrying, line_costs)
        redone = draw < (random.random((count, 1)) / (1 - PARAMETERS.redo_all)) ** 2
        return Drafts(slots, np.where(redone, levels, inherited))

    def _dislike(self, drafts: Drafts) -> Floats:
        return self.needs.dislike(drafts.slots[:-1], drafts.slots[1:]).sum(axis=0)


def _nearest(needs: Needs, lists: list[dates.Slots], parent: Integers, slots: Integers) -> Integers:
    """For each delivery of each child, the number of its parent's that is nearest in time."""
    like = np.empty_like(slots)
    for number, own in enumerate(lists):
        marks, children = np.array([*own, needs.end]), parent == number
        like[:, children] = ((marks[1:] + marks[:-1]) / 2).searchsorted(slots[:, children])
    return like


def _just_in_time(needs: Needs, count: int) -> Drafts:
    slots = padded(needs, [list(range(needs.end))] * count)
    return Drafts(slots, needs.need[slots[1:]])


def _sweep_work(drafts: Drafts) -> float:
    deliveries, lists, items = drafts.levels.shape
    each = PARAMETERS.delivery_work + PARAMETERS.line_work * items
    return PARAMETERS.sweep_work + deliveries * lists * each
