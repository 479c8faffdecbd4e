"""The prices of one card: which are by weight, and which are for a whole load."""

import math
from itertools import pairwise

import numpy as np

from xljrp.model.units import Floats
from xljrp.sheets.cells import Cell
from xljrp.sheets.fields import RATES
from xljrp.sheets.fields.rates import BAND, END, PRICES, START
from xljrp.sheets.reading import units
from xljrp.sheets.reading.band_labels import Label
from xljrp.sheets.reading.cell_text import shown, words
from xljrp.sheets.reading.conversions import basis, per_load_unit
from xljrp.sheets.reading.header_words import FURTHER_WORDS, header_words
from xljrp.sheets.reading.headers import CHOSEN, OURS
from xljrp.sheets.reading.numbers import figures, is_number
from xljrp.sheets.reading.rate_columns import reads_as_released
from xljrp.sheets.reading.rate_phrases import Phrase, price_in
from xljrp.sheets.reading.rate_tokens import tokens
from xljrp.sheets.reading.table import Table

_LEAST_RISE = 1.25  # from a card's first price for a whole parcel to its last
_LEAST_PARCEL_PRICE = 2
_STEEP_RISE = 4  # no rate by weight rises so far
_HEAVIEST_PARCEL = 70
_LEAST_PER_WEIGHT = 0.02  # that the price of a whole load comes to


def measure(unit_words: tuple[str, ...]) -> str:
    return units.named(units.WEIGHTS | units.SPACES, unit_words)


def for_further_weight(text: str) -> tuple[str, ...]:
    """The "per 0.5 kg" of "Rate for each additional 0.5 kg"; none if it says no such thing."""
    said = header_words(text)
    at = next((at for at, word in enumerate(said) if word in FURTHER_WORDS), None)
    return () if at is None else per_load_unit(" ".join(["per", *said[at + 1 :]]))


def move_marked_prices(card: Table, labels: list[Label]) -> None:
    """A price that its cell, its band, its header or a Rate basis marks as "per kg" is that."""
    bases, written = card.texts("Rate basis"), {n: [*cells] for n, cells in card.cells.items()}
    is_headed = measure(card.unit_words("Rate"))
    for name in (name for name in (*PRICES, "Minimum charge") if name in written):
        headed = " ".join(card.unit_words(name)) if name == "Price" else ""
        for row, cell in enumerate(written[name]):
            phrase = Phrase(cell) if is_number(cell) else price_in(cell)
            if phrase is None:
                continue
            if name in PRICES and not phrase.rate:
                phrase = _marked(phrase, labels[row], f"per {bases[row]}", headed)
            # "Over 30 kg: £10 + £1 per kg" goes on from a band that costs £10.
            before = figures(written[name][:row][-1:])
            goes_on = bool(before) and before == figures([phrase.amount])
            if goes_on or name == "Further rate" or labels[row].step:
                phrase = phrase._replace(is_further=True)
            _spread(card, name, row, phrase)
    if not (is_headed or any(bases) or "Price" in written):
        _flats_before_a_rate(card, written.get("Rate", []), labels)


def _flats_before_a_rate(card: Table, written: list[Cell], labels: list[Label]) -> None:
    """Under a bare Rate, the prices before "1.50 per kg" may be for whole loads."""
    plain = [row for row, c in enumerate(written) if is_number(c) and card.cells["Rate"][row]]
    plain = [row for row in plain if not labels[row].per]
    moved = [row for row, cell in enumerate(written) if cell and row not in plain]
    if not (plain and moved):
        return
    last, *rate = figures(card.cells["Rate"][row] for row in (plain[-1], moved[-1]))
    is_drop = rate and moved[-1] > plain[-1] and last > _STEEP_RISE * rate[0]
    if is_drop or any(card.texts("Further rate")):
        for row in plain:
            _spread(card, "Rate", row, Phrase(written[row], is_for_a_load=True))
        text = "Prices that name no unit were read as for whole loads. If not, add per kg to them."
        card.findings.note(text, card.place("Rate", plain[0]))


def _marked(phrase: Phrase, label: Label, said: str, headed: str) -> Phrase:
    further = for_further_weight(said)
    unit = further or per_load_unit(said) or per_load_unit(headed)
    per = f"{basis(unit) or 1:g} {unit[-1]}" if unit else ""
    if per := label.step or label.per or per:
        return phrase._replace(amount=None, rate=phrase.amount, per=per, is_further=bool(further))
    return phrase._replace(is_for_a_load=phrase.is_for_a_load or "s" in tokens(said).kinds)


