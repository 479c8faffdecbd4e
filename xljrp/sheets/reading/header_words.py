"""The words of a header, in the form in which they are compared."""

import re
from bisect import bisect
from functools import cache, lru_cache
from itertools import accumulate
from unicodedata import normalize

from xljrp.sheets.fields.glossary import ABOUT_A_FIGURE, GLOSSARY, NOT_THE_FIGURE, OF_ANOTHER_CASE
from xljrp.sheets.reading.cell_text import words
from xljrp.sheets.reading.units import CURRENCIES, WEIGHTS

# Short and other forms of the words in our headers.
SAME_WORDS = {
    word: group.split()[0]
    for group in (
        "no number nr num #", "qty quantity", "min minimum minm", "max maximum", "cost costs",
        "weight weights wt wgt wgh", "annual yearly", "item items", "rate rates", "sku skus",
        "description desc", "average avg", "year yr", "charge charges", "catalog catalogue",
        "per pro por par je au aux pour 每",
    )
    for word in group.split()
}  # fmt: skip
FILLERS = frozenset({"of", "de", "del", "du", "des", "la", "le"})

# Words that say what a column is, in any order.
DEMAND_WORDS = frozenset({"demand", "usage", "consumption", "consumed", "sold", "used", "issued"})
DEMAND_WORDS |= {"verbrauch", "verkauft", "conso", "consommation", "consumo", "vendidas", "vendue"}
NOT_GOODS = frozenset({"date", "value", "amount", "cost", "price", "time", "days", "is", "goods"})
NOT_GOODS |= ABOUT_A_FIGURE | OF_ANOTHER_CASE
BESIDE_DEMAND = frozenset({
    "net", "gross", "average", "expected", "estimated", "est", "forecast", "forecasted", "planned",
    "projected", "historical", "actual", "customer", "product", "material", "stock", "no", "volume",
    "sales", "typical", "normal", "prior", "previous", "trailing", "rolling", "ttm", "ltm",
    "ø", "media", "qte", "quantite", "cantidad", "menge",
})  # fmt: skip
BUYING_WORDS = frozenset({
    "purchases", "inkoop", "acquisto",
    "buy", "buying", "purchase", "purchasing", "purch", "po", "procurement", "acquisition",
    "supplier", "vendor", "landed", "our", "latest", "average", "standard", "std", "goods",
    "wholesale", "trade", "production", "manufacturing", "fob", "exw", "achat", "compra",
    "einkauf", "valuation", "moving", "letzter", "ultimo", "dernier",
})  # fmt: skip
FURTHER_WORDS = frozenset({
    "additional", "addl", "add", "extra", "further", "subsequent", "thereafter", "excess", "next",
    "adicional", "supplementaire", "weitere", "weiteres",
})  # fmt: skip
FIRST_WORDS = frozenset({"first", "1st", "1er", "premier", "primer", "erstes", "erste"})
PRICE_WORDS = frozenset({"rate", "price", "cost", "charge", "fee", "surcharge", "tariff"})
_CHARGE = re.compile(
    r"\b(?:rate|price|cost|(?:sur)?charge|fee|tariff?a?|total|prix|frais|precio|gasto|porto)s?\b"
    r"|preis|kosten|zuschlag|gebuhr|[费价率]"
)
COST_WORDS = frozenset({"cost", "costs", "cogs", "cog", "costo", "coste", "cout", "kosten", "ek"})
_COST = re.compile("成本|进货?价|采购|einkauf|einstand|bezug|gleitend|standard|verpr|stprs|revient")
SELLING_WORDS = frozenset({"sale", "sales", "sell", "selling", "retail", "list", "customer"})

# Real words that lie one typo from a header of ours.
NOT_TYPOS = frozenset({
    "height", "eight", "weighted", "spare", "spice", "spade", "pace", "prize", "prime", "pride",
    "parts", "party", "port", "cost", "cast", "coat", "code", "core", "cone", "mode", "none",
    "names", "sale", "scales", "race", "rare", "rake", "rated", "ratio", "flag", "form", "bank",
    "brand", "brake", "band", "rank", "supplies", "supplied", "loadtime", "cart", "care", "full",
    "stop", "stem", "fullrate", "filldate", "states", "stocker", "demanddate",
})  # fmt: skip

