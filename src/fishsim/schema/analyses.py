"""The kinds of analysis: what each is told, and the tables that it gives."""

from typing import Annotated, Literal, Self

from pydantic import Field, WithJsonSchema, model_validator

from fishsim.models.interface import SERIES
from fishsim.schema.common import WHERE, Goal, Limits, Names, Scalar, Scope, Shape, Text, Where, require, require_where
from fishsim.validation import InvalidValueError, Settings

INTERVAL = ("ci_low", "ci_high", "n")
NORMS = ("norm_1", "norm_2", "norm_3", "norm_4", "norm_5", "norm_6", "norm_inf")
TargetRows = Annotated[
    tuple[dict[str, Scalar], ...], Field(min_length=1), WithJsonSchema({"type": ["array", "string"]})
]


def as_rows(given: float | TargetRows) -> TargetRows:
    return given if isinstance(given, tuple) else ({"value": given},)


class BaseAnalysis(Settings):
    title: Text | None = Field(None, description="The heading of its main table.")
    where: Where = Field({}, description=WHERE)

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        """Check it against the experiment, and give its tables by the suffix that each adds to its name."""
        raise NotImplementedError


class OfRuns(BaseAnalysis):
    """An analysis of the runs, whose `where` selects points."""

    def check(self, scope: Scope, outcomes: tuple[str, ...], design: str | None = None) -> None:
        require(self.where, scope.keys, "column", ("where",))
        require(outcomes, scope.outcomes, "outcome", ())
        if design and design not in scope.design_kinds:
            raise InvalidValueError(f"this analysis needs a design of kind {design}.", ("kind",))


class OfOutcomes(OfRuns):
    outcomes: Names = Field((), description="The outcomes to analyse; by default the model's first.")

    def chosen(self, scope: Scope) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.outcomes)) or (next(iter(scope.outcomes)),)


class OfTable(BaseAnalysis):
    """An analysis of an earlier table, whose `where` selects rows."""

    table: str = Field("summary", description="The table to read: the summary, a model's, or an earlier analysis's.")
    column: str | None = Field(None, description="The column of numbers; by default the table's estimate.")

    def check(self, scope: Scope, columns: tuple[str, ...]) -> Shape:
        source = scope.table(self.table, "table")
        require_where(self.where, source, ("where",))
        require(columns, source.columns, "column", ())
        require([self.value_column(scope)], source.columns, "column", ("column",))
        return source

    def value_column(self, scope: Scope) -> str:
        if column := self.column or scope.tables[self.table].estimate:
            return column
        raise InvalidValueError(f"say which column of '{self.table}' to use.", ("table",))


def goal_of(outcome: str, stated: Goal | None, scope: Scope) -> Goal:
    if goal := stated or scope.outcomes[outcome].better:
        return goal
    raise InvalidValueError(f"the model does not say whether more '{outcome}' is better; say higher or lower.")


class TrajectoryDistance(OfRuns):
    """How far each point's mean series lie from a control's: 100 x the sum over series of |difference| / |control|."""

    kind: Literal["trajectory_distance"]
    control: dict[str, Scalar] = Field({}, description="The control point; by default one_at_a_time's reference.")
    series: Names = Field((), description="The series to sum over; by default all.")

    def varied(self) -> tuple[str, ...]:
        return tuple(self.control) or ("parameter", "direction")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, ())
        if not self.control and "one_at_a_time" not in scope.design_kinds:
            raise InvalidValueError("say which point is the control, as in control: {growth_rate: 0.3}.")
        require(self.control, scope.keys, "column", ("control",))
        require(self.series, scope.table(SERIES, "kind").outcomes, "series", ("series",))
        columns = (*scope.keys, "norm", "distance")
        return {
            "": Shape("Distance from the control", columns, "distance"),
            "_minimum": Shape("The local minimum: the nearest point other than the control", columns, "distance"),
        }


