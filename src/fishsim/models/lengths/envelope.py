"""The envelope for rejection sampling: bounds on the length, selection and fishing hazard of any fish in a group.

The `sampler` module defines the groups, each of which is a quarter of a cohort.
"""

import math

import numpy as np

from fishsim.models.lengths.parameters import CUT_OFF, LengthParameters
from fishsim.models.lengths.sampler import SIDES, Gear
from fishsim.utils.arrays import Numbers

# Widens the bounds: the sampler rounds lengths differently, and a knife edge must not fall between the two results.
_ROUNDING = 1e-9


def make_gear(parameters: LengthParameters) -> Gear:
    left = parameters.l50, (parameters.l75 - parameters.l50) / math.log(3)
    if parameters.r50 is None or parameters.r75 is None:
        return Gear(*left, math.inf, 0.0, parameters.fishing_mortality)
    return Gear(*left, parameters.r50, (parameters.r75 - parameters.r50) / math.log(3), parameters.fishing_mortality)


def retained(gear: Gear, lengths: Numbers) -> Numbers:
    """Return P(L), the probability that a fish of each length is on the grounds and is retained by the gear."""
    return _limb(lengths - gear.l50, gear.left_scale) * _limb(gear.r50 - lengths, gear.right_scale)


def make_envelope(parameters: LengthParameters, gear: Gear) -> Numbers:
    """Return the bounds that `fill_samples` needs, by month of birth, age in whole months and quarter of a cohort."""
    whole_months = np.arange(12 * parameters.max_age)
    # A fish is sampled at the midpoint of its current month, so these bounds serve for capture and for whole steps.
    least, most = _retained_range(parameters, gear, (whole_months + 0.5) / 12)
    least_in_half_month, _ = _retained_range(parameters, gear, (whole_months + 0.25) / 12)
    monthly = gear.fishing_mortality / 12
    least_before = sum_before(monthly * least)
    bounds = most, least_before + monthly / 2 * least_in_half_month, least_before, sum_before(monthly * most)
    return np.ascontiguousarray(np.transpose(bounds, (2, 3, 1, 0)))


def sum_before(steps: Numbers) -> Numbers:
    """Return the exclusive cumulative sum along the last axis: at each position, the sum of all earlier ones."""
    sums = np.zeros(steps.shape)
    np.cumsum(steps[..., :-1], axis=-1, out=sums[..., 1:])
    return sums


def length_range(parameters: LengthParameters, ages: Numbers) -> tuple[Numbers, Numbers]:
    """Return the shortest and longest possible lengths, by quarter of a cohort, month of birth and age."""
    # A sum of n uniforms stays within sqrt(3 n) standard deviations; a normal is unbounded.
    reach = math.sqrt(3 * parameters.uniforms_per_normal) if parameters.uniforms_per_normal else math.inf
    least_lag, most_lag = _lag_range(parameters, ages, reach)
    linf_side, k_side = min(CUT_OFF, reach) * SIDES.T[:, :, None, None]
    least_linf, most_linf = np.sort([0 * linf_side, linf_side], axis=0) * parameters.linf_sd + parameters.linf
    least_k, most_k = np.sort([0 * k_side, k_side], axis=0) * parameters.k_sd + parameters.k
    shortest = -least_linf * np.expm1(-least_k * (ages - most_lag).clip(min=0))
    longest = -most_linf * np.expm1(-most_k * (ages - least_lag))
    return shortest * (1 - _ROUNDING), longest * (1 + _ROUNDING)


def _lag_range(parameters: LengthParameters, ages: Numbers, reach: float) -> tuple[Numbers, Numbers]:
    """Return lower and upper bounds on the seasonal lag in growth, by month of birth and age.

    The lag is age - tau, where tau is the seasonally adjusted age in the growth curve. It equals C sin(pi age) cos(2 pi
    (birth + age / 2 - WP)) / pi. C and WP lie within `reach` standard deviations of their means.
    """
    amplitude_half_width = reach * parameters.amplitude_sd if parameters.amplitude_sd else 0.0
    winter_half_width = reach * parameters.winter_point_sd if parameters.winter_point_sd else 0.0
    from_winter = np.abs((np.arange(12)[:, None] / 12 + ages / 2 - parameters.winter_point + 0.5) % 1 - 0.5)
    cosines = [
        np.cos(math.tau * (from_winter + shift).clip(0, 0.5)) for shift in (-winter_half_width, winter_half_width)
    ]
    amplitudes = (
        max(0.0, parameters.amplitude - amplitude_half_width),
        min(1.0, parameters.amplitude + amplitude_half_width),
    )
    # The lag is linear in C and in the cosine, so its extremes lie at the corners.
    corners = [amplitude * np.sin(math.pi * ages) / math.pi * cosine for amplitude in amplitudes for cosine in cosines]
    return np.minimum.reduce(corners), np.maximum.reduce(corners)


def _retained_range(parameters: LengthParameters, gear: Gear, ages: Numbers) -> tuple[Numbers, Numbers]:
    """Return lower and upper bounds on the selection P within each group, at each age.

    P is log-concave, so its minimum lies at an end of the range of lengths. A dome's maximum need not, so the upper
    bound takes each limb at the end where that limb is highest.
    """
    shortest, longest = length_range(parameters, ages)
    least = np.minimum(retained(gear, shortest), retained(gear, longest))
    return least, _limb(longest - gear.l50, gear.left_scale) * _limb(gear.r50 - shortest, gear.right_scale)


def _limb(margin: Numbers, scale: float) -> Numbers:
    """Return one logistic limb of the selection curve, `margin` inside its 50% length. A scale of 0 is a knife edge."""
    if scale == 0:
        return (margin >= 0).astype(float)
    with np.errstate(over="ignore"):
        return 1 / (1 + np.exp(-margin / scale))
