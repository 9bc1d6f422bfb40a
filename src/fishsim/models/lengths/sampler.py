"""Exact rejection sampling of fish, from groups that are weighted by an upper bound on their chance of capture.

A fish is caught with probability P exp(-natural hazard - H), where P is its selection and H its cumulative fishing
hazard. Its group's weight already includes U exp(-natural hazard - h), with U >= P and h <= H for all fish of the
group, so the fish is accepted with probability (P / U) exp(h - H).

A group is a quarter of a cohort: the fish whose Linf and K lie on given sides of their means. That halves the range
which the bounds must cover, and is exact for any symmetric distribution.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import inline, lean_kernel, step
from fishsim.kernels.random import State, normal, uniform
from fishsim.models.lengths.parameters import CUT_OFF
from fishsim.utils.arrays import Numbers

# Time is counted in quarter months, since the half month just before capture has its midpoint at a quarter.
TICKS_A_YEAR = 48
_SINES = np.sin(math.tau * np.arange(TICKS_A_YEAR) / TICKS_A_YEAR)
_COSINES = np.cos(math.tau * np.arange(TICKS_A_YEAR) / TICKS_A_YEAR)

# The sides of their means on which Linf and K lie, in each quarter of a cohort.
SIDES = np.array([(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)])
QUARTERS = len(SIDES)

# The last axis of an envelope: U, h, and bounds on the fishing hazard of the whole months alone.
MOST_RETAINED, LEAST_HAZARD, LEAST_BEFORE, MOST_BEFORE = range(4)

# A budget of computation (not fishing effort), in evaluations of length, ends hopeless sampling. A run starts with
# about half a second's worth, and each accepted fish adds more.
_STARTING_BUDGET = 30_000_000
_BUDGET_PER_FISH = 10_000
_COST_PER_DRAW = 4


class Growth(NamedTuple):
    linf: float
    linf_sd: float
    k: float
    k_sd: float
    amplitude: float
    amplitude_sd: float
    winter_point: float
    winter_point_sd: float
    uniforms_per_normal: int  # 0 for a true normal


class Gear(NamedTuple):
    """The selection curve and the fishing mortality of fully selected fish.

    Each limb is logistic, with a scale of 0 for a knife edge. Without a right-hand limb, `r50` is infinite.
    """

    l50: float
    left_scale: float
    r50: float
    right_scale: float
    fishing_mortality: float


class Catch(NamedTuple):
    """The lengths and ages of the sampled fish, with a row per sample and a column per fish."""

    lengths: Numbers
    months_old: NDArray[np.int64]


class _Fish(NamedTuple):
    birth_month: int
    quarter: int
    linf: float
    k: float
    # Its seasonal lag at time t is sine_weight sin(2 pi t) - cosine_weight cos(2 pi t).
    sine_weight: float
    cosine_weight: float


@lean_kernel
def fill_samples(
    growth: Growth,
    gear: Gear,
    envelope: Numbers,
    months: NDArray[np.int64],
    cumulative_weights: Numbers,
    keys: State,
    catch: Catch,
) -> int:
    """Fill `catch` with fish, and return the number of samples filled: not all, if acceptance is hopelessly rare.

    The envelope's axes are month of birth, age in whole months, quarter and bound. The weights have a row per sample,
    which runs over ages and, within each age, over quarters.
    """
    budget_left = _STARTING_BUDGET
    for sample in range(len(months)):
        state = keys[sample : sample + 1]
        caught = 0
        while caught < catch.lengths.shape[1]:
            if budget_left < 0:
                return sample
            months_old, quarter = divmod(_draw_group(uniform(state), cumulative_weights, sample), QUARTERS)
            fish = _draw_fish(state, growth, (months[sample] - 1 - months_old) % 12, quarter)
            length = _length(fish, 4 * months_old + 2)
            budget_left -= _COST_PER_DRAW + growth.uniforms_per_normal
            threshold = (1.0 - uniform(state)) * envelope[fish.birth_month, months_old, quarter, MOST_RETAINED]
            retained = _retained(gear, length)
            if retained <= threshold:
                continue
            bearable = envelope[fish.birth_month, months_old, quarter, LEAST_HAZARD] + math.log(retained / threshold)
            survived, steps = _survives_fishing(fish, gear, envelope, months_old, bearable)
            budget_left -= steps
            if survived:
                catch.lengths[sample, caught] = length
                catch.months_old[sample, caught] = months_old
                caught += 1
                budget_left += _BUDGET_PER_FISH
    return len(months)


@inline
def _draw_group(target: float, cumulative_weights: Numbers, sample: int) -> int:
    """Return the first group whose cumulative weight exceeds the target, by bisection without branches."""
    first, remaining = 0, cumulative_weights.shape[1]
    while remaining > 1:
        half = remaining >> 1
        first += half * (cumulative_weights[sample, first + half - 1] <= target)
        remaining -= half
    return first


@inline
def _draw_fish(state: State, growth: Growth, birth_month: int, quarter: int) -> _Fish:
    uniforms = growth.uniforms_per_normal
    linf_cut_off, k_cut_off = CUT_OFF * growth.linf_sd, CUT_OFF * growth.k_sd
    linf = growth.linf + SIDES[quarter, 0] * abs(
        _deviation(state, uniforms, growth.linf_sd, -linf_cut_off, linf_cut_off)
    )
    k = growth.k + SIDES[quarter, 1] * abs(_deviation(state, uniforms, growth.k_sd, -k_cut_off, k_cut_off))
    amplitude = growth.amplitude
    amplitude += _deviation(state, uniforms, growth.amplitude_sd, -amplitude, 1.0 - amplitude)
    winter_point = growth.winter_point + _deviation(state, uniforms, growth.winter_point_sd, -math.inf, math.inf)
    swing, phase = amplitude / math.tau, math.tau * winter_point
    return _Fish(birth_month, quarter, linf, k, swing * math.cos(phase), swing * math.sin(phase))


@inline
def _deviation(state: State, uniforms: int, sd: float, least: float, most: float) -> float:
    """Draw a normal deviation with mean 0, truncated to `least`..`most` by redrawing.

    If `uniforms` is not 0, a scaled sum of that many uniforms replaces the normal.
    """
    deviation = 0.0
    while sd > 0:
        deviation = sd * (_sum_of_uniforms(state, uniforms) if uniforms else normal(state))
        if least <= deviation <= most:
            break
    return deviation


@step
def _sum_of_uniforms(state: State, uniforms: int) -> float:
    total = 0.0
    for _ in range(uniforms):
        total += uniform(state) - 0.5
    return total / math.sqrt(uniforms / 12)


@inline
def _length(fish: _Fish, ticks_old: int) -> float:
    """Return a fish's length at an age in quarter months, on the seasonal von Bertalanffy curve."""
    born = 4 * fish.birth_month
    now = (born + ticks_old) % TICKS_A_YEAR
    lag = fish.sine_weight * (_SINES[now] - _SINES[born]) - fish.cosine_weight * (_COSINES[now] - _COSINES[born])
    return fish.linf * (1.0 - math.exp(-fish.k * (ticks_old / TICKS_A_YEAR - lag)))


