"""The price that is left after a list's discounts, where the list works it out itself."""

from collections.abc import Iterator
from itertools import combinations, permutations

import numpy as np

from xljrp.model.errors import some_of
from xljrp.model.units import Floats
from xljrp.sheets.fields import IGNORE
from xljrp.sheets.reading import guesses, units
from xljrp.sheets.reading.cell_text import item_name, shown
from xljrp.sheets.reading.header_row import HeaderRow
from xljrp.sheets.reading.header_words import SELLING_WORDS, english_words, header_words
from xljrp.sheets.reading.headers import LOOSE, Header
from xljrp.sheets.reading.numbers import figure, is_number

_OF_A_DISCOUNT = units.PERCENT | {"discount", "disc", "promo", "promotion", "rebate", "rabatt"}
_OF_A_PRICE = frozenset({"price", "cost", "net", "nett", "final", "discounted", "surcharge"})
_NOT_PAID = (SELLING_WORDS - {"customer"}) | {"vat", "tax", "gst", "margin", "markup", "weight"}
_MOST_ROWS, _MOST_COLUMNS, _MOST_DISCOUNTS = 100, 8, 4


def prefer_net_price(head: HeaderRow) -> None:
    """Its discounts are off already, so they are not read."""
    if not {"Price", "Discount"}.isdisjoint(head.said.values()):
        return
    prices = {claim.position: claim.header for claim in head.filled("Price")}
    for gross, net, shares in _worked_out(head, [*prices]) if prices else ():
        header = prices.get(net) or prices[gross]
        unit = header.unit or prices.get(gross, header).unit
        for at in (*prices, *shares):
            head.replace_claim(at, None)
        head.replace_claim(net, Header("Price", LOOSE, unit, since=3))
        head.said |= dict.fromkeys((gross, *shares), IGNORE)
        less = some_of(shown(head.titles[at]) for at in shares)
        head.remarks[net] = f"was read as Price, as it is {shown(head.titles[gross])} less {less}."
        return


def could_change_a_price(head: HeaderRow, position: int) -> bool:
    title = head.titles[position][:120]
    said = {*header_words(title), *english_words(title)}
    is_such = _is_a_share(head, position) or bool(said & _OF_A_PRICE)
    return is_such and not said & _NOT_PAID and any(map(figure, head.sample(position)))


def _is_a_share(head: HeaderRow, position: int) -> bool:
    is_named = not _OF_A_DISCOUNT.isdisjoint(english_words(head.titles[position]))
    return is_named or any(item_name(cell).endswith("%") for cell in head.sample(position))


def _worked_out(head: HeaderRow, prices: list[int]) -> Iterator[tuple[int, int, tuple[int, ...]]]:
    """A price, another, and the discounts that lead from one to the other: the most first."""
    free = [at for at in guesses.free_columns(head) if at not in prices]
    shares = [claim.position for claim in head.filled("Discount")]
    shares = [*shares, *(at for at in free if _is_a_share(head, at))][:_MOST_DISCOUNTS]
    others = [at for at in guesses.figure_columns(head) if at not in shares]
    money = [*prices, *others][:_MOST_COLUMNS] if shares else []
    given = {
        at: {row for row, cell in enumerate(head.cells_at(at)) if is_number(cell)} for at in money
    }
    for count in range(len(shares), 0, -1):
        for gross, net in permutations(money, 2):
            if not ({gross, net} & {*prices} and given[gross] <= given[net]):
                continue
            rows = sorted(given[gross])[:_MOST_ROWS]
            before, after = (_figures(head, at, rows) for at in (gross, net))
            for own in combinations(shares, count):
                off = np.array([_fractions(_figures(head, at, rows)) for at in own])
                ways = (before * (1 - off).prod(axis=0), before * (1 - off.sum(axis=0)))
                fits = any(np.allclose(way, after, rtol=5e-4, atol=0.0051) for way in ways)
                if fits and (after < before).any():
                    yield gross, net, own


def _figures(head: HeaderRow, position: int, rows: list[int]) -> Floats:
    cells = (item_name(head.cell(row, position)).strip("%-− ") for row in rows)
    return np.array([figure(cell, least=True) for cell in cells])


def _fractions(shares: Floats) -> Floats:
    return shares / 100 if (shares >= 1).any() else shares
