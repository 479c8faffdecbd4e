"""One rate card: its rows, in any order and with starts, ends or both, as sorted bands."""

import math
import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xljrp.model.freight import Band
from xljrp.model.units import Floats
from xljrp.sheets.fields import FIELDS, MOST_BANDS, RATES
from xljrp.sheets.fields.rates import BAND, END, FULL_TRUCK, PRICES, START, SURCHARGES
from xljrp.sheets.reading import units
from xljrp.sheets.reading.band_labels import Label, is_trucking_label
from xljrp.sheets.reading.band_order import (
    Row,
    check_joins,
    weight_text,
    with_starts,
    without_repeats,
)
from xljrp.sheets.reading.conversions import BY_GREATER, basis, leading_number
from xljrp.sheets.reading.header_words import header_words
from xljrp.sheets.reading.rate_columns import reads_as_released
from xljrp.sheets.reading.rate_prices import measure, move_marked_prices, rates_and_flats, seem_flat
from xljrp.sheets.reading.rate_words import WEIGHT_COLUMNS, read_weights
from xljrp.sheets.reading.table import Table
from xljrp.sheets.reading.table_layout import BANDS_ARE, SAY_WHAT_IT_IS

_AMOUNTS = (*PRICES, "Minimum charge")
_TERMS = ("First weight", "Further weight", "Discount", "Fuel surcharge", FULL_TRUCK, *SURCHARGES)


class Card(NamedTuple):
    """Bands with their weights and rates as written."""

    bands: tuple[Band, ...] = ()
    unit: str = ""  # of the weights
    rate_unit: str = ""
    per: float | None = None  # so many of that unit are what a rate is for, if the card says
    per_source: str = ""  # where it says so, unless that is beyond doubt
    discount: float | None = None  # None leaves it to the supplier's terms
    fuel_surcharge: float | None = None
    may_be_pallets: bool = False  # its bands are a bare 1, 2, 3 and so on
    is_by_greater: bool = False  # of tonnes and m³, as sea freight is
    truck_charge: float = math.inf


def read_card(card: Table, *, by_weight: bool = False) -> Card:
    """`by_weight` says that the supplier's terms give its rates for so many kg."""
    findings, faults = card.findings, len(card.findings.faults)
    if card.size > MOST_BANDS:
        findings.fault(
            f"This card has {card.size:,} bands, and the limit is {MOST_BANDS}. If it holds "
            "several lanes, name each row's in a column headed Rate card.",
            card.head.place(),
        )
        return Card()
    if (
        not card.cells.keys() & WEIGHT_COLUMNS
        and len({*zip(*card.cells.values(), strict=True)}) > 1
    ):
        text = f"{RATES} has no column headed {START} or {END}. Add one, or {SAY_WHAT_IT_IS}."
        findings.fault(f"{text} {BANDS_ARE}", card.head.place())
    is_trucking = any(is_trucking_label(c) for n in WEIGHT_COLUMNS for c in card.cells.get(n, ()))
    labels = read_weights(card, are_prices_flat=seem_flat(card))
    for name in (START, END):
        card.report(name, np.ones(card.size, dtype=bool))
    weights_hold = len(findings.faults) == faults
    move_marked_prices(card, labels)
    extras = [name for name in card.cells if name not in FIELDS[RATES]]
    for name in (*_AMOUNTS, *_TERMS, *extras):
        card.report(name, np.ones(card.size, dtype=bool))
    _check_priced(card, extras)
    unit, rows = _rows(card)
    # Bad prices do not hide gaps, but bad weights would show gaps that are none.
    if not rows or not weights_hold or any(row.start > row.end for row in rows):
        return Card()
    rows = without_repeats(card, with_starts(card, _without_covered(card, rows)))
    check_joins(card, rows)
    read = _with_units(card, Card(unit=unit), is_trucking)
    order = [row.row for row in rows]
    bands = _bands(card, rows, labels, by_weight or is_trucking)
    read = _with_further_rates(card, order, read, bands)
    _note_rounding(card, read)
    is_counted = [band.end for band in read.bands] == [*range(1, len(bands) + 1)]
    is_told = bool(read.unit or card.positions.keys() & WEIGHT_COLUMNS)
    is_told |= any("weight" in header_words(title) for title in card.head.titles)
    read = read._replace(may_be_pallets=is_counted and not is_told)
    for name in (*SURCHARGES, *extras):
        read = _with_surcharge(card, name, order, read, by_weight)
    full = float(np.fmax.reduce(card.numbers(FULL_TRUCK), initial=0))
    return _with_percentages(card, order, read._replace(truck_charge=full or math.inf))


