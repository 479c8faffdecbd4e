"""Columns of an item list whose meaning shows only beside the others, or in their cells."""

import math
import re
from collections.abc import Iterator

import numpy as np

from xljrp.model.history import Period
from xljrp.sheets.fields import ITEMS, SALES
from xljrp.sheets.reading import guesses, units
from xljrp.sheets.reading.cell_text import item_name, shown, squeezed
from xljrp.sheets.reading.dates import is_date
from xljrp.sheets.reading.header_row import UNIT_TITLES, HeaderRow, unread_words
from xljrp.sheets.reading.header_words import english_words, header_words
from xljrp.sheets.reading.headers import CHOSEN, DOUBTFUL, LOOSE, OURS, SYNONYM, Header
from xljrp.sheets.reading.item_names import prefer_codes
from xljrp.sheets.reading.named_figures import claim_lead_time
from xljrp.sheets.reading.numbers import figure, figures, is_number, written
from xljrp.sheets.reading.periods import period_ago
from xljrp.sheets.reading.table_layout import SAY_WHAT_IT_IS

_LOOKED_AT = 2000
_YEAR = re.compile(r"(?i)(?:fy ?)?(?<!\d)(20\d\d)(?!\d)")
_MOST_OF_A_YEAR = 0.9
_BLOCKED = frozenset({"blocked", "gesperrt", "bloqueado", "bloqué"})
_NET = ("available", "unrestricted", "labst", "frei", "disponible", "可用")
_COUNTING = frozenset({"qty", "unit", "pieces", "pcs", "cnt", "count"})
_SOLD = "sold sales shipped ship invoiced invoice billed dispensed issued used out"
_NOT_SOLD = frozenset({"stock", "hand", "per", "open", "remaining", "balance", "available", "pack"})
_OF_A_SALE = frozenset({"price", "rate", "amount", "total", "revenue", "sales"})
_OF_A_PERIOD = frozenset({"fiscal", "calendar", "order", "invoice", "transaction", "posting"})
_FACTORS = frozenset({"conversion", "factor", "conv", "umrechnungsfaktor", "ratio"})
_CONTENTS = re.compile(r"(?i)\d ?(?:g|gm|gms|gr|mg|ml|cl|oz)\b")  # that nobody counts stock in
_PERIOD_TITLES = UNIT_TITLES | {"period", "per", "basis", "demandperiod", "demandunit"}


def settle_item_columns(head: HeaderRow) -> None:
    pass_over_line_numbers(head)
    guesses.pass_over_goods_in(head)
    _doubt_sales_with_cents(head)
    _count_back(head)
    _tell_sites_from_periods(head)
    _keep_one_series(head)
    _keep_one_year(head)
    find_history_columns(head)
    prefer_codes(head)
    claim_lead_time(head)
    _find_purchase_units(head)
    _pass_over_packing(head)
    _date_the_deviation(head)
    _find_demand_periods(head)
    _tell_flags_from_figures(head)


def find_history_columns(head: HeaderRow) -> None:
    _find_item(head)
    _find_quantity(head)
    _find_dates(head)
    _prefer_whole_dates(head)


def _texts(head: HeaderRow, position: int) -> list[str]:
    rows = head.body[:_LOOKED_AT]
    return [item_name(row[position]) if position < len(row) else "" for row in rows]


def pass_over_line_numbers(head: HeaderRow) -> None:
    """In SAP, Item 10 is the first line of any document, whatever its Material."""
    codes = [c for c in head.sure("Item") if squeezed(c.title) == "material"]
    for claim in head.sure("Item") if codes else ():
        lines = [line for line in _texts(head, claim.position) if line]
        are_tens = all(re.fullmatch("0*[0-9]{1,3}0", line) for line in lines)
        if are_tens and len(set(lines)) < len(lines) and claim.position not in head.said:
            head.replace_claim(claim.position, None)


