"""Columns of a rate table whose meaning shows only beside the others, or in their cells."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from xljrp.sheets.cells import Cell
from xljrp.sheets.fields import rates
from xljrp.sheets.fields.rates import BAND, CARD, END, FUEL_CHARGE, PRICES, SECURITY, START
from xljrp.sheets.reading import units
from xljrp.sheets.reading.band_labels import (
    Label,
    band_label,
    band_titles,
    is_band,
    label_in,
    side_of,
)
from xljrp.sheets.reading.cell_text import item_name, squeezed
from xljrp.sheets.reading.conversions import per_load_unit
from xljrp.sheets.reading.dates import is_date
from xljrp.sheets.reading.findings import Findings
from xljrp.sheets.reading.header_row import UNIT_TITLES, HeaderRow
from xljrp.sheets.reading.header_words import SAME_WORDS, header_words, in_english, names_a_charge
from xljrp.sheets.reading.headers import DOUBTFUL, LOOSE, OURS, SYNONYM, Header
from xljrp.sheets.reading.numbers import figure, figures, is_number, written
from xljrp.sheets.reading.rate_phrases import is_price
from xljrp.sheets.reading.rate_terms import term_in
from xljrp.sheets.reading.rate_tokens import tokens
from xljrp.sheets.reading.rate_words import WEIGHT_COLUMNS

_PLACES = frozenset({"zip", "postcode", "postal", "pincode", "plz", "lane"})
_STEPS = {"1": ("First charge", "First weight"), "a": ("Further rate", "Further weight")}
_ROLES = {"1": "First charge", "a": "Further rate", "m": "Minimum charge", "pn?u": "Rate"}
_LEAST_FOR_A_LOAD = 20
_FIXED = frozenset({"base", "basic", "fixed"})
_RETURNS = frozenset({"rto", "cod", "return", "reverse"})


def priced_columns(head: HeaderRow) -> list[int]:
    """The unclaimed columns of figures, but for times and shares. "2 days" is a service."""
    timed = (at for at, t in enumerate(head.titles) if rates.NO_PRICES & {*header_words(t)})
    free = set(head.unclaimed()) - {at for at in timed if not re.search(r"\d", head.titles[at])}
    edge = min((claim.position for claim in head.filled(*WEIGHT_COLUMNS)), default=0)
    free = {at for at in free if at > edge or names_a_charge(head.titles[at])} if edge else free
    return sorted(a for a in free if any(is_price(c) and "%" not in str(c) for c in head.sample(a)))


def dated_columns(head: HeaderRow) -> list[int]:
    """Those that say from or until when a row holds."""
    named = (at for at in head.unclaimed() if rates.OF_A_TIME & {*header_words(head.titles[at])})
    return [at for at in named if any(is_date(c) and not is_number(c) for c in head.sample(at))]


@lru_cache(maxsize=4096)
def is_weight(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return cell is not None
    return bool(label_in(cell) or is_number(cell) or cell.startswith("#") or term_in(cell))


def in_unit(cell: Cell, own: str, unit: str) -> Cell:
    ratio, reading = units.ratio(own, unit) or 1, written(item_name(cell))
    if ratio == 1 or not reading or reading.unit:
        return cell
    return ratio * reading.values.get(".", min(reading.values.values()))


def settle_columns(head: HeaderRow, *, may_add: bool) -> None:
    _places_headed_from_and_to(head)
    _countries_headed_like_ours(head)
    for at in (at for at, title in enumerate(head.titles) if title.upper() == "T/T"):
        head.titles[at] = "Transit time"  # and no rate per tonne
        head.replace_claim(at, None)
    _by_their_words(head, may_add=may_add)
    claim_weights(head)
    _amounts_headed_like_percentages(head)
    _rates_for_a_load(head)
    _unit_of_the_bands(head)
    _first_and_further(head)


def settle_air_surcharges(head: HeaderRow, bands: dict[int, str]) -> None:
    """Airlines add fuel and security by the kg, where hauliers add a percentage."""
    if not any(re.fullmatch(r"(?i)[-+q>< ]*45[+ ]*(kgs?)?\+?", text) for text in bands.values()):
        return
    dearest = max(figures((c for at in bands for c in head.sample(at)), least=True), default=0)
    for at, title, header in head.filled("Fuel surcharge", SECURITY):
        is_bare = not header.unit and "%" not in "".join(map(item_name, head.sample(at)))
        are_small = all(size < dearest for size in figures(head.sample(at), least=True))
        if is_bare and are_small and at not in head.said:
            name = SECURITY if header.column == SECURITY else FUEL_CHARGE
            head.replace_claim(at, header._replace(column=name, unit=("per", "kg")))
            other = "per shipment" if name == SECURITY else "%"
            head.remarks[at] = f"was read as money per kg. If it is not, head it {title} {other}."


def settle_prices(head: HeaderRow) -> None:
    """For a card with nothing across the top."""
    free = priced_columns(head)
    if head.filled("Further rate") and not head.filled("First charge"):
        # Whatever names a weight, as "Up to 5 kg" does, is then the price of that weight.
        others = [c.position for c in head.filled(END, "Flat charge", "Price", "Rate")]
        firsts = [at for at in (*free, *others) if _states_a_weight(head.titles[at])]
        if len(firsts) == 1:
            _take(head, firsts[0], "First charge")
    elif not head.filled(*PRICES):
        prices = [at for at in free if names_a_charge(head.titles[at])]
        weights = head.filled(*WEIGHT_COLUMNS)
        is_carriers = any(claim.header.unit and claim.header.rank > OURS for claim in weights)
        rank = SYNONYM if prices or is_carriers else DOUBTFUL
        prices = prices or (free if weights else [])
        if len(prices) == 1 and "%" not in head.titles[prices[0]]:
            _take(head, prices[0], "Price", rank)


def settle_bare_rate(head: HeaderRow, findings: Findings) -> None:
    """With one row for each lane, only its size tells what a bare Rate is for."""
    names = {claim.header.column for claim in head.filled(*head.fields)}
    is_ours = any(squeezed(title) in ("ratecard", "supplier") for title in head.titles)
    if is_ours or names & {*WEIGHT_COLUMNS, "Rate basis"} or len(head.titles) < 2:
        return
    for at, title, header in head.filled("Rate"):
        cells = head.sample(at)
        if tokens(title).find("[pu]") or at in head.said or not any(map(is_number, cells)):
            continue
        # Earlier releases read a Rate by weight, which is right for 25 yen to a zone.
        is_lane = findings.version or (head.block.is_a_file and head.filled(CARD)[1:])
        if is_lane and names <= {"Rate", CARD} and min(figures(cells)) >= _LEAST_FOR_A_LOAD:
            head.replace_claim(at, header._replace(column="Price"))
        else:
            head.remarks[at] = (
                "names no unit, and was read as a price by weight. If it is not, head it Rate per "
                "m³, Rate W/M, Rate per pallet or Flat charge."
            )


def reads_as_released(head: HeaderRow, findings: Findings) -> bool:
    """Whether it is an earlier format's table, or a program's own, and no carrier's file."""
    return findings.version < 3 if findings.version else not head.block.is_a_file


