"""The mixture's estimates of growth and mortality with their intervals, or the reason why they are withheld."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from fishsim.assessment.growth.heaping import without_heaps
from fishsim.assessment.growth.mixture.descent import Optimum
from fishsim.assessment.growth.mixture.expected import ANCHOR, LOG_K, LOG_LINF, SEASON_COSINE, SEASON_SINE
from fishsim.assessment.growth.mixture.model import MixtureProblem
from fishsim.assessment.growth.mixture.multistart import find_optima, log_bayes_factor
from fishsim.assessment.growth.mixture.uncertainty import GAIN, QUANTITIES, K, Uncertainty, Z
from fishsim.assessment.growth.monthly_samples import MonthlySamples, by_month
from fishsim.assessment.options import DEFAULT_K_RANGE, CommonOptions, Range
from fishsim.assessment.table import LengthTable
from fishsim.errors import InputError
from fishsim.stats.estimate import Estimate
from fishsim.utils.arrays import Numbers

LEAST_MARGIN = 10.0
_WIDEST_GAIN_RATIO = 2.0
_MOST_Z_OVER_K = 20.0
_FEWEST_BINS = 5
_REPORTED = ("gain", "linf", "k", "phi_prime", "z")
_KNOWN_GROWTH = "give Linf and K from aged fish or a similar stock (--linf, --k) to get mortality"


@dataclass(frozen=True, eq=False)
class CohortFit:
    """The result of `fit_cohorts`: growth and total mortality from a mixture of cohorts.

    Attributes:
        samples: The samples as they were fitted: one a month, and in wider bins if lengths pile up at round numbers.
        problem: Why the data cannot tell, or None if they can.
        advice: What would help, if they cannot.
        estimates: `gain` (a year's growth), `linf`, `k`, `phi_prime` and `z`, each with a `value` and the `low` and
            `high` ends of a 95% interval that allows for the model's own error. All are NaN if there is a `problem`.
        sampling_intervals: The narrower intervals that would hold if the model were true.
        margin: The log Bayes factor for cohorts, against a model with no modes. Under 10, nothing is estimated.
        at_bounds: The bound at which `linf` or `k` was fixed, by name, if its estimate left the allowed range.
        best: The best fit, even where its estimates are withheld, and None where nothing could be fitted.
        doubt: The uncertainty in the estimates, from which `assess` draws. It is None if there is a `problem`.
    """

    samples: MonthlySamples = field(repr=False)
    problem: str | None = None
    advice: str = ""
    estimates: dict[str, Estimate] = field(default_factory=lambda: dict.fromkeys(_REPORTED, Estimate()))
    sampling_intervals: dict[str, Range] = field(default_factory=dict)
    margin: float = math.nan
    at_bounds: dict[str, float] = field(default_factory=dict)
    best: Optimum | None = field(default=None, repr=False)
    doubt: Uncertainty | None = field(default=None, repr=False)

    def timing(self) -> tuple[float, float, float]:
        """Return the anchor, amplitude and winter point with which `length_at_age` follows the first pulse."""
        if self.best is None or self.problem:
            return math.nan, math.nan, math.nan
        anchor, sine, cosine = self.best.shared[[ANCHOR, SEASON_SINE, SEASON_COSINE]].tolist()
        amplitude, winter_point = math.hypot(sine, cosine), math.atan2(cosine, -sine) / math.tau
        # Solve for the time at which length is 0. The seasonal lag moves it from the anchor by at most `amplitude`.
        times = anchor + amplitude * np.linspace(-1, 1, 2001)
        grown = times - amplitude / math.tau * np.sin(math.tau * (times - winter_point))
        birth = float(np.interp(anchor, np.maximum.accumulate(grown), times))
        return birth % 1, amplitude, winter_point % 1


def fit_cohorts(
    table: LengthTable,
    *,
    linf: float | None = None,
    k: float | None = None,
    linf_range: Range | None = None,
    k_range: Range = DEFAULT_K_RANGE,
) -> CohortFit:
    """Estimate von Bertalanffy growth and total mortality by following cohorts through dated samples.

    The model is a mixture like MULTIFAN's (Fournier et al. 1990). Nothing in the fit is random.

    Args:
        table: The lengths, from `read_lengths`.
        linf: A known Linf, which is then held fixed.
        k: A known K per year, likewise.
        linf_range: The lowest and highest Linf to allow.
        k_range: The lowest and highest K to allow.

    Returns:
        The estimates with their intervals. Where the data cannot tell, they are NaN and `problem` says why.

    Example:
        >>> from fishsim.assessment import example_lengths
        >>> fit = fit_cohorts(example_lengths())  # the truth is K 0.5
        >>> round(fit.estimates["k"].value, 1), fit.problem
        (0.5, None)
    """
    if not isinstance(table, LengthTable):
        raise InputError(f"fit_cohorts takes the table that read_lengths returns, not a {type(table).__name__}.")
    options = CommonOptions.checked(linf=linf, k=k, linf_range=linf_range, k_range=k_range)
    samples = without_heaps(by_month(table))
    if data_problem := _data_problem(table, samples):
        return CohortFit(samples, *data_problem)

    known = {name: value for name, value in (("linf", options.linf), ("k", options.k)) if value}
    ranges = {"linf": options.linf_range or (0, math.inf), "k": options.k_range}
    ranges |= {name: (value, value) for name, value in known.items()}
    optima, at_bounds = _optima_within(samples, known, ranges)
    uncertainty = Uncertainty.of(optima, [QUANTITIES.index(name) for name in known])
    fit = CohortFit(samples, margin=log_bayes_factor(optima[0]), best=optima[0])
    if reason := _reason_to_withhold(fit.margin, uncertainty):
        proviso = f", given {' and '.join(f'{name} {value:g}' for name, value in known.items())}" if known else ""
        return replace(fit, problem=reason[0] + proviso, advice=reason[1])

    values = _from_logs(np.vstack([uncertainty.centres, uncertainty.reported, uncertainty.sampling]), ranges)
    return replace(
        fit,
        estimates={name: Estimate(*values[name][:3]) for name in _REPORTED},
        sampling_intervals={name: (values[name][3], values[name][4]) for name in _REPORTED},
        at_bounds=at_bounds,
        doubt=uncertainty,
    )


def _optima_within(
    samples: MonthlySamples, known: dict[str, float], ranges: dict[str, Range]
) -> tuple[list[Optimum], dict[str, float]]:
    """Return the optima with Linf and K within their ranges, and the values that had to be fixed at a bound.

    An estimate that leaves its range is fixed at the nearer bound, and the other parameters are fitted again.
    """
    fixed: dict[str, float] = {}
    while True:
        problem = MixtureProblem.of(samples, **known, **fixed)
        optima = find_optima(problem)
        found = {"linf": math.exp(optima[0].shared[LOG_LINF]) * problem.scale, "k": math.exp(optima[0].shared[LOG_K])}
        free = [name for name in found if name not in known | fixed]
        outside = [name for name in free if not ranges[name][0] <= found[name] <= ranges[name][1]]
        if not outside:
            return optima, fixed
        fixed[outside[0]] = float(np.clip(found[outside[0]], *ranges[outside[0]]))


def _from_logs(logs: Numbers, ranges: dict[str, Range]) -> dict[str, list[float]]:
    """Convert rows of logs to a list of values for each quantity, clipped to its range."""
    columns = dict(zip(QUANTITIES, logs.T, strict=True))
    phi_prime = columns.pop("performance") / math.log(10)
    values = {name: np.exp(column).clip(*ranges.get(name, (0, math.inf))).tolist() for name, column in columns.items()}
    return values | {"phi_prime": phi_prime.tolist()}


def _data_problem(table: LengthTable, samples: MonthlySamples) -> tuple[str, str] | None:
    """Return the problem and some advice if the samples cannot be fitted at all, and otherwise None."""
    if not table.dates:
        return "the samples have no dates", f"Add each sample's date, or {_KNOWN_GROWTH}."
    if len(samples.names) < 2:
        found = "all the fish are from one month" if samples.names else "there are no fish"
        return found, f"Add samples from other dates, or {_KNOWN_GROWTH}."
    if samples.counts.any(axis=0).sum() < _FEWEST_BINS:
        return f"the fish fill fewer than {_FEWEST_BINS} bins", f"Use narrower bins, or {_KNOWN_GROWTH}."
    return None


def _reason_to_withhold(margin: float, uncertainty: Uncertainty) -> tuple[str, str] | None:
    """Return the problem and some advice if the fit is too weak to report, and otherwise None."""
    if not margin >= LEAST_MARGIN:
        return (
            "no cohorts stand out in the samples",
            f"More dates and more small fish may show them. Otherwise, {_KNOWN_GROWTH}.",
        )
    if not np.ptp(uncertainty.sampling[:, GAIN]) <= math.log(_WIDEST_GAIN_RATIO):
        return (
            "the samples fit both slow growth and growth over twice as fast",
            f"More dates within a year would decide. Otherwise, {_KNOWN_GROWTH}.",
        )
    if uncertainty.centres[Z] - uncertainty.centres[K] > math.log(_MOST_Z_OVER_K):
        return (
            "the best fit has fish vanish long before their growth slows",
            f"Samples with larger fish would help. Otherwise, {_KNOWN_GROWTH}.",
        )
    return None
