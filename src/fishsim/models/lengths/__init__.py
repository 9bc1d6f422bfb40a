"""Monte Carlo length-frequency samples, and how well the estimators recover the truth from them."""

from fishsim.assessment.growth.options import DEFAULT_MAX_AGE
from fishsim.models import Model, Preset, Run, Streams
from fishsim.models.lengths.outcomes import CATCH, ESTIMATES, SERIES, TABLES
from fishsim.models.lengths.parameters import LengthParameters


def _simulate(parameters: LengthParameters, streams: Streams) -> Run:
    from fishsim.models.lengths.dynamics import simulate

    return simulate(parameters, streams)


def _seconds(parameters: LengthParameters) -> float:
    samples = len(parameters.months)
    total_mortality = parameters.mortality_by_age[0] + parameters.fishing_mortality
    seconds = 4e-4 + samples * (
        2.5e-6 * parameters.max_age + (2.5e-7 + 2e-7 * total_mortality) * parameters.sample_size
    )
    if parameters.estimate and parameters.growth_method == "mixture":
        seconds += 0.15 + 0.04 * samples
    elif parameters.estimate:
        one_fit = 3e-3 + samples * (1e-4 + 3e-5 * (parameters.elefan_max_age or DEFAULT_MAX_AGE))
        seconds += (5 if parameters.seasonal else 1) * one_fit * (1 + parameters.elefan_refits)
    return seconds


def _megabytes(parameters: LengthParameters) -> float:
    return 10 + 40e-6 * len(parameters.months) * (parameters.sample_size + 48 * parameters.max_age)


MODEL = Model(
    name="lengths",
    description="Length-frequency samples from a stock of known growth and mortality, to test a survey's design.",
    parameters=LengthParameters,
    outcomes=CATCH | ESTIMATES,
    series=SERIES,
    tables=TABLES,
    simulate=_simulate,
    cases={
        "moderate": Preset({}, "two pulses of births", "A trawl samples a stock that is born in two pulses a year."),
        "high_Z": Preset(
            {"natural_mortality": 3, "fishing_mortality": 3, "l50": 40, "l75": 42},
            "high mortality",
            "Natural and fishing mortality are each 3 a year, and the gear takes only large fish.",
        ),
        "single_pulse": Preset(
            {"amplitude": 0, "monthly_recruitment": [0, 0, 1, 3, 1, 0, 0, 0, 0, 0, 0, 0]},
            "one pulse of births",
            "Fish are born from March to May, and grow evenly through the year.",
        ),
        "even_recruitment": Preset(
            {"monthly_recruitment": [1] * 12}, "births all year", "As many fish are born in each month."
        ),
        "variable_recruitment": Preset(
            {"year_class_sd": 0.8}, "uneven year classes", "Some years bring many more young than others."
        ),
        "gill_net": Preset(
            {"l50": 35, "l75": 38, "r50": 55, "r75": 58}, "gill net", "The gear misses both small and large fish."
        ),
    },
    seconds=_seconds,
    megabytes=_megabytes,
)
