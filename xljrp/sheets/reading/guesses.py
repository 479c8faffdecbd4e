"""Columns whose headers are in no list, told by a word that they have or by what they hold.

Each guess is a doubtful claim, and so has a note. Where two columns fit alike, neither is read.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection
from itertools import pairwise, permutations

import numpy as np

from xljrp.model.units import Flags, Floats
from xljrp.sheets.cells import Cell
from xljrp.sheets.fields import ITEMS, STOCK
from xljrp.sheets.fields.glossary import OF_A_TOTAL, OF_ANOTHER
from xljrp.sheets.reading import units
from xljrp.sheets.reading.cell_text import item_name
from xljrp.sheets.reading.dates import is_date, read_month
from xljrp.sheets.reading.header_row import HeaderRow
from xljrp.sheets.reading.header_words import english_words, header_words
from xljrp.sheets.reading.headers import (
    ALIKE,
    DOUBTFUL,
    Header,
    recognise,
)
from xljrp.sheets.reading.numbers import figure, figures, is_number

_LOOKED_AT = 2000  # columns
_LARGEST_COUNT = 1e7  # more is a barcode or a date
_FEW_SOLD = 20
_WHOLE = re.compile(r"-?(?:[1-9]\d{0,2}(?:[., ]\d{3})+|\d+)(?:[.,]00?)?")
_COUNTED = ("Quantity", "On hand", "Available")
_BESIDE_SOLD = frozenset({"qty", "unit", "total", "true", "actual", "observed", "daily", "weekly"})
_COMPARED = 30  # columns, and rows, whose arithmetic is tried


def free_columns(head: HeaderRow) -> dict[int, set[str]]:
    """The words of each filled column that is not spoken for."""
    free = (at for at in head.unclaimed()[:_LOOKED_AT] if not head.is_empty(at))
    return {at: _words(head, at) for at in free}


def _words(head: HeaderRow, position: int) -> set[str]:
    return {*english_words(head.titles[position])}


def _holds(head: HeaderRow, position: int, is_such: Callable[[Cell], bool]) -> bool:
    cells = head.sample(position)[:20]
    return 2 * sum(map(is_such, cells)) > len(cells)


def figure_columns(head: HeaderRow) -> dict[int, set[str]]:
    return {at: said for at, said in free_columns(head).items() if _holds(head, at, is_number)}


def date_columns(head: HeaderRow) -> dict[int, set[str]]:
    """A plain number is a date only if it is written as 20270131, or is headed as one."""
    return {
        at: said
        for at, said in free_columns(head).items()
        if _holds(head, at, _is_day_or_month)
        if "date" in said or _holds(head, at, lambda c: _is_text(c) or len(item_name(c)) == 8)
    }


def _is_day_or_month(cell: Cell) -> bool:
    return is_date(cell) or (_is_text(cell) and bool(read_month(cell)))


def _is_text(cell: Cell) -> bool:
    return not is_number(cell)


def take(head: HeaderRow, name: str, fitting: Collection[int]) -> None:
    """The only one of these columns is read as `name`. Of several, a refusal asks which."""
    if len(fitting) > 1:
        head.candidates[name] = list(fitting)
    for at in fitting if len(fitting) == 1 else ():
        field, said = head.fields[name], english_words(head.titles[at])
        if field.period or field.dimension == "days":
            unit = tuple(said)
        elif field.dimension == "money":
            unit = tuple(w for w in said if w in (*units.CURRENCIES, "per", "cents") or w.isdigit())
        else:
            unit = ()
        head.replace_claim(at, Header(name, DOUBTFUL, unit, since=3))


def by_words(head: HeaderRow, name: str, telling: str, harmless: str = "") -> list[int]:
    """The columns that have one of the telling words, and none that belongs to another column."""
    columns = (date_columns if head.fields[name].kind == "date" else figure_columns)(head)
    against = OF_ANOTHER.difference(telling.split(), harmless.split())
    return [at for at, said in columns.items() if said & {*telling.split()} and not said & against]


def pass_over_goods_in(head: HeaderRow) -> None:
    """Beside a Stock out, Stock in is what came, and not what is there."""
    lasts = [header_words(title)[-1:] for title in head.titles[:_LOOKED_AT]]
    for at, title, _ in head.filled("On hand") if ["out"] in lasts else ():
        if header_words(title)[-1:] == ["in"] and at not in head.said:
            head.replace_claim(at, None)


def likeliest_sold(head: HeaderRow, columns: list[int]) -> list[int]:
    """Of several counts, what customers asked for; or else what they got."""
    for telling in ({"demand", "requested", "ordered"}, {"sold", "sales", "shipped"}):
        if own := [at for at in columns if set() < _words(head, at) - _BESIDE_SOLD <= telling]:
            return own
    return columns


def first_figures(head: HeaderRow, position: int, count: int) -> Floats:
    """Roughly what a column's first rows hold, with 0 for a cell that is no number."""
    return np.array([figure(head.cell(row, position)) for row in range(min(len(head.body), count))])


