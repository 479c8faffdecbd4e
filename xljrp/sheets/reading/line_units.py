"""The unit that a line of another table is counted in, beside that of its item."""

import re
from functools import lru_cache
from typing import NamedTuple

from xljrp.sheets.reading import units
from xljrp.sheets.reading.header_words import header_words
from xljrp.sheets.reading.item_counts import pack_of
from xljrp.sheets.reading.table import Table

EACH, _DOZEN = "each", "dozen"
_PACKS = units.spellings(
    "pack packs pk pks pkg pac pck pkt packet packets package packages vpe 包, "
    "case cases cs cse carton cartons ctn ctns ct kar karton kartons outer outers colis 箱, "
    "box boxes bx caja cajas 盒"
)
KINDS = (
    _PACKS
    | units.WEIGHTS
    | units.spellings("dozen dozens doz dz dzn")
    | dict.fromkeys([*units.COUNTS, "st", "pce", "pz", "un", "no", "nos", "eaches"], EACH)
)


class _Unit(NamedTuple):
    kind: str  # each, dozen, a kind of pack or a measure; "" if none is named
    size: float = 0.0  # as in "Box of 12"


@lru_cache(maxsize=1024)
def unit_named(text: str) -> _Unit:
    parts = re.findall(r"\d+|[^\W\d]+", " ".join(header_words(text[:40])))
    kinds = [KINDS.get(part, part) for part in parts if not part.isdecimal() and part != "s"]
    numbers = [float(part) for part in parts if part.isdecimal()]
    is_counted = set(kinds) <= {EACH, *_PACKS, "of", "per", "x", "de", "a"}
    if len(numbers) == 1 and is_counted and kinds:
        return _Unit(units.named(_PACKS, kinds) or "pack", numbers[0])
    if kinds == [_DOZEN] and not numbers:
        return _Unit(_DOZEN, 12.0)
    return _Unit(" ".join(kinds) if not numbers else " ".join(parts))


def is_in_units(title: str) -> bool:
    """Whether a header says that its column is in the item's own unit."""
    said = set(header_words(title))
    return "base" in said or not said.isdisjoint(units.COUNTS.keys() - {"item", "items", "unit"})


def headed_unit(table: Table, name: str) -> str:
    """The unit that a column's header names."""
    title = table.head.titles[table.positions[name]] if name in table.cells else ""
    named = (word for word in header_words(title) if KINDS.get(word, EACH) != EACH)
    return next(named, EACH if is_in_units(title) else "")


def own_units(table: Table) -> list[str]:
    """What each item is counted in: by its own cell, or else as its demand or its price is."""
    said = (word for word in table.unit_words("Annual demand") if word in KINDS)
    headed = next(said, "") or pack_of(table, "Unit cost")
    return [unit or headed for unit in table.texts("Unit")]


def purchase_units(items: Table) -> list[_Unit]:
    """What each item is bought in, and how many of its own units that holds, if it says."""
    named, sizes = map(unit_named, items.texts("Purchase unit")), items.values("Purchase unit size")
    pairs = zip(named, sizes.tolist(), strict=True)
    return [unit._replace(size=size) if size > 0 else unit for unit, size in pairs]


def unit_size(
    named: str, counted_in: str, line_pack: float, item_pack: float, bought: _Unit | None = None
) -> tuple[float, str]:
    """How many of an item's own unit make one that is `named`, and the note that this calls for."""
    unit, own = unit_named(named), unit_named(counted_in)
    if unit == own or not unit.kind or (unit.kind == EACH and not own.kind):
        return 1.0, ""
    if own.kind and (ratio := units.ratio(unit.kind, own.kind)) and unit.kind != own.kind:
        return ratio, ""
    if unit.kind == own.kind and not (unit.size and own.size):
        return 1.0, ""
    if own.size and (unit.size or unit.kind == EACH):
        return (unit.size or 1) / own.size, ""
    if unit.size:
        return unit.size, ""
    if unit.kind not in _PACKS:
        return 1.0, "other"
    if line_pack > 0:
        return line_pack, ""
    if bought and bought.kind == unit.kind and bought.size > 0:  # a bare "box" is the item's box
        return bought.size, ""
    return (item_pack, "packs") if item_pack > 0 else (1.0, "no size")
