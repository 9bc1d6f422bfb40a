"""What the words of a heading say that its column holds."""

import re
from functools import lru_cache
from typing import Literal

from fishsim.assessment.reading.spelling import UNIT, fold, split_date

Role = Literal[
    "length", "midpoint", "lower", "upper", "date", "year", "month", "day", "count", "number", "total", "other", ""
]

_LENGTH = (
    r"(total|fork|standard|fish)?(length|lenght)s?(cm|mm)?|len|lngt|size|l|tl|fl|sl|lt|lf|cl|"
    r"tallas?|longitud|longueur|taille|comprimento|lunghezza|lange|laenge|lengte|lengde?|panjang|длина"
)
_CLASS = r"ml|mids?|mid(length|point|len)s?|lmids?|(length|size|lngt)?(class|bin)(es|s)?|classe|clase|interval|range"
_COUNT = (
    r"counts?|freq|frequency|frequencies|numbers|catch|abundance|individuals|qty|quantity|nfish|"
    r"frecuencia|frequencia|frequence|cantidad|effectifs?|anzahl|aantal|antall?|frekuensi|количество"
)
_TOTAL = r"(grand |sub ?)?(total[es]?|totales|totaal|sum|suma|soma|somme|summe|gesamt|jumlah|итого|всего)"
_WEIGHT = r"weights?|wt|mass|peso|poids|gewicht|kg|g"
_OTHER = (
    rf"{_WEIGHT}|sex|sexo|sexe|age|edad|maturity|stage|species|id|tag|index|unnamed|"
    r"depth|lat|lon|latitude|longitude|percent|percentage|pct|proportion|relative|cumulative|cum|mean|type|units?|code|"
    r"mesh|comments?|remarks?|notes?"
)
_PLACE = r"station|site|haul|tow|trip|gear|vessel|boat|area|sample|specimen|record|row|replicate"

# The first pattern that fits decides. Each is matched against whole words.
_ROLES: list[tuple[Role, re.Pattern[str]]] = [
    ("other", re.compile(rf"\b({_OTHER})\b|^({_PLACE})( (no|nr|num|number|size))?$|^fish (no|nr|num|number)$")),
    ("date", re.compile(r"\b(dates?|datetime|timestamp|fecha|datum|dato|tanggal|дата|year month)\b|^data$")),
    ("lower", re.compile(r"\b(lower|low|lo|from|min|lmin|minimum|start|desde)\b")),
    ("upper", re.compile(r"\b(upper|high|hi|max|lmax|maximum|end|hasta)\b|\bto( cm| mm)?$")),
    ("count", re.compile(rf"\b({_COUNT}|(number|no|n|num) (of|at|fish|measured))\b|^n$")),
    ("midpoint", re.compile(rf"\b({_CLASS})\b")),
    ("length", re.compile(rf"\b({_LENGTH})\b|^(mm|cm)$")),
    ("total", re.compile(rf"\b{_TOTAL}\b|^all$")),
    ("number", re.compile(r"^(number|no|nr|num|numero|nombre|fish)$")),
    ("year", re.compile(r"^(year|yr|yyyy|ano|annee|anno|jahr|jaar|tahun)$")),
    ("month", re.compile(r"^(month|mon|mes|mois|mese|monat|maand|bulan)$")),
    ("day", re.compile(r"^(day|dia|jour|giorno|dag|hari)$")),
]
LENGTH_ROLES = ("length", "midpoint", "lower")
_UNIT_NAMES = {"mm": r"mm|millimet\w+", "cm": r"cm|centimet\w+", "inches": r"inch(es)?"}
_UNIT_CELL = re.compile(rf"{UNIT}|(milli|centi)met\w+|k?g|n|no|fish|counts?|units?|(yyyy|yy|mm|dd)( (yyyy|yy|mm|dd))+")


def words(text: str) -> str:
    """`midLength_(cm)` as `mid length cm`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]).replace("%", " percent ")
    return " ".join(re.findall(r"[^\W\d_]+|\d+", fold(spaced)))


@lru_cache(maxsize=1024)
def role(heading: str) -> Role:
    if split_date(heading):
        return ""
    plain = words(heading)
    return next((name for name, pattern in _ROLES if pattern.search(plain)), "")


def is_total(text: str) -> bool:
    """The label of a row of totals."""
    return text[:1].isalpha() and bool(re.search(rf"\b{_TOTAL}\b|^(all|n)$", words(text)))


def is_weight(heading: str) -> bool:
    return bool(re.search(rf"\b({_WEIGHT})\b", words(heading)))


def is_unit(text: str) -> bool:
    return bool(_UNIT_CELL.fullmatch(words(text)))


def unit_in(text: str) -> str | None:
    plain = re.sub(r"\b(yy\w*|dd) mm\b|\bmm (yy\w*|dd)\b", "", words(text))
    return next((unit for unit, pattern in _UNIT_NAMES.items() if re.search(rf"\b({pattern})\b", plain)), None)
