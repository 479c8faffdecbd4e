"""An item that has a row for each location, lot or open order."""

import numpy as np

from xljrp.model.errors import some_of
from xljrp.model.history import History
from xljrp.model.units import Flags, Floats
from xljrp.sheets.reading.cell_text import item_name, shown
from xljrp.sheets.reading.header_words import header_words
from xljrp.sheets.reading.headers import is_amount
from xljrp.sheets.reading.numbers import is_number
from xljrp.sheets.reading.sales import SalesLines
from xljrp.sheets.reading.table import Table

_SITES = frozenset({
    "location", "warehouse", "whse", "wh", "plant", "plnt", "site", "store", "branch", "depot",
    "center", "centre", "dc",
    "sloc", "werk", "werks", "lgort", "lager", "lagerort", "almacen", "entrepot", "仓库",
})  # fmt: skip
_LOTS = frozenset({"bin", "lot", "batch", "charg", "serial", "expiry", "lote", "批号", "批次"})
_ORDERS = frozenset({"po", "order", "due", "eta", "bestellung", "ebeln", "采购单号"})
_MOST_SITES = 200
_OF_A_SITE = ("Annual demand", "Safety stock")


class Parts:
    """`whole` gives each row's item, which is the first of its rows."""

    def __init__(self, table: Table, keys: list[str], listed: Flags) -> None:
        self._table, self.whole = table, np.arange(table.size)
        groups: dict[str, list[int]] = {}
        for row in np.flatnonzero(listed).tolist():
            groups.setdefault(keys[row], []).append(row)
        several = [rows for key, rows in groups.items() if len(rows) > 1 and key.strip()]
        self._sites, self._lots, self._orders = (
            _labelled(table, words) if several and not table.origins else []
            for words in (_SITES, _LOTS, _ORDERS)
        )
        telling = [*self._sites, *self._lots, *self._orders]
        labels = self._labels(telling) if telling else []
        for rows in several if telling else ():
            if len({labels[row] for row in rows}) == len(rows):
                self.whole[rows] = rows[0]
        self.is_part: Flags = self.whole != np.arange(table.size)
        self._stocked = self._firsts([*self._sites, *self._lots])
        if self.is_part.any():
            self._gather(telling)

    def stock(self, figures: Floats) -> Floats:
        """Each item's sum. Rows that differ only in their order repeat one stock."""
        return self._summed(figures, self._stocked)

    def orders(self, ordered: Floats) -> Floats:
        """Each row's quantity on order, but for an item's total that its rows only repeat."""
        if self._is_repeated(ordered):
            once = self._firsts(self._orders)
        else:
            once = self._firsts([*self._sites, *(self._orders or self._lots)])
        return np.where(once, ordered, np.nan)

    def added_up(self, figures: Floats) -> Floats:
        return self._summed(figures, np.ones(len(figures), dtype=bool))

    def sales(self, months: History | None) -> History | None:
        if months is None or not self.is_part.any():
            return months
        rows = np.flatnonzero(self._of_sites(months.amounts))
        return months.shared(rows, self.whole[rows], len(self.whole))

    def _gather(self, telling: list[int]) -> None:
        """The first row takes the sites' demand, and what only the others have filled in."""
        table, parts = self._table, np.flatnonzero(self.is_part)
        said = "stock and open orders"
        for name in table.cells.keys() - {"On hand", "On order", "Unavailable"}:
            if not is_amount(table.fields[name]) or name not in table.head.fields:
                continue
            figures = table.numbers(name)
            if name in _OF_A_SITE and not self._is_repeated(figures):
                said = "demand, stock and open orders" if name == "Annual demand" else said
                figures[:] = self._summed(figures, self._of_sites(figures))
                figures[parts] = 0
            else:
                gaps = parts[np.isnan(figures[self.whole[parts]]) & ~np.isnan(figures[parts])]
                figures[self.whole[gaps]] = figures[gaps]
        titles = some_of(shown(table.head.titles[at]) for at in telling)
        names = table.texts("Item")
        items = some_of(dict.fromkeys(names[row] for row in parts.tolist()))
        table.findings.note(
            f"There are several rows for {items}, which differ in {titles}. Their {said} were "
            "added up, and all else is from the first.",
            table.place("Item", int(parts[0])),
        )

    def _of_sites(self, figures: Floats) -> Flags:
        """The rows whose demand counts: one for each site, unless all repeat the item's."""
        firsts = self._firsts([] if self._is_repeated(figures) else self._sites)
        return firsts if self._sites or self._is_repeated(figures) else firsts | True

    def _is_repeated(self, figures: Floats) -> bool:
        own, first = figures[self.is_part], figures[self.whole[self.is_part]]
        return bool(((own == first) | np.isnan(own)).all())

    def _summed(self, figures: Floats, rows: Flags) -> Floats:
        rows = rows & ~np.isnan(figures)
        sums = np.bincount(self.whole[rows], figures[rows], len(figures))
        return np.where(np.isin(np.arange(len(figures)), self.whole[rows]), sums, np.nan)

    def _firsts(self, columns: list[int]) -> Flags:
        """Each item's first row with each label in these columns."""
        if not self.is_part.any():
            return np.ones(len(self.whole), dtype=bool)
        seen: dict[object, int] = {}
        keys = zip(self.whole.tolist(), self._labels(columns), strict=True)
        return np.array([seen.setdefault(key, row) == row for row, key in enumerate(keys)])

    def _labels(self, columns: list[int]) -> list[tuple[str, ...]]:
        cells = [self._table.head.cells_at(at) for at in columns]
        return [tuple(item_name(c[row]) for c in cells) for row in range(self._table.size)]


def stock_of_all_sites(table: Table, history: SalesLines, latest: Table) -> None:
    """In a history of several sites, the last line has the stock of only one."""
    sites = _labelled(table, _SITES)[:1] if "On hand" in table.cells else []
    labels = np.array([*map(item_name, table.head.cells_at(sites[0]))] if sites else [])
    names = np.unique(labels)
    if not 1 < len(names) <= _MOST_SITES:
        return
    counts, each = table.numbers("On hand"), []
    for name in names:
        rows = history.latest(usable := (labels == name) & (history.items >= 0) & ~np.isnan(counts))
        each.append(np.where(usable[rows], counts[rows], np.nan))
    if (np.fmax.reduce(each) > np.fmin.reduce(each)).any():  # else all repeat the item's total
        totals = zip(np.nansum(each, axis=0).tolist(), latest.cells["On hand"], strict=True)
        latest.cells["On hand"] = [total if is_number(cell) else cell for total, cell in totals]
        text = f"The latest {table.title('On hand')} of each {shown(table.head.titles[sites[0]])}"
        table.findings.note(f"{text} was added up.", table.header_place("On hand"))


def _labelled(table: Table, words: frozenset[str]) -> list[int]:
    """The columns with one of these words. A Lot size or a Location On Hand is a figure."""
    read = {at for name, at in table.positions.items() if is_amount(table.fields[name])}
    return [
        at
        for at, title in enumerate(table.head.titles)
        if words.intersection(said := header_words(title))
        if {"qty", "quantity", "value", "size"}.isdisjoint(said)
        if at not in read and not table.head.is_empty(at)
    ]
