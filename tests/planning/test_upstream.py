"""A study that reads another's result waits for it, and never stands beside a newer one as current."""

import shutil

import pytest

import fishsim
from tests.scratch import cards, jobs_run

LAKE = """
from fishsim.models import Model

def lake(capacity=500.0, rate=0.2):
    return {"survey": capacity, "catch": rate * capacity}

MODEL = Model.from_function(lake, outcomes=["survey", "catch"], seconds=0.0001)
"""
FIT = """
default_figures: false
design: {kind: latin_hypercube, samples: 400, ranges: {capacity: {low: 0, high: 1000}}}
analyses:
  posterior: {kind: abc, targets: {survey: {value: 800, tolerance: 50}}}
"""
POLICY = "default_figures: false\nuncertainty: results/fit/posterior_draws.csv\n"


@pytest.fixture
def lake(scratch):
    scratch.write("models/lake.py", LAKE)
    scratch.experiment(FIT, "fit", "lake")
    scratch.experiment(POLICY, "policy", "lake")
    return scratch


def capacity(folder):
    return pytest.approx(fishsim.load_results(folder).runs["survey"].mean(), abs=10)


@pytest.mark.long
def test_one_command_runs_both_in_order_from_nothing_and_after_an_edit(lake):
    lake.snakemake("policy")
    assert (capacity(lake.results / "policy"), cards(lake.results)) == (800, ["fit", "policy"])
    shutil.rmtree(lake.folder / ".snakemake")
    assert "Nothing to be done" in lake.snakemake()

    lake.edit("config/experiment/fit.yaml", "800", "200")
    said = lake.fishsim("run", "fit", "policy")
    assert "After that, policy will be planned" in said
    assert capacity(lake.results / "policy") == 200

    lake.edit("config/experiment/fit.yaml", "200", "500")
    assert "aggregate" in jobs_run(lake.snakemake("fit"))
    assert cards(lake.results) == ["fit"]
    lake.snakemake("results/policy/summary.csv")
    assert (capacity(lake.results / "policy"), cards(lake.results)) == (500, ["fit", "policy"])

    lake.experiment(POLICY + "set: {rate: 0.5}", "policy", "lake")
    lake.snakemake("results/policy/summary.csv")
    assert fishsim.load_results(lake.results / "policy").runs["catch"].mean() == pytest.approx(250, abs=5)


@pytest.mark.long
@pytest.mark.both_snakemakes
def test_a_chain_under_another_output_dir_reads_its_own_results(lake):
    lake.write("results/fit/posterior_draws.csv", "capacity\n1\n")
    lake.experiment(
        POLICY + "analyses: {kept: {kind: abc, targets: {survey: {value: 280, tolerance: 10}}}}", "policy", "lake"
    )
    lake.experiment(POLICY.replace("fit/posterior", "policy/kept"), "advice", "lake")
    survey = "experiment.fit.analyses.posterior.targets.survey.value=300"
    lake.snakemake("advice", overrides=f"output_dir=what_if/${{now:%H%M%S%f}} {survey}")
    (output,) = (lake.folder / "what_if").iterdir()
    assert (capacity(output / "advice"), cards(output)) == (280, ["advice", "fit", "policy"])


READER = """
import pandas as pd
from fishsim.models import Model

def reader():
    return {"survey": pd.read_parquet("results/fit/runs.parquet")["survey"].max()}

MODEL = Model.from_function(reader, outcomes=["survey"], seconds=0.001)
"""


@pytest.mark.release
def test_a_path_in_a_models_code_is_waited_for_too(lake):
    lake.write("models/reader.py", READER)
    lake.experiment("default_figures: false", "largest", "reader")
    lake.snakemake("largest")
    assert capacity(lake.results / "largest") == 1000
    lake.edit("config/experiment/fit.yaml", "high: 1000", "high: 900")
    lake.snakemake("largest")
    assert capacity(lake.results / "largest") == 900
    assert "cannot follow output_dir" in lake.snakemake("fit", "--dry-run", overrides="output_dir=other")


@pytest.mark.long
def test_a_model_that_loads_a_studys_results_waits_for_them(lake):
    lake.write(
        "models/reader.py",
        """
        import fishsim.models
        def reader():
            return {"survey": fishsim.load_results("results/fit").runs["capacity"].max()}
        MODEL = fishsim.models.Model.from_function(reader, outcomes=["survey"])
        """,
    )
    lake.experiment("default_figures: false", "largest", "reader")
    lake.fishsim("run", "largest")
    assert capacity(lake.results / "largest") == 1000
    assert "everything is up to date" in lake.fishsim("run", "largest")
    lake.edit("config/experiment/fit.yaml", "high: 1000", "high: 900")
    lake.fishsim("run", "largest")
    assert capacity(lake.results / "largest") == 900


def test_a_circle_through_a_models_code_is_an_error(lake):
    lake.write("models/reader.py", READER.replace("results/fit", "results/policy"))
    lake.experiment("default_figures: false", "fit", "reader")
    with pytest.raises(fishsim.InputError, match="circle"):
        lake.schedule("policy")


@pytest.mark.parametrize(
    ("study", "old", "new", "message"),
    [
        ("fit", "analyses:", "uncertainty: results/policy/summary.csv\nanalyses:", "go round in a circle"),
        ("policy", "posterior_draws", "posterior_drawz", "Did you mean 'posterior_draws.csv'"),
        ("fit", "samples: 400", "samples: many", "fit: .*samples"),
    ],
)
def test_a_study_that_can_never_be_planned_stops_before_any_job(lake, study, old, new, message):
    lake.edit(f"config/experiment/{study}.yaml", old, new)
    with pytest.raises(fishsim.InputError, match=message):
        lake.schedule("policy")


def test_a_broken_file_stops_only_those_who_ask_for_it(lake):
    lake.write("config/experiment/half.yaml", "question: half\nmodel: [reserve\n  cases:\n")
    for targets in [(), ("half",)]:
        with pytest.raises(fishsim.InputError, match=r"half\.yaml, line"):
            lake.schedule(*targets)
    said = lake.fishsim("run", "fit", "--dry-run")
    assert "fit: tables and figures would be made" in said
    assert "notice: this study was not asked for, and cannot be used: config/experiment/half.yaml, line" in said
