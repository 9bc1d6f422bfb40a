"""The stock model's parameters. The defaults describe no real stock."""

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from fishsim.errors import suggest
from fishsim.models import Parameters, parameter

# Each shipped procedure, and the years of history that it reads.
HISTORY_NEEDED = {
    "no_fishing": 0,
    "constant_effort": 0,
    "fmsy": 0,
    "constant_catch": 5,
    "hockey_stick": 0,
    "index_target": 10,
    "index_slope": 5,
    "two_over_three": 5,
    "rfb": 5,
    "lbspr_effort": 0,
    "size_limit": 0,
}
LONGEST_OVER_LINF = 1.5
_DOME = ("dome_5", "dome_peak", "dome_at_linf")
_LENGTH, _YEARLY = "length unit", "per year"
_MOST_YEARS = 1000


class StockParameters(Parameters):
    linf: float = parameter(
        80, "Von Bertalanffy's asymptotic length. All lengths share its unit.", unit=_LENGTH, label="Linf", gt=0, le=1e6
    )
    k: float = parameter(0.2, "Von Bertalanffy's growth rate.", unit=_YEARLY, label="K", ge=0.001, le=20)
    t0: float = parameter(-0.5, "The age at which the growth curve is at length 0.", unit="years", ge=-50, le=10)
    length_cv: float = parameter(0.1, "The spread of length among fish of one age.", label="Length CV", ge=0.001, le=1)
    weight_scale: float = parameter(1e-5, "Weight at length 1. It sets the unit of all weights.", ge=1e-30, le=1e6)
    weight_exponent: float = parameter(3, "Weight rises as this power of length.", ge=1, le=5)

    natural_mortality: float = parameter(0.25, "M, the same at all ages.", unit=_YEARLY, ge=0.001, le=30)
    max_age: int = parameter(20, "The last age, which also holds all older fish.", unit="years", ge=1, le=500)
    maturity_50: float = parameter(42, "The length at which half are mature.", unit=_LENGTH, gt=0)
    maturity_95: float = parameter(50, "The length at which 95% are mature.", unit=_LENGTH, gt=0)

    unfished_recruits: float = parameter(
        1000, "R0, which sets the stock's size. With catch_history it is fitted.", unit="fish a year", gt=0, le=1e18
    )
    steepness: float = parameter(
        0.7, "The share of R0 recruited at a fifth of unfished spawning biomass.", gt=0.2, le=1
    )
    recruitment_sd: float = parameter(
        0.6, "The standard deviation of log recruitment.", label="Recruitment SD", ge=0, le=3
    )
    recruitment_autocorrelation: float = parameter(0.4, "Of log recruitment, from year to year.", gt=-1, lt=1)

    selectivity_50: float = parameter(35, "The length at which the gear selects half.", unit=_LENGTH, gt=0)
    selectivity_95: float = parameter(45, "The length at which the gear selects 95%.", unit=_LENGTH, gt=0)
    dome_5: float | None = parameter(
        None, "For domed selection, in place of the two above: the length below the peak at 5%.", unit=_LENGTH, ge=0
    )
    dome_peak: float | None = parameter(None, "The length at which domed selection is 1.", unit=_LENGTH, gt=0)
    dome_at_linf: float | None = parameter(None, "Domed selection at linf.", ge=0, le=1)
    size_limit: float = parameter(0, "Shorter fish are thrown back, from the first year on.", unit=_LENGTH, ge=0)
    discard_mortality: float = parameter(0, "The share of the fish thrown back that die.", ge=0, le=1)
    max_f: float = parameter(
        3, "The highest F that the fleet can exert.", unit=_YEARLY, label="Highest F", ge=0.001, le=200
    )

    steps: int = parameter(1, "Steps a year. Keep k / steps at 0.3 or less. Fish spawn at every step.", ge=1, le=52)
    fishing_time: float = parameter(
        0.5, "How far through a step the fishery meets a fish, which sets its size. MSEtool has 0.", ge=0, le=1
    )
    history_years: int = parameter(
        50, "Years of fishing before management. With catch_history, its length.", unit="years", ge=2, le=_MOST_YEARS
    )
    years: int = parameter(50, "Years under the procedure.", unit="years", ge=1, le=_MOST_YEARS)
    interval: int = parameter(2, "Years from one advice to the next.", unit="years", ge=1, le=_MOST_YEARS)

    depletion: float | None = parameter(
        0.3, "Spawning biomass over unfished, at the start of the last historical year.", gt=0, le=1
    )
    current_f: float | None = parameter(
        None, "In place of depletion: F in the second half of the history.", unit=_YEARLY, label="Current F", ge=0
    )
    catch_history: tuple[Annotated[float, Field(ge=0, le=1e18)], ...] | None = parameter(
        None,
        "With depletion: each historical year's removals, oldest first.",
        unit="weight a year",
        min_length=2,
        max_length=_MOST_YEARS,
    )

    catch_cv: float = parameter(0.1, "The error in observed catch.", label="Catch CV", ge=0, le=5)
    index_cv: float = parameter(0.2, "The error in the index of biomass.", label="Index CV", ge=0, le=5)
    index_exponent: float = parameter(
        1, "The index follows this power of biomass; below 1 it hides a fall.", gt=0, le=5
    )
    fish_measured: int = parameter(200, "The size of a length sample.", unit="fish", ge=1, le=10**6)
    assessment_cv: float = parameter(0.3, "The error in assessed numbers.", label="Assessment CV", ge=0, le=5)
    assessment_autocorrelation: float = parameter(0.7, "Of that error, from year to year.", gt=-1, lt=1)

    procedure: str = parameter(
        "constant_effort", f"The harvest rule: {', '.join(HISTORY_NEEDED)}; or a function in procedure_file."
    )
    procedure_file: Path | None = parameter(
        None, "A Python file in your project. With it, procedure names one of its functions.", strict=False
    )
    multiple: float = parameter(1, "Scales constant_effort, fmsy and constant_catch.", ge=0, le=1000)
    target: float = parameter(1.5, "The index that index_target aims for, over its recent historical mean.", gt=0)

    implementation_cv: float = parameter(
        0.1, "The yearly error in following advice.", label="Implementation CV", ge=0, le=5
    )
    implementation_bias: float = parameter(1, "What is taken over what is advised, on average.", ge=0, le=100)

    @property
    def past_years(self) -> int:
        return len(self.catch_history) if self.catch_history else self.history_years

    @property
    def shipped_procedure(self) -> str | None:
        return None if self.procedure_file else self.procedure

    def is_changed(self, name: str) -> bool:
        """Return whether a parameter differs from its default."""
        return bool(getattr(self, name) != type(self).model_fields[name].default)

    @model_validator(mode="before")
    @classmethod
    def _current_f_replaces_the_default_depletion(cls, data: Any) -> Any:
        return {"depletion": None} | data if isinstance(data, dict) and data.get("current_f") is not None else data

    @model_validator(mode="after")
    def _lengths_are_in_order(self) -> Self:
        for shorter, longer in [
            ("maturity_50", "linf"),
            ("maturity_95", "linf"),
            ("maturity_50", "maturity_95"),
            ("selectivity_50", "selectivity_95"),
            ("dome_5", "dome_peak"),
            ("dome_peak", "linf"),
        ]:
            low, high = getattr(self, shorter), getattr(self, longer)
            if low is not None and high is not None and low >= high:
                raise ValueError(f"{shorter} is {low:g}, but must be below {longer} ({high:g})")
        if self.size_limit >= LONGEST_OVER_LINF * self.linf:
            raise ValueError(f"size_limit is {self.size_limit:g}, which no fish reaches with linf {self.linf:g}")
        if self.t0 >= self.max_age:
            raise ValueError(f"t0 is {self.t0:g}, but must be below max_age ({self.max_age})")
        return self

    @model_validator(mode="after")
    def _gear_has_one_shape(self) -> Self:
        missing = [name for name in _DOME if getattr(self, name) is None]
        if 0 < len(missing) < len(_DOME):
            raise ValueError(f"domed selection also needs {' and '.join(missing)}")
        if not missing and (self.is_changed("selectivity_50") or self.is_changed("selectivity_95")):
            raise ValueError(f"give selectivity_50 and selectivity_95, or else {', '.join(_DOME)}, but not both")
        return self

    @model_validator(mode="after")
    def _history_has_one_end(self) -> Self:
        if self.depletion is None and self.current_f is None:
            raise ValueError("give depletion or current_f, to say how hard the stock has been fished")
        if self.depletion is not None and self.current_f is not None:
            raise ValueError("give depletion or current_f, but not both. To use current_f, set depletion to null")
        if self.current_f is not None and self.current_f > self.max_f:
            raise ValueError(f"current_f is {self.current_f:g}, but must be at most max_f ({self.max_f:g})")
        if self.catch_history:
            if self.depletion is None:
                raise ValueError("catch_history needs depletion, not current_f")
            if not any(self.catch_history[:-1]):
                raise ValueError("catch_history needs a catch before its last year, or no stock size fits depletion")
            if self.is_changed("history_years") and self.history_years != self.past_years:
                raise ValueError(
                    f"history_years is {self.history_years}, but catch_history has {self.past_years}. Omit the first"
                )
        return self

    @model_validator(mode="after")
    def _procedure_can_run(self) -> Self:
        if self.procedure_file:
            return self
        if self.procedure not in HISTORY_NEEDED:
            raise ValueError(
                f"unknown procedure '{self.procedure}'. {suggest(self.procedure, HISTORY_NEEDED)} "
                "For a function of your own, also give procedure_file"
            )
        if self.past_years < (needed := HISTORY_NEEDED[self.procedure]):
            raise ValueError(f"{self.procedure} reads {needed} years of history, but there are {self.past_years}")
        if self.procedure == "index_target" and self.target <= 0.8:
            raise ValueError(f"target is {self.target:g}, but must be above 0.8, where index_target starts to cut hard")
        return self