def _doubt_sales_with_cents(head: HeaderRow) -> None:
    for position, title, header in head.sure("Annual demand"):
        if "sales" in header_words(title) and header.rank != CHOSEN:
            sizes = figures(_texts(head, position))
            if any(size > 1000 and size % 1 for size in sizes):
                head.replace_claim(position, header._replace(rank=DOUBTFUL))


def _figures(head: HeaderRow, position: int) -> Iterator[float]:
    return map(figure, _texts(head, position))


def _count_back(head: HeaderRow) -> None:
    """Last month, Last month - 1 and so on are a history. This month is not over yet."""
    titles = {at: t for at, t in enumerate(head.titles[:_LOOKED_AT]) if at not in head.said}
    ago = {at: period for at, title in titles.items() if (period := period_ago(title))}
    past = {at: period for at, period in ago.items() if period.number}
    is_a_run = len({p.kind for p in ago.values()}) == 1 and len({*past.values()}) == len(past) > 1
    if not is_a_run or head.periods.keys() - ago.keys():
        return
    in_order = sorted(past, key=lambda at: -past[at].number)
    head.periods = {at: past[at]._replace(number=number) for number, at in enumerate(in_order)}
    for at, period in ago.items():
        head.replace_claim(at, None)
        if not period.number:
            head.remarks[at] = f"was not read, as that {period.kind} may not be over."


def _tell_sites_from_periods(head: HeaderRow) -> None:
    """W1 and W2 are warehouses if they add up to the stock."""
    if not 0 < len(head.periods) < 13 or any(p.number > 1000 for p in head.periods.values()):
        return
    for claim in head.sure("On hand"):
        sums = map(sum, zip(*(_figures(head, at) for at in head.periods), strict=True))
        is_their_sum = all(map(math.isclose, sums, _figures(head, claim.position)))
        if is_their_sum and any(_figures(head, claim.position)):
            text = f"and the columns like it add up to {shown(claim.title)}, so they are no sales."
            head.remarks[min(head.periods)], head.periods = text, {}
            return


def _keep_one_series(head: HeaderRow) -> None:
    """Jan units, Jan sales and Jan forecast are one month, and the first is what was sold."""
    if len(set(head.periods.values())) == len(head.periods):
        return
    series: dict[int, dict[int, Period]] = {}
    for at, period in head.periods.items():
        said = set(english_words(head.titles[at]))
        rank = 2 if said & {"forecast", "fcst"} else int("sales" in said and not said & _COUNTING)
        series.setdefault(rank, {})[at] = period
    kept = series.pop(min(series))
    for others in series.values():
        like = shown(head.titles[min(kept)])
        head.remarks[min(others)] = f"and the columns like it were not read, but those like {like}."
    head.periods = kept


def _keep_one_year(head: HeaderRow) -> None:
    """Of Usage 2025 and Usage 2026, the last counts, unless it looks like part of a year."""
    demands = {c.position for c in head.sure("Annual demand") if c.header.rank != CHOSEN}
    bare = [] if head.periods or head.sure("Annual demand") else guesses.free_columns(head)
    years = {
        at: int(year[1])
        for at in (*demands, *bare)
        if (year := (_YEAR.search if at in demands else _YEAR.fullmatch)(head.titles[at]))
    }
    if len(set(years.values())) != len(years) or len(years) < 2 or not demands <= years.keys():
        return
    before, last = sorted(years, key=years.__getitem__)[-2:]
    is_cut = sum(_figures(head, last)) < _MOST_OF_A_YEAR * sum(_figures(head, before))
    for at in years:
        head.replace_claim(at, None)
    if "Annual demand" not in head.said.values():
        kept = before if is_cut else last
        head.replace_claim(kept, Header("Annual demand", SYNONYM, since=2))
        why = f", as {shown(head.titles[last])} is lower and may not be a whole year" * is_cut
        head.remarks[kept] = (
            f"was read as Annual demand{why}. If another year is better, {SAY_WHAT_IT_IS}."
        )


