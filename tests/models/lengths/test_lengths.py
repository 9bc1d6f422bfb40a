"""What the length simulator returns, what it refuses, and what it makes of the estimators."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fishsim
from fishsim import InputError, SimulationError
from fishsim.assessment import assess, catch_curve, fit_growth, read_lengths
from fishsim.models import Streams, lengths
from fishsim.models.lengths import MODEL
from fishsim.models.lengths.outcomes import ESTIMATES
from fishsim.models.lengths.truth import peak_months
from fishsim.tracking.code_digests import source_files
from tests.assessment.tables import simulated
from tests.models.helpers import note_codes
from tests.models.lengths import plain_lengths as plain

RECOVERY = {"estimate": True, "method": "elefan", "linf_range": [60, 110], "k_range": [0.1, 2], "catch_curve_first": 27}


def simulate(replicates=1, **parameters):
    return fishsim.simulate("lengths", replicates, **parameters)


def test_the_series_and_the_samples_hold_the_same_fish():
    result = simulate(sample_months=[14, 3], sample_size=500, bin_width=0.1, start_year=1999)
    series, samples = result.series, result.tables["samples"]
    assert series.groupby("time")["count"].sum().to_dict() == {2.5 / 12: 500, 13.5 / 12: 500}
    assert samples.groupby("date")["count"].sum().to_dict() == {"1999-03-15": 500, "2000-02-15": 500}
    np.testing.assert_allclose(samples["mid_length"], series["lower"] + 0.05)
    assert (series["lower"] == series["lower"].round(1)).all()
    run = result.runs.iloc[0]
    assert np.average(samples["mid_length"], weights=samples["count"]) == pytest.approx(run["mean_length"], abs=0.005)
    assert series["lower"].max() <= run["largest_length"] < series["lower"].max() + 0.1
    assert run["share_below_l50"] == series.query("lower < 20")["count"].sum() / 1000
    assert run[list(ESTIMATES)].isna().all()


def test_a_sparser_survey_keeps_the_fish_of_its_months():
    monthly = simulate(year_class_sd=0.5).tables["samples"]
    quarterly = simulate(year_class_sd=0.5, sample_every=3).tables["samples"]
    assert list(quarterly["date"].str[5:7].unique()) == ["01", "04", "07", "10"]
    pd.testing.assert_frame_equal(quarterly, monthly[monthly["date"].isin(quarterly["date"])].reset_index(drop=True))


def test_a_replicate_depends_on_nothing_before_it():
    result = simulate(3, year_class_sd=0.5)
    alone = MODEL.simulate(result.parameters, Streams(0, 2)).outcomes
    assert alone["mean_length"] == result.runs["mean_length"][2] != result.runs["mean_length"][1]


def test_drawn_year_classes_have_the_stated_spread():
    classes = simulate(100, year_class_sd=0.6, sample_size=1).tables["year_classes"]
    assert sorted(classes["birth_year"].unique()) == list(range(1990, 2001))
    assert np.log(classes["strength"]).std() == pytest.approx(0.6, abs=0.04)
    assert classes["strength"].mean() == pytest.approx(1, abs=0.06)


def test_a_short_list_of_year_classes_is_filled_and_noted():
    result = simulate(max_age=2, year_class_strength=[3, 5])
    assert result.tables["year_classes"][["birth_year", "strength"]].to_numpy().tolist() == [
        [2000, 3],
        [1999, 5],
        [1998, 1],
    ]
    assert note_codes(result) == ["year_class_count_mismatch"]
    assert [word for word in result.notes[0].split() if word.isdigit()][:2] == ["2", "3"]


def test_the_true_tables():
    result = simulate(max_age=2, **MODEL.cases["gill_net"])
    growth, selection = result.tables["growth"], result.tables["selection"]
    assert list(growth["cohort"].unique()) == [
        f"{year}-{month}" for year in (1998, 1999, 2000) for month in ("04", "10")
    ]
    assert (growth["time"].min(), growth["time"].max()) == (0, 1)
    assert growth.query("cohort == '1999-04' and time == 0.75")["length"].item() == pytest.approx(46.4626270531)
    np.testing.assert_allclose(selection["retained"], plain.selection(result.parameters, selection["length"]))
    assert result.tables["recruitment"].set_index("month")["share"][4] == 3 / 7


@pytest.mark.parametrize(
    ("recruitment", "peaks"),
    [
        ((1,) * 12, [0]),
        ((2, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2), [0]),
        ((0, 1, 1, 2, 0, 0, 3, 3, 3, 1, 1, 0), [3, 7]),
        (tuple(range(12)), [11]),
    ],
)
def test_peaks_of_recruitment(recruitment, peaks):
    assert peak_months(recruitment) == peaks


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"linf_sd": 20}, "linf_sd is 20, but must be below a quarter of linf"),
        ({"k": 0.2}, "k_sd is 0.05, but must be below a quarter of k"),
        ({"l50": 30}, r"l75 is 22, but must be at least l50 \(30\)"),
        ({"r50": 50}, "give both or neither"),
        ({"r50": 50, "r75": 45}, "r75 is 45, but must be at least r50"),
        ({"natural_mortality": [1, 2]}, "natural_mortality has 2 rates"),
        ({"natural_mortality": -1}, "natural_mortality is -1"),
        ({"monthly_recruitment": [0] * 12}, "0 in every month"),
        ({"year_class_strength": [1], "year_class_sd": 1}, "not both"),
        ({"sample_months": [1, 2, 2]}, "has 2 more than once"),
        ({"sample_size": 1_000_000}, "limit of 5,000,000 fish"),
        ({"bin_width": 0.001}, "Use wider bins"),
        ({"window": 4}, "window: 4 is even"),
        ({"k_range": [2, 1]}, "k_range: the ends of"),
        ({"estimate": True, "elefan_max_age": 1000, "sample_months": range(1, 500)}, "cohorts to score"),
        ({"hauls": 5}, "need more fish than sample_size"),
    ],
)
def test_bad_parameters_are_refused(parameters, message):
    with pytest.raises(InputError, match=message):
        simulate(**parameters)


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"l50": 100, "l75": 100}, r"month 1: the gear \(l50 100, l75 100\) retains none"),
        ({"l50": 200, "l75": 202}, "retains none"),
        # Within 4 standard deviations, but beyond the sqrt(3) that one uniform reaches.
        ({"l50": 88, "l75": 88, "uniforms_per_normal": 1}, "retains none"),
        ({"natural_mortality": 50, "l50": 60, "l75": 60}, r"they die \(natural_mortality 50"),
        ({"year_class_strength": [1] + [0] * 10}, "month 1: year_class_strength is 0"),
        ({"l50": 95.85, "l75": 95.85}, "almost no fish can be caught in month 1: only fish of very rare growth"),
    ],
)
def test_a_hopeless_survey_stops_with_its_cause(parameters, cause):
    with pytest.raises(SimulationError, match=cause):
        simulate(**parameters)


def across(low, high):
    return st.sampled_from([low, high]) | st.floats(low, high)


@st.composite
def any_parameters(draw):
    linf, k, max_age = draw(across(0.01, 1e5)), draw(across(0.001, 100)), draw(st.sampled_from([1, 3, 100]))
    gaps = [draw(st.sampled_from([0, 1e-300, 0.05]) | st.floats(0, 1)) for _ in range(4)]
    l50, l75, r50, r75 = np.cumsum(gaps) * linf
    return {
        "linf": linf,
        "k": k,
        "max_age": max_age,
        "linf_sd": linf * draw(across(0, 0.2499)),
        "k_sd": k * draw(across(0, 0.2499)),
        **{name: draw(across(0, 1)) for name in ("amplitude", "amplitude_sd", "winter_point", "winter_point_sd")},
        "uniforms_per_normal": draw(st.sampled_from([None, 1, 100])),
        **draw(
            st.fixed_dictionaries({"year_class_sd": across(0, 5)})
            | st.fixed_dictionaries({"year_class_strength": st.lists(across(0, 1e15), min_size=1, max_size=4)})
        ),
        "monthly_recruitment": draw(st.lists(across(0, 1e15), min_size=12, max_size=12).filter(any)),
        "natural_mortality": draw(across(0, 50) | st.just([0.1] * max_age)),
        "fishing_mortality": draw(across(0, 50)),
        "l50": l50,
        "l75": l75,
        **draw(st.sampled_from([{}, {"r50": r50, "r75": r75}])),
        "sample_months": draw(st.lists(st.sampled_from([1, 2, 12, 13, 1200]), min_size=1, unique=True)),
        "sample_every": draw(st.sampled_from([1, 2, 1200])),
        "sample_size": draw(st.sampled_from([1, 2, 60])),
        "bin_width": min(1e5, max(1e-4, linf * draw(across(0.001, 10)))),
        "start_year": draw(st.sampled_from([1900, 2100])),
        "estimate": draw(st.booleans()),
        "seasonal": draw(st.booleans()),
        "window": draw(st.sampled_from([3, 99])),
        "linf_range": draw(st.sampled_from([None, [1e-6, 1e9], [1e9, 1e9]])),
        "k_range": draw(st.sampled_from([[0.001, 100], [100, 100]])),
        "elefan_max_age": draw(st.sampled_from([1e-300, 20])),
        "max_fraction": draw(across(1e-300, 1)),
    }


@pytest.mark.long
@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=120)
@given(any_parameters())
def test_any_allowed_parameters_give_full_samples_or_a_cause(parameters):
    resolved = MODEL.parameters(**parameters)
    try:
        run = MODEL.simulate(resolved, Streams(0, 0))
    except SimulationError as error:
        assert "no fish can be caught" in str(error)  # noqa: PT017
        return
    assert run.series["count"].sum() == len(resolved.months) * resolved.sample_size
    assert run.series["lower"].min() >= 0
    assert run.outcomes["largest_length"] <= (resolved.linf + 4 * resolved.linf_sd) * (1 + 1e-12)
    assert not np.isinf(np.array(list(run.outcomes.values()), dtype=float)).any()
    assert len(run.tables["growth"]["length"]) <= 10_000


def test_estimates_are_those_that_a_user_gets_from_the_saved_samples(tmp_path):
    result = simulate(window=9, **RECOVERY)
    wide = result.tables["samples"].pivot_table("count", "mid_length", "date", fill_value=0)
    wide.to_csv(tmp_path / "samples.csv")
    options = {"linf_range": [60, 110], "k_range": [0.1, 2], "first": 27, "seed": Streams(0, 0).key("search")}
    users = assess(read_lengths(tmp_path / "samples.csv"), method="elefan", window=9, bootstrap=0, **options).estimates[
        "estimate"
    ]
    run = result.runs.iloc[0]
    for name, truth in {"linf": 80, "k": 0.5, "phi_prime": np.log10(3200), "z": 1}.items():
        assert run[f"{name}_estimate"] == users[name]
        assert run[f"{name}_error"] == pytest.approx(100 * (users[name] / truth - 1))
    assert run["rn"] == users["rn"]


@pytest.mark.long
@pytest.mark.parametrize(
    ("window", "medians"),
    [
        (9, (84, 0.44, 1.03)),
        pytest.param(5, (88, 0.37, 0.87), marks=pytest.mark.xfail(reason="A miss: ours are 82, 0.44 and 0.92.")),
    ],
)
def test_recovery_matches_an_independent_study_of_60_replicates(window, medians):
    """That study had TropFishR's oldest age, which `fit_growth` keeps."""
    runs = []
    for table in map(simulated, range(60)):
        fit = fit_growth(table, window, linf_range=(60, 110), k_range=(0.1, 2))
        runs.append((fit.linf, fit.k, catch_curve(table, fit.linf, fit.k, first=27).z))
    for estimates, median in zip(np.transpose(runs), medians, strict=True):
        # If both studies are of one distribution, the share below the other's median has an sd of sqrt(0.5 / 60).
        assert (estimates < median).mean() == pytest.approx(0.5, abs=3 * np.sqrt(0.5 / 60))