# Our Chinese headers are listed in simplified characters.
_SIMPLIFIED = str.maketrans(
    "號貨編碼產標籤項稱規應廠購進價單銷數庫現當結體積淨訂質裝預計儲差準狀態幣別種階運費區線發續"
    "時間週層類際額門檻郵採長總個對萬與據錄餘噸盤納資轉",
    "号货编码产标签项称规应厂购进价单销数库现当结体积净订质装预计储差准状态币别种阶运费区线发续"
    "时间周层类际额门槛邮采长总个对万与据录余吨盘纳资转",
)
# German and Chinese join a period to its noun, and Chinese sets no space before a Latin unit.
_PERIOD_FIRST = re.compile(
    r"^(jahres|monats|wochen|tages|(?:每|平均|全)?(?:年度?|[月周日])间?(?:平?均)?)"
)
_AT_A_PLACE = re.compile(
    r"(?i)(.{1,60}?) ?[(\[](.{1,60})[)\]]|(current quantity) (.{1,60})|"
    r"(inventory|stock|on hand|qty|available)[ _:-]+(?:at |in )?"
    r"((?=.*(?:store|shop|outlet|branch|warehouse|\bwh|depot|site)).{1,60})"
)
_NO_PLACE = frozenset(GLOSSARY) - {"warehouse", "item"} | {
    "opening", "closing", "start", "end", "new", "old", "previous", "before", "after", "system",
    "counted", "physical", "book", "in", "on", "out", "target", "ideal", "allocated", "committed",
}  # fmt: skip
_KINDS_OF_STOCK = frozenset({
    "initial", "final", "beginning", "starting", "ending", "first", "morning", "evening", "today",
    "tomorrow", "next", "prior", "past", "present", "expected", "predicted", "estimated", "planned",
    "good", "bad", "dead", "slow", "obsolete", "expired", "faulty", "low", "high", "cycle", "free",
    "incoming", "outgoing", "inbound", "outbound", "transit", "pipeline", "pending", "virtual",
    "theoretical", "real", "recorded", "reported", "erp", "wms", "sap", "gross", "net", "added",
})  # fmt: skip
_ENDINGS = frozenset({"s", "e", "n", "es", "en"})  # as in Einkauf-s-menge
_PER_HUNDRED = re.compile(r"(?i)(?<=per )(?:hundred\b|c\b)")
_SCRIPTS = re.compile(r"[\u4e00-\u9fff]+|[^\u4e00-\u9fff]+")
_WEIGHT = "|".join(WEIGHTS)
_JOINED_WEIGHT = re.compile(rf"(?i)(?:(?<=[\d每])|(?<=\bper))(?:{_WEIGHT})(?![a-z])")  # 500g, perkg
JOINED_DAYS = re.compile(r"(?<=[A-Za-z]{4})[0-9]{1,3}[dD](?![a-z])")  # sales30d
_LONGEST = 300  # letters that are read; a cell may hold a whole page
_PLAIN = re.compile(r"(?!.*(?:per|jahres|monats|wochen|tages))[a-z ]*")


def header_words(text: str) -> list[str]:
    text = text[:_LONGEST]
    if _PLAIN.fullmatch(text):  # as most of the known headers are
        return ["per" if SAME_WORDS.get(word) == "per" else word for word in text.split()]
    return [*_header_words(text)]


@lru_cache(maxsize=4096)
def _header_words(text: str) -> list[str]:
    found: list[str] = []
    if not text.isascii():
        text = text.replace("½", "0.5").translate(_SIMPLIFIED)
        text = re.sub(r"最?近(\d+)(天|周|个月)(.*)", r"\3 \1 \2", text)  # the last 30 days
    text = JOINED_DAYS.sub(r" \g<0> ", _PER_HUNDRED.sub("100", text))
    for word in words(_JOINED_WEIGHT.sub(r" \g<0> ", text)):
        if word.isascii() and not _PERIOD_FIRST.match(word):
            found.append(word)
            continue
        for run in _SCRIPTS.findall(word):
            period, noun = ("", *_PERIOD_FIRST.split(run))[-2:]
            found += filter(None, (re.sub("每|平均|均|全|间", "", period), noun))
    return ["per" if SAME_WORDS.get(word) == "per" else word for word in found]