def worked_out(
    head: HeaderRow,
    columns: Collection[int],
    others: Collection[int],
    fits: Callable[[Floats, Floats, Floats], Flags],
) -> list[tuple[int, int, int]]:
    """Each of these columns, with two others, whose first rows all fit a piece of arithmetic."""
    columns, others = [*columns][:_COMPARED], [*others][:_COMPARED]
    sizes = {at: first_figures(head, at, _COMPARED) for at in {*columns, *others}}
    return [
        (at, one, other)
        for at in columns
        for one, other in permutations(set(others) - {at}, 2)
        if sizes[at].any()
        and sizes[other].any()
        and fits(sizes[at], sizes[one], sizes[other]).all()
    ]


def nameless_figures(head: HeaderRow, harmless: str = "") -> list[int]:
    """The columns of figures that are not known to be anything else."""
    against = OF_ANOTHER.difference(harmless.split(), ["amount"]) | {"date"}
    return [
        at
        for at, said in figure_columns(head).items()
        if any(map(str.isalpha, head.titles[at])) and not said & against
        if not _is_known(head.titles[at]) and not _is_a_label(head.sample(at), is_first=at == 0)
    ]


def _is_known(title: str) -> bool:
    headers = filter(None, (recognise(table, title) for table in (ITEMS, STOCK)))
    return any(header.rank < ALIKE and header.column not in _COUNTED for header in headers)


def _is_a_label(cells: list[Cell], *, is_first: bool) -> bool:
    """As row numbers, years and barcodes are."""
    sizes = figures(cells)
    steps = Counter(after - one for one, after in pairwise(sizes))
    # An order's number stays the same for all its lines.
    is_running = steps.keys() <= {0, 1} and steps[1] > (0 if is_first and not steps[0] else 2)
    return is_running or all(2000 <= s < 2040 or s > _LARGEST_COUNT for s in sizes)


def counts(head: HeaderRow, harmless: str = "") -> list[int]:
    """The nameless columns of whole numbers, but for a line's total."""
    whole = [at for at in nameless_figures(head, harmless) if _are_whole(head.sample(at))]
    prices = [claim.position for claim in head.filled("Unit cost", "Selling price")]
    prices += [at for at in figure_columns(head) if at not in whole]
    return [at for at in whole if not any(_is_multiple(head, at, of) for of in prices)]


def _are_whole(cells: list[Cell]) -> bool:
    """Prices are often whole too, but seldom nine in ten of them."""
    texts = [item_name(cell) for cell in cells if is_number(cell)]
    return sum(bool(_WHOLE.fullmatch(text)) for text in texts) >= 0.9 * len(texts)


def _is_multiple(head: HeaderRow, position: int, of: int) -> bool:
    totals, prices = (figures(head.sample(at)) for at in (position, of))
    pairs = zip(totals, prices, strict=False)
    return all(price > 1 and total % price == 0 for total, price in pairs)


def could_be_money(head: HeaderRow, position: int) -> bool:
    """Whether a history's figures may be its takings: large ones, with no larger money beside."""
    size = _usual_size(head, position)
    money = [at for at, said in figure_columns(head).items() if said & {"price", *OF_A_TOTAL}]
    money += [claim.position for claim in head.filled("Unit cost", "Selling price")]
    if any(_usual_size(head, at) > 2 * size for at in money):
        return False
    return "amount" in _words(head, position) or size > _FEW_SOLD


def _usual_size(head: HeaderRow, position: int) -> float:
    return abs(float(np.median(figures(head.sample(position)) or [0])))


def names(head: HeaderRow) -> list[int]:
    """The columns of text that could name the items. In a list, the first that is unique does."""
    dated, against = date_columns(head), OF_ANOTHER - {"id", "no", "code"}
    texts = [
        at
        for at, said in free_columns(head).items()
        if at not in dated and _holds(head, at, _is_text) and not said & against
    ]
    if (dated or head.sure("Date")) and head.sure("Quantity", "Annual demand"):
        return texts
    return [at for at in texts if is_unique(head, at)][:1]


def is_unique(head: HeaderRow, position: int) -> bool:
    return len(set(cells := head.sample(position))) == len(cells)
