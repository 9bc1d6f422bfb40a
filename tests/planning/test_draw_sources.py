"""Parameters that each replicate draws, and which points use common random numbers."""

import numpy as np
import pandas as pd
import pytest
from pydantic import model_validator
from scipy import stats

import fishsim
from fishsim import InputError
from fishsim.models import Batch, Model, Outcome, Parameters, parameter

UNIT = {"low": 0, "high": 1}


class Stock(Parameters):
    rate: float = parameter(0.2, ge=0)
    growth: float = parameter(0.4, gt=0, le=2)
    boats: int = parameter(3, ge=1)
    gear: str = "net"

    @model_validator(mode="after")
    def _check(self):
        if self.rate > 3 * self.growth:
            raise ValueError("rate must be at most 3 times growth")
        return self


def surplus(p, streams):
    return Batch({"left": np.full(len(streams), 1 - p.rate / p.growth), "cost": p.boats * (1 + (p.gear == "line"))})


STOCK = Model(
    name="surplus",
    parameters=Stock,
    outcomes={"left": Outcome("Left", better="higher"), "cost": Outcome("Cost")},
    simulate_batch=surplus,
    stochastic=False,
)


def noisy(a=0.0, b=0.0, c=0.0, rng=None):
    return {"luck": rng.normal(), "y": a}


def run(model=STOCK, cores=1, project=None, **keys):
    study = {"question": "Why?", "model": model, "default_figures": False} | keys
    return fishsim.run_experiment(study, cores=cores, project=project)


def grid(**axes):
    return {"kind": "grid", "axes": axes}


def test_the_pooled_chance_of_a_deterministic_batch_model():
    results = run(
        replicates=1000,
        design=grid(rate=[0.2, 0.3]),
        uncertainty={"growth": {"low": 0.2, "high": 0.6}},
        derived={"low": {"formula": "left < 0.2", "binary": True}, "back": {"formula": "growth * (1 - left)"}},
    )
    low = results.summary.query("outcome == 'low'")
    assert (low["ci_low"] < [0.125, 0.4375]).all()
    assert (low["ci_high"] > [0.125, 0.4375]).all()
    assert (low["ci_high"] - low["ci_low"] < 0.07).all()
    assert results.runs["back"].tolist() == pytest.approx(results.runs["rate"].tolist())


def test_a_draw_depends_on_the_seed_the_replicate_and_the_name_alone():
    model = Model.from_function(noisy, ["luck", "y"])
    few = run(model, replicates=5, uncertainty={"a": UNIT}).runs
    keys = {"design": grid(c=[1, 2]), "cases": {"one": {}, "two": {}}, "uncertainty": {"b": UNIT, "a": UNIT}}
    many = run(model, cores=2, replicates=200, **keys).runs
    assert many["y"].equals(many["a"])
    assert (many.groupby("replicate")[["a", "b"]].nunique() == 1).all(axis=None)
    assert many["a"][:5].tolist() == few["a"].tolist()
    assert np.abs(np.corrcoef(many[["a", "b", "luck"]][:200].T) - np.eye(3)).max() < 0.2


def test_whole_numbers_and_choices():
    runs = run(replicates=60, uncertainty={"boats": {"low": 1, "high": 3}, "gear": {"choices": ["net", "line"]}}).runs
    assert set(runs["boats"]) == {1, 2, 3}
    assert runs["cost"].tolist() == (runs["boats"] * runs["gear"].map({"net": 1, "line": 2})).tolist()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"uncertainty": {"rate": UNIT}, "design": grid(rate=[0.1, 0.2])}, "'rate' is both drawn.*and set"),
        ({"uncertainty": {"rate": UNIT}, "cases": {"a": {"set": {"rate": 0.1}}}}, "'rate' is both drawn.*and set"),
        ({"uncertainty": {"grwth": UNIT}}, "Did you mean 'growth'"),
        ({"uncertainty": {"growth": {"distribution": "normal", "mean": 1, "sd": 0.1}}}, "`low: 0, high: 2`"),
        ({"uncertainty": {"growth": {"distribution": "normal", "mean": 1}}}, "takes mean and sd; or mean and cv"),
        ({"uncertainty": {"growth": {"mean": 1, "sd": 1}}}, "name its `distribution`"),
        ({"uncertainty": {"growth": {"low": 2, "high": 1}}}, "Put low below high"),
        ({"uncertainty": {"growth": {"distribution": "beta", "mean": 0.5, "sd": 0.6}}}, "an sd below 0.5"),
        ({"uncertainty": {"rate": {"distribution": "normal", "mean": 50, "sd": 1, **UNIT}}}, "next to none"),
        ({"uncertainty": {"boats": {"low": 1.5, "high": 3}}}, "must be whole"),
        ({"uncertainty": {"boats": {"choices": [0, 1]}}}, "boats is 0, but must be"),
        ({"uncertainty": {"rate": [0, 1]}}, "rate is .0, 1., but must be a distribution"),
        ({"uncertainty": {"rate": {"low": 0, "hihg": 1}}}, "Did you mean 'high'"),
        ({"uncertainty": {"gear": UNIT}}, "give `choices`"),
        ({"uncertainty": {"growth": UNIT}, "replicates": 99}, "refuses the draw growth=0.0.*at most 3 times"),
    ],
)
def test_bad_uncertainty_is_refused_before_any_run(keys, message):
    with pytest.raises(InputError, match=message):
        run(**keys)


