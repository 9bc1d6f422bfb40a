"""PRIM, on boxes that are known."""

import math

import numpy as np
import pytest
from scipy import stats

import fishsim
from fishsim import InputError
from fishsim.analyses.scenario_discovery.prim import Prim, Sample, Side
from fishsim.models import Model
from tests.drawn import text_faults

UNIT = {"low": 0, "high": 1}
GEARS = ["line", "net", "trap", "trawl"]
RANGES = {"u": UNIT, "inert": UNIT, "boats": {"low": 1, "high": 6}, "gear": {"choices": GEARS}}


def fishery(u=0.5, inert=0.5, boats: int = 3, gear="net", limit=0.0):
    fails = u > 0.3 + limit and boats >= 3 and gear in ("net", "trawl")
    return {"safety": 1.0 - fails, "patchy": math.nan if inert > 0.9 else u}


def run(of_interest="safety < 0.5", settings=(), **keys):
    experiment = {
        "question": "?",
        "model": Model.from_function(fishery, outcomes=["safety", "patchy"]),
        "replicates": 400,
        "uncertainty": RANGES,
        "analyses": {"it": {"kind": "scenario_discovery", "of_interest": of_interest, **dict(settings)}},
    }
    return fishsim.run_experiment(experiment | keys)


def sample(of_interest, units=None, **parameters):
    return Sample(parameters, of_interest, np.arange(len(of_interest)) if units is None else units)


@pytest.fixture(scope="module")
def drawn():
    return run()


def check_box(results):
    box = results.tables["it"].set_index("parameter")
    assert set(box.index) == {"u", "boats", "gear"}
    assert box.loc["u", "low"] == pytest.approx(0.3, abs=0.05)
    assert list(box.loc["boats", ["low", "high"]]) == [3, 6]
    assert box.loc["gear", "choices"] == "net; trawl"
    assert box[["coverage", "density"]].min().min() > 0.9


def test_it_finds_ranges_whole_numbers_and_choices(drawn):
    check_box(drawn)
    assert "gear is net or trawl" in drawn.answer
    assert "boats is at least 3" in drawn.answer


def test_it_searches_a_sampled_designs_axes():
    check_box(run(uncertainty={}, replicates=1, design={"kind": "latin_hypercube", "samples": 400, "ranges": RANGES}))


def test_the_box_is_measured_on_the_held_out_runs():
    results = run("u + inert > 1.2")
    runs, box, curve = results.tables["it_runs"], results.tables["it"].iloc[0], results.tables["it_peeling"]
    held = runs[runs["held_out"]]
    assert box["n"] == len(held) == 200
    assert box["density"] == held[held["in_box"]]["of_interest"].mean() < 1
    assert box["coverage"] == held[held["of_interest"]]["in_box"].mean() < 1
    assert list(curve.iloc[0][["coverage", "density"]]) == [1, held["of_interest"].mean()]
    assert list(curve[curve["chosen"]]["density"]) == [box["density"]]


def test_each_level_of_a_grid_gets_a_box_in_the_same_futures():
    results = run(design={"kind": "grid", "axes": {"limit": [0, 0.2, 1]}})
    edges = results.tables["it"].query("parameter == 'u'").set_index("limit")["low"]
    assert edges.to_dict() == pytest.approx({0: 0.3, 0.2: 0.5}, abs=0.06)
    assert results.runs.groupby("replicate")["u"].nunique().max() == 1
    assert "under limit 1: it holds in none of the 400 runs" in results.answer


def test_the_order_of_parameters_changes_nothing(drawn):
    assert run(uncertainty=dict(reversed(RANGES.items()))).tables["it"].equals(drawn.tables["it"])


@pytest.mark.parametrize(
    ("condition", "said"),
    [
        ("safety < 2", "holds in all 400 runs"),
        ("u > 0.99", "too few independent runs"),
        ("patchy > 0.5", "which failed or are undefined"),
    ],
)
def test_it_says_what_stands_in_the_way(condition, said):
    assert said in run(condition).answer


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"of_interest": "safty < 1"}, "Did you mean 'safety'"),
        ({"of_interest": "safety - 1"}, "is a number, not a condition"),
        ({"of_interest": "patchy"}, "not always 0 or 1"),
        ({"of_interest": "gear > 1"}, "'gear' is not a number"),
        ({"uncertainty": {}}, "needs parameters that vary"),
    ],
)
def test_bad_input_is_refused(given, said):
    with pytest.raises(InputError, match=said):
        run(**given, replicates=30)


def test_a_least_density_trades_coverage_for_it():
    u, v = np.random.default_rng(0).random((2, 4000))
    runs = sample(u + v > 1, u=u, v=v)
    found = []
    for least in (0.7, 0.95):
        prim = Prim(runs, min_density=least)
        inside = runs.inside(prim.choose(prim.peel()))
        assert runs.of_interest[inside].mean() == pytest.approx(least, abs=0.02)
        found.append(inside[runs.of_interest].mean())
    assert found[0] > found[1] + 0.2


def test_a_range_in_the_middle_gets_both_sides():
    u, inert = np.random.default_rng(1).random((2, 500))
    prim = Prim(sample((u > 0.4) & (u < 0.5), u=u, inert=inert))
    assert prim.choose(prim.peel()) == pytest.approx({Side("u", "low"): 0.4, Side("u", "high"): 0.5}, abs=0.01)


def test_copies_of_a_run_add_no_confidence():
    u, luck = np.random.default_rng(2).random((2, 60))
    once = sample(luck < u, u=u)
    copied = sample(np.repeat(luck < u, 9), np.repeat(np.arange(60), 9), u=np.repeat(u, 9))
    exact = stats.fisher_exact(stats.contingency.crosstab(u > 0.5, luck < u).count, alternative="greater").pvalue
    for runs in (once, copied):
        inside = runs.parameters["u"] > 0.5
        assert runs.fisher_p_value(inside) == pytest.approx(exact)
        assert runs.share(runs.of_interest, inside) == pytest.approx(once.share(luck < u, u > 0.5))


def test_the_figure_outlines_the_box_among_the_runs():
    results = run("u > 0.5 and inert < 0.4", replicates=200)
    canvas, box = results.figure("it"), results.tables["it"]
    (outline,) = canvas.axes[1].patches
    np.testing.assert_allclose(outline.get_bbox().get_points().T, box[["low", "high"]])
    assert [len(line.get_xdata()) for line in canvas.axes[1].lines] == list(
        results.tables["it_runs"]["of_interest"].value_counts().sort_index()
    )
    assert not text_faults(canvas)


def test_without_a_box_the_figures_say_so():
    results = run("safety < 0", replicates=30)
    for name in ("it", "it_peeling"):
        assert "Nothing to draw" in results.figure(name).axes[0].texts[0].get_text()


def test_noise_neither_hides_a_parameter_nor_brings_one_in():
    for seed in range(15):
        u, v, inert, luck = np.random.default_rng(seed).random((4, 200))
        prim = Prim(sample(((u > 0.6) & (v < 0.5)) != (luck < 0.1), u=u, v=v, inert=inert))
        assert {side.parameter for side in prim.choose(prim.peel())} == {"u", "v"}
