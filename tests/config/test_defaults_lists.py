"""An entry in a defaults list is honoured or refused, in a file as in a mapping from Python."""

import copy

import numpy as np
import pytest

from fishsim import InputError
from tests.config.helpers import load

BASE = "replicates: 3\nset: {x: 2, slope: 3}\ncases: [steep]\n"
STEPS = "design: {kind: grid, axes: {intercept: {start: 0, stop: 2, step: 1}}}\n"


def extended(scratch, text, base=BASE, overrides=()):
    scratch.experiment(base, "base")
    scratch.write("config/experiment/study.yaml", text)
    return load(scratch, overrides, only=["study"]).root.experiment["study"]


@pytest.mark.parametrize("entry", ["base", "base.yaml", "/experiment/base", "{experiment: base}", "base, _self_"])
def test_an_experiment_is_its_base_and_its_differences(scratch, entry):
    study = extended(scratch, f"defaults: [{entry}]\nset: {{x: 5}}\ncases: {{mine: {{}}}}")
    assert (study["model"], study["replicates"], study["set"]) == ("line", 3, {"x": 5, "slope": 3})
    assert study["cases"] == {"steep": {"preset": "steep"}, "mine": {}}


def test_later_entries_win_and_bases_may_have_bases(scratch):
    scratch.write("config/experiment/middle.yaml", "defaults: [base]\nreplicates: 4")
    scratch.write("config/experiment/last.yaml", "set: {slope: 9}")
    study = extended(scratch, "defaults: [_self_, middle, last]\nreplicates: 7\nset: {count: 1}")
    assert (study["replicates"], study["set"]) == (4, {"count": 1, "x": 2, "slope": 9})


def test_a_list_of_levels_takes_the_place_of_steps(scratch):
    study = extended(scratch, "defaults: [base]\ndesign: {axes: {intercept: [7]}}", STEPS)
    assert study["design"] == {"kind": "grid", "axes": {"intercept": (7,)}}


def test_another_kind_inherits_only_the_keys_that_it_has(scratch):
    sobol = "design: {kind: sobol, samples: 8, interactions: true, ranges: {x: {low: 0, high: 1}}}"
    assert set(extended(scratch, "defaults: [base]\ndesign: {kind: morris}", sobol)["design"]) == {
        "kind",
        "samples",
        "ranges",
    }
    grid = extended(scratch, "defaults: [base]\ndesign: {kind: grid, axes: {x: [1]}}", sobol)["design"]
    assert grid == {"kind": "grid", "axes": {"x": (1,)}}


def test_another_kind_starts_afresh_in_an_override_but_not_in_a_file(scratch):
    sobol = "design: {kind: sobol, samples: 8, ranges: {x: {low: 0, high: 1}}}"
    morris = "{kind: morris, ranges: {slope: {low: 1, high: 2}}}"
    in_file = extended(scratch, f"defaults: [base]\ndesign: {morris}", sobol)["design"]
    assert (in_file["samples"], list(in_file["ranges"])) == (8, ["x", "slope"])
    overridden = extended(scratch, "defaults: [base]", sobol, [f"experiment.study.design={morris}"])["design"]
    assert overridden == {"kind": "morris", "ranges": {"slope": {"low": 1, "high": 2}}}


def test_an_inherited_fault_is_traced_to_its_own_file(scratch):
    scratch.experiment("set: {slop: 1}", "base")
    with pytest.raises(InputError, match=r"base\.yaml, line 3"):
        scratch.run("defaults: [base]\nset: {x: 1}")


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ("[bse]", "Did you mean 'base'"),
        ("[study]", "round in a circle"),
        ("[base, base]", "stands twice"),
        ("base", "must be a list"),
        ("[{override /size: smoke}]", "override size=NAME"),
        ("[{/model: sharks}]", "cannot use"),
    ],
)
def test_a_bad_entry_in_an_experiment(scratch, entries, words):
    extended(scratch, f"defaults: {entries}")
    with pytest.raises(InputError, match=f"study.yaml, line 1: .*{words}"):
        scratch.run()


@pytest.mark.parametrize("entry", ["model: sharks", "experiment: study", "plot: dark", "extra", "size: smoke"])
def test_config_yaml_refuses_what_it_would_not_use(scratch, entry):
    scratch.edit("config/config.yaml", "  - _self_", f"  - {entry}\n  - _self_")
    with pytest.raises(InputError, match=r"config\.yaml, line \d+: (cannot use|unknown config)"):
        load(scratch)


@pytest.mark.parametrize(("order", "replicates"), [("{size: smoke}, _self_", 5), ("_self_, {size: smoke}", 3)])
def test_config_yaml_keeps_the_order_of_its_list(scratch, order, replicates):
    scratch.write("config/config.yaml", f"defaults: [{order}]\nseed: 0\noutput_dir: r\nsize: {{max_replicates: 5}}")
    assert load(scratch).root.size.max_replicates == replicates


def test_a_size_builds_on_another_under_its_own_name(scratch):
    scratch.write("config/size/quick.yaml", "defaults: [smoke]\nmax_replicates: 5")
    size = load(scratch, ["size=quick"]).root.size
    assert (size.name, size.max_replicates, size.comparable) == ("quick", 5, False)


def test_a_mapping_gives_what_its_file_does(scratch):
    scratch.write("target.csv", "x,value\n1,2\n")
    scratch.write("config/experiment/target.csv", "x,value\n1,2\n")
    fit = {"kind": "calibration", "outcome": "y", "target": "target.csv"}
    mapping = {"defaults": ["base"], "cases": {2020: {}}, "analyses": {"fit": fit}}
    mapping["design"] = {"kind": "grid", "axes": {"x": np.array([1, 2]), "count": range(1, 3)}}
    text = f"defaults: [base]\ncases: {{2020: {{}}}}\nanalyses: {{fit: {fit}}}\n"
    text += "design: {kind: grid, axes: {x: [1, 2], count: [1, 2]}}"
    from_file = extended(scratch, text, overrides=["experiment.study.design.axes.x.1=5"])
    (scratch.folder / "config/experiment/target.csv").unlink()
    before = copy.deepcopy(mapping)
    config = load(scratch, ["experiment.mine.design.axes.x.1=5"], only=["mine"], experiments={"mine": mapping})
    assert config.root.experiment == {"mine": from_file}
    assert from_file["analyses"]["fit"]["target"] == ({"x": 1, "value": 2},)
    assert repr(mapping) == repr(before)
    assert config.place(("experiment", "mine", "analyses", "fit")) == "the experiment's mapping"


def test_a_removal_that_names_a_value_must_match_it(scratch):
    assert extended(scratch, "defaults: [base]", overrides=["~experiment.study.set.x=2"])["set"] == {"slope": 3}
    with pytest.raises(InputError, match="its value is 2"):
        load(scratch, ["~experiment.study.set.x=3"])
