"""A stock, a household that farms and hunts it, and a manager: Daish (2011), after Milner-Gulland (2011)."""

from fishsim.models import Batch, Model, Outcome, Preset, Quantity, StreamBatch, Table
from fishsim.models.household.parameters import HouseholdParameters

_ANIMALS, _YEARLY = "animals", "animals a year"


def _simulate_batch(parameters: HouseholdParameters, streams: StreamBatch) -> Batch:
    from fishsim.models.household.dynamics import simulate_batch

    return simulate_batch(parameters, streams)


def _seconds(parameters: HouseholdParameters) -> float:
    """Estimate one run's time. The setup cost, paid once per point, is spread over an assumed 100 replicates."""
    choice = (80 + 4 * parameters.labour_steps) * 1e-9 if parameters.household_decides else 0.0
    forecasts = parameters.monitoring_rule == "adaptive" and parameters.foresee_household
    choices_a_year = parameters.share_steps * parameters.forecast_years / 2 if forecasts else 1
    projected = parameters.rate_steps * parameters.projection_years
    once = {"fixed": 2e-4, "yield": 1e-4 * projected, "utility": (1e-4 + 200 * choice) * projected}[
        parameters.rate_rule
    ]
    return parameters.years * (1.5e-7 + choices_a_year * choice) + once / 100


def _cv(label: str) -> Outcome:
    return Outcome(f"CV of {label}", "%", f"100 sd / mean of {label} over the years of a run.", "lower")


MODEL = Model(
    name="household",
    description="A stock, a household that splits its labour between farming and hunting, and a manager with a budget.",
    parameters=HouseholdParameters,
    simulate_batch=_simulate_batch,
    outcomes={
        "population": Outcome("Mean population", _ANIMALS, "The true stock, averaged over the years.", "higher"),
        "actual_harvest": Outcome("Actual harvest", _YEARLY, "The household's mean catch, legal or not.", "higher"),
        "legal_harvest": Outcome("Legal harvest", _YEARLY, "The mean quota, whether or not it is taken.", "higher"),
        "utility": Outcome(
            "Household utility", "", "The mean utility that the household expects of its choice.", "higher"
        ),
        "labour": Outcome("Share of labour spent hunting", "", "The mean share; the rest goes to the farm."),
        "extinct": Outcome("Extinct at the end", "", "The stock is zero in the last year.", "lower", binary=True),
        "illegal_harvest": Outcome("Illegal harvest", _YEARLY, "The mean catch above the quota.", "lower"),
        "final_population": Outcome("Final population", _ANIMALS, "The true stock in the last year.", "higher"),
        "mean_monitoring_share": Outcome(
            "Share of budget spent on monitoring", "", "The mean share; the rest goes to patrols."
        ),
        "chosen_harvest_rate": Outcome("Harvest rate in force", "per year", "The fixed rate, or the manager's choice."),
        "years_above_stock_limit": Outcome(
            "Share of years above the stock limit", "", "Above stock_limit times carrying capacity.", "higher"
        ),
        "years_above_utility_limit": Outcome(
            "Share of years above the utility limit", "", "Above utility_limit times the run's highest.", "higher"
        ),
        "harvest_change": Outcome(
            "Yearly change in harvest",
            _ANIMALS,
            "The mean absolute change in catch from one year to the next.",
            "lower",
        ),
        "population_cv": _cv("population"),
        "actual_harvest_cv": _cv("actual harvest"),
        "legal_harvest_cv": _cv("legal harvest"),
        "utility_cv": _cv("utility"),
        "labour_cv": _cv("hunting labour"),
        "mean_monitoring_share_cv": _cv("the monitoring share"),
    },
    series=Table(
        keys={"time": Quantity("Year")},
        values={
            "population": Quantity("Population", _ANIMALS, "The true stock."),
            "actual_harvest": Quantity("Actual harvest", _YEARLY, "The household's catch."),
            "legal_harvest": Quantity("Legal harvest", _YEARLY, "The quota."),
            "utility": Quantity("Household utility"),
            "labour": Quantity("Share of labour spent hunting"),
            "extinct": Quantity("Extinct", "", "1 when the stock is zero, else 0."),
            "illegal_harvest": Quantity("Illegal harvest", _YEARLY, "The catch above the quota."),
            "estimate": Quantity("Estimated population", _ANIMALS, "The survey's result, which sets the quota."),
            "yearly_monitoring_share": Quantity("Share of budget spent on monitoring"),
            "above_stock_limit": Quantity("Above the stock limit", "", "1 or 0."),
            "above_utility_limit": Quantity("Above the utility limit", "", "1 or 0."),
            "harvest_change": Quantity("Change in harvest", _ANIMALS, "The absolute change from the year before."),
        },
        description="A row a year. Nothing is decided in the last year, so its decisions are missing.",
    ),
    cases={
        "single_consume": Preset(
            {"stock": "single", "farm_produce": "consume"},
            "single stock (crops eaten)",
            "The stock is one pool, and the household eats what it farms.",
        ),
        "single_sell": Preset(
            {"stock": "single", "farm_produce": "sell"},
            "single stock (crops sold)",
            "The stock is one pool, and the household sells what it farms.",
        ),
        "age_consume": Preset(
            {"stock": "age", "farm_produce": "consume"},
            "age stock (crops eaten)",
            "The stock has three age classes, and the household eats what it farms.",
        ),
        "age_sell": Preset(
            {"stock": "age", "farm_produce": "sell"},
            "age stock (crops sold)",
            "The stock has three age classes, and the household sells what it farms.",
        ),
        "juvenile_10": Preset(
            {"stock": "age", "farm_produce": "consume", "adult_mortality": 0.1, "juvenile_mortality": 0.1},
            "age stock (10% of young die)",
            "Three age classes; 10% of juveniles and 10% of adults die each year.",
        ),
        "juvenile_50": Preset(
            {"stock": "age", "farm_produce": "consume", "adult_mortality": 0.1, "juvenile_mortality": 0.5},
            "age stock (50% of young die)",
            "Three age classes; 50% of juveniles and 10% of adults die each year.",
        ),
    },
    seconds=_seconds,
    # Memory goes to the yearly series of up to 250 replicates per call, and to the projections for choosing a rate.
    megabytes=lambda parameters: 0.4 * max(parameters.projection_years, 50) + 0.04 * parameters.years,
)
