"""What each line of a history is: a sale, a customer's return, or no demand at all."""

import re
from collections.abc import Callable, Sequence
from enum import IntEnum

import numpy as np

from xljrp.model.errors import some_of
from xljrp.model.units import Flags, Floats, Integers
from xljrp.sheets.cells import Cell
from xljrp.sheets.columns import each
from xljrp.sheets.reading.cell_text import YES, item_name, shown, squeezed
from xljrp.sheets.reading.dates import is_date
from xljrp.sheets.reading.header_words import header_words
from xljrp.sheets.reading.item_gaps import for_each_line
from xljrp.sheets.reading.table import Table


class Kind(IntEnum):
    """Where two columns disagree, the later kind holds."""

    UNSAID = 0
    UNKNOWN = 1
    CHANNEL = 2  # a kind of sale, beside which an unknown type may well be another
    SALE = 3
    ORDER = 4
    SHIPMENT = 5
    INVOICE = 6
    RETURN = 7
    PURCHASE = 8
    OTHER_MOVE = 9
    NO_DEMAND = 10


_STAGES = (Kind.INVOICE, Kind.SHIPMENT, Kind.ORDER)  # of one sale, the surest first
# The first that fits: a purchase return is no customer's, and a sales receipt is a sale.
_KINDS = (
    (Kind.SALE, r"partial\w* (?:refund|return)"),
    (
        Kind.NO_DEMAND,
        r"cancel|void|draft|quot|estimate|pro ?forma|\bfail|declined|rejected|trash|abandon|"
        r"writ\w* ?(?:off|down)|damag|scrap(?!b)|wast|spoil|"
        r"shrink|breakage|theft|\bloss|\blost|expir|"
        r"sample|donat|drop ?ship|direct ship|authori[sz]ation|storn|angebot|schwund|bruch|"
        r"verschrott|muster|strecke|anulad|merma|muestra|annul|devis|\bcasse|perte|echantillon|"
        r"取消|作废|报废|报损|样品",
    ),
    (Kind.PURCHASE, r"^purchased?$|^buy$"),
    (
        Kind.OTHER_MOVE,
        r"purchas|vendor|supplier|\brt[vs]\b|^bill\b|^p ?o\b|transfer|einkauf|lieferant|umlager|"
        r"compra|proveedor|traspaso|achat|fournisseur|采购|进货|调拨",
    ),
    (Kind.RETURN, r"return|refund|credit (?:memo|note)|^credit$|retour|gutschrift|devol|abono"),
    (Kind.RETURN, r"\brma\b|avoir|退"),
    (Kind.INVOICE, r"invoice|^inv$|rechnung|factur|发票"),
    (Kind.SHIPMENT, r"fulfil|\bship|deliver|d[ie]spatch|liefer|albaran|livraison|发货|出货"),
    (Kind.ORDER, r"(?:sales?|customer) order|^order$|^so$|auftrag|^pedido|^commande|订单"),
    (Kind.SALE, r"\bsale|\bsold|\bsell|verkauf|\bvent[ae]|销售"),
    (
        Kind.OTHER_MOVE,
        r"^in$|^entry$|in(?:flow|bound)|incoming|inward|stock in|recei[pv]|"
        r"\bgrn\b|adjust|adjmt|opening|output|"
        r"restock|replenish|\bcount\b|stock ?take|reconcil|"
        r"eingang|zugang|inventur|entrada|ajuste|"
        r"entree|入库|盘",
    ),
    (
        Kind.SALE,
        r"\bout(?:bound|going|ward|flow)?\b|issue|consum|usage|\bused|dispens|\bpick|demand|^exit|"
        r"ausgang|abgang|verbrauch|entnahme|salida|saida|sortie|出库|领",
    ),
    (
        Kind.CHANNEL,
        r"retail|wholesale|online|\bweb|\bpos\b|\bcash|store|shop|\bb2[bc]\b|export|domestic|"
        r"regular|standard|normal",
    ),
)
# SAP's movement types for goods used and delivered. The next number reverses each.
_SAP_ISSUES = frozenset({201, 221, 231, 241, 251, 261, 281, 291, 543, 601, 633})
_SAP_RETURNS = frozenset({651, 653, 655, 657, *(issue + 1 for issue in _SAP_ISSUES)})
_MOVEMENT = re.compile("mo?u?vement|movimiento|mvt|cmv|bwa|bewegung|移动")
_PAYMENTS = frozenset({"cash", "debit", "card", "creditcard", "debitcard", "paypal", "cheque"})
_LOOKED_AT, _MOST_TYPES = 2000, 12
_USER = re.compile("(?i)customer|client|kunde|production|客户")
_SUPPLIER = re.compile("(?i)vendor|supplier|lieferant|proveedor|fournisseur|供应商")


