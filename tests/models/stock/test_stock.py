"""The stock model against a plain second implementation and known answers, and on bad input."""

import numpy as np
import pandas as pd
import pytest

import fishsim
from fishsim.assessment import LengthTable, lbspr
from fishsim.errors import InputError, SimulationError
from fishsim.models import StreamBatch
from fishsim.models.stock import MODEL, Advice, procedures
from fishsim.models.stock.draws import draw
from fishsim.models.stock.history import fit_history
from fishsim.models.stock.length_samples import landed_lengths, sample_lengths
from fishsim.models.stock.parameters import StockParameters
from fishsim.models.stock.population import Stock
from fishsim.models.stock.spawning_potential import estimate_spr
from tests.manual import BLOCK
from tests.models.helpers import note_codes
from tests.models.stock.plain_stock import PlainStock
from tests.scratch import ROOT, Scratch

SHORT = {"history_years": 12, "years": 13, "max_age": 12, "multiple": 1}
SEASONAL = SHORT | {
    **{"linf": 30, "k": 0.7, "t0": 0.1, "natural_mortality": 1.1, "max_age": 4, "steps": 4, "fishing_time": 0.3},
    **{"maturity_50": 16, "maturity_95": 19, "dome_5": 8, "dome_peak": 17, "dome_at_linf": 0.4, "weight_exponent": 2.9},
    **{"size_limit": 13.1, "discard_mortality": 0.3, "depletion": None, "current_f": 0.9, "max_f": 2.5, "interval": 3},
    **{"index_exponent": 0.8, "implementation_bias": 1.15, "multiple": 1.3, "target": 1.2, "steepness": 0.85},
}
FROM_CATCHES = {"catch_history": [50, 100, 0, 300, 400, 350, 300, 320, 280, 250, 260], "years": 7, "interval": 1}
NO_NOISE = {"recruitment_sd": 0, "implementation_cv": 0}
CASES = [pytest.param(name, marks=[pytest.mark.long] * (name == "lbspr_effort")) for name in MODEL.cases]


def simulate(replicates=1, **settings):
    return fishsim.simulate("stock", replicates, **settings)


def assert_agrees_with_the_plain_version(monkeypatch, procedure, settings):
    samples, shipped = {}, procedures.PROCEDURES[procedure]

    def watched(data):
        samples[data.year - 1] = data.lengths[0], estimate_spr(data)[0] if procedure == "lbspr_effort" else None
        return shipped(data)

    monkeypatch.setitem(procedures.PROCEDURES, procedure, watched)
    ours = simulate(seed=3, procedure=procedure, **settings)
    plain, draws = PlainStock(ours.parameters), draw(ours.parameters, StreamBatch(3, range(1)))
    plain.run({name: rows[0].tolist() for name, rows in vars(draws).items()}, samples)
    for column, expected in pd.DataFrame(plain.rows).items():
        assert ours.series[column].to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-5), column
    for name, expected in plain.outcomes().items():
        assert ours.runs[name][0] == pytest.approx(expected, rel=1e-5, nan_ok=True), name


@pytest.mark.parametrize("procedure", CASES)
@pytest.mark.parametrize("settings", [SHORT, SEASONAL], ids=["yearly", "seasonal"])
def test_each_procedure_agrees_with_the_plain_version(monkeypatch, procedure, settings):
    assert_agrees_with_the_plain_version(monkeypatch, procedure, settings)


@pytest.mark.parametrize("procedure", ["constant_effort", "two_over_three"])
def test_a_history_of_catches_agrees_with_the_plain_version(monkeypatch, procedure):
    assert_agrees_with_the_plain_version(monkeypatch, procedure, FROM_CATCHES | {"depletion": 0.45})


@pytest.mark.long
def test_lbspr_effort_sees_the_spr_that_an_assessment_of_its_sample_gives(monkeypatch):
    def compare(data):
        for counts, spr in zip(data.lengths, estimate_spr(data), strict=True):
            table = LengthTable(data.midpoints, counts[:, None], bin_width=2.0)
            fit = lbspr(table, linf=80, m_over_k=1.25, maturity_50=42, maturity_95=50)
            assert spr == pytest.approx(fit.spr, abs=0.005)
        return Advice(effort=1)

    monkeypatch.setitem(procedures.PROCEDURES, "lbspr_effort", compare)
    simulate(5, procedure="lbspr_effort", years=6)


