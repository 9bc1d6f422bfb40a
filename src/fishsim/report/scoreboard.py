"""The scoreboard: counts of verdicts by claim and by paper.

A stored row judges one published value or statement, and a claim may have many rows.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from fishsim.report.cells import Row
from fishsim.schema.claims import BASES, SCOREBOARD_COLUMNS, VALUE_LEVEL
from fishsim.store.format import guard

# A claim of several rows can also hold in part.
CLAIM_VERDICTS = ("reproduced", "partly", "differs", "inconclusive", "not_comparable")
BASIS_WORDS = {"independent": "Independent", "inferred": "On an inferred reading", "fitted": "On a fitted reading"}
NOT_COUNTED_WORDS = {"cannot_fail": "cannot fail", "repeats": "repeats another", "unconfirmed": "unconfirmed"}
_OTHER_ROWS = {"differs": "missed", "inconclusive": "too noisy to tell", "not_comparable": "not comparable"}
_OWN_VALUES = "Expected values stated in the experiment's own file."


@dataclass(frozen=True)
class JudgedClaim:
    """One claim, with all its rows."""

    paper: str
    experiment: str
    name: str
    rows: list[Row]

    @property
    def is_counted(self) -> bool:
        return any(not row["not_counted"] for row in self.rows)

    @property
    def judged(self) -> list[Row]:
        """Return the rows that decide the verdict: the counted ones, or all of them if none is counted."""
        return [row for row in self.rows if not row["not_counted"]] or self.rows

    @property
    def verdicts(self) -> Counter[str]:
        return Counter(row["verdict"] for row in self.judged)

    @property
    def verdict(self) -> str:
        verdicts = self.verdicts
        if len(verdicts) == 1:
            return next(iter(verdicts))
        if verdicts["differs"]:
            return "partly" if verdicts["reproduced"] else "differs"
        return "inconclusive"

    @property
    def basis(self) -> str:
        """Return the weakest basis of evidence among the rows that decide the verdict."""
        return max((row["basis"] for row in self.judged), key=list(map(str, BASES)).index)

    @property
    def tally(self) -> str:
        """Return a count such as '51 of 54 cells; 3 missed', or "" for a claim of one row."""
        if len(self.rows) == 1:
            return ""
        verdicts, noun = self.verdicts, "cells" if all(row["kind"] == "value" for row in self.rows) else "parts"
        parts = [f"{verdicts['reproduced']} of {len(self.judged)} {noun}"]
        parts += [f"{verdicts[verdict]} {words}" for verdict, words in _OTHER_ROWS.items() if verdicts[verdict]]
        left_out = len(self.rows) - len(self.judged)
        return "; ".join(parts + [f"{left_out} more not counted"] * (left_out > 0))

    @property
    def readings(self) -> list[str]:
        """Return the interpretations of the paper that the claim rests on."""
        return self.distinct("rests_on")

    @property
    def common_note(self) -> str:
        """Return the note that more than half of the rows share, or "". Other notes are shown with their rows."""
        note, times = Counter(row["note"] for row in self.rows).most_common(1)[0]
        return note if 2 * times > len(self.rows) else ""

    def distinct(self, column: str) -> list[str]:
        """Return the distinct non-empty values of a column, such as `source`, in the rows that decide the verdict."""
        return list(dict.fromkeys(row[column] for row in self.judged if row[column]))


@dataclass(frozen=True)
class PaperTotals:
    """One paper's judged claims, with counts of their verdicts.

    `page` is the file name of the paper's page, and is empty for an experiment's own expected values. `absent` names
    the paper's experiments that have no verdicts.
    """

    paper: str
    citation: str
    note: str
    claims: list[JudgedClaim]
    page: str = ""
    opening: Mapping[str, str] = field(default_factory=dict)
    absent: tuple[str, ...] = ()

    def counted(self, basis: str | None = None) -> list[JudgedClaim]:
        return [claim for claim in self.claims if claim.is_counted and basis in (None, claim.basis)]

    def verdicts(self, basis: str | None = None) -> Counter[str]:
        return count_verdicts(self.counted(basis))

    @property
    def not_counted(self) -> list[JudgedClaim]:
        return [claim for claim in self.claims if not claim.is_counted]

    @property
    def chance_misses(self) -> float:
        """Return the expected number of counted values that would be judged to differ through noise alone."""
        return sum(float(row["miss_chance"] or 0) for claim in self.counted() for row in claim.judged)


def scoreboard_csv(rows: Iterable[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(SCOREBOARD_COLUMNS)
    writer.writerows([guard(row[column]) for column in SCOREBOARD_COLUMNS] for row in map(_completed, rows))
    return text.getvalue()


def judged_claims(rows: Iterable[Row]) -> list[JudgedClaim]:
    grouped: dict[tuple[str, str, str], list[Row]] = {}
    for row in map(_completed, rows):
        grouped.setdefault((row["paper"], row["experiment"], row["counts_as"]), []).append(row)
    return [JudgedClaim(*key, own) for key, own in grouped.items()]


def count_verdicts(claims: Iterable[JudgedClaim]) -> Counter[str]:
    return Counter(claim.verdict for claim in claims if claim.is_counted)


def totals_by_paper(rows: Iterable[Row], papers: Iterable[Mapping[str, Any]] = ()) -> list[PaperTotals]:
    """Group the scoreboard's rows by paper. Each of `papers` comes from `Paper.for_report`.

    Claims that an experiment states for itself are counted under the experiment's name.
    """
    claims, known = judged_claims(rows), {paper["paper"]: paper for paper in papers}
    totals: list[PaperTotals] = []
    for name in dict.fromkeys([*known, *(claim.paper for claim in claims)]):
        own = [claim for claim in claims if claim.paper == name]
        if own and (paper := known.get(name)):
            page = _page_name(name, taken={each.page for each in totals})
            absent = tuple(
                each for each in paper.get("experiments", ()) if all(claim.experiment != each for claim in own)
            )
            totals.append(
                PaperTotals(name, paper["citation"], paper["note"], own, page, paper.get("opening", {}), absent)
            )
        elif own:
            totals.append(PaperTotals(name, _OWN_VALUES, "", own))
    return totals


# What the templates scoreboard.html and paper.html need.
TEMPLATE_GLOBALS = {
    "CLAIM_VERDICTS": CLAIM_VERDICTS,
    "BASIS_WORDS": BASIS_WORDS,
    "NOT_COUNTED_WORDS": NOT_COUNTED_WORDS,
    "VALUE_LEVEL": VALUE_LEVEL,
    "judged_claims": judged_claims,
    "count_verdicts": count_verdicts,
}


def _page_name(paper: str, taken: set[str]) -> str:
    """Return an unused file name for a paper's page.

    The page lies beside the studies' folders, and cannot clash with one because their names cannot contain a dot.
    """
    words = "-".join(["paper", *re.findall(r"[^\W_]+", paper.lower())])[:60]
    return f"{words}.html" if f"{words}.html" not in taken else f"{words}.{len(taken)}.html"


def _completed(row: Row) -> Row:
    """Return the row with defaults for `basis`, `counts_as` and `not_counted`, which older stored rows lack."""
    name = row["claim"].partition(": ")[0] if row["kind"] == "value" else row["claim"]
    return {"basis": "inferred" if row["rests_on"] else "independent", "counts_as": name, "not_counted": ""} | row