class Calibration(OfTable):
    """Each point's misfit to a target, and the point that fits best."""

    kind: Literal["calibration"]
    outcome: str | None = Field(None, description="The outcome to fit, in a table that holds several.")
    target: float | TargetRows = Field(
        description="A number; or rows, each a `value` and the columns that say where it belongs; "
        "or the name of a CSV file of such rows. Rows that the design does not reach are left out."
    )
    relative: bool = Field(False, description="Measure each error as a share of its target; targets of 0 are left out.")

    def target_rows(self) -> tuple[dict[str, Scalar], ...]:
        return tuple(row for row in as_rows(self.target) if not (self.relative and row.get("value") == 0))

    def fitted(self, scope: Scope) -> tuple[str, ...]:
        keys = scope.other_keys(self.target_rows()[0])
        return tuple(key for key in keys if key in scope.tables[self.table].columns)

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        rows = self.target_rows()
        source = self.check(scope, tuple(key for row in rows for key in row if key != "value"))
        if not rows or any(isinstance(row.get("value", ""), str) for row in rows):
            raise InvalidValueError(
                "each target needs a number as its value, and a relative fit one that is not 0.", ("target",)
            )
        if self.outcome:
            require([self.outcome], source.outcomes, "outcome", ("outcome",))
        elif source.outcomes and "outcome" not in {**self.where, **rows[0]}:
            raise InvalidValueError("say which outcome to fit.")
        single = ("value", "value_ci_low", "value_ci_high", "target") if len(rows) == 1 else ()
        columns = (*self.fitted(scope), *single, "misfit")
        return {
            "_best": Shape("The best fit", (*columns, "tie", "tied_with"), "misfit"),
            "": Shape("Misfit of every point (root mean square)", (*columns, "rank", "best", "tie"), "misfit"),
        }


class LocalSensitivity(OfOutcomes):
    """S = |mean shifted / mean at reference - 1| / shift: for the lower side, the upper side, and their mean."""

    kind: Literal["local_sensitivity"]

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, self.outcomes, "one_at_a_time")
        columns = (*scope.keys, "outcome", "sensitivity", *INTERVAL)
        return {"": Shape("Local sensitivity", columns, "sensitivity", self.chosen(scope))}


class BestLevel(OfRuns):
    """The level with the best mean. Levels whose paired difference from it may be 0 are tied with it."""

    kind: Literal["best_level"]
    outcome: str = Field(description="The outcome to rank by.")
    over: Names = Field((), description="What varies; by default the axes within each case, or with none the cases.")
    goal: Goal | None = Field(None, description="Which way is better, where the model does not say.")

    def varied(self, scope: Scope) -> tuple[str, ...]:
        return self.over or scope.other_keys(["case"]) or ("case",)

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, (self.outcome,))
        require(self.over, scope.keys, "column", ("over",))
        goal_of(self.outcome, self.goal, scope)
        ranked = (*scope.keys, "outcome", "mean", *INTERVAL, "rank", "best", "tie")
        best = (*scope.keys, "level", "outcome", "mean", *INTERVAL, "tie", "tied_with")
        return {
            "": Shape("The best level", best, "mean", (self.outcome,)),
            "_ranking": Shape("Every level, ranked", ranked, "mean", (self.outcome,)),
        }