def test_what_cannot_be_estimated_is_missing():
    for method in ("mixture", "elefan"):
        run = simulate(estimate=True, method=method, bin_width=200).runs.iloc[0]
        assert run[list(ESTIMATES)].dropna().to_dict() == {"answered": 0, "right": 0, "wrong": 0}
    rising = simulate(**RECOVERY | {"catch_curve_first": 0, "catch_curve_last": 21}).runs.iloc[0]
    assert rising[["z_estimate", "z_error"]].isna().all()
    assert rising["linf_estimate"] > 0


@pytest.mark.parametrize("parameters", [{"r50": 60, "r75": 65}, {"natural_mortality": [1] + [0.5] * 9}])
def test_z_has_no_error_without_a_single_truth(parameters):
    run = simulate(**RECOVERY, **parameters).runs.iloc[0]
    assert run["z_estimate"] > 0
    assert np.isnan(run["z_error"])


def test_an_edit_to_the_reader_reruns_no_simulation_but_one_to_an_estimator_does():
    files = source_files([Path(lengths.__file__)])
    assert {"expected.py", "scoring.py", "resampling.py", "catch_curve.py"} <= {path.name for path in files}
    assert not any("assessment/reading/" in path.as_posix() for path in files)


def test_the_default_estimator_is_the_one_that_users_get():
    survey = {"sample_every": 4, **MODEL.cases["single_pulse"]}
    run = simulate(estimate=True, **survey).runs.iloc[0]
    users = assess(simulated(**survey), bootstrap=0).estimates
    assert run[["k_estimate", "z_estimate", "rn"]].tolist() == users.loc[["k", "z", "rn"], "estimate"].tolist()
    assert run[["answered", "right", "wrong", "k_held", "z_held"]].tolist() == [1, 1, 0, 1, 1]