def _note_rounding(card: Table, read: Card) -> None:
    """Carriers that price by steps of weight round up to the next, and our bands are straight."""
    in_steps = card.filled("Further rate").any()
    per = (read.per or 1) * (units.ratio(read.rate_unit, "kg") or 1)
    if in_steps or ((read.per or 1) != 1 and per < 1):
        column = next((n for n in ("Further rate", "Rate") if n in card.positions), "Price")
        card.findings.note(
            "Part of a step of weight is charged pro rata. A carrier that rounds up to the next "
            "step bills up to one step's price more for each load.",
            card.header_place(column),
        )


def _with_surcharge(card: Table, name: str, order: list[int], read: Card, by_weight: bool) -> Card:
    """Fuel, security and fees in money go into the prices."""
    amounts = np.nan_to_num(card.numbers(name)[order]).tolist()
    if not any(amounts):
        return read
    unit_words = card.unit_words(name)
    unit, per_weight, per_load = measure(unit_words), 0.0, 1.0
    if unit:
        read = read._replace(rate_unit=read.rate_unit or read.unit or unit)
        ratio = units.ratio(read.rate_unit, unit)
        if ratio is None or (by_weight and not read.per):
            text = f"{card.title(name)} is not in the rates' unit. Add it to the rates."
            card.findings.fault(text, card.header_place(name))
            return read
        per_weight, per_load = (read.per or 1) * ratio / (basis(unit_words) or 1), 0.0
    is_on_top = "distance" not in unit_words  # of the minimum
    amounts += amounts[-1:] * len(read.bands)
    bands = (
        band._replace(
            rate=band.rate + per_weight * amount,
            flat=band.flat + per_load * amount,
            minimum=band.minimum and band.minimum + per_load * amount * is_on_top,
        )
        for band, amount in zip(read.bands, amounts, strict=False)
    )
    return read._replace(bands=tuple(bands))


def _check_priced(card: Table, extras: list[str]) -> None:
    priced = np.logical_or.reduce([card.filled(name) for name in PRICES])
    priced |= card.numbers("Minimum charge") > 0
    column = next((name for name in PRICES if name in card.positions), "Price")
    is_priced_apart = extras and not card.cells.keys() & PRICES
    for row in range(card.size) if card.layout.is_complete and not is_priced_apart else ():
        if not priced[row]:
            text = "This band has no Rate and no Flat charge. Fill one in; type 0 if it is free."
            card.findings.fault(text, card.place(column, row))


def _rows(card: Table) -> tuple[str, list[Row]]:
    """The unit of the weights, and the bands in it."""
    given = [name for name in (START, END) if card.filled(name).any()]
    own = {name: measure(card.unit_words(name)) for name in given}
    unit = units.usual(own.values())
    starts, ends = (
        (card.numbers(name) * (units.ratio(own.get(name, ""), unit) or 1)).tolist()
        for name in (START, END)
    )
    prices = np.nan_to_num(np.column_stack([card.numbers(name) for name in _AMOUNTS])).tolist()
    rows = []
    for row in range(card.size):
        # Shops' tables end their last band at 0 for no limit.
        end = math.inf if math.isnan(ends[row]) or ends[row] == 0 < starts[row] else ends[row]
        if starts[row] > end:
            card.findings.fault(
                f"This band ends at {weight_text(end)}, before it starts at "
                f"{weight_text(starts[row])}. Correct one of them.",
                card.place(END, row),
            )
        rows.append(Row(starts[row], end, tuple(prices[row]), row))
    return unit, rows


