"""One replicate's samples: its year classes, the weights of the groups, and the fish drawn from them."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from fishsim.models import SimulationError, Streams
from fishsim.models.lengths.envelope import length_range, make_envelope, make_gear, sum_before
from fishsim.models.lengths.parameters import LengthParameters
from fishsim.models.lengths.sampler import LEAST_HAZARD, MOST_RETAINED, QUARTERS, Catch, Growth, fill_samples
from fishsim.utils.arrays import Numbers

# A lower chance of capture counts as none. The sampler could still draw such fish, but no real survey would catch one.
NEGLIGIBLE_CHANCE = 1e-12


def birth_years(parameters: LengthParameters) -> NDArray[np.int64]:
    """Return the years in which fish of `sample_months` can have been born, latest first. Month 1 is in year 0."""
    latest = (max(parameters.sample_months) - 1) // 12
    earliest = (min(parameters.sample_months) - 12 * parameters.max_age) // 12
    return np.arange(latest, earliest - 1, -1)


def year_class_strengths(parameters: LengthParameters, streams: Streams) -> Numbers:
    """Return the strength of each year class in `birth_years`. Random strengths are lognormal with a mean of 1."""
    strengths = np.ones(len(birth_years(parameters)))
    if parameters.year_class_strength:
        given = parameters.year_class_strength[: len(strengths)]
        strengths[: len(given)] = given
    elif sd := parameters.year_class_sd:
        strengths = streams.generator("year classes").lognormal(-(sd**2) / 2, sd, len(strengths))
    return strengths


def draw_catch(parameters: LengthParameters, strengths: Numbers, streams: Streams) -> Catch:
    months = np.array(parameters.months)
    cumulative = np.cumsum(_group_weights(parameters, strengths).reshape(len(months), -1), axis=1)
    growth = parameters.model_dump(include=set(Growth._fields))
    growth["uniforms_per_normal"] = parameters.uniforms_per_normal or 0
    shape = len(months), parameters.sample_size
    catch = Catch(np.empty(shape), np.empty(shape, dtype=np.int64))
    filled = fill_samples(
        Growth(**growth),
        make_gear(parameters),
        _envelope(parameters),
        months,
        cumulative / cumulative[:, -1:],
        # Each month has its own stream, so that a larger or more frequent survey includes the fish of a smaller one.
        np.array([streams.key(f"fish of month {month}") for month in parameters.months], dtype=np.uint64),
        catch,
    )
    if filled < len(months):
        raise SimulationError(
            f"almost no fish can be caught in month {months[filled]}: only fish of very rare growth both survive "
            f"and are retained ({_gear_words(parameters)}; {_mortality_words(parameters)}). "
            "Widen the selection, or lower the mortality or the growth parameters' sds."
        )
    return catch


def in_hauls(parameters: LengthParameters, catch: Catch, streams: Streams) -> Catch:
    """Redraw each sample as a few hauls, each of which favours the lengths near that of a random fish."""
    measured = []
    for month, lengths in zip(parameters.months, catch.lengths, strict=True):
        random, hauls = streams.generator(f"hauls of month {month}"), []
        for centre in random.choice(lengths, parameters.hauls or 0):
            weights = np.exp(-(((lengths - centre) / parameters.haul_sd) ** 2) / 2)
            hauls.append(random.choice(len(lengths), parameters.haul_size, p=weights / weights.sum()))
        measured.append(np.concatenate(hauls))
    fish = np.arange(len(measured))[:, None], np.array(measured)
    return Catch(catch.lengths[fish], catch.months_old[fish])


def raising_factors(parameters: LengthParameters, streams: Streams) -> Numbers:
    """Return each sample's raising factor: the number of fish in the catch that one measured fish represents."""
    normals = [streams.generator(f"raising of month {month}").standard_normal() for month in parameters.months]
    return (parameters.raising_factor or 1) * np.exp(parameters.raising_sd * np.array(normals))


@lru_cache(maxsize=4)
def _envelope(parameters: LengthParameters) -> Numbers:
    return make_envelope(parameters, make_gear(parameters))


@lru_cache(maxsize=4)
def _capture_chance_bound(parameters: LengthParameters) -> Numbers:
    """Return an upper bound on a newborn's chance of capture, by month of birth, age in whole months and quarter."""
    envelope = _envelope(parameters)
    monthly = np.repeat(parameters.mortality_by_age, 12) / 12
    natural_hazard = sum_before(monthly) + monthly / 2
    return envelope[..., MOST_RETAINED] * np.exp(-natural_hazard[:, None] - envelope[..., LEAST_HAZARD])


def _group_weights(parameters: LengthParameters, strengths: Numbers) -> Numbers:
    """Return each group's sampling weight, by sample, age in whole months and quarter of a cohort.

    The weight is the group's share of births, times the upper bound on its chance of capture. Raise `SimulationError`
    if no fish can be caught in some month.
    """
    months_old = np.arange(12 * parameters.max_age)
    year, birth_month = np.divmod(np.array(parameters.months)[:, None] - 1 - months_old, 12)
    recruitment = np.array(parameters.monthly_recruitment)
    births = strengths[birth_years(parameters)[0] - year] * (recruitment / recruitment.max())[birth_month]
    _require(parameters, births.any(axis=1), "year_class_strength is 0 for every cohort of that month.")
    shares = (births / births.sum(axis=1, keepdims=True))[..., None] / QUARTERS
    weights = shares * _capture_chance_bound(parameters)[birth_month, months_old]
    if not (catchable := weights.sum(axis=(1, 2)) > NEGLIGIBLE_CHANCE).all():
        retainable = (shares * _envelope(parameters)[birth_month, months_old, :, MOST_RETAINED]).sum(axis=(1, 2))
        gear = f"the gear ({_gear_words(parameters)})"
        shortest, longest = length_range(parameters, (months_old + 0.5) / 12)
        sizes = f"they are {shortest.min():.3g} to {longest.max():.3g} long"
        _require(parameters, retainable > NEGLIGIBLE_CHANCE, f"{gear} retains none of the fish; {sizes}.")
        _require(parameters, catchable, f"they die ({_mortality_words(parameters)}) before {gear} can sample them.")
    return weights


def _require(parameters: LengthParameters, possible: NDArray[np.bool_], cause: str) -> None:
    """Raise `SimulationError` with the cause, for the first sampled month in which `possible` is False."""
    if not possible.all():
        raise SimulationError(f"no fish can be caught in month {parameters.months[possible.argmin()]}: {cause}")


def _gear_words(parameters: LengthParameters) -> str:
    lengths = {name: getattr(parameters, name) for name in ("l50", "l75", "r50", "r75")}
    return ", ".join(f"{name} {length:g}" for name, length in lengths.items() if length is not None)


def _mortality_words(parameters: LengthParameters) -> str:
    rates = parameters.mortality_by_age
    natural = f"up to {max(rates):g}" if len(set(rates)) > 1 else f"{max(rates):g}"
    return f"natural_mortality {natural}, fishing_mortality {parameters.fishing_mortality:g}"
