"""Answers that are filled in from a template."""

from fishsim.aggregation.answers import quoted_names, tables_read
from tests.line_studies import GRID


def test_derived_outcomes_pivots_and_answers(scratch):
    text = "replicates: 2\nset: {shared_sd: 0}\ncases: {a: {}, ../b: {preset: steep}}\n" + GRID % "[-1, 0, 2]"
    text += """derived: {per_x: {formula: y / x}, big: {formula: root > 1}}
analyses:
  wide: {kind: pivot, where: {outcome: per_x}, rows: x, across: case}
  each: {kind: pivot, rows: x, across: outcome, split: case}
  ends: {kind: extremes, where: {outcome: y}, over: x, by: case}
answer: It is {{ ends(case="a").maximum }} at {{ summary(case="a", x=2, outcome="y").x }}.
"""
    results = scratch.run(text)
    assert results.tables["wide"].fillna(-9).to_numpy().tolist() == [[-1, 2, 5], [0, -9, -9], [2, 2, 5]]
    assert results.tables["each_b"]["big"].fillna(-9).tolist() == [-9, 0, 1]
    assert results.answer == "It is 4 at 2."
    without = scratch.run(overrides=["experiment.study.design.axes.x=[1]"])
    assert without.notes[-1].code == "answer_not_filled_in"
    assert "ranges from 2 under a to 5" in without.answer


def test_prose_and_a_templates_own_variables_are_neither_tables_nor_outcomes():
    template = """{% set risk = best_ranking(outcome="y") %}The best 'root' has a risk of {{ risk.mean|percent }}."""
    assert (tables_read(template), quoted_names(template)) == ({"best_ranking"}, ["y"])
