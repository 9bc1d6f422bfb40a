"""The distributions from which replicates draw their parameters."""

from __future__ import annotations

import math
from pathlib import PurePath
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fishsim.lazy import np
from fishsim.utils.validation import Settings, show

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from fishsim.utils.arrays import Numbers

# The sets of keys that can specify each distribution. Where `low` and `high` are not among them, they truncate it.
_FORMS = {
    "uniform": ["low high", "choices", "choices weights"],
    "log_uniform": ["low high"],
    "triangular": ["low mode high"],
    "normal": ["mean sd", "mean cv"],
    "lognormal": ["median cv", "mean cv", "mean sd"],
    "beta": ["mean sd", "mean cv", "alpha beta"],
}
_SUPPORTS = {"lognormal": (0.0, math.inf), "beta": (0.0, 1.0)}
_FILE_KEY = "draws"
_LEAST_MASS_AFTER_TRUNCATION = 1e-6


class Distribution(Settings):
    """The probability distribution of one uncertain parameter, from which each replicate draws a value."""

    distribution: Literal["uniform", "log_uniform", "triangular", "normal", "lognormal", "beta"] = Field(
        "uniform", description="Its family."
    )
    low: float | None = Field(None, description="The least value. A normal, lognormal or beta is truncated here.")
    high: float | None = Field(None, description="The greatest value, likewise.")
    mode: float | None = Field(None, description="A triangular's peak.")
    mean: float | None = Field(None, description="The mean of a normal, lognormal or beta, before truncation.")
    median: float | None = Field(None, gt=0, description="A lognormal's median, before truncation.")
    sd: float | None = Field(None, gt=0, description="The standard deviation of the parameter itself, not its log.")
    cv: float | None = Field(None, gt=0, description="The standard deviation over the mean.")
    alpha: float | None = Field(None, gt=0, description="A beta's first shape.")
    beta: float | None = Field(None, gt=0, description="A beta's second shape.")
    choices: tuple[Any, ...] | None = Field(None, min_length=2, description="Values of any type to choose among.")
    weights: tuple[float, ...] | None = Field(None, description="How likely each choice is; by default, equally.")
    whole: bool = Field(False, description="Draw whole numbers. A parameter declared as `int` always does.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        forms = [form.split() for form in _FORMS[self.distribution]]
        truncating = set() if "low" in forms[0] else {"low", "high"}
        if self._given().keys() - truncating not in [set(form) for form in forms]:
            ways = "; or ".join(" and ".join(form) for form in forms)
            hint = ". For another, name its `distribution`" if self.distribution == "uniform" else ""
            raise ValueError(f"a {self.distribution} distribution takes {ways}{hint}")
        if problem := self._problem():
            raise ValueError(problem)
        return self

    def _given(self) -> dict[str, Any]:
        return {key: value for key, value in self if value is not None and key not in ("distribution", "whole")}

    def _problem(self) -> str | None:
        given, (low, high) = self._given(), self.ends
        if self.choices:
            weights = self.weights or [1] * len(self.choices)
            fit = len(weights) == len(self.choices) and min(weights) >= 0 and sum(weights) > 0
            return None if fit else "give a weight for each choice, none below 0 and not all 0"
        if low >= high:
            return f"it would run from {low:g} to {high:g}. Put low below high"
        if self.distribution == "log_uniform" and low <= 0:
            return f"low is {low:g}, but must be above 0 on a log scale"
        if self.mode is not None and not low <= self.mode <= high:
            return f"mode ({self.mode:g}) must lie from low to high"
        if self.mean is not None:
            least, most = _SUPPORTS.get(self.distribution, (-math.inf, math.inf))
            if not least < self.mean < most:
                return f"mean is {self.mean:g}, but a {self.distribution} lies between {least:g} and {most:g}"
            if "cv" in given and self.mean == 0:
                return "a mean of 0 has no cv. Give sd"
            if self.distribution == "beta" and self._sd >= (widest := math.sqrt(self.mean * (1 - self.mean))):
                return f"a beta with the mean {self.mean:g} must have an sd below {widest:.3g}"
        if (
            self.distribution in ("normal", *_SUPPORTS)
            and self._cdf(high) - self._cdf(low) < _LEAST_MASS_AFTER_TRUNCATION
        ):
            return f"next to none of the distribution lies from {low:g} to {high:g}. Check their units"
        return None

    @property
    def ends(self) -> tuple[float, float]:
        """Return the lower and upper bounds of the distribution after truncation. They may be infinite."""
        least, most = _SUPPORTS.get(self.distribution, (-math.inf, math.inf))
        return least if self.low is None else max(least, self.low), most if self.high is None else min(most, self.high)

    def in_words(self) -> str:
        if self.choices:
            return f"one of {show(self.choices)}" + (f", weighted {show(self.weights)}" if self.weights else "")
        values = ", ".join(f"{key} {show(value)}" for key, value in self._given().items())
        return f"{self.distribution.replace('_', '-')} ({values})"

    def quantiles(self, shares: Numbers) -> NDArray[Any]:
        """Return the quantiles (the inverse CDF) at the probabilities `shares`, each strictly between 0 and 1."""
        if self.choices:
            # Sorted, so that no draw depends on the order in which the choices were listed.
            listed = zip(self.choices, self.weights or [1] * len(self.choices), strict=True)
            choices, weights = zip(*sorted(listed, key=repr), strict=True)
            edges = np.cumsum(weights)
            return np.fromiter(choices, dtype=object)[np.searchsorted(edges / edges[-1], shares)]
        low, high = self.ends
        if not self.whole:
            return np.clip(self._quantiles_between(low, high, shares), low, high)
        # Widen by 0.5, so that the first and last whole numbers also get all the probability that rounds to them.
        low, high = np.ceil(low), np.floor(high)
        return np.clip(np.rint(self._quantiles_between(low - 0.5, high + 0.5, shares)), low, high).astype(np.int64)

    def _quantiles_between(self, low: float, high: float, shares: Numbers) -> Numbers:
        if self.distribution == "uniform":
            return low + shares * (high - low)
        if self.distribution == "log_uniform":
            return low * (high / low) ** shares
        if self.mode is not None:
            rising, falling = (high - low) * (self.mode - low), (high - low) * (high - self.mode)
            is_below = shares * (high - low) < self.mode - low
            return np.where(is_below, low + np.sqrt(shares * rising), high - np.sqrt((1 - shares) * falling))
        from scipy.special import betaincinv, ndtri

        below, above = self._cdf(low), self._cdf(high)
        shares = np.clip(below + shares * (above - below), 1e-300, np.nextafter(1, 0))
        if self.distribution == "beta":
            return betaincinv(*self._shapes, shares)
        centre, spread = self._normal_parameters
        values = centre + spread * ndtri(shares)
        return np.exp(values) if self.distribution == "lognormal" else values

    def _cdf(self, value: float) -> float:
        if self.distribution == "beta":
            from scipy.special import betainc

            return float(betainc(*self._shapes, min(max(value, 0), 1)))
        if self.distribution == "lognormal":
            value = math.log(value) if value > 0 else -math.inf
        centre, spread = self._normal_parameters
        return math.erfc((centre - value) / (spread * math.sqrt(2))) / 2

    @property
    def _sd(self) -> float:
        given = self._given()
        return self.sd or given["cv"] * abs(given["mean"])

    @property
    def _normal_parameters(self) -> tuple[float, float]:
        """Return the mean and sd of the parameter or, for a lognormal, of its logarithm."""
        given = self._given()
        if self.distribution == "normal":
            return given["mean"], self._sd
        variance = math.log1p((self.cv or self._sd / given["mean"]) ** 2)
        return math.log(self.median) if self.median else math.log(given["mean"]) - variance / 2, math.sqrt(variance)

    @property
    def _shapes(self) -> tuple[float, float]:
        """Return a beta's two shape parameters: as given, or else by the method of moments."""
        if self.alpha and self.beta:
            return self.alpha, self.beta
        mean = self._given()["mean"]
        total = mean * (1 - mean) / self._sd**2 - 1
        return mean * total, (1 - mean) * total


def _file_under_its_key(value: Any) -> Any:
    """Turn a bare file name into `{draws: name}`, and check that every other entry is a distribution."""
    entries = {_FILE_KEY: value} if isinstance(value, str | PurePath) else value
    if not isinstance(entries, dict):
        return entries
    for name, each in entries.items():
        if name != _FILE_KEY and not isinstance(each, dict | Distribution):
            raise ValueError(f"{name} is {show(each)}, but must be a distribution, such as {{low: 0.1, high: 0.4}}")
    return {name: str(each) if isinstance(each, PurePath) else each for name, each in entries.items()}


Uncertainty = Annotated[
    dict[str, Distribution | str],
    BeforeValidator(_file_under_its_key, json_schema_input_type=str | dict[str, Distribution | str]),
]
