"""Scenario discovery: the parameter ranges in which something happens, such as a policy's failure."""

from __future__ import annotations

import ast
from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field, field_validator

from fishsim.analyses.base import FigureSpecs, Findings, OfRuns, Records
from fishsim.analyses.scenario_discovery.boxes import as_columns, conditions, limits, measures
from fishsim.analyses.scenario_discovery.prim import Prim, Sample
from fishsim.designs.base import Design, DesignPoint
from fishsim.designs.ranges import Sampled
from fishsim.errors import InputError
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.stats.intervals import LEVEL
from fishsim.tables.caveats import LEFT_OUT, common_random_numbers_warning
from fishsim.tables.formulas import evaluate, formula_names
from fishsim.tables.level_labels import level_text
from fishsim.tables.levels import Levels
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.selection import groups, holds_numbers, varying
from fishsim.tables.setting_types import Names
from fishsim.tables.study import Study
from fishsim.utils.formatting import percent, share_with_interval
from fishsim.utils.notes import Note, warning
from fishsim.utils.seeds import generator
from fishsim.utils.validation import InvalidValueError
from fishsim.utils.wording import under

if TYPE_CHECKING:
    from numpy.typing import NDArray


# The fewest independent runs needed of each sort: those of interest, and the others.
_FEWEST = 10
_MOST_SENTENCES = 3
_COVERAGE, _DENSITY, _OVERALL = (
    (name, f"{name}_ci_low", f"{name}_ci_high") for name in ("coverage", "density", "overall")
)


