"""From the unit in a header to the one that its column needs."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from xljrp.sheets.fields import LARGEST_NUMBER, Field
from xljrp.sheets.fields.rates import PRICES
from xljrp.sheets.reading import units
from xljrp.sheets.reading.header_words import header_words

_WHOLE_YEARS = ((12, "month"), (52, "week"), (365, "day"))
BY_GREATER = ("per", "tonne", "wm")  # sea freight's "weight or measure": a tonne or a m³
_GREATER = re.compile(r"\b(?:w per m|wm|per (?:rt|revenue ton|freight ton)(?:ne)?)\b")


class Conversion(NamedTuple):
    factor: float = 1.0
    words: str = ""  # what is done, for the buyer
    wrong: str = ""  # why it cannot be done: the text follows the header
    is_scaled_up: bool = False  # a year was worked out from part of one


@lru_cache(maxsize=1024)
def conversion(field: Field, unit: tuple[str, ...]) -> Conversion:
    if field.name in ("Unit cost", *PRICES, "Minimum charge") and "cents" in unit:
        rest = conversion(field, tuple(word for word in unit if word != "cents"))
        said = "; ".join(filter(None, (rest.words, "cents, ÷ 100")))
        return rest if rest.wrong else Conversion(rest.factor / 100, said)
    if wrong := _wrong(field, unit):
        return Conversion(wrong=wrong)
    by_time = _by_time(field, unit)
    count = (basis(unit) or 1) if field.per_unit else 1
    if count == 1 or by_time.wrong:
        return by_time
    words = "; ".join(filter(None, (by_time.words, f"per {count:,g}, ÷ {count:,g}")))
    return Conversion(by_time.factor / count, words)


def basis(unit: tuple[str, ...]) -> float | None:
    """The number in "per 100 kg", "/1,000lb", "per 0.5 kg" or "x 1000". A year is none."""
    text = " ".join(unit).replace("half", "0 5")
    match = re.search(r"\b(?:per|x) ([0-9]+)(?: ([0-9]+))? ?([^\W\d]*)", text)
    if not match or match[3] in units.PERIODS:
        return None
    return leading_number(match[1], match[2] or "")


def leading_number(whole: str, rest: str) -> float | None:
    """A header's words have lost the mark in 0.5 or 1,000."""
    is_grouped = len(rest) == 3 and whole != "0"
    return min(float(whole + rest if is_grouped else f"{whole}.{rest}"), LARGEST_NUMBER) or None


def _wrong(field: Field, unit: tuple[str, ...]) -> str:
    words = {*unit, *(word.lstrip("0123456789") for word in unit if word.endswith("km"))}
    if field.dimension in ("", "%") or field.kind == "percent":
        return ""
    if words & units.PERCENT:
        return "is a percentage"
    if field.per_unit and "total" in words:
        return "is not for one unit"
    if words & units.SCALES and not ((field.per_unit or field.name in PRICES) and basis(unit)):
        return "is scaled"
    if field.dimension in ("units", "load") and words & {"value", *units.CURRENCIES}:
        return "is in money"
    if field.dimension == "load" and words & units.DISTANCES:
        return "is a distance"
    if field.name == "Rate" and words & {"shipment", "load", *units.DISTANCES}:
        return "is not by weight"
    return ""


def _by_time(field: Field, unit: tuple[str, ...]) -> Conversion:
    count, period = _span(unit)
    timeless = field.per_unit or field.name == "Order cost" or not field.is_original
    if not period or not (field.period or field.dimension == "days" or timeless):
        return Conversion()
    if (period, field.dimension) == ("hour", "days") and not units.WORKING.intersection(unit):
        return Conversion(units.TIMES[period], "hours to days, ÷ 24")
    if period not in units.DAYS_IN or not (field.period or field.dimension == "days"):
        return Conversion(wrong=f"goes by the {period}")
    is_year = (count, period) in _WHOLE_YEARS
    days = units.DAYS_IN["year"] if is_year else count * units.DAYS_IN[period]
    if field.dimension == "days":
        if period == "day" and units.WORKING.intersection(unit):
            return Conversion(7 / 5, "working days to days, × 1.4")
        return Conversion(days, f"{period}s to days, × {days:.4g}" if days != 1 else "")
    factor = units.DAYS_IN[field.period] / days
    if field.attribute == "deviation":  # variances add up, and deviations do not
        factor = math.sqrt(factor)
    span = period if count == 1 else f"{count} {period}s"
    words = f"per {span} to per {field.period}, × {factor:.4g}" if factor != 1 else ""
    return Conversion(factor, words, is_scaled_up=count > 1 and factor > 1)


def _span(unit: tuple[str, ...]) -> tuple[int, str]:
    """The time in "per week", "6 months" or "30d". The shortest counts: "Monthly, last year"."""
    spans = []
    for count, word in re.findall(r"(?:\b([1-9][0-9]{0,2}) ?|\b)([^\W\d]+)\b", " ".join(unit)):
        if word in units.PERIODS:
            spans.append((int(count or 1), units.PERIODS[word]))
    return min(spans, key=lambda s: s[0] * units.DAYS_IN.get(s[1], 0), default=(1, ""))


def per_load_unit(text: str) -> tuple[str, ...]:
    """The "per 100 kg" or "/pallet" in a text, as words; none if it has no such thing."""
    said = " ".join(header_words(text))
    if _GREATER.search(said):
        return BY_GREATER
    for match in re.finditer(r"\bper (half |[0-9]+(?: [0-9]+)? ?)?(?!per )([^\W\d]\w*)", said):
        if match[2] in units.WEIGHTS or match[2] in units.SPACES:
            return ("per", *(match[1] or "").split(), match[2])
    return ()
