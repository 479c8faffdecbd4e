"""A figure that has no column, but is named by some of the words of a header that is in no list.

A list of harmless words could never be complete, so any word will do that does not rule it out.
"""

import re
from collections.abc import Collection
from functools import cache

from xljrp.sheets.fields import MONTHS, Field
from xljrp.sheets.fields.glossary import NOT_THE_FIGURE, OF_ANOTHER, OTHER_COSTS
from xljrp.sheets.fields.rates import BAND, END, PRICES, START
from xljrp.sheets.reading import units
from xljrp.sheets.reading.conversions import conversion
from xljrp.sheets.reading.guesses import figure_columns, first_figures, take
from xljrp.sheets.reading.header_row import HeaderRow, vocabulary
from xljrp.sheets.reading.header_words import DEMAND_WORDS, english_words, names_a_cost
from xljrp.sheets.reading.headers import (
    ALIKE,
    CHOSEN,
    DOUBTFUL,
    LOOSE,
    Header,
    is_amount,
    recognise,
    synonyms,
)
from xljrp.sheets.reading.numbers import is_number

_COST, _DEMAND = "Unit cost", "Annual demand"
_GOING_OUT = DEMAND_WORDS | {"sales", "dispensed", "shipped", "requirement", "offtake"}
_NO_DEMAND = frozenset({"lead", "lost", "unmet", "days", "since", "share", "multiplier"})
_AFTER_A_NAME = frozenset(
    {"in", "per", "assumed", "assumption", "expected", "estimate", "average"}
).union(units.PERIODS, units.COUNTS, units.CURRENCIES, units.WORKING)
_OF_A_COST = frozenset(
    {"cost", "to", "make", "buy", "per", "item", "variable", "direct", "std"}
).union(units.CURRENCIES)
_REFILLING = frozenset({"delivery", "restock", "restocking", "resupply", "replenish"})
_SPAN = re.compile(r"\b[0-9]{1,3}(?= ?(?:d|days|weeks?|months?)\b)")
_LEAST_SHARE = 0.2  # of the selling price. A smaller cost is likelier to be one of several.
_COMPARED = 100  # rows
_STAND_INS = (
    ("Annual demand", "Qty per product"),
    ("Holding cost", "Unit cost", "Holding rate"),
    (START, END, BAND),
    PRICES,
)


def stand_ins(name: str) -> tuple[str, ...]:
    """Columns that do one job: with one there, a look-alike of another is the user's own."""
    return next((group for group in _STAND_INS if name in group), (name,))


def claim_by_name(head: HeaderRow, supplied: Collection[str]) -> None:
    """A column that is missing may have its whole name among other words: "Assumed lead time"."""
    columns = [at for at in figure_columns(head) if _is_unknown(head, at)]
    has_sales = MONTHS in supplied or head.periods or head.sure("Date")
    for field in filter(is_amount, head.fields.values()) if columns else ():
        is_done = head.filled(*stand_ins(field.name)) or field.name in supplied
        if (
            is_done
            or field.if_unused
            or field.kind == "percent"
            or (has_sales and "Annual demand" in stand_ins(field.name))
        ):
            continue
        found = {at: h for at in columns if (h := _by_name(field, head.titles[at][:120]))}
        if len(found) == 1:
            head.replace_claim(at := min(found), found[at])
            columns.remove(at)


def _is_unknown(head: HeaderRow, position: int) -> bool:
    """A known header that is not read was passed over for a reason."""
    header = recognise(vocabulary(head.table), head.titles[position])
    return position not in head.remarks and (header is None or header.rank == ALIKE)


def _by_name(field: Field, title: str) -> Header | None:
    said = " ".join(("", *english_words(title), ""))
    name = next((name for name in _whole_names(field) if name in said), "")
    before, after = (part.split() for part in said.split(name or said, maxsplit=1))
    # The last word says what a column is: "Lead time stock" is a stock.
    if not all(
        word in _AFTER_A_NAME or (word == "qty" and field.dimension == "units") for word in after
    ):
        return None
    rest = (*before, *after)
    harmless = set(units.PERIODS) if field.dimension == "days" or field.period else set()
    harmless |= {"supplier"} if field.name in ("Lead time", "Min order", "Unit cost") else set()
    against = (OF_ANOTHER | NOT_THE_FIGURE | {*units.PACKS, *units.PERIODS}) - harmless
    if not name or against.intersection(rest) or conversion(field, rest).wrong:
        return None
    return Header(field.name, DOUBTFUL, rest, since=3)