def _find_item(head: HeaderRow) -> None:
    """Other tables find theirs by the item list's codes."""
    if head.table == ITEMS and head.sure(*head.fields) and not head.sure("Item", "Description"):
        free = guesses.free_columns(head).items()
        named = [at for at, said in free if "sku" in said or said == {"model"}]
        guesses.take(head, "Item", named[:1] or guesses.names(head))


def _find_quantity(head: HeaderRow) -> None:
    counts = [c for c in head.sure("Quantity", "Annual demand") if c.header.rank < DOUBTFUL]
    is_history = head.table == SALES or head.sure("Date")
    if counts or head.periods or head.sure("Qty per product") or not is_history:
        return
    figures, counting = guesses.figure_columns(head), " ".join([*_COUNTING, *units.WEIGHTS])
    sold = [
        at
        for at in guesses.by_words(head, "Quantity", counting, f"{_SOLD} no total actual")
        if not figures[at] & _NOT_SOLD and (head.table == SALES or figures[at] & {*_SOLD.split()})
    ]
    if head.table == SALES:  # here it was the customer who ordered
        sold = sold or [claim.position for claim in head.sure("On order")]
        sold = (
            sold if len(sold) == 1 else _priced_counts(head) or guesses.likeliest_sold(head, sold)
        )
    guesses.take(head, "Quantity", sold)


def _priced_counts(head: HeaderRow) -> list[int]:
    """The counts that, times a price, make each line's total."""
    titles = enumerate(head.titles[:_LOOKED_AT])
    said = {at: {*english_words(title)} for at, title in titles if at not in head.said}
    counts = [
        at for at in said if said[at] & _COUNTING and not said[at] & {"hand", "price", "cost"}
    ]
    money = [at for at in said if said[at] & _OF_A_SALE and not said[at] & {"stock", "value"}]
    found = guesses.worked_out(
        head, counts, money, lambda count, total, price: np.isclose(count * price, total, 0.005)
    )
    return sorted({at for at, _, _ in found})


def _find_purchase_units(head: HeaderRow) -> None:
    """Beside a Purchase unit, a Conversion factor is its size."""
    if head.table == SALES or head.sure("Purchase unit size"):
        return
    sizes = [at for at, said in guesses.free_columns(head).items() if said & _FACTORS]
    if head.sure("Purchase unit") and sizes and all(map(is_number, head.sample(sizes[0]))):
        head.replace_claim(sizes[0], Header("Purchase unit size", LOOSE, since=3))
        head.remarks[sizes[0]] = (
            "was read as the units in one Purchase unit. See that the Unit cost is for one unit, "
            "and not for all of them."
        )


def _pass_over_packing(head: HeaderRow) -> None:
    """A Quantity per unit of "6 tins x 400 g", or a Pack of "500g", describes the goods."""
    for position, _, header in head.sure("Qty per product", "Pack size"):
        texts = [*map(item_name, head.sample(position))]
        wordy = [text for text in texts if re.match(r"[^#]*[^\W\d]", text)]
        is_small = header.column == "Pack size" and any(map(_CONTENTS.search, wordy))
        own = {(reading := written(text)) and reading.unit for text in wordy}
        is_unread = header.rank > OURS and (len(own) > 1 or not all(map(is_number, wordy)))
        if header.rank != CHOSEN and (is_small or is_unread) and 2 * len(wordy) > len(texts):
            head.replace_claim(position, None)
            head.remarks[position] = unread_words("Pack size")


def _date_the_deviation(head: HeaderRow) -> None:
    """A plain Std dev beside a Daily demand is a day's."""
    demands = head.sure("Annual demand")
    period = units.named(units.PERIODS, (w for c in demands for w in header_words(c.title)))
    for position, title, header in head.sure("Demand deviation"):
        if header.rank <= OURS or units.named(units.PERIODS, header_words(title)):
            continue
        if period in ("day", "week"):
            head.replace_claim(position, header._replace(unit=(*header.unit, period)))
        if period != "month" and not head.is_empty(position):
            span = period if period in ("day", "week") else "month"
            head.remarks[position] = f"was read as a {span}'s. If it is not, say so in its header."


