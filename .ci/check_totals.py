"""Fails unless the README's totals by paper are those of the scoreboard."""

import csv
import re
import sys
from collections import Counter
from pathlib import Path

readme, scoreboard = map(Path, sys.argv[1:])
with scoreboard.open(encoding="utf-8") as file:
    found = Counter((row["paper"], row["verdict"]) for row in csv.DictReader(file))
stated: Counter[tuple[str, str]] = Counter()
for paper, *counts in re.findall(
    r"^\|.*\| (.+ \(\d{4}\)) \| (\d+) \| (\d+) \| (\d+) \|$", readme.read_text(), re.MULTILINE
):
    for verdict, count in zip(("reproduced", "differs", "inconclusive"), counts, strict=True):
        stated[paper, verdict] = int(count)
if +stated != found:
    sys.exit(f"The README states {dict(stated)},\nbut the scoreboard has {dict(found)}.")
print(f"The README's totals are the scoreboard's: {found.total()} verdicts.")