def _spread(card: Table, name: str, row: int, phrase: Phrase) -> None:
    """Each part of a price goes to its own column, if that is free."""
    is_flat = name in ("Rate", "Price") and (phrase.is_for_a_load or phrase.rate)
    parts: dict[str, Cell] = {"Flat charge" if is_flat else name: phrase.amount}
    if phrase.rate and phrase.is_further:
        parts |= {"Further rate": phrase.rate, "Further weight": phrase.per}
    elif phrase.rate:
        parts["Rate"] = phrase.rate
        _set_rate_unit(card, per_load_unit(f"per {phrase.per.removeprefix('1 ')}"), name, row)
    parts |= {"Minimum charge": phrase.minimum} if phrase.minimum else {}
    parts |= {"First weight": phrase.covered} if phrase.covered else {}
    parts = {use: cell for use, cell in parts.items() if cell is not None}
    if any(use != name and use in card.cells and card.texts(use)[row] for use in parts):
        return
    if len(parts) > 1 and not is_number(cell := card.cells[name][row]) and phrase.amount:
        said = ", ".join(f"{use} {part}" for use, part in parts.items())
        text = f"{shown(cell)} was read as: {said}. If that is wrong, give each its own column."
        card.findings.note(text, card.place(name, row))
    card.cells[name][row] = None
    for use, cell in parts.items():
        card.cells.setdefault(use, [None] * card.size)[row] = cell
        card.origins.setdefault(use, list(card.origins[name]))[row] = card.origins[name][row]


def _set_rate_unit(card: Table, unit: tuple[str, ...], name: str, row: int) -> None:
    if not measure(card.unit_words("Rate")):
        card.units["Rate"] = unit
    usual = card.unit_words("Rate")
    if (measure(usual), basis(usual) or 1) != (measure(unit), basis(unit) or 1):
        cell = shown(card.cells[name][row])
        text = f"Rate is {cell}, unlike its header or the rates above. Use one unit."
        card.findings.fault(text, card.place(name, row))


def seem_flat(card: Table) -> bool:
    """Before the bands are known: whether the prices, in the order given, are for whole loads."""
    for name in ("Flat charge", "Price", "Rate"):
        amounts = (said.amount if (said := price_in(text)) else text for text in card.texts(name))
        if prices := figures(card.texts(name)) or figures(amounts):
            is_open = name == "Price" or _could_be_flat(card, prices)
            return name == "Flat charge" or (is_open and max(prices) > prices[0])
    return False


def rates_and_flats(
    card: Table, rows: list[int], starts: list[float], *, by_weight: bool
) -> tuple[Floats, Floats]:
    """For bands in order of weight. `by_weight` says that something else has shown them to be."""
    rates, flats, prices = (card.numbers(name)[rows] for name in ("Rate", "Flat charge", "Price"))
    if not np.isnan(prices).all():
        has_rates, has_flats = (not np.isnan(each).all() for each in (rates, flats))
        if has_rates or not np.isnan(card.numbers("Further rate")).all():
            count = len(rows)
        else:
            count = 0 if has_flats or by_weight else _whole_load_prices(prices, starts)
        flat = np.arange(len(rows)) < count
        rates = np.where(np.isnan(rates) & ~flat, prices, rates)
        flats = np.where(np.isnan(flats) & flat, prices, flats)
        _say_how_prices_were_read(card, rows, count)
    elif np.isnan(flats).all() and not by_weight and _could_be_flat(card, rates.tolist()):
        count = _whole_load_prices(rates, starts)
        is_chart = BAND in card.positions and not reads_as_released(card.head, card.findings)
        if count > 1 and (_rise(rates[:count]) or (is_chart and seem_flat(card))):
            flat = np.arange(len(rows)) < count
            rates, flats = np.where(flat, np.nan, rates), np.where(flat, rates, np.nan)
            card.read_as("Rate", "Flat charge")
            card.findings.note(
                f"{card.title('Rate')} rises with the weight, so it was read as Flat charge: the "
                "price of a whole load. If it is by weight, head it Rate per kg (or your unit).",
                card.header_place("Rate"),
            )
        elif len(rows) == 1 and card.numbers(END)[rows[0]] <= _HEAVIEST_PARCEL:
            text = "was read as a price by weight. If it is for a whole load, head it Flat charge."
            card.findings.note(f"{card.title('Rate')} {text}", card.header_place("Rate"))
    elif len(rows) > 1 and not by_weight and _could_be_flat(card, [math.inf]) and _rise(rates):
        card.findings.note(
            f"{card.title('Rate')} rises with the weight, and was read as a price by weight. If it "
            "is the price of a whole load, head it Flat charge.",
            card.header_place("Rate"),
        )
    elif np.isnan(rates).all() and (drop := _first_rate(flats, starts)) is not None:
        text = f"A Flat charge of {flats[drop]:g} after {flats[drop - 1]:g}"
        follows_on = 0.5 < flats[drop] * starts[drop] / flats[drop - 1] < 2
        if follows_on and (flats[drop:] <= flats[drop]).all():
            text += " was read as a Rate by weight. If it is for a whole load, give it a Rate of 0."
            rates[drop:], flats[drop:] = flats[drop:], 0
        else:
            text += " looks like a price by weight, but was read as the price of a whole load. "
            text += "If it is by weight, move it to Rate."
        card.findings.note(text, card.place("Flat charge", rows[drop]))
    return np.nan_to_num(rates), np.nan_to_num(flats)


