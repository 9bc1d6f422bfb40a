"""The outcomes, series and tables that a run of the length simulator reports."""

from fishsim.models import Outcome, Quantity, Table

_LENGTH = Quantity("Length", "cm")
_TIME = Quantity("Time", "years", "From the start of month 1.")
_FISH = Quantity("Fish", "", "Fish of this sample in this bin.")
_ERROR = "The estimate less the truth, as a share of the truth."
_BY_METHOD = "By the chosen method; missing where it cannot tell."
_COVERAGE = "The 95% interval holds the truth. Missing without an answer, an interval or a single truth."

CATCH = {
    "mean_length": Outcome("Mean length", "cm", "Of all sampled fish, before they are binned."),
    "mean_age": Outcome("Mean age", "years", "Of all sampled fish."),
    "length_sd": Outcome("Spread of lengths", "cm", "The standard deviation among all sampled fish."),
    "largest_length": Outcome("Largest fish", "cm", "The longest fish in any sample."),
    "share_below_l50": Outcome("Share below L50", "", "The share of sampled fish that are shorter than l50."),
}

# Missing unless `estimate` is true.
ESTIMATES = {
    "answered": Outcome("Answers", "", "The method gave a growth curve, and did not say 'cannot tell'.", binary=True),
    "right": Outcome(
        "Right", "", "It answered, with an error in yearly growth of at most 25%.", better="higher", binary=True
    ),
    "wrong": Outcome("Wrong", "", "It answered, with a larger error.", better="lower", binary=True),
    "gain_error": Outcome(
        "Error in yearly growth",
        "%",
        "The mean absolute error in a year's growth, from the 5th to the 95th percentile of the sampled lengths, "
        "as a share of the true mean.",
        better="lower",
    ),
    "linf_estimate": Outcome("Estimated Linf", "cm", _BY_METHOD),
    "k_estimate": Outcome("Estimated K", "per year", _BY_METHOD),
    "phi_prime_estimate": Outcome("Estimated phi'", "", "log10 K + 2 log10 Linf, from the estimates."),
    "z_estimate": Outcome(
        "Estimated Z",
        "per year",
        "The mixture's own. With ELEFAN or chosen bins, the catch curve's, if it can be fitted.",
    ),
    "linf_error": Outcome("Error in Linf", "%", _ERROR),
    "k_error": Outcome("Error in K", "%", _ERROR),
    "phi_prime_error": Outcome("Error in phi'", "%", _ERROR),
    "z_error": Outcome(
        "Error in Z", "%", f"{_ERROR} The truth is M + Fmax; missing if M varies with age or large fish escape fishing."
    ),
    **{
        f"{name}_held": Outcome(f"Interval holds {label}", "", _COVERAGE, better="higher", binary=True)
        for name, label in {"linf": "Linf", "k": "K", "phi_prime": "phi'", "z": "Z"}.items()
    },
    "rn": Outcome("ELEFAN score Rn", "", "The score of the fitted growth curve, at most 1.", better="higher"),
    "at_bound": Outcome(
        "Fit at a search bound", "", "Linf or K ended near an end of its range.", better="lower", binary=True
    ),
}

SERIES = Table(
    keys={"time": _TIME, "lower": Quantity("Length", "cm", "The bin's lower edge.")},
    values={"count": _FISH},
    description="The length frequencies of each sample.",
    absent_is_zero=True,
)

TABLES = {
    "samples": Table(
        keys={
            "date": Quantity("Date", "", "The 15th of the sampled month."),
            "mid_length": Quantity("Length", "cm", "The bin's midpoint."),
        },
        values={"count": _FISH},
        description="The samples by date and midpoint, as an assessment takes them.",
        absent_is_zero=True,
    ),
    "growth": Table(
        keys={"cohort": Quantity("Cohort", "", "The year and month of birth."), "time": _TIME},
        values={"length": _LENGTH},
        description="The true growth curves, at the mean parameters, of the cohorts born at each peak of recruitment.",
    ),
    "selection": Table(
        keys={"length": _LENGTH},
        values={"retained": Quantity("Chance of being retained")},
        description="The resultant of recruitment to the grounds and selection by the gear.",
    ),
    "recruitment": Table(
        keys={"month": Quantity("Month of birth", "", "1 is January.")},
        values={"share": Quantity("Share of the year's births")},
        description="Births through the year.",
    ),
    "year_classes": Table(
        keys={"birth_year": Quantity("Year of birth")},
        values={"strength": Quantity("Relative year-class strength")},
        description="The strength of each year class that the samples can hold.",
    ),
}