class ScenarioDiscovery(OfRuns):
    """The box of parameter ranges in which the runs of interest are concentrated.

    It is found by the patient rule induction method (PRIM). Its coverage and density are measured on held-out runs,
    which were not used to fit it.
    """

    columns: ClassVar[dict[str, Quantity]] = {
        "low": Quantity("From", "", "The parameter's least value in the box."),
        "high": Quantity("To", "", "Its greatest value in the box."),
        "choices": Quantity("Choices", "", "For a parameter that is no number, its values in the box."),
        "range_low": Quantity("Least run", "", "Its least value in any run."),
        "range_high": Quantity("Greatest run", "", "Its greatest value in any run."),
        "allowed": Quantity("In the box", "", "The parameter's limits, in words."),
        "condition": Quantity("Condition", "", "The whole box, in words."),
        "coverage": Quantity("Coverage", "", "The share of the held-out runs of interest that the whole box holds."),
        "density": Quantity("Density", "", "The share of the held-out runs in the box that are of interest."),
        "overall": Quantity("Of interest overall", "", "The share of all runs that are of interest."),
        "mass": Quantity("Size of the box", "", "The share of the held-out runs that it holds."),
        "confirmed": Quantity("Confirmed", "", "Whether the held-out runs are surely denser inside than outside."),
        "step": Quantity("Peels", "", "How often the box has been peeled; empty for the chosen box."),
        "restricted": Quantity("Parameters restricted", "", "How many parameters the box restricts."),
        "chosen": Quantity("The chosen box", "", "Whether this is the box that is reported."),
        "of_interest": Quantity("Of interest", "", "Whether the run meets the condition."),
        "held_out": Quantity("Held out", "", "Whether the run measures the box, and was not used to fit it."),
        "in_box": Quantity("In the box", "", "Whether the run lies in the chosen box."),
    }
    example: ClassVar[dict[str, Any]] = {"of_interest": "x < 1", "parameters": "(keys)"}
    reads_means: ClassVar[bool] = False

    of_interest: str = Field(description="A condition on a run, such as `reliability < 0.9`, or an outcome of 0 or 1.")
    parameters: Names = Field((), description="Those to search; by default the drawn ones and a sampled design's axes.")
    min_density: float | None = Field(
        None, gt=0, le=1, description="Choose the box of most coverage that is this dense, not the best balance."
    )
    held_out: float = Field(0.5, ge=0.1, le=0.9, description="The share of the runs that is kept to measure the box.")
    peel: float = Field(0.05, ge=0.01, le=0.25, description="The share of a box's runs that one peel takes off.")

    @field_validator("of_interest")
    @classmethod
    def _is_a_condition(cls, formula: str) -> str:
        formula_names(formula)
        whole = ast.parse(formula, mode="eval").body
        if isinstance(whole, ast.BinOp):
            raise ValueError(f"'{formula}' is a number, not a condition. Compare it, as in `{formula} < 1`")
        return formula

    def wants_own_luck(self, design: Design) -> bool:
        return isinstance(design, Sampled) and bool(set(self.parameters or design.ranges) & set(design.ranges))

    def searched(self, scope: Scope) -> tuple[str, ...]:
        """Return the names of the parameters that a box may restrict."""
        usual = (*scope.drawn, *(scope.axes if "point" in scope.keys else ()))
        return tuple(dict.fromkeys(self.parameters or usual))

    def _grouping_keys(self, scope: Scope) -> tuple[str, ...]:
        """Return the keys that divide the points into groups, each of which gets its own box."""
        return ("case",) if "point" in scope.keys else scope.other_keys(self.searched(scope))

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, ())
        varied = (*scope.drawn, *scope.axes)
        require(formula_names(self.of_interest), (*scope.outcomes, *varied), "outcome or parameter", ("of_interest",))
        require(self.parameters, varied, "drawn parameter or axis", ("parameters",))
        if not self.searched(scope):
            raise InvalidValueError(
                "this analysis needs parameters that vary. Add `uncertainty` or a design such as latin_hypercube, "
                "or name a grid's axes in `parameters`.",
                ("kind",),
            )
        group_keys, measured = self._grouping_keys(scope), (*_COVERAGE, *_DENSITY, "mass", "n")
        ends = ("low", "high", "choices", "range_low", "range_high", "allowed")
        box = (*group_keys, "parameter", *ends, *measured, *_OVERALL, "confirmed")
        peeling = (*group_keys, "step", *measured, "restricted", "chosen", "condition")
        runs = (*dict.fromkeys([*scope.keys, "replicate", *scope.drawn]), "of_interest", "held_out", "in_box")
        return {
            "": Shape(f"Where {self.of_interest}", box, keys=("parameter",)),
            "_peeling": Shape("Coverage against density as the box is peeled", peeling, keys=("step",)),
            "_runs": Shape("The runs in and out of the box", runs),
        }

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        panels = levels.varying(self._grouping_keys(scope))
        curve = {"kind": "scatter", "x": "coverage", "y": "density", "mark": "chosen", "panels": panels}
        return {"": {"kind": "box"}, "_peeling": curve}

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        return tuple(name for name in dict.fromkeys(formula_names(self.of_interest)) if name in scope.outcomes)

    def compute(self, study: Study) -> Findings:
        found = [
            self._discover(study, labels, points)
            for labels, points in groups(study.keyed(self.where), self._grouping_keys(study.scope))
        ]
        tables: dict[str, pd.DataFrame | Records] = {}
        for suffix in ("", "_peeling", "_runs"):
            parts = [pd.DataFrame(each.tables[suffix]) for each in found if suffix in each.tables]
            tables[suffix] = pd.concat(parts) if parts else []
        sentences = [each.sentence for each in sorted(found, key=lambda each: ("" not in each.tables, each.sentence))]
        if more := len(sentences[_MOST_SENTENCES:]):
            sentences[_MOST_SENTENCES:] = [f"The tables and the notes have the other {more:,}."]
        return Findings(tables, " ".join(sentences), [note for each in found for note in each.notes])

    def _discover(self, study: Study, labels: dict[str, Any], points: pd.DataFrame) -> Findings:
        """Fit and measure the box for one group of points, such as one policy."""
        runs, units, notes = self._runs(study, points)
        known = runs["of_interest"].notna().to_numpy()
        lacking = int((~known).sum())
        runs, units = runs[known].astype({"of_interest": bool}), units[known]
        inputs = {name: _as_input(runs[name]) for name in varying(runs, self.searched(study.scope))}
        sample = Sample(inputs, runs["of_interest"].to_numpy(), units)
        held_out = self._hold_out(study, units)
        runs = runs.assign(held_out=held_out, in_box=False)
        subject = f"`{self.of_interest}`{under(study.name(labels))}"
        gaps = f" This leaves out {lacking:,} of {len(known):,} runs, which failed or are undefined." * bool(lacking)
        if obstacle := _obstacle(sample, held_out):
            sentence = f"There is no box for {subject}: {obstacle}.{gaps}"
            return Findings({"_runs": runs}, sentence, [*notes, warning("no_box_sought", sentence)])

        prim, test = Prim(sample.only(~held_out), self.peel, self.min_density), sample.only(held_out)
        path = prim.peel()
        box = prim.choose(path)
        curve = []
        for step, each in [*enumerate(path), *([(np.nan, box)] if box else [])]:
            rows = limits(each, sample, study.words)
            described = {"restricted": len(rows), "condition": conditions(rows, study.words)}
            curve.append(labels | {"step": step, "chosen": np.isnan(step)} | measures(each, test) | described)
        overall = sample.share(sample.of_interest, np.ones(len(sample), dtype=bool))
        if not box:
            sentence = (
                f"No range of the parameters was found to explain {subject}, which holds in "
                f"{share_with_interval(*overall.value_and_ends)} of runs. More runs may show one.{gaps}"
            )
            return Findings({"_peeling": curve, "_runs": runs}, sentence, [*notes, warning("no_box_found", sentence)])

        rows, measured = limits(box, sample, study.words), measures(box, test)
        confirmed = test.fisher_p_value(test.inside(box)) <= 1 - LEVEL
        whole = labels | measured | as_columns("overall", overall) | {"confirmed": confirmed, LEFT_OUT: lacking}
        sentence = _in_words(subject, conditions(rows, study.words), whole) + gaps
        if not confirmed:
            notes.append(warning("box_not_confirmed", sentence))
        if self.min_density and not measured["density"] >= self.min_density:
            notes.append(
                warning(
                    "box_not_dense_enough",
                    f"On the held-out runs, the box for {subject} is less dense than {percent(self.min_density)}.",
                )
            )
        tables: dict[str, pd.DataFrame | Records] = {"": [whole | row for row in rows], "_peeling": curve}
        return Findings(tables | {"_runs": runs.assign(in_box=sample.inside(box))}, sentence, notes)

    def _runs(self, study: Study, points: pd.DataFrame) -> tuple[pd.DataFrame, NDArray[np.int64], list[Note]]:
        """Return these points' runs, a cluster number for each run, and any warnings.

        Runs that are not independent have the same cluster number.
        """
        replicates = study.replicates
        runs = points.loc[np.repeat(points.index, replicates)].reset_index(drop=True)
        runs["replicate"] = np.tile(np.arange(replicates), len(points))
        runs = runs.assign(**{name: values[points.index].ravel() for name, values in study.draws.items()})
        runs["of_interest"] = np.where(study.failed[points.index].ravel(), np.nan, self._evaluate(study, points, runs))
        design: Any = study.designs_by_case[points["case"].iloc[0]]
        if design and self.wants_own_luck(design) and len(points) > 1:
            samples = [design.luck_group(DesignPoint({}, {"point": number})) for number in points["point"]]
            return runs, np.repeat(samples, replicates), common_random_numbers_warning(study, points)
        if replicates > 1:
            return runs, runs["replicate"].to_numpy(), []
        by_levels = runs.groupby(list(points), dropna=False).ngroup().to_numpy()
        return runs, by_levels, common_random_numbers_warning(study, points) if len(points) > 1 else []

    def _evaluate(self, study: Study, points: pd.DataFrame, runs: pd.DataFrame) -> NDArray[np.float64]:
        inputs = {}
        for name in formula_names(self.of_interest):
            if name not in study.outcomes and not pd.api.types.is_numeric_dtype(runs[name]):
                raise InputError(f"of_interest: '{name}' is not a number, so a condition cannot use it.")
            inputs[name] = study.outcomes[name][points.index].ravel() if name in study.outcomes else runs[name].values
        met = evaluate(self.of_interest, inputs)
        if not np.isin(met[~np.isnan(met)], (0, 1)).all():
            raise InputError(
                f"of_interest: '{self.of_interest}' is not always 0 or 1. Compare it, as in `{self.of_interest} < 1`."
            )
        return met

    def _hold_out(self, study: Study, units: NDArray[np.int64]) -> NDArray[np.bool_]:
        """Return a mask of the held-out runs, chosen as whole clusters at random.

        Taking alternate clusters could follow a pattern in a design or in a file of draws.
        """
        shuffled = generator(study.seed if study.stochastic else 0, None, "held out").permutation(np.unique(units))
        return np.isin(units, shuffled[: round(self.held_out * len(shuffled))])