@inline
def _retained(gear: Gear, length: float) -> float:
    return _limb(length - gear.l50, gear.left_scale) * _limb(gear.r50 - length, gear.right_scale)


@inline
def _limb(margin: float, scale: float) -> float:
    if scale == 0:
        return 1.0 if margin >= 0 else 0.0
    return 1.0 / (1.0 + math.exp(-margin / scale))


@inline
def _survives_fishing(fish: _Fish, gear: Gear, envelope: Numbers, months_old: int, bearable: float) -> tuple[bool, int]:
    """Return whether the fish's cumulative fishing hazard is at most `bearable`, and how many months were summed.

    The sum runs backward from the sampling date, and stops once the bounds on the earlier months decide the answer.
    """
    bearable -= gear.fishing_mortality / 24 * _retained(gear, _length(fish, 4 * months_old + 1))
    month = months_old
    while envelope[fish.birth_month, month, fish.quarter, LEAST_BEFORE] <= bearable:
        # Both bounds are 0 at birth, so the sum ends there at the latest.
        if envelope[fish.birth_month, month, fish.quarter, MOST_BEFORE] <= bearable:
            return True, months_old - month
        month -= 1
        bearable -= gear.fishing_mortality / 12 * _retained(gear, _length(fish, 4 * month + 2))
    return False, months_old - month
