"""Every number that tunes the search for the orders, with its reason."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameters:
    # Work is counted, not timed, so that a seed gives one list. A unit is about a microsecond.
    work: float = 0.35e6  # for any problem; more gains little, as the paths start near the best
    work_per_item: float = 150
    held_share: float = 0.25  # for a list held to a plan's days, which has only amounts to choose
    top_up_work: float = 1200  # of building one delivery of a batch
    sweep_work: float = 3500  # of exchanges over a batch, and then for each delivery and line:
    delivery_work: float = 15
    line_work: float = 0.4

    # What is counted against a list besides its cost, as shares of one delivery's cost in the plan.
    routine: float = 0.002  # a gap that is not whole cycles of the plan
    weekend: float = 0.01  # a delivery at a weekend, if the buyer named no Delivery days
    first_gap: float = 0.05  # a next order that lasts twice as long as the plan's
    # And as shares of the supplier's yearly cost.
    breach: float = 3.0  # a broken rule: more than keeping it could cost
    impossible: float = 1e6  # breaches that a line counts for on a day when it cannot come

    # The next order.
    fading_gaps: tuple[float, float] = (2, 4)  # its view of whole packs fades between these
    open_end: float = 0.5  # of the year that is left: beyond it, the cost to go is a smooth curve
    fewest_gaps: float = 3  # left in the year, or a whole shipment may lie beyond its sight
    topped_up_ahead: int = 2  # deliveries: its own, and the one that it exchanges goods with
    next_rent: float = 8  # stands for a hard capacity, as `rents` do

    # The shortest paths.
    points_in_a_gap: float = 24  # so loads are tried about 4% apart
    longest_gap: float = 2.5  # in the plan's gaps; longer ones are left to breeding
    gaps_priced: int = 16  # the cost of lines is smooth in the gap, so the rest are interpolated
    straying: float = 0.05  # of a delivery's cost: about the error of taking the items as one

    # The population.
    cells: int = 12_000  # lines in a batch; NumPy's cost for a call hides about so many
    most_lists: int = 32
    held_lists: int = 6
    parents: int = 6  # enough to keep rival numbers of deliveries alive
    patience: float = 6  # generations without a gain, times the root of the number of items
    held_patience: int = 3
    least_gain: float = 1e-5  # of the yearly cost
    polish_share: float = 0.2  # of the work, kept for exchanges on the best lists alone
    polish_sweeps: int = 2
    last_polishes: int = 2  # generations of them before patience runs out

    # A child.
    redo_all: float = 0.3  # of children, in which every item chooses its deliveries anew
    priced_share: float = 0.6  # of children, whose items see prices for freight or for space
    line_blur: float = 0.3  # on the cost of a line, so that near ties fall both ways
    secant: float = 0.2  # prices are slopes over this share of a load, to see a break nearby
    dearest_space: float = 2.0  # the top price: a delivery's space costs twice the yearly cost
    lot_growth: float = 1.3  # a line's far starts are this far apart, as a miss costs little there

    # Topping up.
    later_freight: float = 0.5  # of the usual, saved by bringing goods forward: it may cost a break
    first_points: int = 16  # amounts tried along the ranking of the items
    zoom: int = 8  # and then so much closer, around the best
    blur: float = 1.5  # on the ranking's costs, since the cheapest items need not fit a break
    crowding: float = 10  # times the top price of space, to put compact items first
    top_ups: int = 6  # ever larger tries at a minimum
    fewest_freed: float = 3  # items that an exchange may move
    # A held line may take this share of the next, and join a delivery that the plan lacks. Each
    # pair is tried only if the one before leaves an order below its minimum.
    held_top_ups: tuple[tuple[float, bool], ...] = ((0.5, False), (2.0, True), (1e9, True))
    most_filler: float = 2  # minimums' worth, bought beyond the year's need by a held list

    # Items with no pack are rounded, unless that could take this share of a hard capacity.
    rounding_space: float = 0.01
    least_split: float = 0.01  # of the round amount: the smallest line of one that is not

    # One warehouse.
    rounds: int = 2  # under a rent: the second lets the first suppliers answer the last
    rents: tuple[float, ...] = (2, 8, 32, 128)  # for a hard capacity, times all cost per its size
    crowded_work: float = 2e6  # added if it binds: packing deliveries into it is a rugged search
    clearing: float = 2.0  # a supplier clears twice its share of an excess, as others may not
    repairs: int = 4  # further rounds while the stock does not fit
    repair_gain: float = 0.98  # they stop when one leaves this share of the excess


PARAMETERS = Parameters()
