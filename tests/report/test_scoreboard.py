"""How verdicts are counted: by claim, by basis, and without those that are no evidence."""

import csv
import io
from collections import Counter

import pytest
import yaml

import fishsim
from fishsim.report.scoreboard import judged_claims, scoreboard_csv, totals_by_paper
from fishsim.schema.claims import SCOREBOARD_COLUMNS
from tests.scratch import ROOT

EXACT = "set: {shared_sd: 0}\ndesign: {kind: grid, axes: {x: [1, 2, 3, 4]}}\n"  # y is 2, 4, 6 and 8
CELLS = "kind: value, where: {outcome: y}, value: [{x: 1, value: 2}, {x: 2, value: 4}, {x: 3, value: 99}]"
TRUE, FALSE = (f"kind: bound, where: {{outcome: y}}, at_least: {floor}" for floor in (0, 99))


def stored(results):
    return list(csv.DictReader(io.StringIO(results.claims.to_csv(index=False))))


def rows_of(scratch, *claims):
    return stored(scratch.run(EXACT + "published:\n" + "".join(f"  - {{{claim}}}\n" for claim in claims)))


def test_a_table_is_one_claim_and_keeps_a_row_for_each_cell(scratch):
    rows = rows_of(scratch, f"claim: 'Table 1: means', {CELLS}")
    (claim,) = judged_claims(rows)
    assert (claim.name, claim.verdict, claim.tally) == ("Table 1: means", "partly", "2 of 3 cells; 1 missed")
    assert len(scoreboard_csv(rows).splitlines()) == 4


def test_only_part_of_joins_claims(scratch):
    parts = [f"claim: a, part_of: both, {FALSE}", f"claim: b, part_of: both, {FALSE}, rests_on: a guess"]
    claims = judged_claims(rows_of(scratch, f"claim: c, {TRUE}", f"claim: c, {FALSE}", *parts))
    assert [(claim.name, claim.verdict, claim.basis) for claim in claims] == [
        ("c", "reproduced", "independent"),
        ("c (2)", "differs", "independent"),
        ("both", "differs", "inferred"),
    ]


def test_what_is_not_counted_is_judged_but_left_out_of_the_totals(scratch):
    rows = rows_of(
        scratch,
        f"claim: table, {CELLS}, not_counted: unconfirmed, not_counted_cells: [{{x: 3}}]",
        f"claim: echo, {FALSE}, not_counted: repeats",
        f"claim: fit, {TRUE}, rests_on: a slope, basis: fitted",
    )
    assert [row["verdict"] for row in rows if row["not_counted"]] == ["differs", "differs"]
    (paper,) = totals_by_paper(rows)
    assert paper.verdicts("independent") == paper.verdicts("fitted") == {"reproduced": 1}
    assert paper.verdicts() == {"reproduced": 2}
    assert paper.claims[0].tally == "2 of 2 cells; 1 more not counted"


def test_a_table_with_cells_too_noisy_to_tell_is_not_reproduced(scratch):
    rows = rows_of(scratch, f"claim: table, {CELLS}")
    rows[2]["verdict"] = "inconclusive"
    assert judged_claims(rows)[0].verdict == "inconclusive"


def test_a_claim_takes_its_papers_basis_only_with_its_reading(scratch):
    claims = [f"{{claim: c, {TRUE}{own}}}" for own in ("", ", rests_on: ''", ", rests_on: a guess")]
    paper = f"paper: P\nrests_on: a fit\nbasis: fitted\nclaims: {{study: [{', '.join(claims)}]}}"
    scratch.write("config/published/p.yaml", paper)
    assert scratch.run(EXACT).claims["basis"].tolist() == ["fitted", "independent", "inferred"]


def test_rows_stored_without_the_new_columns_still_count(scratch):
    rows = rows_of(scratch, f"claim: table, {CELLS}, rests_on: a guess")
    (claim,) = judged_claims({column: row[column] for column in SCOREBOARD_COLUMNS[:-3]} for row in rows)
    assert (claim.verdict, claim.basis, len(claim.rows)) == ("partly", "inferred", 3)


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        (f"{TRUE}, basis: fitted", "say under rests_on what was fitted"),
        (f"{CELLS}, not_counted_cells: [{{x: 1}}]", "say under not_counted why"),
        (f"{CELLS}, not_counted: repeats, not_counted_cells: [{{x: 7}}]", "agrees with no row"),
    ],
)
def test_marks_that_mean_nothing_are_refused(scratch, claim, message):
    with pytest.raises(fishsim.InputError, match=message):
        rows_of(scratch, f"claim: c, {claim}")


@pytest.mark.parametrize(
    ("rows", "claim", "message"),
    [
        ("case,outcome,value\nlow,y,2\nhihg,y,2", "", "row 2 of the value: unknown case 'hihg'. Did you mean 'high'"),
        ("case,outcome,value\nlow,yy,2", "", "unknown outcome 'yy'. Did you mean 'y'"),
        ("value\n2", ", where: {case: lwo}", "unknown case 'lwo'. Did you mean 'low'"),
        ("against,value\nlwo,2", ", table: pairs", "unknown level 'lwo'. Did you mean 'low'"),
        ("value\n2", ", where: {outcome: {other_than: yy}}", "unknown outcome 'yy'"),
    ],
)
@pytest.mark.parametrize("size", ["paper", "smoke"])
def test_a_misspelt_name_in_a_papers_numbers_is_an_error(scratch, rows, claim, message, size):
    scratch.write("config/published/rows.csv", rows)
    paper = f"paper: P\nclaims: {{study: [{{kind: value, claim: c, value: rows.csv{claim}}}]}}"
    scratch.write("config/published/p.yaml", paper)
    with pytest.raises(fishsim.InputError, match=message):
        scratch.run("cases: {low: {}, high: {}}\nanalyses: {pairs: {kind: paired_comparison}}", [f"size={size}"])


def test_a_misspelt_best_case_is_an_error_and_not_a_miss(scratch):
    claim = "{kind: label, claim: c, table: best, column: case, equals: hihg}"
    settings = "cases: {low: {}, high: {}}\nanalyses: {best: {kind: best_level, outcome: y}}"
    with pytest.raises(fishsim.InputError, match="Did you mean 'high'"):
        scratch.run(f"{settings}\npublished: [{claim}]")


@pytest.mark.parametrize("file", sorted((ROOT / "config/published").glob("*.yaml")), ids=lambda file: file.stem)
def test_a_models_page_opens_with_its_papers_sentences(file):
    opening = yaml.safe_load(file.read_text(encoding="utf-8"))["opening"]
    top = (ROOT / f"docs/models/{file.stem}.md").read_text(encoding="utf-8").partition("\n## ")[0]
    assert len(opening) == 3
    assert [text for text in opening.values() if text not in " ".join(top.split())] == []


def test_each_papers_totals_are_of_its_own_claims():
    rows = [("A", "reproduced", "0.01", ""), ("B", "differs", "0.02", "a guess"), ("A", "reproduced", "0.04", "")]
    claims = [
        dict(zip(("paper", "verdict", "miss_chance", "rests_on"), row, strict=True))
        | {"experiment": "study", "kind": "value", "claim": f"Claim {number}"}
        for number, row in enumerate(rows)
    ]
    totals = totals_by_paper(claims, [{"paper": name, "citation": "", "note": ""} for name in "AB"])
    assert [(each.paper, each.verdicts(), each.chance_misses, len(each.counted("inferred"))) for each in totals] == [
        ("A", Counter(reproduced=2), 0.05, 0),
        ("B", Counter(differs=1), 0.02, 1),
    ]
