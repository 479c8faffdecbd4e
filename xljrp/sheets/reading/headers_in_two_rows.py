"""A header that takes two rows: units under names, zones under Zone, or months under years."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, islice, zip_longest

from xljrp.sheets.cells import Cell
from xljrp.sheets.fields import FIELDS, ITEMS, RATES
from xljrp.sheets.fields.rates import BAND, END, START
from xljrp.sheets.reading.cell_text import item_name
from xljrp.sheets.reading.header_words import header_words
from xljrp.sheets.reading.headers import ALIKE, DOUBTFUL, is_amount, is_unit, recognise
from xljrp.sheets.reading.numbers import is_number
from xljrp.sheets.reading.periods import period_of, periods_of
from xljrp.sheets.reading.units import SPACES, WEIGHTS

_YEAR = re.compile(r"(?i)(?:[a-z]+ ?)?20\d\d")
_MOST_COLUMNS = 2000


def titles_at(table: str, rows: Sequence[Sequence[Cell]], index: int) -> tuple[list[str], int]:
    """The titles of the header at this row, and the first row under it."""

    def texts(row: int) -> list[str]:
        return [*map(item_name, rows[row])] if 0 <= row < len(rows) else []

    titles, first = texts(index), index + 1
    if with_units := _with_units(table, titles, texts(first)):
        titles, first = with_units, first + 1
    for row in (first, index - 1) if table == RATES else ():
        other = texts(row)
        if joined := _joined(titles, other) or _joined(other, titles) or _told_apart(titles, other):
            return joined, max(first, row + 1)
    for top in (index - 1, index) if table == ITEMS else ():
        if 0 <= top < len(rows) - 1 and (joined := _spanned(texts(top), texts(top + 1), titles)):
            return joined, max(first, top + 2)
    return titles, first


def _with_units(table: str, titles: list[str], under: list[str]) -> list[str]:
    """The titles with the units under them; none if that row has anything else."""
    if any(map(is_number, under)):
        return []
    pairs = list(zip_longest(titles, under, fillvalue=""))
    headers = [(recognise(table, title), unit) for title, unit in pairs if unit.strip("-")]
    ours = [unit for h, unit in headers if h and is_amount(FIELDS[table][h.column])]
    named = any(header and header.column in ("Item", "Supplier") for header, _ in headers)
    if len(ours) <= named or not all(map(is_unit, ours)):
        return []
    return [
        f"{title} ({unit.strip('()[]')})" if unit.strip("-") else title for title, unit in pairs
    ]


def _joined(named: list[str], across: list[str]) -> list[str]:
    """The titles where zones or weights have a row, over or under a title that spans them."""
    start = next((at for at, text in enumerate(across) if text and not _heads_weights(text)), 0)
    spanning, *rest = named[start:] or [""]
    pairs = [*zip_longest(named[:start], across[:start], fillvalue="")]
    corner = [f"{one} ({other})" if one and other else one or other for one, other in pairs]
    if not any(corner) or any(rest) or sum(map(bool, across[start:])) < 2:
        return []
    if not any((h := recognise(RATES, t)) and h.rank < ALIKE for t in (*corner, spanning)):
        return []
    if any(other and not (spanning and _heads_weights(one or other)) for one, other in pairs):
        return []
    said = header_words(spanning)
    unit = "" if "per" in said else next((w for w in said if w in WEIGHTS or w in SPACES), "")
    form = "Zone {}" if {"zone", "zones", "zonen", "zona"}.intersection(said) else f"{{}} {unit}"
    is_short = [0 < len(text) < 4 if "Zone" in form else is_number(text) for text in across]
    titles = [
        form.format(t).strip() if short else t for t, short in zip(across, is_short, strict=True)
    ]
    return [*corner, *titles[start:]]


def _heads_weights(text: str) -> bool:
    header = None if re.search(r"\d", text) else recognise(RATES, text)
    return bool(header and header.rank < DOUBTFUL and header.column in (START, END, BAND))


def _told_apart(titles: list[str], others: list[str]) -> list[str]:
    """Titles that come twice, each with the words of another row, such as Express, that span it."""
    if not any(titles[:1]):  # the corner's title is in the other row
        titles = [*others[:1], *titles[1:]]
    spans = accumulate(others + [""] * len(titles), lambda left, own: str(own or left))
    counts = Counter(filter(None, titles))
    joined = [f"{t} ({s})" if counts[t] > 1 else t for t, s in zip(titles, spans, strict=False)]
    are_apart = len(counts) < counts.total() == len(set(joined) - {""})
    is_one_chart = counts[next(iter(counts), "")] == 1
    return joined if are_apart and is_one_chart and not any(map(is_number, others)) else []


def _spanned(upper: list[str], lower: list[str], alone: list[str]) -> list[str]:
    """The titles of two rows, if they name a run of periods no worse than one row does."""
    titles, span = [], ""
    for over, under in islice(zip_longest(upper, lower, fillvalue=""), _MOST_COLUMNS):
        span = over or span
        if under and period_of(span):
            titles.append(f"{span} {under}")
            is_data = is_number(under)
        elif under and _YEAR.fullmatch(span) and period_of(f"{span[-4:]} {under}"):
            titles.append(f"{span[-4:]} {under}")
            is_data = False
        else:
            titles.append(under or over)
            is_data = bool(over and under and over != under and not _YEAR.fullmatch(over))
        if is_data:
            return []
    found, before = (periods_of(dict(enumerate(each))) for each in (titles, alone))
    numbers = [period.number for _, period in sorted(found.items())]
    is_run = numbers in (sorted(numbers), sorted(numbers, reverse=True))
    is_better = len(set(numbers)) >= max(len(set(before.values())), 2) and titles != alone
    return titles if is_run and is_better else []
