"""The entry point `assess`, which runs every assessment method in turn and gathers their outputs."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from fishsim.assessment.growth.elefan.fitting import GrowthFit
from fishsim.assessment.methods.base import MethodInput, MethodOutput, TableShape
from fishsim.assessment.methods.registry import AssessmentOptions, all_methods
from fishsim.assessment.mortality.catch_curve import CatchCurve
from fishsim.assessment.table import LengthTable
from fishsim.errors import InputError
from fishsim.utils.notes import Note, as_note
from fishsim.utils.wording import capitalised

ESTIMATES = TableShape(
    "Estimates, with 95% intervals", ("quantity", "estimate", "ci_low", "ci_high", "n"), "estimate", on_page=True
)
BOOTSTRAP = TableShape("Every draw of the estimates", ("refit",))


@dataclass(frozen=True, eq=False)
class Assessment:
    """The result of `assess`: estimates, tables, warnings and a verdict in words.

    Attributes:
        table: The lengths.
        options: The options, with those that were chosen from the data filled in.
        growth: The reported curve. Its values are NaN where the data cannot tell, and it is None where Linf and K
            were both given.
        catch_curve: The catch curve of all samples, with that growth.
        warnings: Reasons to distrust the numbers, and what to try. Each is a `Note`, with a stable `code`.
        tables: DataFrames by name. One that does not apply keeps its columns and has no rows.
        answer: The verdict and the main numbers, in a few sentences.
        results: Each method's own result, by its name, such as `results["elefan"]`.
        figures: The settings of the figures that these data allow.
    """

    table: LengthTable
    options: AssessmentOptions
    growth: GrowthFit | None
    catch_curve: CatchCurve
    warnings: list[Note]
    tables: dict[str, pd.DataFrame]
    answer: str = ""
    results: dict[str, Any] = field(default_factory=dict)
    figures: dict[str, dict[str, Any]] = field(default_factory=dict)

    @property
    def estimates(self) -> pd.DataFrame:
        """Return each quantity's estimate and 95% interval, indexed by its name."""
        return self.tables["estimates"].set_index("quantity")

    def __repr__(self) -> str:
        estimates = self.estimates.to_string(float_format="{:.4g}".format, na_rep="", index_names=False)
        warnings = (f"{'Warning' if note.severity == 'warning' else 'Note'}: {note}" for note in self.warnings)
        return "\n".join([self.table.describe(), self.answer, estimates, *warnings])


def assess(table: LengthTable, **options: Any) -> Assessment:
    """Estimate growth, mortality and the stock's status from lengths, or say that the data cannot tell.

    Args:
        table: The lengths, from `read_lengths`.
        **options: Any of `AssessmentOptions`, which are also the flags of `fishsim assess`. None is needed.

    Returns:
        The answer in words, the estimates with 95% intervals, warnings and tables. What the data cannot tell is NaN,
        and the answer says why and what would help.

    Raises:
        InputError: If an option is unknown or out of range.

    Example:
        >>> from fishsim.assessment import example_lengths
        >>> result = assess(example_lengths(), natural_mortality=0.4)  # the truth is K 0.5 and Z 1
        >>> result.estimates.loc[["k", "z", "f"], "estimate"].round(1).to_dict()
        {'k': 0.5, 'z': 1.0, 'f': 0.6}
    """
    if not isinstance(table, LengthTable):
        raise InputError(f"assess takes the table that read_lengths returns, not a {type(table).__name__}.")
    settings = AssessmentOptions.checked(**options)
    outputs: dict[str, MethodOutput] = {}
    inputs = MethodInput(table, settings, outputs)
    for name, method in all_methods().items():
        outputs[name] = method.run(inputs, settings)

    on_page = [outputs[name] for name in sorted(outputs, key=lambda name: all_methods()[name].place)]
    leading_first = sorted(on_page, key=lambda found: not found.leads)
    warnings = [as_note(text, "method_warning") for found in leading_first for text in found.warnings]
    return Assessment(
        table=table,
        options=settings.model_copy(update={key: value for found in on_page for key, value in found.chosen.items()}),
        growth=outputs["growth"].result,
        catch_curve=outputs["mortality"].result,
        warnings=[*table.warnings, *(note.reworded(capitalised(note)) for note in warnings)],
        tables=_tables(inputs, leading_first),
        answer=" ".join(sentence for found in leading_first for sentence in found.sentences),
        results={name: found.result for name, found in outputs.items()},
        figures={name: figure for found in leading_first for name, figure in found.figures.items()},
    )


def table_shapes() -> dict[str, TableShape]:
    """Return the shape of every table of an assessment, by name, in the order of the results page."""
    methods = sorted(all_methods().values(), key=lambda method: method.place)
    own = {name: shape for method in methods for name, shape in method.tables.items()}
    return {"estimates": ESTIMATES, **own, "bootstrap": BOOTSTRAP}


def _tables(inputs: MethodInput, on_page: list[MethodOutput]) -> dict[str, pd.DataFrame]:
    details = [name for found in on_page for name in found.details]
    quantities = sorted(dict.fromkeys(name for found in on_page for name in found.estimates), key=details.__contains__)
    drawn = dict.fromkeys([*quantities, *(name for found in on_page for name in found.draws), "at_bound"])
    draws = pd.DataFrame({name: inputs.draws(name) for name in drawn})
    any_drawn = any(found.draws for found in on_page)
    made = {
        "estimates": pd.DataFrame([(name, *inputs.estimate(name)) for name in quantities], columns=ESTIMATES.columns),
        "bootstrap": (draws if any_drawn else draws[:0]).rename_axis("refit").reset_index(),
    } | {name: frame for found in inputs.outputs.values() for name, frame in found.tables.items()}
    shapes = table_shapes()
    if undeclared := made.keys() - shapes.keys():
        raise TypeError(f"a method gave the tables {sorted(undeclared)}, which its METHOD does not declare.")
    return {name: made.get(name, pd.DataFrame(columns=shape.columns, dtype=float)) for name, shape in shapes.items()}
