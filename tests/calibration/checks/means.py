"""Means, chances and quantiles, and verdicts on them."""

import numpy as np
from scipy.special import ndtri

from tests.calibration.measuring import Check, Outcome, interval
from tests.calibration.toys import TIMES, experiment, first, grid, outcome_at

RISK = {"kind": "risk", "quantiles": [0.1, 0.5], "below": {"y": 3 + ndtri(0.03)}}
# A mean of 3 is at the limit, so a sure pass and a sure fail are both wrong.
AT_THE_LIMIT = {"kind": "objectives", "require": {"enough": {"outcome": "y", "at_least": 3}}}
AT_THE_CHANCE = {"kind": "objectives", "require": {"safe": {"outcome": "y", "at_least": 3 + ndtri(0.1), "chance": 0.9}}}
NEEDED = {"kind": "level_needed", "parameter": "a", "objective": {"outcome": "y", "at_least": 4.25}}


def mean(results):
    return interval(first(results, "summary", outcome="y"), 3, "mean")


def quantile(form, share):
    column = f"q{100 * share:02g}"
    return lambda results: interval(first(results), outcome_at(form, 3, ndtri(share)), column, f"{column}_")


def true_variability():
    steady = 100 + np.random.default_rng(0).standard_normal((50_000, len(TIMES)))
    return (np.abs(np.diff(steady)).sum(axis=1) / steady[:, 1:].sum(axis=1)).mean()


VARIABILITY = true_variability()
CHECKS = [
    *(
        Check("summary", "a mean", toy, experiment(toy), mean, quick=toy == "skewed")
        for toy in ("additive", "skewed", "4 replicates")
    ),
    # Nearly all trials see 0, 1 or 2 events in their 20 runs, so the reference is two events wide. Even the exact
    # binomial interval (Clopper and Pearson's) of one event in 20 is five events wide.
    Check("summary", "a mean", "rare events", experiment("rare events"), mean, quick=True, widest=2.5),
    Check(
        "summary",
        "a series' last mean",
        "random walk",
        experiment("additive", series_replicates=20),
        lambda results: interval(first(results, "series", outcome="walk", time=20), 20, "mean"),
    ),
    Check(
        "series_shape",
        "the swing of a rising series",
        "random walk",
        experiment("additive", {"kind": "series_shape", "series": "walk"}, series_replicates=20),
        lambda results: interval(first(results), 19, "swing", "swing_"),
        quick=True,
    ),
    *(
        Check(
            "published",
            "a true number does not differ",
            toy,
            experiment(toy, published=[{"kind": "value", "claim": "3", "where": {"outcome": "y"}, "value": 3}]),
            lambda results: Outcome(results.claims.loc[0, "verdict"] != "differs"),
        )
        for toy in ("additive", "skewed")
    ),
    Check("risk", "the median", "4 replicates", experiment("4 replicates", RISK), quantile("additive", 0.5)),
    Check("risk", "the median", "additive", experiment("additive", RISK), quantile("additive", 0.5), quick=True),
    Check(
        "risk",
        "the 10% quantile of 100 runs",
        "skewed",
        experiment("skewed", RISK, replicates=100),
        quantile("skewed", 0.1),
    ),
    Check(
        "risk",
        "a chance of 3% in 100 runs",
        "additive",
        experiment("additive", RISK, replicates=100),
        lambda results: interval(first(results, "it_below"), 0.03, "chance"),
    ),
    Check(
        "risk",
        "variability",
        "white noise",
        experiment("additive", {"kind": "risk", "quantiles": [0.5], "variability": "steady"}, series_replicates=20),
        lambda results: interval(first(results, "it_variability"), VARIABILITY, "variability"),
    ),
    *(
        Check(
            "objectives",
            what,
            toy,
            experiment(toy, analysis, replicates=replicates),
            lambda results: Outcome(not first(results, "it_detail")["certain"]),
            quick=replicates == 100,
        )
        for what, analysis, toy, replicates in [
            ("unsure of a mean at its limit", AT_THE_LIMIT, "multiplicative", 20),
            ("unsure of a mean at its limit", AT_THE_LIMIT, "skewed", 20),
            ("unsure of a chance at its limit", AT_THE_CHANCE, "additive", 100),
        ]
    ),
    *(
        Check(
            "level_needed",
            f"a bent curve at {len(levels)} levels",
            toy,
            experiment(toy, NEEDED, design=grid(*levels), replicates=replicates),
            lambda results: interval(first(results), 1.5, "needed"),
            quick=replicates == 200,
            widest=widest,
        )
        for toy, levels, replicates, widest in [
            # Here the error is that of interpolating, which is the same in every trial and so not in the reference.
            ("additive", (0, 1, 2, 3), 200, 5),
            ("multiplicative", (0.5, 0.8, 1.1, 1.4, 1.7, 2, 2.3), 20, 2),
            ("unshared luck", (0.5, 0.8, 1.1, 1.4, 1.7, 2, 2.3), 20, 2),
        ]
    ),
]