@cache
def _whole_names(field: Field) -> list[str]:
    """Longest first. One common word, such as Weight, is too little to go by."""
    texts = [field.name, *(text for text, header in synonyms(field) if header.rank < LOOSE)]
    names = (" ".join(english_words(text)) for text in texts if " " in text or text == "moq")
    return sorted((f" {name} " for name in names), key=len, reverse=True)


def _telling(
    name: str, head: HeaderRow, columns: dict[int, set[str]], telling: set[str], harmless: set[str]
) -> list[int]:
    against = (OF_ANOTHER | NOT_THE_FIGURE | units.PACKS.keys()) - telling - harmless
    return [
        at
        for at, said in columns.items()
        if said & telling and not said & against
        if not conversion(head.fields[name], tuple(sorted(said - {"total"}))).wrong
    ]


def claim_demand(head: HeaderRow) -> None:
    """For a list that would otherwise be refused: "Baseline daily demand"."""
    if not (head.sure(*stand_ins(_DEMAND), "Date") or head.periods):
        harmless = {*units.PERIODS, "rate", "total", "actual", "last", "forecast", "projected"}
        columns = {at: s for at, s in figure_columns(head).items() if s.isdisjoint(_NO_DEMAND)}
        found = _telling(_DEMAND, head, columns, {*_GOING_OUT}, harmless)
        take(head, _DEMAND, _over_the_longest_time({at: head.titles[at] for at in found}))


def _over_the_longest_time(titles: dict[int, str]) -> list[int]:
    """Of one figure over 30 days and over 90, the latter is the steadier."""
    said = {at: " ".join(english_words(title)) for at, title in titles.items()}
    spans = {at: int(span[0]) for at, text in said.items() if (span := _SPAN.search(text))}
    if len(spans) < len(said) or len({_SPAN.sub("", text) for text in said.values()}) != 1:
        return list(titles)
    return [at for at in spans if spans[at] == max(spans.values())]


def claim_lead_time(head: HeaderRow) -> None:
    """As in "Days to restock". Delivery days that are numbers are no weekdays."""
    if head.sure("Lead time"):
        return
    timed = [
        c.position
        for c in head.filled("Delivery days")
        if all(map(is_number, head.sample(c.position)))
    ]
    for at, said in figure_columns(head).items():
        rest = said - {"days", "week", "to", "average", "supplier"}
        timed += [at] * bool(
            said & {"days", "week"} and len(rest) == 1 and rest <= _REFILLING | {"lead"}
        )
    take(head, "Lead time", timed)


def claim_cost(head: HeaderRow) -> None:
    """A list may have no known header of a cost, or only a Price that its items sell for."""
    prices = head.filled(*stand_ins(_COST))
    others = [c for c in prices if c.header.column == _COST and names_a_cost(c.title)]
    others = [c for c in others if c.header.is_reworded or "total" in c.header.unit]
    prices = [claim for claim in prices if claim not in others]
    if any(
        c.header.column != _COST or c.header.rank == CHOSEN or names_a_cost(c.title) for c in prices
    ):
        return
    columns = figure_columns(head) | {c.position: {*english_words(c.title)} for c in others}
    columns = {at: said for at, said in columns.items() if said.isdisjoint(OTHER_COSTS)}
    harmless = {"last", "supplier", "actual", "std", *["total"] * bool(prices)}
    named = _telling(_COST, head, columns, {"cost", "price", "rate"}, harmless)
    if prices:
        known = [claim.position for claim in others]
        costs = [
            at
            for at in named
            if "cost" in columns[at] and ("unit" in columns[at] or columns[at] <= _OF_A_COST)
        ]
        costs = sorted({*costs, *known} & {*named})
        costs = [at for at in costs if _is_under(head, at, prices[0].position)]
        for claim in prices if len(costs) == 1 else ():
            head.replace_claim(claim.position, Header("Selling price", LOOSE, since=2))
        take(head, _COST, costs)
    elif not others:
        tiers = ({"purchase"}, {"unit", "cost"}, {"cost"}, {"unit", "price"})
        found = ([at for at in named if tier <= columns[at]] for tier in tiers)
        bare = [at for at in named if columns[at] == {"rate"}]
        take(head, _COST, next(filter(None, found), bare))


def _is_under(head: HeaderRow, cost: int, price: int) -> bool:
    pairs = zip(*(first_figures(head, at, _COMPARED).tolist() for at in (cost, price)), strict=True)
    fits = [_LEAST_SHARE * sold <= paid <= sold for paid, sold in pairs if paid and sold]
    return sum(fits) > 0.8 * len(fits)