def test_a_collapsed_k_is_wrong_and_its_interval_misses():
    run = simulate(estimate=True, method="elefan", k_range=[0.01, 0.05], elefan_refits=5).runs.iloc[0]
    assert run[["answered", "right", "wrong", "k_held"]].tolist() == [1, 0, 1, 0]


def test_hauls_make_samples_vary_more_and_raising_scales_whole_samples():
    def counts(**survey):
        return simulated(monthly_recruitment=[1] * 12, **survey)

    plain_table, hauled = counts(), counts(sample_size=2000, hauls=4)
    assert hauled.counts.sum(axis=0).tolist() == [200] * 12
    assert (hauled.mid_lengths @ hauled.counts).std() > 2.5 * (plain_table.mid_lengths @ plain_table.counts).std()
    raised = counts(raising_factor=500).counts
    factors = raised.sum(axis=0) / 200
    np.testing.assert_allclose(raised, plain_table.counts * factors)
    assert (np.log(factors).mean(), np.log(factors).std()) == pytest.approx((np.log(500), 1), abs=0.6)


@pytest.mark.release
def test_the_mixture_is_right_in_each_scenario_with_cohorts_and_refuses_the_others():
    overrides = ["experiment.length_recovery.design.axes.method=[mixture]", "experiment.length_recovery.replicates=2"]
    runs = fishsim.run_experiment("length_recovery", overrides).runs
    no_cohorts = runs["case"].isin(["very slow growth", "births all year"])
    assert runs.loc[no_cohorts, "answered"].tolist() == [0] * 4
    assert runs.loc[~no_cohorts, "right"].sum() >= 22
    assert runs.loc[~no_cohorts, "k_held"].sum() >= 22


@pytest.mark.long
def test_planning_loads_no_numpy_and_simulating_no_pandas():
    script = (
        "import sys; from fishsim.models import Streams; from fishsim.models.lengths import MODEL;"
        "parameters = MODEL.parameters(estimate=True); MODEL.seconds(parameters); print('numpy' in sys.modules);"
        "MODEL.simulate(parameters, Streams(0, 0)); print('pandas' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["False", "False"]