def _take(head: HeaderRow, position: int, name: str, rank: int = SYNONYM) -> None:
    if position not in head.said:
        title = head.titles[position]
        unit = (*(w for w in header_words(title) if w != "value"), *per_load_unit(title))
        head.replace_claim(position, Header(name, rank, unit, since=2))


def _states_a_weight(title: str) -> bool:
    parts = header_words(title)
    counted = any(word[0].isdigit() for word in parts) and "per" not in parts
    return counted and bool(units.named(units.WEIGHTS, parts))


def _by_their_words(head: HeaderRow, *, may_add: bool) -> None:
    """A header that is in no list may still say what it is, as ltl_min_charge does."""
    has_prices = bool(head.filled(*PRICES))
    said = {
        at: [SAME_WORDS.get(word, word) for word in header_words(head.titles[at])]
        for at in head.unclaimed()
        if any(map(is_price, head.sample(at)))
    }
    found: dict[str, list[int]] = {}
    # Shops' rules have a column that says what their "max_value" counts.
    by_weight = any([*map(item_name, head.sample(at))][:1] == ["weight"] for at in head.unclaimed())
    for at, parts in said.items():
        name = _told(head.titles[at], {*parts, *["weight"] * by_weight})
        name = name if may_add or name in WEIGHT_COLUMNS else ""
        if name and not head.filled(name) and not (name == "Rate" and has_prices):
            found.setdefault(name, []).append(at)
    for name, (at, *others) in found.items():
        is_by_weight = "Rate" in found or head.filled("Rate", "Further rate")
        if not others and (name != "Flat charge" or is_by_weight):
            _take(head, at, name, DOUBTFUL)
    for at, parts in said.items():
        if _PLACES.intersection(parts) and not names_a_charge(head.titles[at]) and len(parts) < 4:
            _take(head, at, CARD, LOOSE)


def _countries_headed_like_ours(head: HeaderRow) -> None:
    """Among DE, FR and IT, TO is Tonga."""
    codes = [at for at in head.unclaimed() if re.fullmatch("[A-Z]{2}", head.titles[at])]
    for position, title, _ in head.filled(*head.fields) if len(codes) > 1 else ():
        if position > codes[0] and re.fullmatch("[A-Z]{2}", title) and position not in head.said:
            head.replace_claim(position, None)


