"""Exact rejection sampling of fish, from groups that are weighted by the most they can yield.

A fish is caught with chance P exp(-natural hazard - H), where P is its selection and H its fishing hazard. Its
group's weight already holds U exp(-natural hazard - h), with U >= P and h <= H for all fish of the group, so the
fish is accepted with chance (P / U) exp(h - H).

A group is a quarter of a cohort: the fish whose Linf and K lie on given sides of their means. That halves the range
which the bounds must cover, and is exact for any symmetric generator.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import inline, lean_kernel, step
from fishsim.kernels.random import State, normal, uniform
from fishsim.models.lengths.parameters import CUT_OFF

Array = NDArray[np.float64]

# The clock ticks four times a month, since the last half month of a life has its midpoint at a quarter.
TICKS_A_YEAR = 48
_SINES = np.sin(math.tau * np.arange(TICKS_A_YEAR) / TICKS_A_YEAR)
_COSINES = np.cos(math.tau * np.arange(TICKS_A_YEAR) / TICKS_A_YEAR)

# The sides of their means on which Linf and K lie, in each quarter of a cohort.
SIDES = np.array([(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)])
QUARTERS = len(SIDES)

# The last axis of an envelope: U, h, and bounds on the fishing hazard of the whole months alone.
MOST_RETAINED, LEAST_HAZARD, LEAST_BEFORE, MOST_BEFORE = range(4)

# Effort is counted in lengths worked out. A run starts with about half a second's worth, and each fish earns more.
_STARTING_EFFORT = 30_000_000
_EFFORT_A_FISH = 10_000
_EFFORT_A_DRAW = 4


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
    """Each limb is logistic, with a scale of 0 for a knife edge. Without a right-hand limb, r50 is infinite."""

    l50: float
    left_scale: float
    r50: float
    right_scale: float
    fishing_mortality: float


class Catch(NamedTuple):
    """A row a sample, and a column a fish."""

    lengths: Array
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
    envelope: Array,
    months: NDArray[np.int64],
    cumulative_weights: Array,
    keys: State,
    catch: Catch,
) -> int:
    """Fill `catch`. Returns the number of samples filled, which falls short if acceptance is hopelessly rare.

    The envelope's axes are month of birth, age in whole months, quarter and bound. The weights have a row a sample,
    which runs over ages and, within each, quarters.
    """
    effort_left = _STARTING_EFFORT
    for sample in range(len(months)):
        state = keys[sample : sample + 1]
        caught = 0
        while caught < catch.lengths.shape[1]:
            if effort_left < 0:
                return sample
            months_old, quarter = divmod(_draw_group(uniform(state), cumulative_weights, sample), QUARTERS)
            fish = _draw_fish(state, growth, (months[sample] - 1 - months_old) % 12, quarter)
            length = _length(fish, 4 * months_old + 2)
            effort_left -= _EFFORT_A_DRAW + growth.uniforms_per_normal
            threshold = (1.0 - uniform(state)) * envelope[fish.birth_month, months_old, quarter, MOST_RETAINED]
            retained = _retained(gear, length)
            if retained <= threshold:
                continue
            bearable = envelope[fish.birth_month, months_old, quarter, LEAST_HAZARD] + math.log(retained / threshold)
            survived, steps = _survives_fishing(fish, gear, envelope, months_old, bearable)
            effort_left -= steps
            if survived:
                catch.lengths[sample, caught] = length
                catch.months_old[sample, caught] = months_old
                caught += 1
                effort_left += _EFFORT_A_FISH
    return len(months)


@inline
def _draw_group(target: float, cumulative_weights: Array, sample: int) -> int:
    """The first group whose cumulative weight passes the target, by bisection without branches."""
    first, remaining = 0, cumulative_weights.shape[1]
    while remaining > 1:
        half = remaining >> 1
        first += half * (cumulative_weights[sample, first + half - 1] <= target)
        remaining -= half
    return first


@inline
def _draw_fish(state: State, growth: Growth, birth_month: int, quarter: int) -> _Fish:
    uniforms = growth.uniforms_per_normal
    linf_reach, k_reach = CUT_OFF * growth.linf_sd, CUT_OFF * growth.k_sd
    linf = growth.linf + SIDES[quarter, 0] * abs(_deviation(state, uniforms, growth.linf_sd, -linf_reach, linf_reach))
    k = growth.k + SIDES[quarter, 1] * abs(_deviation(state, uniforms, growth.k_sd, -k_reach, k_reach))
    amplitude = growth.amplitude
    amplitude += _deviation(state, uniforms, growth.amplitude_sd, -amplitude, 1.0 - amplitude)
    winter_point = growth.winter_point + _deviation(state, uniforms, growth.winter_point_sd, -math.inf, math.inf)
    swing, phase = amplitude / math.tau, math.tau * winter_point
    return _Fish(birth_month, quarter, linf, k, swing * math.cos(phase), swing * math.sin(phase))


@inline
def _deviation(state: State, uniforms: int, sd: float, least: float, most: float) -> float:
    """A normal about 0, redrawn until it lies within its limits."""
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
def _survives_fishing(fish: _Fish, gear: Gear, envelope: Array, months_old: int, bearable: float) -> tuple[bool, int]:
    """Whether the fish's fishing hazard stays within what it can bear, and the steps that it took to tell.

    The sum runs back from the sample, and stops once the bounds on the earlier months settle the matter.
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
