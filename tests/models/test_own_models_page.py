"""The three worked examples of docs/own-models.md, just as the page has them, against answers from elsewhere."""

import math
import shutil

import pytest

import fishsim
from tests.manual import BLOCK
from tests.scratch import ROOT, Scratch


@pytest.fixture(autouse=True)
def page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for path, _, text in BLOCK.findall((ROOT / "docs/own-models.md").read_text(encoding="utf-8")):
        if path:
            Scratch(tmp_path).write(path, text)


def test_the_function_gives_schaefers_yields():
    summary = fishsim.run_experiment("logistic_yield").summary
    assert summary["mean"].tolist() == pytest.approx([rate * 1000 * (1 - rate / 0.4) for rate in (0.1, 0.2, 0.3)], 0.05)


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_the_r_script_gives_rickers_equilibrium_and_follows_its_seed():
    spawners = 1000 * (1 + math.log(1 - 0.3))
    steady = fishsim.simulate("ricker", noise=0)
    assert steady.runs["catch"][0] == pytest.approx(spawners * 0.3 / 0.7)
    assert steady.series["spawners"].iloc[[0, 50]].tolist() == pytest.approx([1000, spawners])
    first, second = fishsim.simulate("ricker", 2).runs["catch"]
    assert fishsim.simulate("ricker").runs["catch"][0] == first != second


@pytest.mark.long
def test_the_mesa_model_gives_what_mesa_does_with_that_seed():
    from mesa.examples.advanced.wolf_sheep.model import WolfSheep
    from mesa.experimental.devs import ABMSimulator

    simulator = ABMSimulator()
    world = WolfSheep(initial_wolves=5, seed=fishsim.models.Streams(0, 1).small_key("seed"), simulator=simulator)
    simulator.run_for(20)
    series = fishsim.simulate("wolves", 2, initial_wolves=5).series
    first, second = (rows["sheep"].tolist() for _, rows in series.groupby("replicate"))
    assert second == world.datacollector.get_model_vars_dataframe()["Sheep"].tolist() != first
