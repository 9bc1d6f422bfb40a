"""The series and the performance measures of each replicate."""

import numpy as np

from fishsim.models.stock.population import Population
from fishsim.utils.arrays import Numbers

_EARLY_OR_LATE_YEARS = 10
_ROUNDING = 1e-9


def series_and_outcomes(population: Population) -> tuple[dict[str, Numbers], dict[str, Numbers]]:
    record, points, recruits = population.record, population.stock.points, population.state.unfished_recruits
    past = population.stock.parameters.past_years
    msy, ssb_msy = points.msy * recruits, points.ssb_msy * recruits
    stock, pressure, yields = record.ssb / ssb_msy[:, None], record.f / points.f_msy, record.landings / msy[:, None]
    depletion = record.ssb / population.ssb0[:, None]
    series = record._asdict() | {
        "ssb_over_ssb_msy": stock,
        "f_over_f_msy": pressure,
        "landings_over_msy": yields,
        "ssb_over_ssb0": depletion,
    }
    outcomes = measures(stock[:, past:], pressure[:, past:], yields[:, past:]) | {
        "starting_depletion": depletion[:, past - 1],
        "lowest_depletion": depletion[:, past:].min(axis=1),
        "final_depletion": depletion[:, -1],
        "ssb0": population.ssb0,
        "msy": msy,
        "ssb_msy": ssb_msy,
        "f_msy": np.full(len(recruits), points.f_msy),
        "f_msy_is_max_f": np.full(len(recruits), float(not points.has_peak)),
    }
    return series, outcomes


def measures(stock: Numbers, pressure: Numbers, yields: Numbers) -> dict[str, Numbers]:
    """Return the performance measures, given SSB / SSBmsy, F / Fmsy and landings / MSY in the projected years."""
    not_overfishing = pressure <= 1 + _ROUNDING
    early, late = yields[:, :_EARLY_OR_LATE_YEARS], yields[:, -_EARLY_OR_LATE_YEARS:]
    landed = yields[:, 1:].sum(axis=1)
    return {
        "above_half_ssbmsy": (stock > 0.5).mean(axis=1),
        "above_ssbmsy": (stock > 1).mean(axis=1),
        "not_overfishing": not_overfishing.mean(axis=1),
        "kobe_green": ((stock > 1) & not_overfishing).mean(axis=1),
        "mean_yield": yields.mean(axis=1),
        "early_yield": early.mean(axis=1),
        "late_yield": late.mean(axis=1),
        "short_term_yield": (early > 0.5).mean(axis=1),
        "long_term_yield": (late > 0.5).mean(axis=1),
        "aavy": np.abs(np.diff(yields)).sum(axis=1) / np.where(landed > 0, landed, np.nan),
    }
