"""--config and --configfile, as Snakemake hands them over."""

import pytest
from snakemake.cli import parse_config

import fishsim
from fishsim import InputError
from fishsim.config.overrides import TOP_KEYS, parse_overrides, selected_studies
from fishsim.config.snakemake_config import overrides_from_snakemake
from fishsim.schema.root import Root
from tests.config.helpers import load

NO_FIGURES = "default_figures: false\n"


def given(*entries):
    return overrides_from_snakemake(parse_config(entries))


def test_every_key_of_the_config_can_be_given():
    assert set(TOP_KEYS) == set(Root.model_fields)


def test_plain_and_nested_keys_beside_overrides(scratch):
    overrides = given("seed=7", "size=smoke", "output_dir=2024", "plot={dpi: 50}", "overrides=seed=8 plot.format=svg")
    root = load(scratch, overrides).root
    assert (root.seed, root.size.name, root.output_dir, root.plot.dpi, root.plot.format) == (
        8,
        "smoke",
        "2024",
        50,
        "svg",
    )


def test_the_schema_gives_snakemakes_text_its_type(scratch):
    scratch.experiment("cases: {'007': {}, b: {}}")
    overrides = given(
        "model={line: {x: 1e-3, count: 30, fail_at: null, colour: 007}}",
        "experiment={study: {question: 2024, default_figures: false, set: {wait_for: 1.50},"
        " derived: {d: {formula: 2 * y, unit: 1e3, binary: false}},"
        " analyses: {p: {kind: paired_comparison, baseline: 007}},"
        " design: {kind: grid, axes: {colour: [1, true], slope: [1, 2.5]}}}}",
    )
    root = load(scratch, overrides).root
    assert repr(root.model["line"]) == repr({"x": 0.001, "count": 30, "fail_at": None, "colour": "007"})
    study = root.experiment["study"]
    assert (study["question"], study["default_figures"], study["set"]) == ("2024", False, {"wait_for": "1.50"})
    assert study["derived"]["d"] == {"formula": "2 * y", "unit": "1e3", "binary": False}
    assert study["analyses"]["p"]["baseline"] == "007"
    assert study["design"]["axes"] == {"colour": ("1", "true"), "slope": (1, 2.5)}


def test_what_is_printed_can_be_typed_again(scratch):
    scratch.experiment("design: {kind: sobol, ranges: {x: {low: 0, high: 1}}}")
    design = {"kind": "grid", "axes": {"colour": ["a, b", "it's: é"]}}
    config = {"model.line.x": 2, "experiment": {"study": {"cases": {"no. 1": {}, 2020: {}}, "design": design}}}
    overrides = overrides_from_snakemake(config | {"defaults": [{"size": "smoke"}, "_self_"], "plot": {}})
    root = load(scratch, overrides).root
    assert root == load(scratch, [override.text for override in overrides]).root
    assert list(root.experiment["study"]["cases"]) == ["no. 1", "2020"]
    assert root.experiment["study"]["design"] == {"kind": "grid", "axes": {"colour": ("a, b", "it's: é")}}
    assert (root.size.name, root.model["line"]) == ("smoke", {"x": 2})


def test_text_that_differs_only_in_spelling_is_another_override():
    assert given("model={line: {colour: 007}}")[0].text != given("model={line: {colour: 7}}")[0].text


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("sed=7", "unknown key 'sed'. Did you mean 'seed'"),
        ("model={lin: {x: 1}}", "Did you mean 'line'"),
        ("model={line: {slop: 1}}", "Did you mean 'slope'"),
        ("model={line: {count: 2.5}}", "count is 2.5"),
        ("experiment={study: {replicates: 0}}", "replicates is 0, "),
        ("plot={dip: 50}", "Did you mean 'dpi'"),
        ("output_dir=1.10", "Snakemake read it as 1.1"),
        ("defaults=[{model: sharks}]", "cannot use"),
        ("experiment=stuy", "Did you mean 'study'"),
    ],
)
def test_a_bad_entry(scratch, entry, words):
    with pytest.raises(InputError, match=words):
        scratch.run("", given(entry))


def test_a_key_that_yaml_turned_into_false_is_refused():
    with pytest.raises(InputError, match="Put that key in quotes"):
        overrides_from_snakemake({"experiment": {"study": {"cases": {False: {}}}}})


@pytest.mark.parametrize("overrides", ["+experiment=a +assessment=b", "experiment=[a, b]", "+experiment=a.yaml,b"])
def test_what_is_selected(overrides):
    assert selected_studies(parse_overrides(f"seed=1 {overrides} experiment.c.replicates=2")) == ["a", "b"]


def test_python_refuses_to_select_another_experiment_than_it_names(scratch):
    scratch.experiment("", "other")
    assert scratch.run("replicates: 2", ["+experiment=study"]).provenance["overrides"] == []
    with pytest.raises(InputError, match="another is named already"):
        scratch.run(overrides=["+experiment=other"])


@pytest.mark.long
def test_config_configfile_and_selection_through_snakemake(scratch):
    scratch.experiment(NO_FIGURES)
    scratch.experiment(NO_FIGURES, "other")
    scratch.write("what_if.yaml", "seed: 3\nmodel:\n  line:\n    slope: 4\n    shared_sd: 0\n    x: 9\n")
    nested = "model={line: {x: 1e-1, fail_at: null, colour: 007}}"
    overrides = "overrides=+experiment=study model.line.intercept=1"
    scratch.snakemake("--configfile", "what_if.yaml", "--config", "seed=7", "size=smoke", nested, overrides, cores=1)
    results = fishsim.load_results(scratch.results / "study")
    assert results.runs["y"].tolist() == [1.4] * 3
    assert (results.config["seed"], results.config["model"]["line"]["colour"]) == (7, "007")
    assert not (scratch.results / "other/summary.csv").exists()
    log = scratch.snakemake("--dry-run", "--config", "sise=smoke", succeeds=False)
    assert "Did you mean 'size'?" in log
    assert "Traceback" not in log