class PairedComparison(OfOutcomes):
    """Differences and ratios between cases, replicate by replicate, so that shared luck cancels."""

    kind: Literal["paired_comparison"]
    over: str = Field("case", description="What is compared: the cases, or the levels of an axis.")
    baseline: Scalar | None = Field(None, description="Compare each with this one; by default every pair.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, self.outcomes)
        require([self.over], scope.keys, "column", ("over",))
        compared = (*scope.other_keys([self.over]), self.over, "against", "outcome", "difference", *INTERVAL)
        columns = (*compared, "wins", "draws", "losses", "ratio", "ratio_ci_low", "ratio_ci_high")
        return {"": Shape("Paired differences", columns, "difference", self.chosen(scope))}


class Risk(OfOutcomes):
    """Quantiles of the runs, the chance of falling below a limit, and the variability of a series."""

    kind: Literal["risk"]
    quantiles: tuple[Annotated[float, Field(gt=0, lt=1)], ...] = Field(
        (0.05, 0.25, 0.5, 0.75, 0.95), min_length=1, description="Each gives a column: q05, q25 and so on."
    )
    below: dict[str, float] = Field({}, description="For each outcome, the limit to stay above.")
    variability: Names = Field((), description="Series whose average variation, sum |change| / sum, is wanted.")

    def quantile_columns(self) -> dict[str, float]:
        return {f"q{100 * quantile:02g}": quantile for quantile in self.quantiles}

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, (*self.outcomes, *self.below))
        start = (*scope.keys, "outcome")
        shapes = {"": Shape("Quantiles of the runs", (*start, *self.quantile_columns(), "n"), None, self.chosen(scope))}
        if self.below:
            columns = (*start, "limit", "chance", *INTERVAL)
            shapes["_below"] = Shape("Chance of falling below the limit", columns, "chance", tuple(self.below))
        if self.variability:
            require(self.variability, scope.table(SERIES, "variability").outcomes, "series", ("variability",))
            columns = (*start, "variability", *INTERVAL)
            shapes["_variability"] = Shape("Variation from step to step", columns, "variability", self.variability)
        return shapes


class Objective(Limits):
    """An outcome's mean must lie within the limits; or, with `chance`, at least that share of the runs must."""

    outcome: str = Field(description="The outcome that is judged.")
    chance: float | None = Field(None, gt=0, le=1, description="The share of runs that must meet the limits.")


