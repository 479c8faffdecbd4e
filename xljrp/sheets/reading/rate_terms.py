"""What a card says besides its bands: a minimum, fuel, fees, rates by distance, "on request"."""

import re
from collections.abc import Iterator
from itertools import pairwise

from xljrp.model.errors import Place
from xljrp.sheets.cells import Cell
from xljrp.sheets.fields import RATES, rates
from xljrp.sheets.fields.rates import BAND, END, FUEL_CHARGE, PRICES, START
from xljrp.sheets.reading import units
from xljrp.sheets.reading.cell_text import is_blank, item_name, shown, squeezed, words
from xljrp.sheets.reading.conversions import per_load_unit
from xljrp.sheets.reading.findings import Findings
from xljrp.sheets.reading.header_row import HeaderRow
from xljrp.sheets.reading.header_words import header_words, names_a_charge
from xljrp.sheets.reading.headers import MISSPELT, recognise
from xljrp.sheets.reading.numbers import figure, figures, is_number
from xljrp.sheets.reading.rate_fees import fee_in
from xljrp.sheets.reading.rate_phrases import is_price, names_a_sum
from xljrp.sheets.reading.rate_tokens import tokens
from xljrp.sheets.reading.rate_words import WEIGHT_COLUMNS, label_of
from xljrp.sheets.reading.table import Table
from xljrp.sheets.reading.table_layout import SAY_WHAT_IT_IS

_TERMS = ("Minimum charge", "Fuel surcharge", "Discount")
_THOUSANDS = re.compile(r"(?<=\d)[.,](?=\d{3}(?!\d))")
_CENTS = re.compile(r"\b(?:(?<!per )cents?|pence|centavos|centimos|centimes|paise)\b")
_BY_DISTANCE = re.compile(r"\bper (?:[^\W\d]+ )?(\d*) ?(t|ton|tonne)?(km|mi|miles?)\b")


def term_in(cell: Cell) -> str:
    """The column that a row's label names, if it is one that holds for every band."""
    text = item_name(cell)
    if not isinstance(cell, str) or tokens(cell).find("[nu]"):
        return ""
    if squeezed(text) in ("m", "mc") or tokens(cell).find(r"^m(p?s)*(\(.*)?$"):
        return "Minimum charge"
    header = recognise(RATES, text)
    return header.column if header and header.rank < MISSPELT and header.column in _TERMS else ""


def give_every_band(card: Table, name: str, cell: Cell, place: Place) -> None:
    """Unless it has its own."""
    cells = card.cells.setdefault(name, [None] * card.size)
    places = card.origins.setdefault(name, [place] * card.size)
    for row in range(card.size):
        if is_blank(cells[row]):
            cells[row], places[row] = cell, place


def bands_of(card: Table, *, is_ours: bool) -> Table:
    """Without a row such as "Min | 45", which every band gets, or last bands "on request"."""
    weights = [card.cells[name] for name in WEIGHT_COLUMNS if name in card.cells]
    columns = [name for name in (*PRICES, *_TERMS) if name in card.cells]
    terms = {row: term for own in weights for row, c in enumerate(own) if (term := term_in(c))}
    rows = [row for row in range(card.size) if row not in terms]
    if not rows:  # they make sense only beside bands
        return card
    unpriced: list[int] = []
    for before, row in reversed([*pairwise(rows)]) if weights and not is_ours else ():
        said = [card.cells[name][row] for name in columns]
        is_worded = any(map(item_name, said)) and not re.search(
            r"[\d#]", str([*map(item_name, said)])
        )
        if not is_worded or any(map(is_price, said)) or weights[0][row] == weights[0][before]:
            break
        unpriced.insert(0, row)
    bands = card.part([row for row in rows if row not in unpriced])
    for row, term in terms.items():
        for name in (name for name in columns if not is_blank(card.cells[name][row])):
            give_every_band(bands, term, card.cells[name][row], card.place(name, row))
    if unpriced:
        text = "From here on the card gives no price, so heavier orders go as several loads."
        card.findings.note(text, card.place(columns[0], unpriced[0]))
        first = label_of(weights[0][unpriced[0]])
        if START in card.cells and END not in card.cells:
            bands.cells[END] = [*[None] * (bands.size - 1), first.start or first.bare]
        elif BAND in card.cells and first.start and not label_of(bands.cells[BAND][-1]).end:
            bands.cells[BAND][-1] = f"{item_name(bands.cells[BAND][-1])} to {first.start}"
    return bands