class LineTypes:
    """`is_sale` and `is_return` are for each row. `is_told`: some column names what came in."""

    def __init__(self, table: Table, amounts: Floats, is_line: Flags) -> None:
        self._table, self._amounts, self._is_line = table, amounts, is_line
        self._kinds = np.zeros(table.size, dtype=np.intp)
        self._left_out_by: list[int] = []
        self.is_told = False
        for claim in table.head.sure("Status"):
            self._by_status(claim.position)
        for claim in table.head.sure("Cancelled"):
            cells = for_each_line(table, claim.position)
            self._take(claim.position, cells, _each(_cancelled, cells))
        for claim in table.head.sure("Is return"):
            cells = table.head.cells_at(claim.position)
            self._take(
                claim.position, cells, _each(lambda t: squeezed(t) in YES, cells) * Kind.RETURN
            )
        for position in [c.position for c in table.head.sure("Line type")] or _typed(table):
            self._by_type(position, table.head.titles[position])
        self._by_ends()
        self.is_sale, self.is_return = self._kinds < Kind.RETURN, self._kinds == Kind.RETURN
        if self._left_out_by and not (self.is_sale & is_line).any():
            at = self._left_out_by[-1]
            table.findings.fault(
                f"By {shown(table.head.titles[at])}, this history has no sales: only receipts and "
                "other lines that are no demand. Export the sales or issues. If these lines are "
                "sales, have that column read as ignore.",
                table.head.place(at),
            )

    def _by_status(self, position: int) -> None:
        """A status says how far a sale has got. The goods of a refunded one went out and back."""
        cells = for_each_line(self._table, position)
        kinds = _each(_kind, cells)
        kinds[(kinds == Kind.RETURN) & (self._amounts > 0)] = Kind.NO_DEMAND
        self._take(position, cells, kinds * np.isin(kinds, (Kind.RETURN, Kind.NO_DEMAND)))

    def _by_type(self, position: int, title: str) -> None:
        cells = for_each_line(self._table, position)
        is_sap = _MOVEMENT.search(" ".join(header_words(title)))
        if "reason" in header_words(title) and position not in self._table.head.said:
            kinds = _each(_kind, cells)  # it is free text, which matters only if it tells of a loss
            self._take(position, cells, kinds * (kinds == Kind.NO_DEMAND))
            return
        marks = {squeezed(item_name(cell)) for cell in set(cells)}
        if len(marks & _PAYMENTS) > 1:  # then a Transfer is the bank's
            return
        read = _letter if {"s", "p"} <= marks or {"i", "o"} <= marks else _kind
        kinds = _each(_movement if is_sap and read is _kind else read, cells) * self._is_line
        self.is_told |= bool((kinds > Kind.UNKNOWN).any())
        if ((kinds >= Kind.SALE) & (kinds < Kind.RETURN)).any():
            kinds[kinds == Kind.UNKNOWN] = Kind.NO_DEMAND
        elif not np.isin(kinds, (Kind.UNKNOWN, Kind.CHANNEL, Kind.OTHER_MOVE)).any():
            kinds[kinds == Kind.PURCHASE] = Kind.UNKNOWN  # in a till's log, customers purchase
        self._say(position, cells, kinds == Kind.UNKNOWN, "counted as sales")
        self._keep_one_stage(position, cells, kinds)
        self._take(position, cells, kinds)

    def _keep_one_stage(self, position: int, cells: Sequence[Cell], kinds: Integers) -> None:
        """One sale may be there as an order, as a shipment and as an invoice."""
        sizes = np.bincount(kinds, np.nan_to_num(np.abs(self._amounts)), len(Kind))
        stages = [stage for stage in _STAGES if sizes[stage]]
        if len(stages) > 1:
            kept = next(stage for stage in stages if sizes[stage] >= sizes[stages].max() / 2)
            others = np.isin(kinds, stages) & (kinds != kept)
            name = shown(cells[int((kinds == kept).argmax())])
            self._say(position, cells, others, f"left out, as {name} stands for the same sales")
            self._kinds[others], kinds[others] = Kind.NO_DEMAND, Kind.UNSAID

    def _by_ends(self) -> None:
        """A list of stock moves says where each came from, and where it went."""
        table = self._table
        if not {"Moved from", "Moved to"} <= table.cells.keys():
            return
        sources, targets = table.cells["Moved from"], table.cells["Moved to"]
        came, went = _each(_party, sources), _each(_party, targets)
        if (came == Kind.PURCHASE).any() or (Kind.SALE in went and Kind.UNSAID in went):
            moves = [f"{a} to {b}" for a, b in zip(sources, targets, strict=True)]
            is_used = went == Kind.SALE if Kind.SALE in went else (came | went) == Kind.UNSAID
            is_back = (came == Kind.SALE) & (_each(_is_made, sources) == 0)
            kinds = np.select([is_used, is_back], [Kind.SALE, Kind.RETURN], Kind.OTHER_MOVE)
            self._take(table.positions["Moved from"], moves, kinds)

    def _take(self, position: int, cells: Sequence[Cell], kinds: Integers) -> None:
        self._say(position, cells, kinds == Kind.RETURN, "counted as returns")
        self._say(position, cells, kinds > Kind.RETURN, "left out")
        if (self._is_line & (kinds > Kind.RETURN)).any():
            self._left_out_by.append(position)
        self._kinds = np.maximum(self._kinds, kinds)

    def _say(self, position: int, cells: Sequence[Cell], rows: Flags, use: str) -> None:
        head, findings = self._table.head, self._table.findings
        if found := np.flatnonzero(rows & self._is_line).tolist():
            marks = some_of(map(shown, dict.fromkeys(cells[row] for row in found)))
            findings.read_as(head.table, head.place(position), "Line type")
            findings.note(
                f"Lines whose {shown(head.titles[position])} is {marks} were {use} "
                f"({len(found):,} in all).",
                head.place(position),
            )


