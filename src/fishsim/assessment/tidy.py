"""An assessment's results as tidy tables. A table that does not apply keeps its columns and has no rows."""

import math

import numpy as np
import pandas as pd

from fishsim.assessment.estimation import Estimate
from fishsim.assessment.fitting import GrowthFit
from fishsim.assessment.growth import length_at_age
from fishsim.assessment.options import AssessmentOptions
from fishsim.assessment.restructuring import restructure
from fishsim.assessment.scoring import oldest_age
from fishsim.assessment.surface import score_surface
from fishsim.assessment.table import LengthTable

_INTERVAL = (0.025, 0.975)
_TIMES_OF_YEAR = ("anchor", "winter_point")
_POINTS_A_YEAR = 48
_MOST_CURVE_ROWS = 50_000
# Curves run a month past the samples on either side, as the histograms drawn there do.
_MARGIN = 1 / 12


def tidy_tables(
    table: LengthTable, options: AssessmentOptions, result: Estimate, refits: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    curve = result.catch_curve
    return {
        "estimates": _estimates(options, result, refits),
        "frequencies": _frequencies(table, options),
        "growth_curves": _growth_curves(table, options, result.growth),
        "score_surface": _surface(table, options, result.growth),
        "bootstrap": refits,
        "catch_curve": pd.DataFrame(
            {
                "mid_length": curve.mid_lengths,
                "relative_age": curve.relative_ages,
                "log_rate": curve.log_rates,
                "used": curve.used,
                "fitted": curve.fitted,
            }
        ),
    }


def _estimates(options: AssessmentOptions, result: Estimate, refits: pd.DataFrame) -> pd.DataFrame:
    """Percentile intervals, and the number of refits behind each."""
    # Given values have no sampling error to show, and Rn describes a fit, not the stock.
    without_interval = {"rn": True, "linf": options.linf, "k": options.k, "phi_prime": options.growth_is_known}
    rows = []
    for name, value in result.quantities.items():
        draws = np.empty(0) if without_interval.get(name) or math.isnan(value) else refits[name].dropna().to_numpy()
        if name in _TIMES_OF_YEAR:  # 0.99 is next to 0.01
            draws = value + (draws - value + 0.5) % 1 - 0.5
        low, high = np.quantile(draws, _INTERVAL) if len(draws) > 1 else (math.nan, math.nan)
        rows.append((name, value, low, high, len(draws)))
    return pd.DataFrame(rows, columns=["quantity", "estimate", "ci_low", "ci_high", "n"])


def _frequencies(table: LengthTable, options: AssessmentOptions) -> pd.DataFrame:
    """An undated sample has its name for a date, and no time."""
    bins = len(table.mid_lengths)
    return pd.DataFrame(
        {
            "date": np.repeat(table.sample_names, bins),
            "time": np.repeat(table.times, bins) if table.dates else math.nan,
            "mid_length": np.tile(table.mid_lengths, table.samples),
            "count": table.counts.T.ravel(),
            "score": restructure(table, options.window).T.ravel(),
        }
    )


def _growth_curves(table: LengthTable, options: AssessmentOptions, fit: GrowthFit | None) -> pd.DataFrame:
    """The cohorts that were scored, each named by its year of birth."""
    if fit is None:
        return pd.DataFrame(columns=["cohort", "time", "length"])
    start, end = table.times.min() - _MARGIN, table.times.max() + _MARGIN
    oldest = oldest_age(fit.k, options.max_age)
    points = min(_POINTS_A_YEAR * (end - start), _MOST_CURVE_ROWS / (oldest + 1))
    times = np.linspace(start, end, math.ceil(points) + 1)
    years = np.arange(math.floor(start - oldest) - 1, math.ceil(end))
    ages = times - (years[:, None] + fit.anchor)
    cohort, point = np.nonzero((ages > 0) & (ages <= oldest))
    lengths = length_at_age(ages[cohort, point], fit.linf, fit.k, fit.anchor, fit.amplitude, fit.winter_point)
    return pd.DataFrame({"cohort": years[cohort], "time": times[point], "length": lengths})


def _surface(table: LengthTable, options: AssessmentOptions, fit: GrowthFit | None) -> pd.DataFrame:
    if fit is None:
        return pd.DataFrame(columns=["linf", "k", "rn"], dtype=float)
    surface = score_surface(
        table, options.window, linf_range=fit.linf_range, k_range=fit.k_range, max_age=options.max_age, fit=fit
    )
    linf, k = np.meshgrid(surface.linf, surface.k, indexing="ij")
    return pd.DataFrame({"linf": linf.ravel(), "k": k.ravel(), "rn": surface.rn.ravel()})
