"""The least value of a parameter that meets an objective."""

from __future__ import annotations

from typing import Any, ClassVar, Self

from pydantic import Field, model_validator

from fishsim.analyses.base import INTERVAL, FigureSpecs, Findings, OfRuns, Records
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.stats.estimate import Estimate
from fishsim.tables.caveats import LEFT_OUT, independent_streams_warning
from fishsim.tables.columns import with_unit, within_sentence
from fishsim.tables.levels import Levels, colour_then_panels
from fishsim.tables.objectives import Objective, judge, objective_in_words, required_range
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.selection import groups, holds_numbers
from fishsim.tables.study import Study
from fishsim.utils.arrays import Numbers
from fishsim.utils.formatting import number, with_interval
from fishsim.utils.notes import warning
from fishsim.utils.validation import InvalidValueError
from fishsim.utils.wording import counted, listed, under


class LevelNeeded(OfRuns):
    """The least value of a parameter that meets an objective, interpolated between the levels that were run."""

    columns: ClassVar[dict[str, Quantity]] = {
        "needed": Quantity("Level needed", "", "Where the objective is first met; missing if it never is."),
        "least_level_run": Quantity("Least level run", "", "The least of the levels run that meets it."),
    }
    example: ClassVar[dict[str, Any]] = {"parameter": "(keys)", "objective": {"outcome": "x", "at_least": 1}}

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

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        return (self.objective.outcome,)

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        objective = self.objective
        line = objective.chance or (objective.at_most if objective.at_least is None else objective.at_least)
        figure: dict[str, Any] = {"kind": "lines", "x": self.parameter, "y": "achieved", "y_marks": {"Required": line}}
        outcome = scope.outcomes[objective.outcome]
        if objective.chance is None:
            figure["y_label"] = with_unit(outcome)
        else:
            figure["y_label"] = f"Share of runs with {within_sentence(outcome.label)} {objective.in_words()}"
        if objective.chance is not None or outcome.binary:
            figure["y_range"] = [0, 1]
        others = [key for key in levels.varying(levels.plain_keys) if key != self.parameter]
        return {"_curve": figure | colour_then_panels(others)}

    def compute(self, study: Study) -> Findings:
        curve = judge(study, self.objective, study.keyed(self.where))
        if not holds_numbers(curve[self.parameter]):
            return Findings(
                {"_curve": curve},
                notes=[
                    warning(
                        "levels_not_numbers",
                        f"No level can be the least: {study.label(self.parameter)} is not a number.",
                    )
                ],
            )
        records: Records = []
        found, notes = [], []
        for labels, group in groups(curve, study.scope.other_keys([self.parameter])):
            records.append(labels | self._needed(group))
            found.append(_in_words(records[-1], group) + under(study.name(labels)))
            notes += independent_streams_warning(study, group)
        required = objective_in_words(study, self.objective)
        sentence = f"For {required}, {study.label(self.parameter)} must reach {listed(found)}." if found else ""
        return Findings({"": records, "_curve": curve}, sentence, notes)

    def _needed(self, curve: pd.DataFrame) -> dict[str, Any]:
        """Return the record of the level at which one curve first meets the objective, with its interval.

        The interval runs from the earliest crossing of the curve's optimistic confidence limit to the latest crossing
        of its pessimistic one.
        """
        floor, ceiling = required_range(self.objective)
        sign, limit = (1, floor) if np.isfinite(floor) else (-1, ceiling)
        rows = curve.dropna(subset=["achieved", self.parameter]).sort_values(self.parameter)
        levels, passed = rows[self.parameter].to_numpy(float), rows["passed"].to_numpy(bool)
        middle, optimistic, pessimistic = (
            _first_crossing(levels, sign * (rows[name].to_numpy(float) - limit))
            for name in ("achieved", *("ci_high", "ci_low")[::sign])
        )
        # If the lowest level may already meet the objective, so may any below it: the interval has no lower end.
        low = np.nan if len(levels) and optimistic.high == levels[0] else np.minimum(optimistic.low, middle.low)
        low = optimistic.low if np.isnan(middle.value) else low
        high = np.maximum(pessimistic.high, middle.high)
        note = _caveat(levels, passed, middle.value, low, high)
        if len(levels) and (lacking := int(curve["achieved"].isna().sum())):
            note = "; ".join(filter(None, [note, f"the outcome is undefined at {counted(lacking, 'level')}"]))
        return {
            **{"required": curve["required"].iloc[0], "needed": middle.value, "ci_low": low, "ci_high": high},
            **{"n": curve["n"].min(), "least_level_run": rows.loc[passed, self.parameter].min()},
            **{"note": note, LEFT_OUT: curve[LEFT_OUT].sum()},
        }


