"""A user's formulas over the runs."""

from tests.misleading_toys import run


def test_a_comparison_in_a_formula_counts_as_a_number():
    formulas = {
        "met": "(y > 0) + (y > 1)",
        "minus": "-(y > 0)",
        "chain": "0 < y < 200 and not y < 1",
        "none": "0 ** -y",
    }
    results = run(
        "survivor", set={"form": "survivor", "a": 0.6}, derived={k: {"formula": f} for k, f in formulas.items()}
    )
    defined = results.runs["y"].notna()
    assert results.runs.loc[defined, ["met", "minus", "chain"]].drop_duplicates().to_numpy().tolist() == [[2, -1, 1]]
    assert results.runs.loc[~defined, list(formulas)].isna().all(axis=None)
    assert results.runs["none"].isna().all()
