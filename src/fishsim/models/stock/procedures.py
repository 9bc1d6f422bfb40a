"""The shipped management procedures. Each is written as a user's would be: a function from `Data` to `Advice`."""

from collections.abc import Callable

import numpy as np

from fishsim.models.stock.advice import Advice
from fishsim.models.stock.observation import Data
from fishsim.utils.arrays import Numbers

Procedure = Callable[[Data], Advice]


def no_fishing(data: Data) -> Advice:
    return Advice(effort=0)


def constant_effort(data: Data) -> Advice:
    return Advice(effort=data.parameters.multiple)


def fmsy(data: Data) -> Advice:
    return Advice(f=data.parameters.multiple * data.f_msy)


def constant_catch(data: Data) -> Advice:
    return Advice(catch=data.parameters.multiple * _historical_catch(data, 5))


def hockey_stick(data: Data) -> Advice:
    """Advise the catch that the 40-10 rule gives, with the rule applied to F."""
    return Advice(catch=data.assessed_catch(data.f_msy * hockey_stick_share(data.assessed_depletion)))


def hockey_stick_share(depletion: Numbers) -> Numbers:
    """Return the share of Fmsy to fish at: 0 up to a depletion of 0.1, rising linearly to 1 at 0.4."""
    return np.clip((depletion - 0.1) / 0.3, 0, 1)


def index_target(data: Data) -> Advice:
    """Advise a catch from how the recent index compares with a target (Geromont & Butterworth 2015)."""
    historical = _mean(data.index[:, data.history_years - 10 : data.history_years])
    index_ratio = _mean(data.index[:, -5:]) / historical
    share = np.where(
        index_ratio > 0.8, 1 + (index_ratio - 0.8) / (data.parameters.target - 0.8), (index_ratio / 0.8) ** 2
    )
    return Advice(catch=_historical_catch(data, 5) / 2 * share)


def index_slope(data: Data) -> Advice:
    """Adjust the catch by the slope of the log index over the last five years (Geromont & Butterworth 2015)."""
    previous = 0.8 * _historical_catch(data, 5) if data.previous is None else data.previous
    centred_years = np.arange(-2, 3)
    slope = (np.log(data.index[:, -5:]) * centred_years).sum(axis=1) / (centred_years**2).sum()
    return Advice(catch=previous * np.maximum(1 + 0.4 * slope, 0))


def two_over_three(data: Data) -> Advice:
    """Adjust the catch by the 2-over-3 rule of ICES (2012), without its one-off cut."""
    previous = _historical_catch(data, 3) if data.previous is None else data.previous
    return Advice(catch=previous * np.clip(_index_trend(data), 0.8, 1.2))


def rfb(data: Data) -> Advice:
    """Adjust the catch by the rfb rule (Fischer et al. 2021).

    The rule multiplies the index's trend, a length-based proxy for Fmsy / F, and a safeguard for low biomass.
    """
    previous = _historical_catch(data, 3) if data.previous is None else data.previous
    trigger = 1.4 * data.index[:, : data.history_years].min(axis=1)
    safeguard = np.minimum(1, data.index[:, -1] / trigger)
    precaution = 0.95 if data.parameters.k < 0.2 else 0.9
    change = _index_trend(data) * _length_ratio(data) * safeguard * precaution
    return Advice(catch=previous * np.where(safeguard < 1, change, np.clip(change, 0.7, 1.2)))


def lbspr_effort(data: Data) -> Advice:
    """Adjust effort towards a target SPR, estimated by LBSPR (Hordyk et al. 2015, with DLMtool's constants).

    A year without a length sample leaves effort unchanged.
    """
    from fishsim.models.stock.spawning_potential import estimate_spr  # compiled only for the rule that needs it

    previous = 1.0 if data.previous is None else data.previous
    spr = estimate_spr(data)
    return Advice(effort=previous * np.where(np.isnan(spr), 1, lbspr_effort_change(spr)))


def lbspr_effort_change(spr: Numbers) -> Numbers:
    above_target = spr / 0.4 - 1
    return 1 + np.clip(0.3 * above_target**3 + 0.05 * above_target, -0.3, 0.3)


def size_limit(data: Data) -> Advice:
    return Advice(effort=1, size_limit=1.1 * data.parameters.maturity_50)


def _mean(years: Numbers) -> Numbers:
    """Return each row's mean. `np.mean` is several times slower on one row, as when a replicate runs alone."""
    return np.asarray(np.add.reduce(years, axis=1) / years.shape[1])


def _historical_catch(data: Data, years: int) -> Numbers:
    """Return the mean observed catch in the last `years` years of the historical period."""
    return _mean(data.catch[:, data.history_years - years : data.history_years])


def _index_trend(data: Data) -> Numbers:
    """Return the mean of the last two index values, divided by the mean of the three before."""
    return _mean(data.index[:, -2:]) / _mean(data.index[:, -5:-2])


def _length_ratio(data: Data) -> Numbers:
    """Return the mean length from the length at first capture upwards, divided by its expected value at F = M.

    The ratio is 1, which leaves the advice to the index, until a replicate has had a sample with fish in it.
    """
    counts, parameters, first_capture = data.lengths, data.parameters, _length_at_first_capture(data)
    counted = counts * (data.midpoints >= first_capture[:, None])
    fish = counted.sum(axis=1)
    mean_length = np.where(fish > 0, (counted * data.midpoints).sum(axis=1) / np.maximum(fish, 1), first_capture)
    m_over_k = parameters.natural_mortality / parameters.k
    length_at_f_equal_m = (parameters.linf + 2 * first_capture * m_over_k) / (1 + 2 * m_over_k)
    return np.where(np.isnan(first_capture), 1, mean_length / length_at_f_equal_m)


def _length_at_first_capture(data: Data) -> Numbers:
    """Return the shortest length with at least half as many fish as the mode, or NaN if no fish has been sampled yet.

    Each replicate's first sample with fish in it fixes this length for the rest of the projection.
    """
    first_capture = data.memory.setdefault("first_capture", np.full(len(data.lengths), np.nan))
    if (is_unknown := np.isnan(first_capture)).any():
        at_mode = data.lengths.max(axis=1)
        shortest_common = data.midpoints[(data.lengths >= at_mode[:, None] / 2).argmax(axis=1)]
        np.copyto(first_capture, shortest_common, where=is_unknown & (at_mode > 0))
    return np.asarray(first_capture)


# These procedures always give the same advice, so they are called only once.
UNCHANGING = (no_fishing, constant_effort, fmsy, constant_catch, size_limit)
PROCEDURES: dict[str, Procedure] = {
    procedure.__name__: procedure
    for procedure in (
        no_fishing,
        constant_effort,
        fmsy,
        constant_catch,
        hockey_stick,
        index_target,
        index_slope,
        two_over_three,
        rfb,
        lbspr_effort,
        size_limit,
    )
}