def english_words(text: str) -> list[str]:
    return [*_english_words(text[:_LONGEST])]


@lru_cache(maxsize=4096)
def _english_words(text: str) -> list[str]:
    return in_english(header_words(text))


def in_english(parts: list[str]) -> list[str]:
    """The words by the glossary. Some languages join them, as in Bestell-menge and 库存-数量."""
    text, glossary = "".join(parts), _glossary()
    edges = list(accumulate(map(len, parts), initial=0))
    whole = dict(zip(edges[1:], edges, strict=False))  # the start of the word that ends there
    # For each length of the text, its best reading: unknown words, pieces, and their English.
    best: dict[int, tuple[int, int, list[str]]] = {0: (0, 0, [])}
    for end in range(1, len(text) + 1):
        ways = []
        for start, (unknown, pieces, said) in best.items():
            piece, are_words = text[start:end], start in edges and end in edges
            is_long = len(piece.encode()) > 2 or piece == "id"
            # "Of" and its like are left out only between two words: DE stock is Germany's.
            is_said = glossary.get(piece) or (piece in glossary and start > 0 and end < len(text))
            if is_said and (are_words or is_long):
                ways.append((unknown, pieces + 1, said + glossary[piece]))
            elif piece in _ENDINGS and start not in edges and edges[bisect(edges, start)] >= end:
                ways.append((unknown, pieces + 1, said))
            elif whole.get(end) == start:
                ways.append((unknown + 1, pieces + 1, [*said, SAME_WORDS.get(piece, piece)]))
        if ways:
            best[end] = min(ways)
    return [part for word in best[len(text)][2] for part in _known_parts(word)]


def _known_parts(word: str) -> list[str]:
    """Chinese, Japanese and Korean join words that we know to words that we do not."""
    if word.isascii():
        return [word]
    parts = filter(None, _unspaced().split(word))
    return [said for part in parts for said in _glossary().get(part) or [part]]


@cache
def _unspaced() -> re.Pattern[str]:
    """One character alone means too many things."""
    known = (w for w in _glossary() if normalize("NFC", w)[1:] and min(w) >= "\u1100")
    return re.compile(f"({'|'.join(sorted(known, key=len, reverse=True))})")


@cache
def _glossary() -> dict[str, list[str]]:
    return {
        "".join(header_words(word)): english.split()
        for english, others in GLOSSARY.items()
        for word in (english, *others.split())
    }


def name_and_place(title: str) -> tuple[str, str]:
    """The two parts of "In stock [North]" or "Current Quantity North"; "" if there is no place."""
    match = _AT_A_PLACE.fullmatch(title)
    name, place = filter(None, match.groups()) if match else ("", "")
    return (name, place) if _NO_PLACE.isdisjoint(english_words(place)) else ("", "")


def could_be_a_place(text: str) -> bool:
    """Whether the words before Stock could be a place's name, and no kind or time of stock."""
    said = {*english_words(text)}
    is_named = bool(said) and not any(map(str.isdigit, text))
    return is_named and said.isdisjoint(_NO_PLACE | NOT_THE_FIGURE | _KINDS_OF_STOCK)


def names_a_cost(title: str) -> bool:
    """As against a price, which may be the one that the item sells for."""
    parts = header_words(title)
    is_said = not (COST_WORDS | BUYING_WORDS).isdisjoint((*parts, *english_words(title)))
    return is_said or bool(_COST.search(" ".join(parts)))


def names_a_charge(title: str) -> bool:
    parts = header_words(title)
    return bool(_CHARGE.search(" ".join(parts + english_words(title)))) or any(
        word in CURRENCIES for word in parts
    )


def key_of(parts: list[str]) -> str:
    # The last word joins nothing: Zone DE is a zone of its own.
    kept = [word for word in parts[:-1] if word not in FILLERS] + parts[-1:]
    return "".join(SAME_WORDS.get(word, word) for word in kept)
