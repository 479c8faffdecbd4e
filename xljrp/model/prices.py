"""What a line and an order cost: the one place from which a purchase order takes its figures."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

import numpy as np

from xljrp.model.problem import Problem
from xljrp.model.supplier import Load, Supplier
from xljrp.model.units import TOLERANCE, Floats

_DECIMALS = {"JPY": 0, "KRW": 0, "VND": 0, "CLP": 0, "ISK": 0, "KWD": 3, "BHD": 3, "OMR": 3}
_MONEY = Context(prec=60, rounding=ROUND_HALF_UP)
_NEARLY_FREE = 0.25  # of their price, that further units may add to a line


class Price(NamedTuple):
    """For one unit. It is never rounded."""

    amount: float
    currency: str
    rate: float = 1.0  # ours for one of that currency

    def of(self, quantity: float) -> Decimal:
        """A line's value, rounded as an invoice would be."""
        return _rounded(Decimal(f"{self.amount:.14g}"), quantity, self.currency)


def _rounded(money: Decimal, times: float, currency: str) -> Decimal:
    exact = _MONEY.multiply(money, Decimal(f"{times:.14g}"))
    return _MONEY.quantize(exact, Decimal(1).scaleb(-decimals(currency)))


def decimals(currency: str) -> int:
    return _DECIMALS.get(currency.upper(), 2)


def line_price(problem: Problem, item: int, quantity: float, ordered: date) -> Price:
    """The price on a line of this size that is ordered on this day, as its supplier sees it."""
    items = problem.catalogue.items
    supplier = problem.catalogue.suppliers[items.supplier[item]]
    return _their_price(problem, supplier, items.prices.price(item, ordered.toordinal(), quantity))


def invoiced(problem: Problem, supplier: Supplier, prices: Floats, quantities: Floats) -> float:
    """The sum of the rounded lines. It and the prices are in our currency."""
    lines = zip(prices.tolist(), quantities.tolist(), strict=True)
    theirs = sum(_their_price(problem, supplier, price).of(units) for price, units in lines)
    return float(theirs) * supplier.exchange_rate


def _their_price(problem: Problem, supplier: Supplier, ours: float) -> Price:
    rate = supplier.exchange_rate
    currency = (
        supplier.currency if supplier.currency or rate != 1 else problem.buying.buyer.currency
    )
    return Price(float(f"{ours / rate:.14g}"), currency, rate)


def order_discount(supplier: Supplier, lines: Sequence[tuple[Price, float]]) -> Decimal:
    """What comes off the sum of these lines of price and quantity, in their currency."""
    value = np.array(sum(price.amount * price.rate * quantity for price, quantity in lines))
    if not supplier.discount(value):
        return Decimal(0)
    total = sum((price.of(quantity) for price, quantity in lines), Decimal(0))
    return _rounded(total, supplier.order_discount, lines[0][0].currency)


def in_purchase_units(problem: Problem, item: int, quantity: float) -> tuple[float, str]:
    """So many of "bag of 25". The text is blank if the item is bought as it is counted."""
    items = problem.catalogue.items
    size, name = float(items.purchase_size[item]), items.purchase_unit[item] or "pack"
    if not size:
        return quantity, ""
    has_size = any(letter.isdigit() for letter in name)
    return float(f"{quantity / size:.12g}"), name if has_size else f"{name} of {size:,.10g}"


class Quote(NamedTuple):
    """One order, on its supplier's terms and in our currency."""

    supplier: Supplier
    value: float  # the sum of its rounded lines
    weight: float = 0.0
    freight: float = 0.0
    fee: float = 0.0
    discount: float = 0.0  # off the value

    def distances(self) -> Iterator[tuple[float, str]]:
        """How much more the goods must be worth, and for what."""
        terms = self.supplier
        if self.value < terms.min_order_value * (1 - TOLERANCE):
            goal = (
                "to avoid the small-order fee" if self.fee else "to reach the minimum order value"
            )
            if self.fee or terms.least_value:
                yield terms.min_order_value - self.value, goal
        if self.freight and self.value < terms.free_freight_from < np.inf:
            yield terms.free_freight_from - self.value, "to reach free freight"
        if terms.can_miss_discount and not self.discount and self.value:
            goal = f"for {100 * terms.order_discount:g}% off the order"
            yield terms.order_discount_from - self.value, goal


def quote(
    problem: Problem, position: int, lines: Iterable[tuple[int, float]], ordered: date
) -> Quote:
    """For lines of item and quantity, from the catalogue's supplier at `position`."""
    items, supplier = problem.catalogue.items, problem.catalogue.suppliers[position]
    priced = [(i, q, line_price(problem, i, q, ordered)) for i, q in lines if q > 0]
    if not priced:
        return Quote(supplier, 0.0)
    sizes = [
        (q * items.weight[i], q * items.space[i], q * price.amount * price.rate)
        for i, q, price in priced
    ]
    load = Load(*np.sum(sizes, axis=0))
    costs = supplier.shipment_costs(load)
    fee = float(costs["joint_ordering"]) - supplier.order_cost
    value = sum(price.of(quantity) for _, quantity, price in priced)
    discount = order_discount(supplier, [(price, quantity) for _, quantity, price in priced])
    ours, off = (
        float(f"{float(each) * supplier.exchange_rate:.15g}") for each in (value, discount)
    )
    freight = round(float(costs["freight"]), 9)
    return Quote(supplier, ours, float(load.weight), freight, round(fee, 9), off)


def line_faults(problem: Problem, item: int, quantity: float) -> Iterator[str]:
    """The item's own rules that a quantity breaks, each as the end of a sentence."""
    items = problem.catalogue.items
    if (pack := float(items.pack_size[item])) and not whole_packs(quantity, pack):
        yield f"is not whole packs of {pack:,.10g}"
    if quantity < items.min_order[item] * (1 - TOLERANCE):
        yield f"is below its Min order of {items.min_order[item]:,.10g}"
    if quantity > items.max_order[item] * (1 + TOLERANCE):
        yield f"is above its Max order of {items.max_order[item]:,.10g}"
    if not items.bought[items.stocked_as[item]]:
        yield "is ordered though the item is no longer bought"


def more_for_less(problem: Problem, item: int, quantity: float, ordered: date) -> float:
    """The larger quantity that a price break makes cheaper in all, or hardly dearer; else 0."""
    items = problem.catalogue.items
    breaks, pack = items.prices.on(item, ordered.toordinal()), float(items.pack_size[item])
    sizes = breaks.starts[np.isfinite(breaks.starts)].clip(items.min_order[item])
    sizes = np.ceil(sizes / pack * (1 - TOLERANCE)) * pack if pack else sizes
    sizes = np.append(quantity, sizes[(sizes > quantity) & (sizes <= items.max_order[item])])
    values = breaks.value(sizes)
    if not values.round(6).argmin():
        values = values - _NEARLY_FREE * (sizes - quantity) * breaks.price(sizes)
    cheapest = float(sizes[values.round(6).argmin()])
    return cheapest if cheapest > quantity else 0.0


def whole_packs(quantity: float, pack: float) -> int:
    """0 if the item has no packs, or the quantity does not fill them."""
    count = round(quantity / pack) if pack else 0
    return count if abs(count * pack - quantity) <= 1e-7 * quantity else 0