def _told(title: str, said: set[str]) -> str:
    if said - units.PERCENT == {"surcharge"} != said:
        return "Fuel surcharge"
    if any(band_label(title) or ()) or not said.isdisjoint(
        {*units.DISTANCES, "%", "zone", *_RETURNS}
    ):
        return ""
    if "min" in said and (names_a_charge(title) or per_load_unit(title)):
        return "Minimum charge"
    if per_load_unit(title):
        return "" if tokens(title).find("pn?up") else "Rate"
    if said & {"slab", "slabs"} and not names_a_charge(title):
        return "First weight"
    if not names_a_charge(title) and {*said, *in_english([*said])} & {"weight", *units.WEIGHTS}:
        side = side_of(tokens(title).kinds)
        return "" if not side else START if side in "ofm" else END
    if not names_a_charge(title) and said & {"count", "no", "qty"} and said & units.SPACES.keys():
        return BAND
    return "Flat charge" if said & _FIXED else ""


def claim_weights(head: HeaderRow) -> None:
    """The first column of a chart of zones, or one whose cells say what they are."""
    zones = [at for at, title in enumerate(head.titles) if "zone" in header_words(title)[:1]]
    corner, *across = head.titles or [""]
    if squeezed(corner) == "zones" and all(map(is_number, filter(None, across))):
        zones = [1]  # their numbers are across the top
    if zones and not head.filled(*WEIGHT_COLUMNS) and (at := zones[0] - 1) >= 0:
        cells = head.sample(at)
        if len(cells) > 1 and 2 * sum(map(is_weight, cells)) > len(cells):
            _take(head, at, BAND)
    _weights_by_their_units(head)
    if not head.filled(*WEIGHT_COLUMNS) and not band_titles(head.titles, has_card=True):
        for at, name in _weights_by_shape(head).items():
            head.titles[at] = head.titles[at] or "Weight"
            _take(head, at, name, DOUBTFUL)


def _weights_by_their_units(head: HeaderRow) -> None:
    """Under any header "5-10 kg" is a weight, and under Band or Slab, "Small" is none."""
    samples = {at: head.sample(at) for at in range(min(len(head.titles), 9)) if at not in head.said}
    found = [at for at, own in samples.items() if 2 * sum(map(is_band, own)) > len(own) > 1]
    # A parcel of "~0.65 kg" is an example, and the band that it falls in stands beside it.
    found = [at for at in found if not str(samples[at][0]).startswith(("~", "≈"))] or found
    claims = head.filled(*WEIGHT_COLUMNS)
    if not found or any(
        c.position in found or c.header.rank <= OURS or c.header.column != BAND or c.header.unit
        for c in claims
    ):
        return
    for claim in claims:
        head.replace_claim(claim.position, None)
    at = max(found, key=lambda at: (sum(map(bool, map(band_label, samples[at]))), -at))
    is_pair = at + 1 in found and not any(map(band_label, samples[at]))
    for position, name in {at: START, at + 1: END}.items() if is_pair else [(at, BAND)]:
        head.titles[position] = head.titles[position] or "Weight"
        head.replace_claim(position, Header(name, SYNONYM, since=2))


def _weights_by_shape(head: HeaderRow) -> dict[int, str]:
    """Bands that follow on from each other; or else a rising column that the prices move with."""
    rows = [at for at, row in enumerate(head.body[:60]) if any(map(is_number, row))]
    cells = [[head.cell(row, at) for row in rows] for at in range(len(head.titles[:40]))]
    sizes = [*map(_sizes, cells)]
    free = [at for at in head.unclaimed(titled=False) if at < 40 and _may_weigh(head.titles[at])]
    free = [
        at
        for at in free
        if any(re.search(r"\d", str(c)) for c in cells[at]) and any(map(any, sizes[at + 1 :]))
    ]
    for at in free:
        labels = [band_label(cell) or Label() for cell in cells[at]]
        if _follow_on(_sizes(b.start for b in labels), _sizes(b.end for b in labels)):
            return {at: BAND}
        if at + 1 in free and _follow_on(sizes[at], sizes[at + 1]):
            return {at: START, at + 1: END}
    lanes = {tuple(head.cell(row, c.position) for c in head.filled(CARD)) for row in rows}
    for at in free[:2] if len(lanes) < len(rows) else ():
        up = [row for row, (light, heavy) in enumerate(pairwise(sizes[at])) if light < heavy]
        ways = ({p[r] < p[r + 1] for r in up if p[r] != p[r + 1]} for p in sizes[at + 1 :])
        is_axis = 2 * len(up) >= len(rows) > 2 and sizes[at][:3] != [0, 1, 2]  # which is an index
        if is_axis and any(len(way) == 1 for way in ways):
            return {at: BAND}
    return {}


