"""A column of dates such as 03/04/2027, whose table may show if the day or the month is first."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from itertools import pairwise

from xljrp.sheets.cells import Cell
from xljrp.sheets.reading.cell_text import item_name, shown
from xljrp.sheets.reading.dates import both_ways, date_among, read_dates, read_month, weekday_of
from xljrp.sheets.reading.findings import Findings, UnusableCellError
from xljrp.sheets.reading.header_row import HeaderRow
from xljrp.sheets.reading.header_words import english_words

WHICH_FIRST = "Add (DD/MM) to this header if the day comes first, or (MM/DD) if the month does."
_STATED = re.compile(r"(?i)(?<![a-z])(?:(dd|tt|jj)[ ./_-]?mm|mm[ ./_-]?dd)")
_LOOKED_AT = 200  # rows, and columns

Days = list[date | UnusableCellError]


def states_an_order(head: HeaderRow, position: int) -> re.Match[str] | None:
    return _STATED.search(f"{head.said.get(position, '')} {head.titles[position][:120]}")


def column_days(head: HeaderRow, position: int, cells: Sequence[Cell], findings: Findings) -> Days:
    """The dates in the filled cells of this column."""
    days = read_dates(cells)
    if all(isinstance(day, date) for day in days):
        return days
    dated = (claim for claim in head.claims if head.fields[claim.header.column].kind == "date")
    others = [cell for claim in dated for cell in head.sample(claim.position)]
    stated = states_an_order(head, position)
    retried = zip(days, read_dates([*cells, *([] if stated else others)]), strict=False)
    days = [day if isinstance(day, date) else again for day, again in retried]
    pairs = [*zip(cells, days, strict=True)]
    unread = dict.fromkeys(cell for cell, day in pairs if not isinstance(day, date))
    ways = {cell: both for cell in unread if (both := both_ways(cell))}
    if not ways:
        return days
    sure = [day for day in days if isinstance(day, date)]
    settled: dict[Cell, date | UnusableCellError] = {}
    if stated:
        settled, why = {cell: both[not stated[1]] for cell, both in ways.items()}, ""
    elif told := next(_evidence(head, position, ways), None):
        settled, why = {cell: both[told[0]] for cell, both in ways.items()}, told[1]
    elif 2 * len(sure) > len(days):
        span, why = [min(sure), max(sure)], "so as to lie among the rest"
        settled = {cell: near for cell in ways if (near := date_among(cell, span))}
    elif len(cells) > 1:
        cell, (one, other) = next(iter(ways.items()))
        question = UnusableCellError(
            f"has {shown(cell)}, which could be {one.day} {one:%B} or {other.day} {other:%B}. "
            f"{WHICH_FIRST}"
        )
        settled, why = dict.fromkeys(ways, question), ""
    if settled and why:
        cell, day = next(iter(settled.items()))
        text = f"Dates that could be read in two ways were read {why}: {shown(cell)} as {day}."
        findings.note_once(text, head.place(position))
    return [settled.get(cell, day) for cell, day in pairs]


def _evidence(
    head: HeaderRow, position: int, ways: dict[Cell, tuple[date, date]]
) -> Iterator[tuple[bool, str]]:
    """Whether the month is first, and why: for each test that only one reading passes."""
    rows = [row for row in range(len(head.body[:_LOOKED_AT])) if head.cell(row, position) in ways]
    readings = [[ways[head.cell(row, position)][way] for row in rows] for way in (0, 1)]
    for why, passes in _tests(head, rows) if rows else ():
        by_day, by_month = map(passes, readings)
        if by_day != by_month:
            yield by_month, why


def _tests(head: HeaderRow, rows: list[int]) -> Iterator[tuple[str, Callable[[list[date]], bool]]]:
    for at, title in enumerate(head.titles[:_LOOKED_AT]):
        texts = [item_name(head.cell(row, at))[:40] for row in rows]
        is_month = english_words(title) == ["month"]
        months = [f"2000-{text}" if is_month and len(text) < 3 else text for text in texts]
        beside = [
            (weekday_of(text), (read_month(month) or (0, 0))[1])
            for text, month in zip(texts, months, strict=True)
        ]

        def agrees(days: list[date], beside: list[tuple[int, int]] = beside) -> bool:
            pairs = zip(days, beside, strict=True)
            return all(
                day.isoweekday() == weekday or day.month == month for day, (weekday, month) in pairs
            )

        yield f"so as to agree with {shown(title)}", agrees
    yield "so as to be whole weeks apart", _are_weekly
    yield "so as to be in order", _are_in_order


def _are_weekly(days: list[date]) -> bool:
    return len(set(days)) > 3 and len({day.weekday() for day in days}) == 1


def _are_in_order(days: list[date]) -> bool:
    """A few dates may be in order by chance."""
    return len(set(days)) > 4 and len({a < b for a, b in pairwise(days) if a != b}) == 1
