"""The days on which a supplier delivers: those to start from, and changes to try."""

from bisect import bisect_left
from itertools import pairwise

import numpy as np

from xljrp.model.delivery_days import DAYS, whole_days
from xljrp.model.units import Flags
from xljrp.solvers.orders.needs import SPACE, Needs
from xljrp.solvers.orders.room import Room

Slots = list[int]


def repaired(needs: Needs, wanted: Slots, reach: Slots) -> Slots:
    """These slots in order, and more where the next would be out of `reach` of the one before."""
    slots: Slots = []
    latest = int(needs.deadlines.min())
    for slot in [*sorted({each for each in wanted if 0 <= each < needs.end}), needs.end]:
        while latest < slot:
            slots.append(latest)
            latest = reach[latest]
        if slot < needs.end:
            slots.append(slot)
            latest = reach[slot]
    return slots


def rhythm(needs: Needs) -> Slots:
    """The plan's rhythm, from the day when stock first needs it."""
    return repaired(needs, usual_slots(needs, int(needs.deadlines.min())), needs.reach)


def usual_slots(needs: Needs, first: int) -> Slots:
    """From the slot `first`, the last one in time for each of the plan's gaps."""
    days = np.arange(needs.days[first], DAYS, needs.usual_gap)
    return (needs.days.searchsorted(whole_days(days), "right") - 1).tolist()


def fitting_reach(needs: Needs, room: Room) -> Slots:
    """How far apart deliveries can be under a hard capacity."""
    needed = needs.lumpy_need @ needs.sizes[:, SPACE]
    return list(map(min, needs.reach, room.reach(needs.days, needed)))


def thickened(needs: Needs, slots: Slots, crowded: Flags) -> Slots:
    """The same with every allowed day added from a delivery that ends up `crowded` to the next."""
    thick, so_far = list[int](), np.append(0, crowded.cumsum())[needs.days]
    for slot, next_slot in pairwise([*slots, needs.end]):
        thick += range(slot, next_slot) if so_far[next_slot] > so_far[slot] else [slot]
    return repaired(needs, thick, needs.reach)


def changed(needs: Needs, slots: Slots, other: Slots, draws: list[float]) -> Slots:
    """Slots with one change, which four draws from 0 to 1 choose. `other` is another good list."""
    kind, where, extent, size = draws
    if not slots:
        return slots
    at = int(where * len(slots))
    until = min(at + 1 + int(extent**2 * len(slots)), len(slots))
    gap = (needs.end - slots[0]) / len(slots)
    step = (1 + int((2 * size - 1) ** 2 * gap / 3)) * (1 if size < 0.5 else -1)
    moves = (
        lambda: slots,
        lambda: _shifted(slots, at, at + 1, step),
        lambda: _shifted(slots, at, at + 1, step),
        lambda: _shifted(slots, at, until, step),
        lambda: _respaced(needs, slots, at, until, +1),
        lambda: _respaced(needs, slots, max(at - 1, 0), until, -1),
        lambda: slots[:at] + other[bisect_left(other, slots[at] - gap / 2) :],
    )
    return moves[int(kind * len(moves))]()


def _shifted(slots: Slots, at: int, until: int, step: int) -> Slots:
    return [*slots[:at], *(slot + step for slot in slots[at:until]), *slots[until:]]


def _respaced(needs: Needs, slots: Slots, at: int, until: int, more: int) -> Slots:
    """A stretch with one delivery more or fewer, spread as the present ones are."""
    places = np.linspace(at, until, until - at + more, endpoint=False)
    spread = np.interp(places, np.arange(len(slots) + 1), [*slots, needs.end])
    return [*slots[:at], *np.rint(spread).astype(int).tolist(), *slots[until:]]