def test_a_file_has_a_row_a_replicate(tmp_path):
    (tmp_path / "draws.csv").write_text("Growth;gear\n0,8;net\n0,4;line\n0,4;line\n")
    runs = run(project=tmp_path, uncertainty="draws.csv", design=grid(rate=[0.2, 0.4])).runs
    assert runs["growth"].tolist() == [0.8, 0.4, 0.4] * 2
    assert runs["left"].tolist() == [0.75, 0.5, 0.5, 0.5, 0, 0]
    assert runs["cost"].tolist() == [3, 6, 6] * 2
    with pytest.warns(UserWarning, match="the first 2 of the 3"):
        assert len(run(project=tmp_path, uncertainty="draws.csv", replicates=2).runs) == 2
    with pytest.raises(InputError, match=r"replicates is 4, but .*draws\.csv has only 3"):
        run(project=tmp_path, uncertainty="draws.csv", replicates=4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, r"no file 'draws\.csv'"),
        ("growth,boat\n1,2\n", "the column 'boat' is no parameter.*Did you mean 'boats'"),
        ("growth\n1\n3\n", "line 3: growth is 3, but must be"),
        ("growth,boats\n1,2\n,2\n", "line 3, column 'growth': the cell is empty"),
        ("case,growth,replicate,y,accepted\na,1,0,,False\n", "no draw was accepted"),
        ("case,growth,replicate,y,accepted\na,1,0,1,True\nb,1,0,1,True\n", "several cases"),
    ],
)
def test_a_bad_file_of_draws(text, message, tmp_path):
    if text:
        (tmp_path / "draws.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        run(project=tmp_path, uncertainty="draws.csv")


@pytest.mark.long
def test_abc_finds_the_posterior_and_its_accepted_draws_are_futures(tmp_path):
    model = Model.from_function(lambda a=0.0, rng=None: a + rng.normal() if a < 4.5 else None, "y")
    design = {"kind": "latin_hypercube", "samples": 1500, "ranges": {"a": {"low": -5, "high": 5}}}
    analyses = {"post": {"kind": "abc", "targets": {"y": {"value": 0, "tolerance": 0.3}}}}
    draws = run(model, replicates=2, design=design, analyses=analyses).tables["post_draws"]
    accepted = draws.loc[draws["accepted"], "a"]
    assert stats.kstest(accepted, stats.norm(0, np.sqrt(1 + 0.3**2 / 3)).cdf).pvalue > 0.01
    draws.to_csv(tmp_path / "post_draws.csv", index=False)
    with pytest.warns(UserWarning, match="accepted draws of 3,000"):
        futures = run(model, project=tmp_path, uncertainty="post_draws.csv").runs
    assert futures["a"].tolist() == accepted.tolist()


RANGES = {"ranges": {"a": UNIT, "b": UNIT}}


@pytest.mark.parametrize(
    ("keys", "groups"),
    [
        ({"design": grid(a=[1, 2, 3])}, [0, 0, 0]),
        ({"design": grid(a=[1, 2, 3]), "luck": "own"}, [0, 1, 2]),
        ({"design": grid(a=[1, 2, 3]) | {"luck": "own"}}, [0, 1, 2]),
        ({"design": {"kind": "latin_hypercube", "samples": 4, **RANGES}}, [0] * 4),
        ({"design": {"kind": "morris", "samples": 4, **RANGES}}, np.repeat(range(4), 3)),
        ({"design": {"kind": "sobol", "samples": 8, **RANGES}}, np.repeat(range(8), 4)),
        ({"design": {"kind": "sobol", "samples": 8, "interactions": True, **RANGES}}, np.repeat(range(8), 6)),
        ({"design": {"kind": "sobol", "samples": 8, **RANGES}, "luck": "shared"}, [0] * 32),
    ],
)
def test_which_points_share_their_luck_and_their_draws(keys, groups):
    model = Model.from_function(noisy, ["luck", "y"])
    results = run(model, replicates=2, cases={"one": {}, "two": {}}, uncertainty={"c": UNIT}, **keys)
    runs = results.runs
    for column in ("luck", "c"):
        assert pd.factorize(runs.loc[runs["replicate"] == 1, column])[0].tolist() == [*groups, *groups]
    if not any(groups):
        assert (
            runs["luck"][:2].tolist() == fishsim.simulate(model, 2, seed=results.config["seed"]).runs["luck"].tolist()
        )


def test_luck_and_draws_do_not_depend_on_the_order_of_a_list():
    def runs(order):
        keys = {"design": grid(a=[1, 2.0, 3][::order]), "uncertainty": {"c": {"choices": [1, 2, 3][::order]}}}
        found = run(Model.from_function(noisy, ["luck", "y"]), replicates=4, luck="own", **keys).runs
        return found.sort_values(["a", "replicate"], ignore_index=True)

    assert runs(1).equals(runs(-1))


def test_a_file_and_distributions_together(tmp_path):
    (tmp_path / "draws.csv").write_text("growth\n0.8\n0.4\n")
    runs = run(project=tmp_path, uncertainty={"draws": "draws.csv", "rate": UNIT}).runs
    assert runs["left"].tolist() == (1 - runs["rate"] / [0.8, 0.4]).tolist()
    assert runs["rate"].nunique() == 2
    with pytest.raises(InputError, match=r"'growth' has a distribution, and is a column of draws\.csv"):
        run(project=tmp_path, uncertainty={"draws": "draws.csv", "growth": UNIT})