def test_length_samples_follow_the_plain_versions_landings():
    parameters, streams = StockParameters(**SEASONAL, fish_measured=100_000), StreamBatch(1, range(1))
    recruitment, plain = draw(parameters, streams).recruitment, PlainStock(parameters)
    population, _ = fit_history(Stock(parameters), recruitment)
    plain.run_history(dict(enumerate(recruitment[0], start=1 - parameters.max_age)))
    shares, landed = np.array(plain.landed_lengths()), landed_lengths(population)[0]
    assert landed / landed.sum() == pytest.approx(shares, abs=1e-12)
    counts = sample_lengths(population, streams.keys("lengths"))[0]
    assert counts.sum() == 100_000
    assert (abs(counts - 100_000 * shares) <= 4 * np.sqrt(100_000 * shares)).all()


def test_multipliers_have_their_mean_spread_and_autocorrelation_from_the_first_year():
    draws = draw(StockParameters(years=2, history_years=2), StreamBatch(0, range(20_000)))
    logs = np.log(draws.recruitment)
    assert draws.recruitment.mean() == pytest.approx(1, abs=0.005)
    assert logs[:, [0, -1]].std(axis=0) == pytest.approx(0.6, abs=0.01)
    assert np.corrcoef(logs[:, 0], logs[:, 1])[0, 1] == pytest.approx(0.4, abs=0.02)
    assert np.corrcoef(np.log(draws.assessment).T)[0, 1] == pytest.approx(0.7, abs=0.02)
    assert abs(np.corrcoef(draws.catch[:, 0], draws.index[:, 0])[0, 1]) < 0.03
    for process, cv in {"catch": 0.1, "index": 0.2, "assessment": 0.3, "implementation": 0.1}.items():
        assert (getattr(draws, process).mean(), getattr(draws, process).std()) == pytest.approx((1, cv), abs=0.006)


@pytest.mark.parametrize("settings", [{}, {"steps": 4, "steepness": 1}, {"steepness": 0.4, "fishing_time": 0}])
def test_without_noise_fmsy_leads_to_msy_and_no_fishing_to_ssb0(settings):
    last = simulate(procedure="fmsy", years=400, **NO_NOISE, **settings).series.iloc[-1]
    assert last[["ssb_over_ssb_msy", "f_over_f_msy", "landings_over_msy"]].tolist() == pytest.approx(
        [1, 1, 1], rel=1e-6
    )
    for multiple in (0.97, 1.03):
        assert (
            simulate(procedure="fmsy", multiple=multiple, years=400, **NO_NOISE, **settings).runs["late_yield"][0] < 1
        )
    closed = simulate(procedure="no_fishing", years=400, **NO_NOISE, **settings).runs.iloc[0]
    assert closed["final_depletion"] == pytest.approx(1)
    assert np.isnan(closed["aavy"])


def test_the_yardstick_never_overfishes_by_rounding():
    for steps in (1, 12):
        assert (simulate(2, procedure="fmsy", steps=steps, years=5).runs["not_overfishing"] == 1).all()


@pytest.mark.parametrize("procedure", CASES)
def test_a_replicate_does_not_depend_on_its_batch(procedure):
    parameters = StockParameters(**SHORT, procedure=procedure, depletion=0.85)
    together = MODEL.simulate_batch(parameters, StreamBatch(0, range(9)))
    assert 0 < together.outcomes["left_out"].sum() < 9
    for run in range(9):
        alone = MODEL.simulate_batch(parameters, StreamBatch(0, range(run, run + 1)))
        for name, values in alone.outcomes.items():
            np.testing.assert_array_equal(values[0], together.outcomes[name][run], name)


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"depletion": 0.02, "max_f": 0.3}, "even max_f leaves more fish"),
        ({"depletion": 1}, "fewer fish even unfished"),
        ({"catch_history": [100] * 9 + [5000], "depletion": 0.2}, "cannot supply catch_history"),
    ],
)
def test_a_history_that_cannot_be_fitted_is_left_out_and_marked(settings, reason):
    result = simulate(12, **settings)
    runs = result.runs.set_index("replicate")
    left_out = runs.pop("left_out") == 1
    assert left_out.any()
    assert runs[left_out].isna().all(axis=None)
    assert runs.loc[~left_out, "starting_depletion"].tolist() == pytest.approx(
        [settings["depletion"]] * sum(~left_out), rel=0.01
    )
    assert set(result.series["replicate"]) == set(runs.index[~left_out])
    assert any(note.code == "replicates_left_out" and reason in note for note in result.notes)


