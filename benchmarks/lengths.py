"""The length sampler beside plain rejection, ELEFAN's score beside plain Python, its bootstrap, and the mixture.

FISHSIM_BENCHMARK_LENGTHS may give the path of TropFishR's data set `alba`, for which the targets are stated.
Without it, a simulated table of the same shape is used.
"""

import os
from pathlib import Path

import numpy as np
from scipy import stats

import fishsim
from benchmarks.timing import Measurement, timed
from fishsim.assessment import LengthTable, assess, elefan_score, example_lengths, fit_cohorts, read_lengths
from fishsim.models.lengths import MODEL
from tests.assessment.growth.elefan import plain_elefan
from tests.assessment.tables import simulated
from tests.models.lengths import plain_lengths

WINDOW = 7


def measure() -> list[Measurement]:
    name, table = _table()
    return [
        _sampler("moderate", 2_000),
        _sampler("high_Z", 250),
        _score(name, table),
        _bootstrap(name, table),
        _mixture("12 monthly samples", k=0.5),
        _mixture("36 monthly samples of slow growth", k=0.2, k_sd=0.02, max_age=20, sample_months=range(1, 37)),
    ]


def _table() -> tuple[str, LengthTable]:
    if path := os.environ.get("FISHSIM_BENCHMARK_LENGTHS"):
        return Path(path).stem, read_lengths(path)
    stock = {"linf": 11.5, "linf_sd": 1.2, "k": 1.8, "k_sd": 0.2, "l50": 1.5, "l75": 1.6, "bin_width": 1}
    table = simulated(sample_months=[4, 7, 9, 12, 14, 16, 18], sample_size=96, **stock)
    return f"a simulated table of {table.samples} samples and {len(table.mid_lengths)} bins", table


def _sampler(case: str, plain_size: int, size: int = 40_000) -> Measurement:
    """A whole year of samples, since some months cost several times as much as others."""
    seconds, result = timed(lambda: fishsim.simulate("lengths", sample_size=size, **MODEL.cases[case]), repeats=3)
    parameters, random = result.parameters, np.random.default_rng(0)
    plain_seconds, samples = timed(
        lambda: [plain_lengths.sample(parameters, month, plain_size, random) for month in parameters.months]
    )
    lengths = np.hstack(samples)[0]
    # On binned lengths the Kolmogorov-Smirnov test is conservative, so the means are compared too.
    binned = np.repeat(result.series["lower"], result.series["count"].astype(int))
    p_value = min(
        stats.ks_2samp(binned, lengths // parameters.bin_width * parameters.bin_width).pvalue,
        stats.ttest_1samp(lengths, result.runs["mean_length"][0]).pvalue,
    )
    return Measurement(
        f"One sampled fish, case {case}",
        seconds / len(binned),
        baseline="plain rejection in NumPy",
        baseline_seconds=plain_seconds / len(lengths),
        most_seconds=3e-6,
        agreement=f"distribution and mean of lengths, least p = {p_value:.2f}",
        agrees=bool(p_value > 0.001),
    )


def _score(name: str, table: LengthTable, count: int = 200_000, plain_count: int = 2_000) -> Measurement:
    """Curves from all of the default search ranges, where the slow ones have hundreds of cohorts."""
    random = np.random.default_rng(0)
    linf = table.mid_lengths[-1] * random.uniform(0.5, 1.5, count)
    curves = np.array([linf, 10 ** random.uniform(-2, 1, count), random.random(count)])
    seconds, scores = timed(lambda: elefan_score(table, *curves, window=WINDOW), repeats=3)
    samples = plain_elefan.restructure_all(table, WINDOW)
    plain_curves = curves.T[:plain_count].tolist()
    plain_seconds, expected = timed(lambda: [plain_elefan.rn(table, samples, *curve) for curve in plain_curves])
    difference = float(np.abs(scores[:plain_count] - expected).max())
    return Measurement(
        f"One ELEFAN score of {name}, among {count:,} in a call",
        seconds / count,
        baseline="plain Python",
        baseline_seconds=plain_seconds / plain_count,
        most_seconds=2e-6,
        agreement=f"{plain_count:,} scores, largest difference {difference:.0e}",
        agrees=difference < 1e-8,
    )


def _bootstrap(name: str, table: LengthTable, refits: int = 1_000) -> Measurement:
    assess(table, method="elefan", window=WINDOW, bootstrap=0)  # compiles
    seconds, result = timed(lambda: assess(table, method="elefan", window=WINDOW, bootstrap=refits))
    fit = result.growth
    assert fit
    plain_rn = plain_elefan.rn(
        table, plain_elefan.restructure_all(table, WINDOW), fit.linf, fit.k, fit.anchor, max_age=8
    )
    return Measurement(
        f"ELEFAN's assessment of {name} with {refits:,} bootstrap refits",
        seconds,
        most_seconds=30,
        agreement=f"every refit gave a K; plain Python gives the fit's Rn of {fit.rn:.4f}",
        agrees=bool(result.estimates["n"]["k"] == refits and abs(plain_rn - fit.rn) < 1e-8),
    )


def _mixture(name: str, k: float, **survey: object) -> Measurement:
    table = simulated(k=k, natural_mortality=k, fishing_mortality=k, **survey)
    fit_cohorts(example_lengths())  # compiles
    seconds, fit = timed(lambda: fit_cohorts(table))
    found = fit.estimates["k"]
    return Measurement(
        f"A mixture of cohorts fitted to {name}",
        seconds,
        most_seconds=5,
        agreement=f"K is {found.in_words()} for a truth of {k}",
        agrees=found.low < k < found.high,
    )