def _first_crossing(levels: Numbers, margins: Numbers) -> Estimate:
    """Return the level at which `margins` first reaches 0, by linear interpolation, with bounds for curvature.

    A convex or concave curve crosses between the chord and the extrapolations of the two neighbouring segments.
    """
    met = np.flatnonzero(margins >= -1e-12)
    if len(met) == 0:
        return Estimate(np.nan, np.nan, np.nan)
    if (after := met[0]) == 0:
        return Estimate(*[float(levels[0])] * 3)
    start, stop = levels[after - 1 : after + 1]
    slopes = np.diff(margins) / np.diff(levels)
    chord = slopes[after - 1]
    before, beyond = (slopes[index] if 0 <= index < len(slopes) else np.nan for index in (after - 2, after))
    # At an end of the grid, the unseen side may bend as much as the other, either way.
    with np.errstate(divide="ignore", invalid="ignore"):
        befores = [beyond, chord**2 / beyond] if np.isnan(before) else [before]
        beyonds = [before, chord**2 / before] if np.isnan(beyond) else [beyond]
    crossings = [start - margins[after - 1] / slope if slope > 0 else stop for slope in [chord, *befores]]
    crossings += [stop - margins[after] / slope if slope > 0 else start for slope in beyonds]
    straight, *extrapolated = np.clip(crossings, start, stop).tolist()
    if (before - chord) * (chord - beyond) > 0:
        # Both neighbours show the same bend, so each of their lines is a bound, and the nearer one will do.
        extrapolated = [min(extrapolated, key=lambda crossing: abs(crossing - straight))]
    return Estimate(straight, min(straight, *extrapolated), max(straight, *extrapolated))


def _in_words(record: dict[str, Any], curve: pd.DataFrame) -> str:
    needed, low, high = record["needed"], record["ci_low"], record["ci_high"]
    known = curve["achieved"].notna()
    if not known.any():
        return "a level that is not known, as no run has a value"
    if np.isnan(needed):
        is_open = not np.isnan(low) or curve.loc[known, "ci_low"].isna().any()
        levels = "any level run" if known.all() else "any level that has a value"
        return f"more than {levels}" + ", though noise leaves it open" * bool(is_open)
    if np.isnan(high):
        return f"about {number(needed)}, though noise leaves it open whether any level does"
    return f"{number(high)} at most" if np.isnan(low) else with_interval(needed, low, high)


def _caveat(levels: Numbers, passed: np.ndarray, estimate: float, low: float, high: float) -> str:
    if len(levels) == 0:
        return "the outcome is undefined at every level"
    if len(levels) == 1:
        return f"only the level {number(levels[0])} was run"
    if np.isnan(estimate):
        caveat = "" if np.isnan(low) else ", though noise leaves it possible"
        return f"no level from {number(levels[0])} to {number(levels[-1])} meets the objective{caveat}"
    caveats = ["the lowest level run already meets it"] * bool(passed[0])
    caveats += ["the lowest level run may already meet it"] * bool(np.isnan(low) and not passed[0])
    caveats += ["some higher levels fail again"] * (not passed[passed.argmax() :].all())
    caveats += ["too few replicates to be sure that any level meets it"] * bool(np.isnan(high))
    return "; ".join(caveats)


KIND = LevelNeeded