def _without_covered(card: Table, rows: list[Row]) -> list[Row]:
    """A chart may list 20 and 30 kg, and price the weights between by each further kg."""
    is_further = card.filled("Further rate")
    spans = [(row.start, row.end) for row in rows if is_further[row.row]]
    return [
        row
        for row in rows
        if is_further[row.row]
        or not (math.isnan(row.start) and any(start < row.end <= end for start, end in spans))
    ]


def _bands(card: Table, rows: list[Row], labels: list[Label], by_weight: bool) -> list[Band]:
    order = [row.row for row in rows]
    rates, flats = rates_and_flats(card, order, [row.start for row in rows], by_weight=by_weight)
    flats += np.nan_to_num(card.numbers("First charge")[order])
    if (
        BAND in card.cells
        and len(rows) > 1
        and not (rates[-2] or card.filled("Flat charge")[order[-1]])
    ):
        _go_on_from_the_last_price(card, rows[-1], rates[-1], flats)
    minimums = np.nan_to_num(card.numbers("Minimum charge")[order])
    ends = [row.end for row in rows]
    # A band holds the end that it states, so a label that gives the break away states none.
    for index, (light, heavy) in enumerate(pairwise(rows)):
        if labels[light.row].is_under and math.isclose(light.end, heavy.start):
            ends[index] = math.inf
        elif labels[heavy.row].is_over and light.end == math.inf:
            ends[index] = heavy.start
    starts = [row.start for row in rows]
    return list(map(Band, starts, rates.tolist(), flats.tolist(), minimums.tolist(), ends))


def _go_on_from_the_last_price(card: Table, last: Row, rate: float, flats: Floats) -> None:
    """No carrier halves the price for one kg more, so such a rate is for the weight beyond."""
    is_per_one = not basis(card.unit_words("Rate"))
    is_alike = measure(card.unit_words("Rate")) in ("", measure(card.unit_words(START)) or "kg")
    if is_per_one and is_alike and 0 < rate * last.start < flats[-2] / 2:
        flats[-1] = flats[-2] - rate * last.start
        text = "This rate was read as for the weight beyond the band before. If it is for all the "
        card.findings.note(
            f"{text}weight, give it a Flat charge of 0.", card.place(START, last.row)
        )


def _with_units(card: Table, read: Card, is_trucking: bool) -> Card:
    unit_words = card.unit_words("Rate")
    rate_unit, per = measure(unit_words), basis(unit_words)
    source = f"the header {card.title('Rate')}" if "Rate" in card.positions else "the card"
    if rate_unit == "cwt" and read.unit != "cwt":
        rate_unit, per = "lb", 100.0
    elif is_trucking and not rate_unit and not per:
        rate_unit, per, source = "lb", 100.0, "a label such as L5C or M1M"
    unit = read.unit or ("lb" if is_trucking else "")
    read = read._replace(is_by_greater=BY_GREATER[-1] in unit_words)
    return read._replace(unit=unit, rate_unit=rate_unit, per=per, per_source=source)