class Objectives(OfRuns):
    """A pass or a fail for every point and objective."""

    kind: Literal["objectives"]
    require: dict[str, Objective] = Field(min_length=1, description="The objectives, by name.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, tuple(objective.outcome for objective in self.require.values()))
        detail = (*scope.keys, "objective", "required", "achieved", *INTERVAL, "passed", "certain")
        return {
            "": Shape("Pass or fail", (*scope.keys, *self.require, "objectives_met", "all_met"), "objectives_met"),
            "_detail": Shape("Each objective", detail, "achieved"),
        }


class TradeOff(OfRuns):
    """Mean outcomes side by side, marking the points that no other beats on all of them."""

    kind: Literal["trade_off"]
    outcomes: Names = Field(min_length=2, description="The outcomes that are traded off.")
    goals: dict[str, Goal] = Field({}, description="Which way is better, where the model does not say.")
    by: Names = Field((), description="Compare only within these columns.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, (*self.outcomes, *self.goals))
        require(self.by, scope.keys, "column", ("by",))
        for outcome in self.outcomes:
            goal_of(outcome, self.goals.get(outcome), scope)
        means = (f"{outcome}{part}" for outcome in self.outcomes for part in ("", "_ci_low", "_ci_high"))
        return {"": Shape("Trade-offs", (*scope.keys, *means, "n", "unbeaten"))}


class LevelNeeded(OfRuns):
    """The least value of a parameter that meets an objective, interpolated between the levels that were run."""

    kind: Literal["level_needed"]
    parameter: str = Field(description="An axis of numbers.")
    objective: Objective = Field(description="What must be met, with one limit unless it has a chance.")

    @model_validator(mode="after")
    def _check_one_sided(self) -> Self:
        if self.objective.chance is None and None not in (self.objective.at_least, self.objective.at_most):
            raise ValueError("an objective on the mean needs at_least or at_most here, not both")
        return self

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, (self.objective.outcome,))
        require([self.parameter], scope.axes, "axis", ("parameter",))
        if "point" in scope.keys:
            raise InvalidValueError("this analysis needs a grid of levels, not a sampled design.", ("kind",))
        needed = (*scope.other_keys([self.parameter]), "required", "needed", *INTERVAL, "least_level_run", "note")
        return {
            "": Shape("The level needed", needed, "needed"),
            "_curve": Shape("What each level achieves", (*scope.keys, "achieved", *INTERVAL, "passed"), "achieved"),
        }


class Target(Settings):
    """What the data say of one outcome."""

    value: float = Field(description="The observed value.")
    tolerance: float = Field(gt=0, description="A run this near is accepted.")


class Abc(OfRuns):
    """Rejection sampling: the design is the prior, and the runs near every target are the posterior."""

    kind: Literal["abc"]
    targets: dict[str, Target] = Field(min_length=1, description="For each outcome, its target.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, tuple(self.targets))
        if not scope.axes:
            raise InvalidValueError("this analysis needs a design, such as latin_hypercube, as its prior.", ("kind",))
        posterior = ("case", "parameter", "median", *INTERVAL, "prior_low", "prior_high", "narrowing", "note")
        return {
            "": Shape("What the target pins down", posterior, "median"),
            "_draws": Shape("Every draw", (*scope.keys, "replicate", *self.targets, "accepted")),
        }


class GlobalSensitivity(OfOutcomes):
    def check_whole(self, scope: Scope, design: str) -> Shape:
        """Check that no point of the design is left out, and give the shape of the table on noise."""
        self.check(scope, self.outcomes, design)
        if set(self.where) - {"case"}:
            raise InvalidValueError("this analysis needs every point, so `where` can select only cases.", ("where",))
        columns = ("case", "outcome", "noise_share", "note")
        return Shape("Share of the variance that is the model's own noise", columns, "noise_share", self.chosen(scope))


class SobolIndices(GlobalSensitivity):
    """First-order and total indices of the mean over replicates, with bootstrap intervals (SALib)."""

    kind: Literal["sobol_indices"]

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        noise = self.check_whole(scope, "sobol")
        columns = ("case", "outcome", "parameter", "order", "index", *INTERVAL)
        return {"": Shape("Sobol's indices", columns, "index", self.chosen(scope)), "_noise": noise}


class MorrisMeasures(GlobalSensitivity):
    """Morris's mean absolute effect with a bootstrap interval, the mean effect, and its spread (SALib)."""

    kind: Literal["morris_measures"]

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        noise = self.check_whole(scope, "morris")
        columns = ("case", "outcome", "parameter", "mu_star", *INTERVAL, "mu", "sigma")
        return {"": Shape("Morris's measures", columns, "mu_star", self.chosen(scope)), "_noise": noise}


class Extremes(OfTable):
    """A column's least and greatest value, where each lies, and the range between them."""

    kind: Literal["extremes"]
    over: str = Field(description="The column that says where a value lies.")
    by: Names = Field((), description="One row for each combination of these columns.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, (self.over, *self.by))
        return {"": Shape("Extremes", (*self.by, "minimum", "minimum_at", "maximum", "maximum_at", "range"), "range")}


class Pivot(OfTable):
    """A table laid out for reading, with any published values beside ours."""

    kind: Literal["pivot"]
    rows: Names = Field(min_length=1, description="The columns that label a row.")
    across: str = Field(description="The column whose values become the headings.")
    split: str | None = Field(None, description="Write a table for each value of this column.")
    fill: float | None = Field(None, description="The value of an empty cell.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, (*self.rows, self.across, *filter(None, [self.split])))
        return {"": Shape(f"{self.table.replace('_', ' ').capitalize()} by {self.across.replace('_', ' ')}")}


Analysis = Annotated[
    TrajectoryDistance
    | Calibration
    | LocalSensitivity
    | BestLevel
    | PairedComparison
    | Risk
    | Objectives
    | TradeOff
    | LevelNeeded
    | Abc
    | SobolIndices
    | MorrisMeasures
    | Extremes
    | Pivot,
    Field(discriminator="kind"),
]