def settle_thousands(card: Table, table: Table) -> None:
    """A load's price has no three decimals; nor has one in dong or won, nor 20.000 or 12.500."""
    texts = {name: card.texts(name) for name in (*PRICES, "Minimum charge") if name in card.cells}
    if any(isinstance(cell, float) and cell % 1 for name in texts for cell in card.cells[name]):
        return
    every = " ".join(text for own in texts.values() for text in own)
    if not _THOUSANDS.search(every):
        return
    other_lanes = " ".join(text for name in texts for text in table.texts(name))
    if re.search(r"\d[.,]\d\d?\b|\b0[.,]\d", f"{every} {other_lanes}"):
        return
    prices = figures(texts.get("Price", ()))
    are_loads = prices and prices[0] < max(prices) and not card.units.get("Price")
    whole = [n for n in texts if n.endswith("charge") or (n == "Price" and are_loads)]
    is_round = not re.search(r"[.,](?!000)\d{3}", every) or (
        re.search(r"\d\d[.,]\d{3}", every) and not re.search(r"[.,]\d(?!00)\d\d", every)
    )
    if (
        is_round
        or re.search(rates.NO_CENTS, every)
        or any(_THOUSANDS.search(str(texts[n])) for n in whole)
    ):
        for name, own in texts.items():
            pairs = zip(card.cells[name], own, strict=True)
            card.cells[name] = [
                _THOUSANDS.sub("", t) if isinstance(c, str) else c for c, t in pairs
            ]
        text = "Prices such as 1,250 were read as thousands. If they are not, add a fourth decimal."
        card.findings.note(text, card.head.place())


def settle_cents(card: Table, basis: str) -> None:
    """Prices in cents or pence, by their own header or by the line that gives their `basis`."""
    head, bases = card.head, card.texts("Rate basis")
    titles = {head.place(at).column: title for at, title in enumerate(head.titles)}
    # The releases refused cents, but read the others as they stood.
    small = re.compile(r"\bcents\b") if card.findings.is_of_a_release else _CENTS
    for name in (n for n in card.cells if card.fields[n].dimension == "money"):
        for row, (cell, own) in enumerate(zip(card.cells[name], bases, strict=True)):
            place = card.place(name, row)
            title = f"{titles.get(place.column, '')} {(own or basis) * (name in PRICES)}"
            said = " ".join(header_words(title.replace("¢", " cents ")))
            if not small.search(said) or not re.search("[1-9]", str(cell)) or names_a_sum(cell):
                continue
            if not is_number(cell):
                card.findings.fault(
                    f"{shown(cell)} is in cents or pence. Type the number alone.", place
                )
            card.cells[name][row] = figure(cell, least=bool(re.search(r"^0|\.", str(cell)))) / 100
            text = "These prices are in cents or pence, and were divided by 100."
            card.findings.note(text, place._replace(row=head.place().row))


def lines_of_prose(head: HeaderRow) -> Iterator[tuple[str, Place]]:
    """Titles and footnotes, and above the header a name with its value."""
    for index, row in enumerate(head.block.rows):
        filled = [(at, text) for at, cell in enumerate(row) if (text := item_name(cell))]
        is_pair = len(filled) == 2 and index < head.index
        is_pair = is_pair and bool(term_in(filled[0][1]) or fee_in(filled[0][1]))
        if (len(filled) == 1 or is_pair) and not head.index <= index < head.first_row:
            yield ": ".join(text for _, text in filled), head.block.place(index, filled[0][0])


