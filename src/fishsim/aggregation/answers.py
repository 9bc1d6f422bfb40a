"""Fills an experiment's answer template from its tables, and finds which tables and outcomes it refers to."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import StrictUndefined, meta, nodes
from jinja2.sandbox import SandboxedEnvironment

from fishsim.tables.columns import within_sentence
from fishsim.tables.layout import Layout
from fishsim.tables.level_labels import level_text
from fishsim.tables.selection import select
from fishsim.utils.formatting import number, percent


class _Rows:
    """A table in a template: call it to select rows, loop over it, or take a column of its only row."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame = frame

    def __call__(self, **where: Any) -> "_Rows":
        return _Rows(select(self._frame, where))

    def __iter__(self) -> Any:
        return iter(self._frame.to_dict("records"))

    def __len__(self) -> int:
        return len(self._frame)

    def __getitem__(self, column: str) -> Any:
        if len(self._frame) != 1:
            raise ValueError(f"'{column}' was taken from {len(self._frame)} rows, not one")
        return self._frame[column].iloc[0]


def render_answer(template: str, tables: dict[str, pd.DataFrame], layout: Layout | None = None) -> str:
    """Return the answer template, filled in from the tables.

    Raise `ValueError` if the template is invalid, or asks for something that the tables do not hold.
    """
    environment = _environment(layout)
    try:
        text = environment.from_string(template).render({name: _Rows(table) for name, table in tables.items()})
    except Exception as error:  # a user's template can raise anything
        raise ValueError(f"no column {error}" if isinstance(error, KeyError) else str(error)) from None
    return " ".join(text.split())


def tables_read(template: str) -> set[str]:
    """Return the names of the tables that a template reads. Its prose and its own variables are not among them."""
    return meta.find_undeclared_variables(_environment().parse(template))


def quoted_names(template: str) -> list[str]:
    """Return the strings in a template's expressions, such as the outcome in `summary(outcome="catch")`."""
    return [node.value for node in _environment().parse(template).find_all(nodes.Const) if isinstance(node.value, str)]


def _environment(layout: Layout | None = None) -> SandboxedEnvironment:
    environment = SandboxedEnvironment(undefined=StrictUndefined, finalize=_as_text)
    environment.filters["percent"] = lambda share: percent(share) if np.isfinite(share) else share
    environment.filters["words"] = partial(_in_words, layout or Layout(tables={}))
    environment.filters |= {"interval": _interval, "change": _change}
    return environment


def _interval(row: Any, column: str, show: str = "number") -> str:
    """Format a row's estimate with its 95% interval, as percentages if `show` is "percent"."""
    columns = row._frame.columns if isinstance(row, _Rows) else row
    prefix = f"{column}_" if f"{column}_ci_low" in columns else ""
    value, low, high = (row[name] for name in (column, f"{prefix}ci_low", f"{prefix}ci_high"))
    if np.isnan(value):
        raise ValueError("a number in it is missing")
    text = percent if show == "percent" else number
    return f"{text(value)} (95% interval {text(low)} to {text(high)})" if low < high else text(value)


def _change(row: Any) -> str:
    """Return the verb for a row's difference: "raises" or "lowers" only if its interval excludes 0."""
    return "raises" if row["ci_low"] > 0 else "lowers" if row["ci_high"] < 0 else "does not clearly change"


def _in_words(layout: Layout, value: Any, column: str | None = None) -> str:
    """Return a level of `column` with its unit or, without a column, the label of a case, parameter or outcome."""
    if column:
        return layout.level_with_unit(column, value)
    if value in layout.labels and value not in layout.cases:
        return within_sentence(layout.quantity(value).label)
    return "; ".join(layout.case(name).label for name in str(value).split("; "))


def _as_text(value: Any) -> Any:
    """Format a value that the template prints. Raise `ValueError` for NaN, so that no answer quotes one."""
    if isinstance(value, float):
        if np.isnan(value):
            raise ValueError("a number in it is missing")
        return number(value)
    return level_text(value) if isinstance(value, bool | np.bool_) else value
