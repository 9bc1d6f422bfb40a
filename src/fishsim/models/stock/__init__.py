"""An age-structured operating model for testing management procedures.

It follows the conventions of Carruthers & Hordyk (2018).
"""

from fishsim.models import Batch, Model, Outcome, Quantity, StreamBatch, Table
from fishsim.models.stock.advice import Advice
from fishsim.models.stock.cases import CASES
from fishsim.models.stock.parameters import StockParameters

__all__ = ["MODEL", "Advice"]

_SHARE, _WEIGHT, _YEARLY = "share of years", "weight", "weight a year"


def _simulate_batch(parameters: StockParameters, streams: StreamBatch) -> Batch:
    from fishsim.models.stock.dynamics import simulate_batch

    return simulate_batch(parameters, streams)


def _seconds(parameters: StockParameters) -> float:
    """Estimate one replicate's time within a batch. One that has its own parameters runs alone, for about 5 ms more."""
    ages_a_year = (parameters.max_age * parameters.steps + 1) * parameters.steps
    history = parameters.past_years * (150 if parameters.catch_history else 13) if parameters.depletion else 0
    per_advice = {"lbspr_effort": 8e-4, "rfb": 4e-5, None: 5e-5}.get(parameters.shipped_procedure, 2e-6)
    return 1.2e-8 * ages_a_year * (history + 5 * parameters.years) + per_advice * parameters.years / parameters.interval


def _megabytes(parameters: StockParameters) -> float:
    """Estimate the memory of one call, which holds the arrays by year and by age of up to 250 replicates."""
    return 20 + 0.08 * (parameters.past_years + parameters.years) + 0.03 * parameters.max_age * parameters.steps


MODEL = Model(
    name="stock",
    description="An age-structured stock, seen with error and managed by a harvest rule that is followed with error.",
    parameters=StockParameters,
    simulate_batch=_simulate_batch,
    outcomes={
        "above_half_ssbmsy": Outcome(
            "Stock above half SSBmsy", _SHARE, "Projected years with spawning biomass above half of SSBmsy.", "higher"
        ),
        "kobe_green": Outcome(
            "In the Kobe plot's green", _SHARE, "Years with spawning biomass above SSBmsy and no overfishing.", "higher"
        ),
        "late_yield": Outcome("Late yield", "share of MSY", "Mean landings in the last 10 years.", "higher"),
        "aavy": Outcome(
            "Yearly change in landings",
            "share of landings",
            "Summed absolute changes over summed landings, from the second year. Missing without landings.",
            "lower",
        ),
        "above_ssbmsy": Outcome("Stock above SSBmsy", _SHARE, "Years with spawning biomass above SSBmsy.", "higher"),
        "not_overfishing": Outcome("No overfishing", _SHARE, "Years with F at or below Fmsy.", "higher"),
        "early_yield": Outcome("Early yield", "share of MSY", "Mean landings in the first 10 years.", "higher"),
        "mean_yield": Outcome("Mean yield", "share of MSY", "Mean landings in all projected years.", "higher"),
        "short_term_yield": Outcome(
            "Early yield above half MSY", _SHARE, "Of the first 10 years, those that land over half of MSY.", "higher"
        ),
        "long_term_yield": Outcome(
            "Late yield above half MSY", _SHARE, "Of the last 10 years, those that land over half of MSY.", "higher"
        ),
        "starting_depletion": Outcome(
            "Starting stock", "share of SSB0", "Spawning biomass in the last historical year."
        ),
        "lowest_depletion": Outcome("Lowest stock", "share of SSB0", "The least projected spawning biomass.", "higher"),
        "final_depletion": Outcome("Final stock", "share of SSB0", "Spawning biomass in the last year.", "higher"),
        "ssb0": Outcome("SSB0", _WEIGHT, "Unfished spawning biomass at equilibrium."),
        "msy": Outcome("MSY", _YEARLY, "The largest removals at equilibrium, with the historical gear."),
        "f_msy": Outcome("Fmsy", "per year", "The F that gives MSY, or max_f where yield has no peak."),
        "ssb_msy": Outcome("SSBmsy", _WEIGHT, "Spawning biomass at equilibrium under Fmsy."),
        "f_msy_is_max_f": Outcome(
            "Fmsy does not exist", "", "Yield still rises at max_f, which stands in.", binary=True
        ),
        "left_out": Outcome(
            "Left out",
            "",
            "No history fits the depletion or the catches, so the other outcomes are missing.",
            binary=True,
        ),
    },
    series=Table(
        keys={"time": Quantity("Year of management", "", "1 is the procedure's first year; the history ends at 0.")},
        values={
            "ssb_over_ssb_msy": Quantity("SSB / SSBmsy", "", "Below 1, the stock is overfished."),
            "f_over_f_msy": Quantity("F / Fmsy", "", "Above 1 is overfishing."),
            "landings_over_msy": Quantity("Landings / MSY"),
            "ssb_over_ssb0": Quantity("SSB / SSB0", "", "Depletion: spawning biomass over its unfished equilibrium."),
            "ssb": Quantity("Spawning biomass", _WEIGHT, "At the start of the year."),
            "biomass": Quantity("Total biomass", _WEIGHT, "At the start of the year."),
            "f": Quantity("Fishing mortality", "per year", "The year's mean, at the age that suffers most."),
            "removals": Quantity("Removals", _YEARLY, "Landings and dead discards."),
            "landings": Quantity("Landings", _YEARLY),
        },
        description="The true stock, a row a year, through the history and the projection.",
    ),
    cases=CASES,
    seconds=_seconds,
    megabytes=_megabytes,
)
