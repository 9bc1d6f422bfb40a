"""A plain install, which lacks the optimiser."""

import re
import sys
import tomllib

import pytest

import fishsim
from fishsim.utils.extras import LIBRARIES
from tests.scratch import ROOT

ADVICE = r"study: the kind 'search' needs .* pip install 'fishsim\[search\]'"


@pytest.fixture
def plain(scratch, monkeypatch):
    monkeypatch.setitem(sys.modules, "pymoo", None)
    scratch.experiment("design: {kind: search, maximise: y, ranges: {x: {low: 0, high: 1}}}")
    scratch.experiment("replicates: 3", "other")
    return scratch


def test_a_study_that_is_named_stops_and_names_the_extra(plain):
    with pytest.raises(fishsim.InputError, match=ADVICE):
        plain.schedule("line", "study")
    with pytest.raises(fishsim.InputError, match=ADVICE):
        plain.run()


@pytest.mark.parametrize("targets", [(), ("line",)])
def test_a_run_of_many_studies_leaves_it_out_and_says_so(plain, targets, capsys):
    with plain.planned(*targets) as schedule:
        assert schedule.selected == ["other"]
    assert re.search(f"notice: left out {ADVICE}", capsys.readouterr().err)


def test_the_extras_bring_the_libraries_that_are_checked_for():
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
    for extra, libraries in LIBRARIES.items():
        assert {re.match(r"\w+", requirement)[0] for requirement in extras[extra]} == set(libraries)
