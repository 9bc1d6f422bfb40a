"""Every claim's verdict, and the totals by paper."""

import csv
import io
from collections import Counter
from dataclasses import dataclass

from fishsim.report.cells import Row
from fishsim.schema.claims import SCOREBOARD_COLUMNS
from fishsim.store.format import guard


@dataclass(frozen=True)
class PaperTotals:
    """Noise alone would fail `chance_misses` of its numbers; `inferred` verdicts rest on a reading of ours."""

    paper: str
    citation: str
    note: str
    verdicts: Counter[str]
    chance_misses: float
    inferred: int


def scoreboard_csv(claims: list[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(SCOREBOARD_COLUMNS)
    writer.writerows([guard(claim[column]) for column in SCOREBOARD_COLUMNS] for claim in claims)
    return text.getvalue()


def totals_by_paper(claims: list[Row], papers: list[dict[str, str]]) -> list[PaperTotals]:
    """Claims that an experiment states for itself count under the experiment's name."""
    known = {paper["paper"]: paper for paper in papers}
    totals = []
    for name in dict.fromkeys([*known, *(claim["paper"] for claim in claims)]):
        own = [claim for claim in claims if claim["paper"] == name]
        if own:
            paper = known.get(name, {"citation": "Expected values stated in the experiment's own file.", "note": ""})
            chance = sum(float(claim["miss_chance"] or 0) for claim in own)
            verdicts = Counter(claim["verdict"] for claim in own)
            inferred = sum(bool(claim["rests_on"]) for claim in own)
            totals.append(PaperTotals(name, paper["citation"], paper["note"], verdicts, chance, inferred))
    return totals


def misses(claims: list[Row]) -> list[tuple[Row, int]]:
    """The claims that differ, with the numbers of one table counted together."""
    grouped: dict[tuple[str, ...], list[Row]] = {}
    for claim in claims:
        if claim["verdict"] == "differs":
            grouped.setdefault((claim["experiment"], claim["source"], claim["claim"].partition(": ")[0]), []).append(
                claim
            )
    return [(rows[0] if len(rows) == 1 else rows[0] | {"claim": key[2]}, len(rows)) for key, rows in grouped.items()]