def _with_further_rates(card: Table, order: list[int], read: Card, bands: list[Band]) -> Card:
    """A first weight, and so much for each kg beyond it: a rate, less what the first covers."""
    further = card.numbers("Further rate")[order]
    if np.isnan(further).all():
        return read._replace(bands=tuple(bands))
    titles = {name: card.meant(name) for name in PRICES}
    stepped_in = measure(card.unit_words("Further rate") + card.unit_words("Further weight"))
    unit = read.unit or {"g": "kg", "oz": "lb"}.get(stepped_in, stepped_in)  # 500 g is half a kg
    covered, steps = (
        card.numbers(name)[order] * (units.ratio(measure(card.unit_words(name)), unit) or 1)
        for name in ("First weight", "Further weight")
    )
    first = _weight_in(titles["First charge"], unit)
    if first is None and "First charge" in card.positions and len(bands) == 1:
        first = bands[0].start or 1.0
    headed = _weight_in(re.split("(?i)over|above|beyond", titles["Further rate"])[0], unit)
    headed = headed or units.ratio(stepped_in, unit) or 1.0
    is_one_price = [(b.start, b.end, b.flat > 0) for b in bands] == [(0, math.inf, True)]
    is_carriers = titles["Further rate"] != "Further rate"
    is_carriers &= not reads_as_released(card.head, card.findings)
    if is_one_price and is_carriers and first is None and np.isnan(covered[0]):
        first = headed
        text = "No column says what weight the first price covers, so one step was taken."
        fix = "If that is wrong, add a column headed First weight."
        card.findings.note(f"{text} {fix}", card.header_place("Further rate"))
    per = (read.per or 1.0) * (units.ratio(read.rate_unit, unit) or 1)
    made: list[Band] = []
    if "slab" in header_words(titles["Further rate"]):  # each as heavy as the first
        steps = np.where(steps > 0, steps, covered)
    further = further / np.where(steps > 0, steps, headed)
    if (
        len(bands) == 1
        and bands[0].end < math.inf
        and further[0] >= 0
        and not card.filled(START).any()
    ):
        # The one weight that is given is the first.
        first, bands = bands[0].end, [bands[0]._replace(end=math.inf)]
    has_own = np.logical_or.reduce([card.filled(n)[order] for n in PRICES if n != "Further rate"])
    priced = zip(bands, further.tolist(), covered.tolist(), has_own.tolist(), strict=True)
    for band, price, included, is_priced in priced:
        band = band._replace(rate=band.rate / per)
        if math.isnan(price):
            made.append(band)
            continue
        if made and not is_priced:  # it goes on from the charge at the end of the band before
            start = min(made[-1].end, band.start)
            made.append(_onwards(made[-1], start, price)._replace(end=band.end))
            continue
        start = min(max(band.start, (first or 0) if math.isnan(included) else included), band.end)
        made += [band._replace(end=start)] if start > band.start else []
        made.append(_onwards(band, start, price))
    return Card(tuple(made), unit, per=1.0)


def _onwards(band: Band, start: float, rate: float) -> Band:
    return band._replace(start=start, rate=rate, flat=band.asks(start) - rate * start)


def _weight_in(text: str, unit: str) -> float | None:
    """The 0.5 of "Each further 0.5 kg" or "First 500 g", in this unit."""
    said = " ".join(header_words(text)).replace("half", "0 5").replace("1st", "").replace("1er", "")
    match = re.search(r"([0-9]+)(?: ([0-9]+))? ?([^\W\d]*)", said)
    number = leading_number(match[1], match[2] or "") if match else None
    return number * (units.ratio(measure((match[3],)), unit) or 1) if match and number else None


def _with_percentages(card: Table, order: list[int], read: Card) -> Card:
    """The card's own discount and fuel. One that differs by band goes into its prices."""
    for name, attribute, sign in (
        ("Discount", "discount", -1),
        ("Fuel surcharge", "fuel_surcharge", 1),
    ):
        shares = card.numbers(name)[order]
        given = set(shares[~np.isnan(shares)].tolist())
        if len(given) == 1 and not np.isnan(shares[0]):
            read = read._replace(**{attribute: given.pop()})
        elif given:
            factors = (1 + sign * np.nan_to_num(shares)).tolist()
            factors += factors[-1:] * len(read.bands)
            bands = (
                # A minimum holds after the discount, and fuel comes on top of it.
                b._replace(rate=b.rate * f, flat=b.flat * f, minimum=b.minimum * max(f, 1))
                for b, f in zip(read.bands, factors, strict=False)
            )
            read = read._replace(bands=tuple(bands), **{attribute: 0.0})  # type: ignore[arg-type]
    return read