def _could_be_flat(card: Table, prices: list[float]) -> bool:
    """Whether nothing says that a column such as "Shipping rate" is by weight."""
    claim = card.layout.columns.get("Rate")
    if claim is None or claim.header.rank == CHOSEN or card.filled("Minimum charge").any():
        return False
    if measure(card.unit_words("Rate")) or {"per", "unit", "kg"} & set(words(claim.title)):
        return False
    is_steep = max(prices) >= _STEEP_RISE * prices[0] > 0
    is_priced_so = claim.header.rank != OURS or prices[0] >= _LEAST_PARCEL_PRICE or is_steep
    return is_priced_so and (
        math.isinf(prices[0]) or _suits_the_weights(card, max(prices), is_steep)
    )


def _suits_the_weights(card: Table, dearest: float, is_steep: bool) -> bool:
    """Under our own headers, Rate is a rate unless the card is plainly one for parcels."""
    claims = [c for name, c in card.layout.columns.items() if name in (START, END, "Rate")]
    if any(claim.header.rank != OURS for claim in claims) or len(claims) < 2:
        return True
    heaviest = max(figures(card.texts(START) + card.texts(END)), default=0)
    is_light = heaviest <= _HEAVIEST_PARCEL and any(card.texts(END))
    return is_light or (is_steep and dearest >= _LEAST_PER_WEIGHT * heaviest)


def _rise(prices: Floats) -> bool:
    """On the whole: a band may be free, or a little cheaper than the one before."""
    paid = prices[prices > 0]
    steadily = (paid[1:] >= 0.8 * paid[:-1]).all()
    return bool(len(paid) and steadily and paid[-1] >= _LEAST_RISE * paid[0])


def _whole_load_prices(prices: Floats, starts: list[float]) -> int:
    """How many bands have a price for the whole load. Such prices rise, and rates fall."""
    drop = _first_rate(prices, starts)
    if drop is not None and (drop == 1 or prices[drop - 1] > prices[0]):
        return drop
    paid = prices[prices > 0]  # a last band may be free
    return len(prices) if len(paid) < 2 or paid[-1] >= paid[0] else 0


def _first_rate(prices: Floats, starts: list[float]) -> int | None:
    """The band whose price falls so far that only times its weight does it follow on."""
    for band, (before, price) in enumerate(pairwise(prices.tolist()), 1):
        if 0 < 4 * price < before and before / 3 < price * starts[band] < 5 * before:
            return band
    return None


def _say_how_prices_were_read(card: Table, rows: list[int], flat_count: int) -> None:
    if flat_count == len(rows):
        use, text = "Flat charge", "Each price was read as a Flat charge for the whole load."
    elif flat_count:
        first = card.place("Price", rows[flat_count]).address
        use, text = "Price", f"Prices were read as Flat charges, and from {first} on as Rates."
    else:
        use, text = (
            "Rate",
            "Each price was read as a Rate by weight: per 1, unless Rates are per says 100.",
        )
    card.read_as("Price", use)
    place = card.header_place("Price") if "Price" in card.positions else card.head.place()
    mend = f'If that is wrong, write "per kg" or "per load" after the prices in {RATES}.'
    card.findings.note(f"{text} {mend}", place)