def _as_input(column: pd.Series) -> NDArray[Any]:
    if holds_numbers(column) and np.isfinite(column).all():
        return column.to_numpy(float)
    return column.map(level_text).to_numpy(str)


def _obstacle(sample: Sample, held_out: NDArray[np.bool_]) -> str:
    """Return the reason why no box can be fitted and measured, or "" if one can."""
    hit = sample.of_interest
    if not len(sample):
        return "no run has a value"
    if not hit.any():
        return f"it holds in none of the {len(hit):,} runs. Loosen `of_interest`, or widen the ranges"
    if hit.all():
        return f"it holds in all {len(hit):,} runs. Tighten `of_interest`, or widen the ranges"
    if not sample.parameters:
        return "none of the parameters varies between these runs"
    fewest = min(len(np.unique(sample.units[sort])) for sort in (hit, ~hit))
    if fewest < _FEWEST or any(hit[part].all() or not hit[part].any() for part in (held_out, ~held_out)):
        return (
            f"it holds in {hit.sum():,} of {len(hit):,} runs, which leaves too few independent runs of one sort to "
            "fit a box and then measure it. Add replicates, or samples to a sampled design"
        )
    return ""


def _in_words(subject: str, where: str, box: dict[str, Any]) -> str:
    if not box["confirmed"]:
        return (
            f"No box for {subject} is confirmed: the runs that were held out do not bear out the one fitted to the "
            f"others, in which {where}. More runs would tell."
        )
    coverage, density = (share_with_interval(*(box[name] for name in names)) for names in (_COVERAGE, _DENSITY))
    return (
        f"Runs with {subject} gather where {where}. They are {density} of the held-out runs there, against "
        f"{percent(box['overall'])} of all runs, and the box holds {coverage} of them."
    )


KIND = ScenarioDiscovery
