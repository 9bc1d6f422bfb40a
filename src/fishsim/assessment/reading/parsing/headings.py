"""The recognition of what a column holds from the words of its heading."""

import re
from collections.abc import Collection
from functools import lru_cache
from itertools import islice
from typing import Literal

from fishsim.assessment.reading.parsing.species_and_gears import are_species, misses_large_fish
from fishsim.assessment.reading.parsing.spelling import UNIT, fold, is_missing, split_date

Role = Literal[
    "length", "midpoint", "lower", "upper",
    "date", "year", "quarter", "month", "day",
    "count", "number", "total",
    "weight", "unit", "group", "other", "",
]  # fmt: skip

_LENGTH = (
    r"(total|fork|standard|fish)?(length|lenght)s?(cm|mm)?|len|lngt|size|l|(tl|fl|sl)(cm|mm)?|lt|lf|cl|"
    r"tallas?|longitud|longueur|taille|comprimento|lunghezza|lange|laenge|lengte|lengde?|panjang|длина"
)
_CLASS = r"ml|mids?|mid(length|point|len)s?|lmids?|(length|size|lngt)?(class?|bin)(es|s)?|classe|clase|interval|range"
_COUNT = (
    r"counts?|freq|frequency|frequencies|numbers|catch|abundance|individuals|qty|quantity|nfish|"
    r"(hl|ca)?no ?at ?(lngt|len|length)|"
    r"frecuencia|frequencia|frequence|cantidad|effectifs?|anzahl|aantal|antall?|frekuensi|количество"
)
_TOTAL = r"(grand |sub ?)?(total[es]?|totales|totaal|sum|suma|soma|somme|summe|gesamt|jumlah|итого|всего)"
_WEIGHT = r"\w*weights?|\w*wgh?t|wt|tw|bw|(bio)?mass|peso|poids|gewicht|berat|kgs?|kilos?|g|grams?|tonnes?|tons?|lbs?"
_MEAN = r"mean|average|avg|median|promedio|moyenne|lmean|(mean|avg)(length|len)"
_EFFORT = r"hauls|tows|trips|sets|samples|samps?|stations|boats|vessels|fishers|hooks|nets|traps|days|hours"
_OTHER = (
    rf"{_MEAN}|sex|sexo|sexe|age|edad|maturity|stage|species|id|tag|index|unnamed|"
    r"depth|lat|lon|latitude|longitude|percent|percentage|pct|proportion|relative|cumulative|cum|sd|raising|expansion|type|units?|code|"
    r"mesh|comments?|remarks?|notes?|(sweep|warp|net|vessel|boat|tow|haul) ?(lngt|length)|"
    rf"(n|no|num|number)( of)? ?({_EFFORT})|eff ?n|input ?n"
)
_PLACE = r"station|site|haul|tow|trip|gear|vessel|boat|area|sample|specimen|record|row|replicate"
_MEASURES = r"girth|width|height|temp|temperature|salinity|price|effort|duration|part|partition"
_UNIT_HEADING = (
    r"((length|len|lngt|size|measurement) ?)?(units?|uom|unidad(es)?|unite|einheit)( of (length|measure\w*))?"
)
# Whole headings only: 'gear' holds gears, but 'gear 1' may head a sample.
_GROUPS = {
    "species": r"((fish|valid) ?)?(species|spp?|spec|taxon|taxa|especies?|espece|specie|art|soort|spesies|aphia)"
    r"( ?(name|code|id|no))?|(\w+ )?(species|especie|taxon)( (?!type|count|len)\w+)?|"
    r"(scientific|sci|common|latin|fish) ?name|nombre (cientifico|comun)",
    "stock": r"(fish ?)?(stock|population|poblacion|bestand)( ?(name|code|id|area|unit|key ?label))?",
    "sex": r"(sex|sexo|sexe|gender|geschlecht)( ?code)?",
    "gear": r"(fishing ?)?(gear|fleet|flt ?svy|metier|arte|engin)( ?(type|name|code|id))?|net ?type",
    "type of length": r"(length|len|lngt|size)? ?(meas|measure|measurement)? ?(?<=[\w ])(type|method)( ?code)?|"
    r"type of (length|measurement)|tipo de (talla|longitud|medida)|measure|measurement",
}
_ENOUGH_VALUES = 200
_MOST_GEARS = 12  # a column with more distinct values holds remarks, even if they mention hooks
_LENGTH_TYPE = re.compile(r"tl|fl|sl|cl|pcl|lt|lf|(total|fork|standard)( length)?")