def _find_dates(head: HeaderRow) -> None:
    """Items that come again and again, beside one column of dates, are a history."""
    items = head.sure("Item")
    has_figures = head.table == SALES or head.sure("Quantity", "Annual demand")
    if head.sure("Date") or head.periods or not items or not has_figures:
        return
    names = [*filter(None, _texts(head, min(items, key=lambda c: c.header.rank).position))]
    if len(names) < 1.2 * len(set(names)) and head.table != SALES:
        return
    dated = list(guesses.date_columns(head))
    if len(dated) == 1 or (dated and head.table == SALES):
        head.replace_claim(dated[0], Header("Date", DOUBTFUL, since=2))
    elif head.table == SALES:  # as in Order year and Order month
        columns = guesses.figure_columns(head)
        for name, said in (("Date", {"month", "week"}), ("Year", {"year"})):
            own = [at for at in columns if len(columns[at] - {"no"}) == 2 and columns[at] & said]
            own = [at for at in own if columns[at] & _OF_A_PERIOD and not head.sure(name)]
            guesses.take(head, name, own)


def _prefer_whole_dates(head: HeaderRow) -> None:
    """Week 7 of no year says less than the date beside it, on which that week starts."""
    claims = sorted(head.filled("Date"), key=lambda claim: claim.header.rank)
    if not claims or claims[0].header.rank == CHOSEN or head.filled("Year"):
        return
    numbers = _texts(head, claims[0].position)
    if not all(len(text) < 4 for text in numbers):
        return
    for at in (*(claim.position for claim in claims[1:]), *guesses.date_columns(head)):
        days = _texts(head, at)
        pairs = {*zip(days, numbers, strict=True)}
        if len(pairs) == len({*days}) > 1 and all(map(is_date, head.sample(at))):
            head.replace_claim(at, Header("Date", SYNONYM, since=2))
            return


def _find_demand_periods(head: HeaderRow) -> None:
    for claim in head.sure("Annual demand"):
        at = claim.position + 1
        is_open = not units.named(units.PERIODS, header_words(claim.title)) and at not in head.said
        if is_open and at < len(head.titles) and squeezed(head.titles[at]) in _PERIOD_TITLES:
            texts = [item_name(cell) for cell in head.sample(at)]
            if (
                texts
                and all(map(times_a_year, texts))
                and not any(map(str.isdigit, "".join(texts)))
            ):
                head.replace_claim(at, Header("Demand per", LOOSE, since=2))


def _tell_flags_from_figures(head: HeaderRow) -> None:
    """SAP's Blocked is a quantity, and ERPNext's End of Life is a date."""
    counts_stock = any(is_net(claim.title) for claim in head.sure("On hand"))
    for position, title, header in head.sure("Discontinued"):
        cells = head.sample(position)
        if position in head.said or not cells:
            continue
        if all(map(is_number, cells)):
            is_flag = {*_texts(head, position)} <= {"", "0", "1", "-1"}
            if squeezed(title) in _BLOCKED and (counts_stock or not is_flag):
                head.replace_claim(position, header._replace(column="Unavailable"))
        elif any(is_date(cell) and not is_number(cell) for cell in cells):
            head.replace_claim(position, header._replace(column="Last order date"))


def is_net(title: str) -> bool:
    """Whether a header of On hand says that stock which cannot be sold is left out already."""
    return any(word.startswith(_NET) for word in header_words(title))


def times_a_year(text: str) -> float:
    """12 for "Monthly" or "per month"; 0 if it names no period."""
    days = units.DAYS_IN.get(units.named(units.PERIODS, header_words(text[:40])))
    return units.DAYS_IN["year"] / days if days else 0
