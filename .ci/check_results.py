"""Checks the shipped studies' results: each has its own answer, and the README's totals are the scoreboard's."""

import sys
from collections import Counter
from pathlib import Path

from fishsim.report.cells import read_rows
from fishsim.report.scoreboard import CLAIM_VERDICTS, PaperTotals, totals_by_paper
from fishsim.schema.claims import BASES
from fishsim.store.format import CONTENTS, SCOREBOARD, read_json


def in_words(verdict: str, count: int) -> str:
    return f"{count} {'differ' if verdict == 'differs' and count > 1 else verdict.replace('_', ' ')}"


def cell(verdicts: Counter[str]) -> str:
    counts = [in_words(each, verdicts[each]) for each in CLAIM_VERDICTS if verdicts[each]]
    return ", ".join(counts) or "none"


def cells(paper: PaperTotals) -> list[str]:
    return [paper.paper, *(cell(paper.verdicts(basis)) for basis in BASES)]


readme, results = map(Path, sys.argv[1:])
for contents in results.glob(f"*/{CONTENTS}"):
    if any(note["code"] == "answer_not_filled_in" for note in read_json(contents)["coded_notes"]):
        sys.exit(f"The answer of {contents.parent.name} could not be filled in: see its page.")

found = [cells(paper) for paper in totals_by_paper(read_rows(results / SCOREBOARD))]
section = readme.read_text(encoding="utf-8").partition("| Model | Paper | Independent")[2].partition("\n\n")[0]
stated = [[text.strip() for text in line.strip("|").split("|")][1:] for line in section.splitlines()[2:]]
if not found or sorted(stated) != sorted(found):
    table = "\n".join(f"| ... | {' | '.join(row)} |" for row in found)
    sys.exit(f"The README's totals are not the scoreboard's, which has:\n{table}")
print(f"The README's totals are the scoreboard's, for {len(found)} papers.")
