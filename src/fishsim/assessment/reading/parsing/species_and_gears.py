"""The recognition of species, and of gears that miss large fish, from their names alone."""

import re
from collections.abc import Collection

from fishsim.assessment.reading.parsing.spelling import fold

_SCIENTIFIC = re.compile(r"[A-Z]([a-z]{2,}[ _.]|\.[ _]?)([a-z]{2,}(us|a|is|um|ii?|ae|es|ens|eps|x)|spp?\.?)")
# English names end in the kind of fish, and those of the Romance languages begin with it.
_ENGLISH = (
    r"\w*fish|anchovy|anchovies|albacore|barb|barbel|barracuda|barramundi|bass|bigeye|bluegill|bonito|bream|brill|"
    r"burbot|capelin|carp|charr?|chub|clam|cobia|cockle|cod|crab|crappie|croaker|dab|dace|darter|dory|drum|eel|emperor|"
    r"flathead|flounder|fusilier|goby|grayling|grouper|grunt|gurnard|haddock|hake|halibut|herring|hilsa|jack|ling|"
    r"lingcod|lobster|mackerel|marlin|megrim|menhaden|minnow|mullet|mussel|nephrops|octopus|oyster|perch|pike|pilchard|"
    r"plaice|poll[ao]ck|pomfret|porgy|pout|prawn|pumpkinseed|ray|roach|rudd|ruffe|saithe|salmon|sandeel|sardine|"
    r"sardinella|scad|scallop|seabass|seabream|shad|shark|shiner|shrimp|skate|skipjack|smelt|snapper|snook|sole|sprat|"
    r"squid|sturgeon|sucker|tench|tilapia|trevally|trout|tuna|turbot|walleye|whiting|wrasse|yellowfin|zander"
)
_OTHER = (
    r"anchoa|anchois|anchoveta|atum|atun|bacalao|bacalhau|caballa|camaron|carapau|corvina|dorada|dorsch|hareng|hering|"
    r"hyse|jurel|kabeljau|kabeljauw|kakap|kerapu|langosta|lenguado|makrell?e?|maquereau|merlan|merlu|merluza|mero|morue|"
    r"nasello|pargo|pescada|robalo|rouget|salmonete|sardina|sardinha|scholle|sild|thon|tongkol|torsk|triglia"
)
_COMMON = re.compile(rf"\b({_ENGLISH})s?$|^({_OTHER})\b")
_NO_SPECIES = re.compile(r"\bfish$")  # as in 'small fish'
# The codes are FAO's, for gill nets, trammel nets, longlines and handlines.
_DOME_GEAR = re.compile(
    r"\b(gill|trammel|drift ?net|long ?line|hand ?line|hook|angling|enmalle|agallera|trasmallo|palangre|filet maillant)"
    r"|^(gn[sdc]?|gtr|gtn|ll[sd]?|lh[pm])\b"
)


def _plain(text: str) -> str:
    """Return a text's words in lower case, without digits or anything in brackets, such as a unit or a remark."""
    return " ".join(re.findall(r"[^\W\d_]+", fold(re.sub(r"\(.*?\)", "", text))))


def are_species(names: Collection[str]) -> bool:
    """Return whether at least half of the names are recognised as species."""
    return bool(names) and 2 * sum(map(_is_species, names)) >= len(names)


def _is_species(name: str) -> bool:
    plain = _plain(name)
    return bool(_SCIENTIFIC.fullmatch(name) or (_COMMON.search(plain) and not _NO_SPECIES.search(plain)))


def misses_large_fish(gear: str) -> bool:
    return bool(_DOME_GEAR.search(_plain(gear)))