def _typed(table: Table) -> list[int]:
    """Under any header, a column of Issued and Received gives the lines' types."""
    head, found = table.head, []
    rows = head.body[:: len(head.body) // _LOOKED_AT + 1]
    for at in head.unclaimed(titled=False):
        texts = {row[at] for row in rows if at < len(row) and isinstance(row[at], str)} - {""}
        kinds = [_kind(str(text)) for text in texts] if len(texts) <= _MOST_TYPES else []
        sales = sum(Kind.SALE <= kind < Kind.RETURN for kind in kinds)
        others = sum(kind >= Kind.RETURN for kind in kinds)
        is_status = any("status" in word for word in header_words(head.titles[at]))
        if sales and others and 3 * (sales + others) >= 2 * len(kinds) and not is_status:
            found.append(at)
    return found


def _each(read: Callable[[str], int], cells: Sequence[Cell]) -> Integers:
    return each(lambda cell: int(read(item_name(cell))), cells, np.intp)


def _kind(text: str) -> Kind:
    said = " ".join(header_words(text[:60]))
    fitting = (kind for kind, pattern in _KINDS if re.search(pattern, said))
    return next(fitting, Kind.UNKNOWN) if said else Kind.UNSAID


def _letter(text: str) -> Kind:
    """Sale beside Purchase, or Out beside In."""
    return Kind.SALE if squeezed(text) in ("s", "o") else Kind.OTHER_MOVE


def _movement(text: str) -> Kind:
    if not re.match(r"[0-9]{3}\b", text):
        return _kind(text)
    if int(text[:3]) in _SAP_ISSUES:
        return Kind.SALE
    return Kind.RETURN if int(text[:3]) in _SAP_RETURNS else Kind.OTHER_MOVE


def _cancelled(text: str) -> Kind:
    return Kind.NO_DEMAND if squeezed(text) in YES or is_date(text) else Kind.UNSAID


def _party(place: str) -> Kind:
    if _SUPPLIER.search(place):
        return Kind.PURCHASE
    return Kind.SALE if _USER.search(place) else Kind.UNSAID


def _is_made(place: str) -> bool:
    return "production" in place.lower()
