"""The selection of rows by `where`."""

import pytest

from fishsim import InputError
from tests.misleading_toys import grid, run


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"where": {"a": 2.1}}, "no point has a 2.1.*The nearest is 2"),
        ({"baseline": 0.9}, "baseline: no point has a 0.9.*The nearest is 1"),
        ({"where": {"a": {"at_least": 7}}}, "The nearest is 2"),
        ({"where": {"gear": "longlin"}}, "Did you mean 'longline'"),
        ({"where": {"a": 1, "gear": "longline"}}, "no point has a 1 and gear 'longline'. The nearest has"),
    ],
)
@pytest.mark.parametrize("overrides", [[], ["model.toy.b=2"]])
def test_a_selection_that_matches_nothing_is_refused(settings, words, overrides):
    design = {"kind": "points", "points": [{"a": 1, "gear": "net"}, {"a": 2, "gear": "longline"}]}
    with pytest.raises(InputError, match=words):
        run(analysis={"kind": "paired_comparison", "over": "a"} | settings, design=design, overrides=overrides)


def test_where_picks_the_rows_and_the_baseline_stays():
    pair = {"kind": "paired_comparison", "over": "a", "baseline": 1, "where": {"a": 3}}
    assert run(analysis=pair, design=grid(a=[1, 2, 3])).tables["it"]["difference"].tolist() == pytest.approx([2])
    local = {"kind": "local_sensitivity", "where": {"direction": "upper"}}
    table = run(analysis=local, design={"kind": "one_at_a_time", "parameters": ["a", "b"]}).tables["it"]
    assert table[["parameter", "direction"]].to_numpy().tolist() == [["a", "upper"], ["b", "upper"]]