def test_a_missing_fmsy_is_marked():
    result = simulate(selectivity_50=70, selectivity_95=75, current_f=0.5)
    assert result.runs.loc[0, ["f_msy", "f_msy_is_max_f"]].tolist() == [3, 1]
    assert "no_f_msy" in note_codes(result)
    assert not simulate().notes


@pytest.mark.parametrize(
    ("settings", "code"),
    [
        ({"procedure": "rfb", "k": 0.32, "steps": 2}, "rfb_with_fast_growth"),
        ({"k": 0.5}, "coarse_time_step"),
        ({"natural_mortality": 0.05, "k": 0.08}, "low_max_age"),
        ({"current_f": 2}, "unsustainable_current_f"),
        ({"procedure": "rfb", "multiple": 2}, "ineffective_parameter"),
    ],
)
def test_doubtful_settings_get_a_note(settings, code):
    assert code in note_codes(simulate(**settings))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"maturity_95": 80}, r"maturity_95 is 80, but must be below linf \(80\)"),
        ({"selectivity_50": 45}, "must be below selectivity_95"),
        ({"steepness": 0.2}, "above 0.2"),
        ({"dome_5": 20}, "also needs dome_peak and dome_at_linf"),
        ({"dome_5": 20, "dome_peak": 40, "dome_at_linf": 0.5, "selectivity_50": 30}, "not both"),
        ({"depletion": 0.4, "current_f": 0.2}, "not both"),
        ({"depletion": None}, "give depletion or current_f"),
        ({"current_f": 4}, "at most max_f"),
        ({"catch_history": [1, 2], "current_f": 0.2}, "needs depletion"),
        ({"catch_history": [1, 2], "history_years": 9}, "catch_history has 2"),
        ({"catch_history": [0, 0]}, "needs a catch"),
        ({"procedure": "hockeystick"}, "Did you mean 'hockey_stick'"),
        ({"procedure": "index_target", "history_years": 9}, "reads 10 years"),
        ({"procedure": "index_target", "target": 0.8}, "above 0.8"),
        ({"size_limit": 350}, "no fish reaches"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        simulate(**settings)


def test_gear_in_another_unit_is_refused():
    with pytest.raises(SimulationError, match="unit of linf"):
        simulate(selectivity_50=350, selectivity_95=380)


@pytest.fixture
def own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(body, procedure="mine"):
        (tmp_path / "rules.py").write_text(f"from fishsim.models.stock import Advice\ndef mine(data):\n    {body}\n")
        return simulate(3, procedure=procedure, procedure_file="rules.py", **SHORT).runs

    return run


def test_an_own_procedure_runs_as_a_shipped_one_does_and_follows_edits(own):
    for body, shipped in {
        "return Advice(catch=data.catch[:, 7:12].mean(axis=1))": "constant_catch",
        "return Advice(effort=1, size_limit=[1.1 * 42] * 3)": "size_limit",
    }.items():
        pd.testing.assert_frame_equal(own(body), simulate(3, procedure=shipped, **SHORT).runs)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return data.cpue", "rules.py, line 3: AttributeError"),
        ("return (", "rules.py: SyntaxError.*line 3"),
        ("return 100", "in year 1, procedure mine returned int"),
        ("return Advice(catch=1, effort=1)", "advised catch and effort"),
        ("return Advice(catch=data.index)", "the shape"),
        ("return Advice(catch=3 - data.year)", "in year 5, procedure mine advised catch -2"),
        ("return Advice(effort=float('nan'))", "advised effort nan"),
    ],
)
def test_a_faulty_own_procedure_says_where(own, body, message):
    with pytest.raises(SimulationError, match=message):
        own(body)


def test_a_missing_own_procedure_says_what_is_there(own):
    with pytest.raises(SimulationError, match=r"no function 'mien'.*Did you mean 'mine'"):
        own("pass", procedure="mien")
    with pytest.raises(SimulationError, match=r"'nowhere\.py' is not a file"):
        simulate(procedure_file="nowhere.py")


def test_the_procedure_in_the_docs_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for path, _, text in BLOCK.findall((ROOT / "docs/models/stock.md").read_text(encoding="utf-8")):
        if path:
            Scratch(tmp_path).write(path, text)
    runs = fishsim.run_experiment("my_rule", ["size=smoke"]).runs
    assert (runs.loc[runs["case"] == "mine", "late_yield"] > 0).tolist() == [True] * 3
