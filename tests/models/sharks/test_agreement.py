"""The fast kernel against two other implementations, in distribution."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fishsim.models import StreamBatch
from fishsim.models.sharks import MODEL
from tests.models.sharks import plain_sharks
from tests.scratch import DATA

# Means and standard deviations of 2,000 full-size runs of an independent prototype.
EXPECTED = pd.read_csv(DATA / "sharks_expected.csv")

PLAIN_RUNS = 200
FAST_RUNS = 4_000
# For each of about a thousand comparisons, so that chance alone would fail about one seed in a hundred.
LEAST_P_VALUE = 1e-5

# Quick lives on a few patches: three generations in a run, with lengths from 45 cm at birth to 90 cm.
SMALL = {
    "rows": 2,
    "columns": 2,
    "fishers": 3,
    "sharks_per_patch": 30,
    "capture_chance": 0.05,
    "patch_capacity": 14,
    "months": 42,
    "lifespan_months": 48,
    "breeding_interval_months": 8,
    "litter_min": 1,
    "litter_max": 4,
    "maturity_min_years": 1,
    "maturity_max_years": 2,
    "asymptotic_length": 100,
    "growth_coefficient": 0.4,
    "age_offset_years": 1.5,
    "protected_sharks": 5,
}
TALK = {"communication": True, "cooperator_share": 1, "capture_chance": 0.3}
WORLDS = {
    "open access": {},
    "extinction": {"capture_chance": 0.12, "months": 37},
    "local": {"local_harvesting": True, "capture_chance": 0.15},
    "even home rows": {"local_harvesting": True, "even_home_rows": True, "capture_chance": 0.1},
    "cooperation": TALK | {"protected_sharks": 7.5, "monthly_quota": 0},
    "local with defectors": TALK | {"local_harvesting": True, "cooperator_share": 0.6, "capture_chance": 0.1},
    "legal before mature": {"min_length": 62, "female_length_offset": -12, "capture_chance": 0.08},
    "mature before legal": {"min_length": 84.5, "capture_chance": 0.5},
    "quota": {"monthly_quota": 0.4, "capture_chance": 0.08, "fishers": 2},
    "quota and length": {"monthly_quota": 1.5, "min_length": 75, "capture_chance": 0.6, "fishers": 6},
    "fractions": {"lifespan_months": 36.9, "breeding_interval_months": 3.1, "patch_capacity": 9.5, "litter_min": 0},
    "short lives": {"lifespan_months": 13, "maturity_min_years": 0, "maturity_max_years": 0, "sharks_per_patch": 60},
    "long interval": {"breeding_interval_months": 40, "lifespan_months": 200, "sharks_per_patch": 10},
    "noisy sensing": TALK | {"sensing_cv": 0.3},
    "blind sensing": TALK | {"sensing_cv": 3, "local_harvesting": True, "cooperator_share": 0.8, "capture_chance": 0.1},
    "cheats": {"compliance": 0.7, "min_length": 80, "monthly_quota": 1, "capture_chance": 0.1, "fishers": 6},
    "everything": TALK
    | {"compliance": 0.5, "min_length": 78, "sensing_cv": 0.2, "local_harvesting": True, "even_home_rows": True},
}
PROPOSALS = {
    "another season": {"breeding_peak_month": 3, "breeding_floor": -0.9, "breeding_divisor": 5},
    "quota follows the stock": {"quota_share": 0.1, "quota_review_months": 7, "capture_chance": 0.5, "compliance": 0.9},
    "predators": {"predation_rate": 0.6, "min_length": 84.5, "capture_chance": 0.2, "sharks_per_patch": 60},
    "lengths vary": {"length_cv": 0.25, "min_length": 80, "capture_chance": 0.4, "female_length_offset": 25},
    "lapses": TALK | {"cooperator_cheat_chance": 0.15},
    "strays": {"local_harvesting": True, "stray_chance": 0.4, "fishers": 1, "capture_chance": 0.25},
    "strays who talk": TALK | {"local_harvesting": True, "stray_chance": 0.3, "fishers": 1, "sensing_cv": 0.2},
    "other founders": {"female_share": 0.8, "oldest_founder_years": 3, "sharks_per_patch": 8},
    "shifts": {"litter_shift": 2, "maturity_shift_years": -1},
}


def simulate(parameters, runs):
    return MODEL.simulate_batch(parameters, StreamBatch(seed=1, replicates=range(runs)))


@pytest.mark.parametrize("setting", EXPECTED["parameters"].unique())
def test_full_size_runs_agree_with_the_prototype(setting):
    runs = 200
    outcomes = simulate(MODEL.parameters(**json.loads(setting)), runs).outcomes
    for row in EXPECTED[EXPECTED["parameters"] == setting].itertuples():
        ours = outcomes[row.outcome]
        spread = max(row.sd, ours.std(ddof=1))
        assert abs(ours.mean() - row.mean) <= 4 * spread * (1 / runs + 1 / row.replicates) ** 0.5, row.outcome
        # A spread that comes from a few rare runs is itself too noisy to compare.
        if row.sd > 0 and ours.std() > 0 and stats.kurtosis(ours) < 3:
            assert ours.std(ddof=1) == pytest.approx(row.sd, rel=0.3), row.outcome


@pytest.mark.parametrize(
    "world",
    [pytest.param(name, marks=[] if name == "everything" else pytest.mark.long) for name in WORLDS | PROPOSALS],
)
def test_small_worlds_agree_with_the_plain_version(world):
    parameters = MODEL.parameters(**SMALL | (WORLDS | PROPOSALS)[world])
    fast = simulate(parameters, FAST_RUNS)
    outcomes, series, litters = zip(*(plain_sharks.run(parameters, seed) for seed in range(PLAIN_RUNS)), strict=True)

    samples = {name: (fast.outcomes[name], [run[name] for run in outcomes]) for name in MODEL.outcomes}
    for name in MODEL.series.values:
        for row, time in enumerate(fast.series["time"]):
            samples[f"{name} at {time}"] = fast.series[name][:, row], [run[name][row] for run in series]
    for month in range(12):
        samples[f"litters in {month + 1}"] = (
            fast.tables["litters"]["litters"][:, month],
            [run[month] for run in litters],
        )

    p_values = {name: p_value(*pair) for name, pair in samples.items()}
    assert {name: p for name, p in p_values.items() if not p > LEAST_P_VALUE} == {}


def p_value(fast, plain):
    """Whether the same shares of both samples lie in each part of their joint range. Missing values are a part."""
    # Rounded, since the two versions add the same numbers in different orders.
    values = np.nan_to_num(np.concatenate([fast, plain], dtype=float).round(9), nan=-1)
    cuts = np.unique(np.quantile(values, [0.1, 0.3, 0.5, 0.7, 0.9], method="lower"))
    below = np.concatenate([values[:, None] <= cuts, values[:, None] < cuts], axis=1)
    in_all, in_plain = below.sum(axis=0), below[len(fast) :].sum(axis=0)
    # Fisher's exact test at each cut, which holds for rare events too, with Bonferroni's correction.
    chance = (len(values), in_all, len(plain))
    tails = np.minimum(stats.hypergeom.cdf(in_plain, *chance), stats.hypergeom.sf(in_plain - 1, *chance))
    return 2 * len(tails) * tails.min()
