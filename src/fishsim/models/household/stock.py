"""The hunted stock: its growth, and its losses to the household."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import inline, step
from fishsim.models.household.parameters import HouseholdParameters

# Juveniles, young adults and adults. The single stock is all adults.
Classes = tuple[float, float, float]


class Stock(NamedTuple):
    start: Classes
    has_ages: bool
    carrying_capacity: float
    growth_rate: float
    growth_factor: float
    birth_rate: float
    crowded_birth_share: float
    adult_survival: float
    juvenile_survival: float
    noise_sd: float
    draws_per_year: int
    ricker_growth: bool
    juveniles_lose_whole_catch: bool
    recovers_from_zero: bool
    catch_capped: bool


def build_stock(parameters: HouseholdParameters) -> Stock:
    switches, has_ages = parameters.switches, parameters.stock == "age"
    initial = parameters.initial_population
    third = initial / 3 if switches.exact_thirds_at_start else initial // 3
    juveniles, young, adults = map(float, parameters.initial_classes or (third, third, third))
    draws = 3 if has_ages and switches.independent_class_noise else 1
    mortality = parameters.harvest_rate if parameters.rate_replaces_mortality else parameters.adult_mortality
    return Stock(
        start=(juveniles, young, adults) if has_ages else (0.0, 0.0, initial),
        has_ages=has_ages,
        carrying_capacity=parameters.carrying_capacity,
        growth_rate=parameters.growth_rate,
        growth_factor=math.exp(parameters.growth_rate),
        birth_rate=parameters.birth_rate,
        crowded_birth_share=parameters.crowded_birth_share,
        adult_survival=1 - mortality,
        juvenile_survival=1 - parameters.juvenile_mortality,
        noise_sd=parameters.process_sd / math.sqrt(draws),
        draws_per_year=draws,
        ricker_growth=switches.ricker_growth,
        juveniles_lose_whole_catch=switches.juveniles_lose_whole_catch,
        recovers_from_zero=switches.age_stock_recovers if has_ages else switches.single_stock_recovers,
        catch_capped=switches.catch_capped,
    )


@inline
def total(classes: Classes) -> float:
    return classes[0] + classes[1] + classes[2]


@inline
def scaled(classes: Classes, factor: float) -> Classes:
    return classes[0] * factor, classes[1] * factor, classes[2] * factor


@inline
def class_draws(stock: Stock, draws: NDArray[np.float64], run: int, year: int) -> Classes:
    """Return the year's standard normal draw for each age class: three independent draws, or one that all share."""
    if stock.draws_per_year == 1:
        return draws[run, year], draws[run, year], draws[run, year]
    return draws[run, 3 * year], draws[run, 3 * year + 1], draws[run, 3 * year + 2]


@inline
def landed(stock: Stock, catch: float, population: float) -> float:
    """Return the catch, capped at the population if the reading requires that."""
    return min(catch, population) if stock.catch_capped else catch


@inline
def next_year(stock: Stock, classes: Classes, catch: float, draws: Classes) -> Classes:
    if total(classes) == 0 and not stock.recovers_from_zero:
        return 0.0, 0.0, 0.0
    noise = scaled(draws, stock.noise_sd)
    if stock.has_ages:
        return _next_age_classes(stock, classes, catch, noise)
    return 0.0, 0.0, max(_grown(stock, classes[2]) + noise[2] - catch, 0.0)


@inline
def _grown(stock: Stock, population: float) -> float:
    """Return the single stock after a year's Ricker or Beverton-Holt growth, before noise and catch."""
    capacity, factor = stock.carrying_capacity, stock.growth_factor
    if stock.ricker_growth:
        return population * math.exp(stock.growth_rate * (1 - population / capacity))
    return factor * population * capacity / (capacity + (factor - 1) * population)


@step
def _next_age_classes(stock: Stock, classes: Classes, catch: float, noise: Classes) -> Classes:
    juveniles, young, adults = classes
    population = total(classes)
    survivors = stock.adult_survival * (young + adults)
    births = (stock.crowded_birth_share if population > stock.carrying_capacity else 1.0) * stock.birth_rate * survivors
    lost = (0.0, 0.0, 0.0)
    if population > 0:
        juvenile_loss = catch if stock.juveniles_lose_whole_catch else catch * juveniles / population
        lost = (juvenile_loss, catch * young / population, catch * adults / population)
    return (
        max(births + noise[0] - lost[0], 0.0),
        max(stock.juvenile_survival * juveniles + noise[1] - lost[1], 0.0),
        max(survivors + noise[2] - lost[2], 0.0),
    )
