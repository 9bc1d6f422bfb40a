"""The base classes of analyses, and the findings that they return. The shipped kinds are in `fishsim.analyses`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, ClassVar

from pydantic import Field, WithJsonSchema

from fishsim.designs.base import Design
from fishsim.errors import InputError
from fishsim.lazy import pd
from fishsim.models import Quantity
from fishsim.plugins.functions import Function, class_of
from fishsim.plugins.kinds import Kind
from fishsim.tables.columns import in_words
from fishsim.tables.levels import Levels
from fishsim.tables.scope import Scope, Shape, UnknownColumns, require, require_where
from fishsim.tables.setting_types import WHERE, Names, Scalar, Text, Where, as_sequence
from fishsim.tables.study import Study, TableRuns
from fishsim.utils.validation import InvalidValueError

Records = list[dict[str, Any]]
FigureSpecs = dict[str, dict[str, Any]]

INTERVAL = ("ci_low", "ci_high", "n")
TargetRows = Annotated[
    tuple[dict[str, Scalar], ...], Field(min_length=1), WithJsonSchema({"type": ["array", "string"]})
]


def as_rows(given: float | TargetRows) -> TargetRows:
    """Return a target as rows, turning a single number into one row with a `value`."""
    return given if isinstance(given, tuple) else ({"value": given},)


@dataclass
class Findings:
    """The result of an analysis.

    `tables` are keyed by the suffix that each adds to the analysis's name, `sentence` states the result, and `notes`
    qualify it. Each note is a `Note`, or a plain sentence, which counts as a warning with the code `analysis_note`.
    """

    tables: dict[str, pd.DataFrame | Records]
    sentence: str = ""
    notes: Sequence[str] = field(default_factory=list)


class Analysis(Kind):
    """A calculation on an experiment's results that gives tables and a sentence. Every kind takes these keys.

    In a kind of your own, the fields are its settings, `shapes` declares its tables, and `compute` fills them.
    """

    folder: ClassVar[str] = "analyses"
    function: ClassVar[str] = "analyse"
    # The label, unit and description of each column that this kind adds.
    columns: ClassVar[dict[str, Quantity]] = {}
    # Minimal settings, from which the reference lists this kind's tables. The outcomes there are `x` and `y`.
    example: ClassVar[dict[str, Any]] = {}
    # True if it treats points as independent draws. By default, points then do not use common random numbers.
    needs_own_luck: ClassVar[bool] = False
    # True if it relies on the confidence interval of each point's mean, so the reader is warned of unreliable ones.
    reads_means: ClassVar[bool] = True
    # The name of the setting, if any, that lists the columns labelling its rows. A sweep adds its axis to that list.
    rows_labelled_by: ClassVar[str | None] = None

    title: Text | None = Field(None, description="The heading of its main table.")
    where: Where = Field({}, description=WHERE)

    @classmethod
    def of_function(cls, function: Callable[..., Any]) -> type[Any]:
        return class_of(FunctionAnalysis, function)

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        """Check the settings against the experiment, and return each table's shape by the suffix of its name."""
        raise NotImplementedError

    def compute(self, study: Study) -> Findings:
        raise NotImplementedError

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        """Return the settings of the default figures, keyed by the suffix of the table that each draws."""
        return {}

    def wants_own_luck(self, design: Design) -> bool:
        """Return whether this design's points should by default use independent, not common, random numbers."""
        return self.needs_own_luck

    def selections(self) -> Iterator[tuple[str, Mapping[str, Any]]]:
        """Yield the name and value of each setting that selects levels, to be checked against the points."""
        yield "where", self.where

    def places(self) -> list[dict[str, Any]]:
        """Return the columns and levels that locate each row of `target`. They may name levels that are not run."""
        return []

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        """Return the outcomes that are analysed, the main one first. The reader is warned of runs that lack them."""
        return ()

    def reduce(self, table: str, runs: TableRuns) -> Any:
        """Return what the analysis needs from one point's individual runs in a model's table, such as the series.

        Those runs are too large to store. Only the return value is retained, and `Study.reduced_by` gives it back.
        """
        return None


class FunctionAnalysis(Function, Analysis):
    """An analysis written as a plain function, `analyse(results, **settings) -> DataFrame`."""

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        require(self.where, scope.keys, "column", ("where",))
        return {"": Shape(in_words(self.kind), UnknownColumns())}

    def compute(self, study: Study) -> Findings:
        table = type(self).called(study.view(self.where), **self.arguments())
        if not isinstance(table, pd.DataFrame):
            raise InputError(f"`analyse` returned {type(table).__name__}, but must return a pandas DataFrame.")
        # What a groupby has put in the index is part of the result.
        has_labels = any(table.index.names) or not pd.api.types.is_integer_dtype(table.index)
        table = table.reset_index(drop=not has_labels, allow_duplicates=True)
        names = ["_".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name) for name in table]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise InputError(f"`analyse` returned two columns named '{twice}'. Rename one.")
        words = table.attrs
        notes = [*as_sequence(words.get("notes") or [])]
        return Findings({"": table.set_axis(names, axis=1)}, str(words.get("answer", "")), notes)


class OfRuns(Analysis):
    """An analysis of the runs, whose `where` selects points."""

    def check(self, scope: Scope, outcomes: tuple[str, ...], design: str | None = None) -> None:
        """Check the names in `where` and `outcomes`, and that there is a design of the kind `design`, if given."""
        require(self.where, scope.keys, "column", ("where",))
        require(outcomes, scope.outcomes, "outcome", ())
        if design and design not in scope.design_kinds:
            raise InvalidValueError(f"this analysis needs a design of kind {design}.", ("kind",))


class OfOutcomes(OfRuns):
    """An analysis of the runs that treats each of several outcomes."""

    outcomes: Names = Field((), description="The outcomes to analyse; by default the model's first.")

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        return self.chosen(scope)

    def chosen(self, scope: Scope) -> tuple[str, ...]:
        """Return the listed outcomes without repeats, or the model's first if none is listed."""
        return tuple(dict.fromkeys(self.outcomes)) or (next(iter(scope.outcomes)),)


class OfTable(Analysis):
    """An analysis of an earlier table, whose `where` selects rows."""

    table: str = Field("summary", description="The table to read: the summary, a model's, or an earlier analysis's.")
    column: str | None = Field(None, description="The column of numbers; by default the table's estimate.")

    def check(self, scope: Scope, columns: tuple[str, ...]) -> Shape:
        """Check that the source table has these columns and those in the settings, and return its shape."""
        source = scope.table(self.table, "table")
        require_where(self.where, source, ("where",))
        require(columns, source.columns, "column", ())
        require([self.value_column(scope)], source.columns, "column", ("column",))
        return source

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        named = getattr(self, "outcome", None) or self.where.get("outcome")
        return (named,) if self.table == "summary" and isinstance(named, str) else ()

    def value_column(self, scope: Scope) -> str:
        if column := self.column or scope.tables[self.table].estimate:
            return column
        raise InvalidValueError(f"say which column of '{self.table}' to use.", ("table",))