def _sizes(cells: Iterable[Cell]) -> list[float]:
    return [figure(cell, least=True) for cell in cells]


def _may_weigh(title: str) -> bool:
    said = header_words(title)
    is_other = {*said, *in_english(said)} & (rates.NO_WEIGHTS | units.DISTANCES)
    return not (is_other or names_a_charge(title) or tokens(title).find("^[^w]*n"))


def _follow_on(starts: list[float], ends: list[float]) -> bool:
    bands = zip(starts, ends, starts[1:], strict=False)
    return 2 * sum(start < end <= after <= end + 1 for start, end, after in bands) >= len(ends) > 1


def _places_headed_from_and_to(head: HeaderRow) -> None:
    claims = head.filled(*WEIGHT_COLUMNS)
    wordy = [c for c in claims if not any(map(is_weight, head.sample(c.position)))]
    for claim in wordy if len(wordy) < len(claims) or len(wordy) > 1 else ():
        if squeezed(claim.title) in ("from", "to", "von"):
            _take(head, claim.position, CARD, LOOSE)
    far = [claim for claim in claims if units.DISTANCES.intersection(claim.header.unit)]
    for claim in far if len(far) < len(claims) and len(far) > 1 else ():  # zones: "Up to 50 km"
        if tokens(claim.title).find("nd"):
            head.replace_claim(claim.position, None)


def _amounts_headed_like_percentages(head: HeaderRow) -> None:
    """ "Fuel per kg" and "Discount ($)" are no shares of the charge."""
    for claim in head.filled("Fuel surcharge", "Discount"):
        unit = set(claim.header.unit)
        is_amount = unit & {*units.WEIGHTS, *units.CURRENCIES} and not unit & units.PERCENT
        if is_amount and claim.header.column == "Fuel surcharge":
            _take(head, claim.position, FUEL_CHARGE)
        elif is_amount:
            head.replace_claim(claim.position, None)


def _rates_for_a_load(head: HeaderRow) -> None:
    for position, _, header in head.filled("Rate"):
        if "shipment" in header.unit and position not in head.said:
            head.replace_claim(position, header._replace(column="Flat charge", rank=LOOSE))


def _unit_of_the_bands(head: HeaderRow) -> None:
    """A column Unit beside the weights, which says g or km in every row."""
    claims = head.filled(START, END)
    after = max((claim.position for claim in claims), default=-2) + 1
    if after not in head.unclaimed() or squeezed(head.titles[after]) not in UNIT_TITLES:
        return
    said = {item_name(cell).lower() for cell in head.cells_at(after)} - {""}
    if len(said) == 1 and said <= {*units.WEIGHTS, *units.DISTANCES, *units.CURRENCIES}:
        for at, _, header in claims:
            head.replace_claim(at, header._replace(unit=(*header.unit, *said)))


def _first_and_further(head: HeaderRow) -> None:
    """Of "add_kg" and "add_price", the first is the weight that the second pays for."""
    for kind, (price, weight) in _STEPS.items():
        own = [at for at, title in enumerate(head.titles) if kind in tokens(title).kinds]
        own = [at for at in own if any(map(is_number, head.sample(at)))]
        prices = [at for at in own if names_a_charge(head.titles[at])]
        weights = [at for at in own if at not in prices and not _states_a_weight(head.titles[at])]
        if len(own) == 2 and len(prices) == len(weights) == 1:
            _take(head, prices[0], price)
            _take(head, weights[0], weight)
        elif len(own) == 1 and own[0] in head.unclaimed() and tokens(head.titles[own[0]]).find("u"):
            _take(head, own[0], price, DOUBTFUL)


def zones_in_parts(head: HeaderRow) -> dict[str, dict[str, int]]:
    """Zones with several columns each, as in "Air per kg", "Air min", "Sea per kg", "Sea min"."""
    zones: dict[str, dict[str, int]] = {}
    for at, title in enumerate(head.titles):
        said, parts = tokens(title), set(header_words(title))
        role = next((name for kinds, name in _ROLES.items() if said.find(kinds)), "")
        role = role or "Flat charge" * bool(parts & _FIXED)
        if role and at not in head.said and not parts & _RETURNS:
            spans = re.finditer("[wz][n-]?(?!u)", said.kinds)
            name = [text for span in spans for text in said.texts[slice(*span.span())]]
            name = [word for word in name if word not in _FIXED]
            zones.setdefault(("" if title[:1] > "\u3000" else " ").join(name), {})[role] = at
    zones = {name.title(): own for name, own in zones.items() if name and len(own) > 1}
    return zones if len(zones) > 1 and len({frozenset(own) for own in zones.values()}) == 1 else {}