# The first pattern that fits decides. Each is matched against whole words.
_ROLES: list[tuple[Role, re.Pattern[str]]] = [
    ("weight", re.compile(rf"\b({_WEIGHT})\b")),
    ("unit", re.compile(rf"^({_UNIT_HEADING})$")),
    ("group", re.compile(rf"^({'|'.join(_GROUPS.values())})$")),
    (
        "other",
        re.compile(rf"\b({_OTHER})\b|^({_PLACE}|{_MEASURES})( (no|nr|num|number|size))?$|^fish (no|nr|num|number)$"),
    ),
    ("date", re.compile(r"\b(dates?|datetime|timestamp|fecha|datum|dato|tanggal|дата|year month)\b|^data$")),
    ("lower", re.compile(r"\b(lower|low|lo|from|min|lmin|minimum|start|desde)\b")),
    ("upper", re.compile(r"\b(upper|high|hi|max|lmax|maximum|end|hasta)\b|\bto( cm| mm)?$")),
    ("count", re.compile(rf"\b({_COUNT}|(number|no|n|num) (of|at|per|fish|measured))\b|^n$")),
    ("midpoint", re.compile(rf"\b({_CLASS})\b")),
    ("length", re.compile(rf"\b({_LENGTH})\b|^(mm|cm)$")),
    ("total", re.compile(rf"\b{_TOTAL}\b|^all$")),
    ("number", re.compile(r"^(number|no|nr|num|numero|nombre|fish)$")),
    ("year", re.compile(r"^((sampl\w+|survey) )?(years?|yr|yyyy|ano|annee|anno|jahr|jaar|tahun)$")),
    ("quarter", re.compile(r"^(quarter|qtr|trimestre|quartal)$")),
    ("month", re.compile(r"^((sampl\w+|survey) )?(months?|mon|mo|mes|meses|mois|mese|monat|maand|bulan)$")),
    ("day", re.compile(r"^(day|dia|jour|giorno|dag|hari)$")),
]
LENGTH_ROLES = ("length", "midpoint", "lower")
DESCRIBING_ROLES = ("weight", "unit", "group", "other")  # never lengths, dates or counts
_UNIT_NAMES = {
    "mm": r"(\w*length|tl|fl|sl)?mm|mill?imet\w+",
    "cm": r"(\w*length|tl|fl|sl)?cm|centimet\w+",
    "in": r"inch(es)?|in$",
    "m": r"met(er|re)s?",
}
_UNIT_CELL = re.compile(
    rf"{UNIT}|(milli|centi)met\w+|k?g|tonnes?|lbs?|n|no|fish|counts?|units?|(yyyy|yy|mm|dd)( (yyyy|yy|mm|dd))+"
)


def words(text: str) -> str:
    """Split a heading into lower-case words, so that `midLength_(cm)` becomes `mid length cm`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]).replace("%", " percent ")
    return " ".join(re.findall(r"[^\W\d_]+|\d+", fold(spaced)))


@lru_cache(maxsize=1024)
def role(heading: str) -> Role:
    """Return what a heading says that its column holds, or an empty text if it is a date or is not recognised."""
    if split_date(heading):
        return ""
    plain = words(heading)
    return next((name for name, pattern in _ROLES if pattern.search(plain)), "")


def is_total(text: str) -> bool:
    """Return whether a text labels a row or column of totals."""
    return text[:1].isalpha() and bool(re.search(rf"\b{_TOTAL}\b|^(all|n)$", words(text)))


def is_summary(text: str) -> bool:
    """Return whether a text labels a summary row, such as one of means, weights or percentages."""
    return text[:1].isalpha() and bool(re.search(rf"\b({_MEAN}|{_WEIGHT}|sd|percent)\b", words(text)))


def is_mean_length(heading: str) -> bool:
    plain = words(heading)
    return bool(re.search(rf"\b({_MEAN})\b", plain) and re.search(rf"\b({_LENGTH}|lmean)\b|len", plain))


def is_vague_count(heading: str) -> bool:
    """Return whether a heading, such as 'catch', could stand above a trip's total or a weight as well as counts."""
    return bool(re.search(rf"\b({_TOTAL}|catch|caught|abundance|qty|quantity|cantidad|sample|trip)\b", words(heading)))


def is_raising_factor(heading: str) -> bool:
    return bool(
        re.search(r"\b(raising|expansion|(sub|subsampling|sampling) ?(factor|fraction|ratio))\b", words(heading))
    )


def goes_with_size(heading: str) -> bool:
    """Return whether a heading names groups, such as ages, that are expected to differ in length within one stock."""
    return bool(re.search(rf"\b({_LENGTH}|{_CLASS}|age|matur\w*|stage|grade|categor\w+|season|fate)\b", words(heading)))


def is_sex(heading: str) -> bool:
    sexes = r"males?|females?|unsexed|juveniles?|indeterminate|machos|hembras"
    return bool(re.fullmatch(rf"((n|no|count|number)( of)? )?({sexes})( (count|number))?", words(heading)))


def group_kind(heading: str) -> str | None:
    """Return the kind of group that a heading names (species, stock, sex, gear or type of length), or None."""
    return next((kind for kind, pattern in _GROUPS.items() if re.fullmatch(pattern, words(heading))), None)


def kind_of_values(texts: Collection[str]) -> str | None:
    """Return the kind of group that a column's values suggest (type of length, species or gear), or None."""
    given = list(islice((text for text in texts if not is_missing(text)), _ENOUGH_VALUES))
    if all(_LENGTH_TYPE.fullmatch(words(text)) for text in given):
        return "type of length"
    if are_species(given):
        return "species"
    return "gear" if len(given) <= _MOST_GEARS and any(map(misses_large_fish, given)) else None


def length_unit(text: str) -> str | None:
    """Return the unit of length that the whole text names, or None."""
    plain = words(text)
    return (
        "m" if plain == "m" else next((unit for unit, name in _UNIT_NAMES.items() if re.fullmatch(name, plain)), None)
    )


def is_weight_unit(text: str) -> bool:
    return bool(re.fullmatch(r"k?gs?|t|tonnes?|tons?|lbs?|grams?|kilos?|kilograms?", words(text)))


def is_unit(text: str) -> bool:
    return bool(_UNIT_CELL.fullmatch(words(text)))


def unit_in(text: str) -> str | None:
    """Return the unit of length that a text mentions, or None. The mm of a date format does not count."""
    plain = re.sub(r"\b(yy\w*|dd) mm\b|\bmm (yy\w*|dd)\b", "", words(text))
    return next((unit for unit, pattern in _UNIT_NAMES.items() if re.search(rf"\b({pattern})\b", plain)), None)
