"""From an assessment to an experiment on harvest rules, and the tutorial that goes that way."""

import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml
from click.testing import CliRunner

import fishsim
from fishsim.cli import command
from fishsim.schema.assessment import AssessmentFile
from fishsim.steps.assess import write_assessment
from tests.scratch import ROOT

KNOWN = {"linf": 80, "k": 0.5, "natural_mortality": 0.5, "maturity_50": 42, "maturity_95": 50, "bootstrap": 40}


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "config/assessment/example_lengths.csv", "lengths.csv")


def new_from(**options):
    settings = AssessmentFile(data="lengths.csv", **options)
    write_assessment("lengths", settings, Path("lengths.csv"), Path("assessed"), "test", [])
    return CliRunner().invoke(command, ["new", "mine", "--from-assessment", "assessed"])


@pytest.mark.long
def test_the_experiment_carries_the_draws_and_marks_its_assumptions():
    assert new_from(**KNOWN).exit_code == 0
    text = Path("config/experiment/mine.yaml").read_text(encoding="utf-8")
    experiment, stored = yaml.safe_load(text), fishsim.load_results("assessed").tables["status_draws"]
    draws = pd.read_csv(Path("config/experiment", experiment["uncertainty"]["draws"]))
    assert list(draws["linf"]) == pytest.approx(list(stored["linf"]), rel=1e-4)
    assert list(draws["current_f"]) == pytest.approx(list(stored["f_over_m"] * stored["natural_mortality"]), rel=1e-4)
    assert [experiment["set"][name] for name in ("max_age", "max_f", "steps", "maturity_50")] == [10, 3, 2, 42]
    assumed = set(re.findall(r"(\w+):.*# ASSUMPTION", text))
    assert {"steepness", "recruitment_sd", "unfished_recruits", "length_cv"} <= assumed
    assert "maturity_50" not in assumed
    assert CliRunner().invoke(command, ["describe", "mine"]).exit_code == 0


@pytest.mark.long
@pytest.mark.parametrize(
    ("options", "words"),
    [({"linf": 80, "k": 0.5, "bootstrap": 0}, "--maturity-50"), (KNOWN | {"bootstrap": 0}, "--bootstrap")],
)
def test_an_assessment_without_enough_is_refused(options, words):
    result = new_from(**options)
    assert isinstance(result.exception, fishsim.InputError)
    assert words in str(result.exception)
    assert not Path("config").exists()


@pytest.mark.release
def test_the_tutorial_word_for_word():
    page = (ROOT / "docs/harvest-rules.md").read_text(encoding="utf-8")
    outputs = []
    for line in re.findall(r"```sh\n(.+)\n```", page):
        result = CliRunner().invoke(command, shlex.split(line)[1:], catch_exceptions=False)
        assert result.exit_code == 0, (line, result.output)
        outputs.append(" ".join(result.output.split()))
    quotes = [" ".join(quote.replace(">", "").split()) for quote in re.findall(r"(?:^> .*\n)+", page, re.MULTILINE)]
    assert len(quotes) == 2
    # The digits may differ between machines, but not the verdicts.
    for quote, output in zip(quotes, (outputs[0], outputs[2]), strict=True):
        assert re.sub(r"\d", "", quote) in re.sub(r"\d", "", output)
    runs = fishsim.load_results("results/my_stock").runs
    assert runs["linf"].nunique() > 100
    assert runs["steepness"].between(0.5, 0.9).all()