def terms_in_prose(
    head: HeaderRow, findings: Findings, *, may_add: bool
) -> dict[str, tuple[str, Place]]:
    """As in "Rates per kg. Minimum charge £45". Any other sum of money gets a note."""
    found: dict[str, dict[str, Place]] = {}
    for line, place in lines_of_prose(head):
        for clause in re.split(r"[;|]|[.,] (?=[^\W\d]{3})", line[:1000]):
            said, before = tokens(clause), words(re.split(r"\d", clause)[0])
            before = [word for word in before if word not in ("of", "is", *units.CURRENCIES)]
            name = next(filter(None, (term_in(" ".join(before[-n:])) for n in (2, 1))), "")
            name = name or fee_in(clause)
            sum_of = "nd" if name in _TERMS[1:] else "c?nc?(?![ud]|p[uw])"
            amount = said.find(f"^[^n]*?({sum_of})[^n]*$")
            if name and amount and may_add and "g" not in tokens(line).kinds:
                value = said.amount(*amount.span(1)) + "%" * (name in _TERMS[1:])
                if (column := _column_for(head, name)) is None:
                    found.setdefault(name, {})[value] = place
                elif {*figures(head.cells_at(column))} != {*figures([value])}:
                    text = f"{shown(clause.strip())} was not read, as the column"
                    findings.note_once(f"{text} {shown(head.titles[column])} is used.", place)
            elif names_a_sum(clause) or (name and "n" in said.kinds):
                text = f"{shown(clause.strip())} was not read. If it is part of the freight, add it"
                findings.note_once(f"{text} to the rates.", place)
            elif may_add and per_load_unit(clause) and not said.find("np|[aom]"):
                found.setdefault("Rate basis", {})[clause] = place
    for name, own in found.items():
        for value, place in own.items():
            text = f"{shown(value)} was read as the {name}. If it is not, delete it from this line."
            doubt = f"This is one of several, so it was not read. Give the {name} a column."
            if len(own) > 1 or not fee_in(name):
                findings.note(text if len(own) == 1 else doubt, place)
    return {name: next(iter(own.items())) for name, own in found.items() if len(own) == 1}


def _column_for(head: HeaderRow, name: str) -> int | None:
    """Of a term or a fee that the card gives band by band."""
    if name in _TERMS:
        return next((claim.position for claim in head.filled(name)), None)
    alike = (at for at, title in enumerate(head.titles) if fee_in(title) == name)
    return next((at for at in alike if figures(head.cells_at(at))), None)


def extra_columns(head: HeaderRow) -> dict[int, tuple[float, tuple[str, ...]]]:
    """Fees for every load, and rates by distance: each with its km or miles, and its weight."""
    extras: dict[int, tuple[float, tuple[str, ...]]] = {}
    for at, title in enumerate(head.titles):
        said = " ".join(header_words(title))
        if at in head.said or "%" in title or not any(map(is_number, head.sample(at))):
            continue
        if (match := _BY_DISTANCE.search(said)) and (names_a_charge(title) or said[:3] == "per"):
            by_weight = ("per", "tonne") if match[2] else per_load_unit(title)
            extras[at] = float(match[1] or 1) or 1, by_weight
        elif re.search(rates.FEES, said) and at in head.unclaimed():
            extras[at] = 0, per_load_unit(title)
    return extras


def add_extra(card: Table, rows: list[int], at: int, span: float, unit: tuple[str, ...]) -> None:
    """A column that comes on top of the card's prices, for each `span` of the lane's distance."""
    head, name = card.head, f"{card.head.titles[at]} "
    place, cells = head.place(at), [head.cell(row, at) for row in rows]
    text = "was added to every load. If it does not apply, have it read as ignore."
    if span:
        free = (c for c in head.unclaimed() if "per" not in header_words(head.titles[c]))
        far = [c for c in free if units.DISTANCES & {*header_words(head.titles[c])}]
        lengths = [figures([head.cell(row, c) for c in far]) for row in rows]
        if not all(len(own) == 1 for own in lengths):
            if any(figures(cells)):
                text = "goes by distance. Give the lane's own in one column headed Distance"
                card.findings.fault(f"{shown(name)} {text}, or {SAY_WHAT_IT_IS}.", place)
            return
        pairs = zip(cells, lengths, strict=True)
        cells = [figure(cell, least=True) * own[0] / span for cell, own in pairs]
        unit = (*unit, "distance")
        text = f"times {shown(head.titles[far[0]])} {text}"
    card.fields = card.fields | {name: card.fields[FUEL_CHARGE]._replace(name=name)}
    card.cells[name], card.units[name], card.positions[name] = cells, unit, at
    card.origins[name] = [head.block.place(head.first_row + row, at) for row in rows]
    card.findings.read_as(RATES, place, "Rate" if "per" in unit else "Flat charge")
    card.findings.note(f"{shown(name)} {text}", place)
