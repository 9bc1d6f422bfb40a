"""The scorecard: a table of policies by objectives, built from a stored table with a verdict on each pair."""

from fishsim.report.cells import MOST_ROWS_SHOWN, Cell, Heading, ReadableTable, Row, TextRows
from fishsim.tables.columns import in_words
from fishsim.utils.wording import capitalised

_VERDICT_COLUMNS = {"objective", "required", "achieved", "passed", "certain"}
# Keyed by (passed, certain). The words and symbols carry the verdict, so it does not depend on the shading.
_VERDICTS = {
    (True, True): ("\N{CHECK MARK} met", "met"),
    (True, False): ("? probably met", "unsure"),
    (False, False): ("? probably missed", "unsure"),
    (False, True): ("\N{BALLOT X} missed", "missed"),
}


def holds_verdicts(table: TextRows) -> bool:
    return table.types.keys() >= _VERDICT_COLUMNS


def scorecard(table: TextRows) -> ReadableTable:
    """Return the scorecard, with the points that meet the most objectives first."""
    rows = table.rows(None)
    keys = table.keys(rows)
    required = {row["objective"]: row["required"] for row in rows}
    points: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        points.setdefault(tuple(row[key] for key in keys), []).append(row)
    ranked = sorted(points.values(), key=lambda own: (-_met(own), -_met(own, surely=True)))
    body = [
        [
            *(table.cell(own[0], key) for key in keys),
            *(_verdict(table, row) for row in own),
            Cell(f"{_met(own)} of {len(own)}", order=str(_met(own))),
        ]
        for own in ranked[:MOST_ROWS_SHOWN]
    ]
    headings = [table.heading(key) for key in keys]
    headings += [Heading(in_words(name), detail=capitalised(words)) for name, words in required.items()]
    return ReadableTable("Scorecard", table.file, [*headings, Heading("Objectives met", True)], body, len(points))


def _met(rows: list[Row], *, surely: bool = False) -> int:
    return sum(row["passed"] == "True" and (not surely or row["certain"] == "True") for row in rows)


def _verdict(table: TextRows, row: Row) -> Cell:
    if not row["achieved"]:
        return Cell("undefined", look="unsure")
    words, look = _VERDICTS[row["passed"] == "True", row["certain"] == "True"]
    achieved = table.cell(row, "achieved")
    of_runs = " of runs" * row["required"].endswith("of runs")
    return Cell(words, f"{achieved.text} {achieved.detail}".strip() + of_runs, achieved.order, look)
