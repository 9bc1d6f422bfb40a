"""The words round a chart: its title, its panels' titles, its axis labels and its caption."""

from typing import Any

from fishsim.figures.drawing.chart_data import MEASURE, MOST_ROWS, ChartData
from fishsim.tables.columns import within_sentence
from fishsim.utils.formatting import percent
from fishsim.utils.wording import capitalised, joined

# Columns whose levels need no label to say what they are.
_SELF_EXPLAINING = ("case", "parameter", "outcome", "norm", MEASURE)


def default_title(data: ChartData) -> str:
    """Return the default title, such as 'Catch by length limit'."""
    chart = data.chart

    def words(names: list[str]) -> str:
        return joined([within_sentence(data.quantity(name).label) for name in dict.fromkeys(names)])

    by = chart.compared_by()
    by_varying = [name for name in by if name and name != "outcome" and data.rows[name].nunique(dropna=False) > 1]
    shown = words(list(chart.values())) + (f" by {words(by_varying)}" if by_varying else "")
    if "case" in data.rows and 0 < len(cases := data.rows["case"].unique()) < min(len(data.layout.cases), 4):
        shown += f" ({', '.join(data.level('case', case) for case in cases)})"
    return capitalised(shown)


def panel_title(data: ChartData, levels: dict[str, Any], value_label: str) -> str:
    """Return the levels that set a panel apart, without an outcome that `value_label` already names."""
    return ", ".join(
        capitalised(data.level(column, level)) if column in _SELF_EXPLAINING else data.named_level(column, level)
        for column, level in levels.items()
        if not (column in (MEASURE, "outcome") and data.level(column, level) in value_label)
    )


def axis_label(data: ChartData, column: str) -> str:
    """Return the label of a column's axis, or an empty string if its levels explain themselves."""
    return "" if column in _SELF_EXPLAINING else data.label(column)


def caption(data: ChartData, remarks: list[str]) -> str:
    """Return the figure's own caption, followed by `remarks` and any automatic notes on how to read it."""
    parts = [data.chart.caption or "", *remarks, _shift_sentence(data), *_which_way_is_better(data)]
    if data.thinned:
        parts.append(f"A random {MOST_ROWS:,} of the rows are drawn.")
    return " ".join(filter(None, parts))


def _which_way_is_better(data: ChartData) -> list[str]:
    if data.chart.is_map or not data.is_absolute(data.rows):
        return []
    drawn = list(dict.fromkeys([*data.rows["outcome"].unique(), data.chart.x]))
    sentences = []
    for goal in ("higher", "lower"):
        if labels := [within_sentence(data.quantity(name).label) for name in drawn if data.better(name) == goal]:
            sentences.append(f"{capitalised(goal)} is better for {joined(labels)}.")
    return sentences


def _shift_sentence(data: ChartData) -> str:
    """Return a sentence on how far a one-at-a-time design shifted the plotted parameters, or an empty string."""
    if "direction" not in data.rows or "summary" not in data.tables or "shift" not in data.tables["summary"]:
        return ""
    summary = data.tables["summary"]
    shifted = summary[summary["parameter"].isin(data.rows["parameter"].unique()) & (summary["shift"].abs() > 0)]
    sizes = shifted["shift"].abs().groupby(shifted["parameter"], sort=False).agg(["min", "max"])
    words = {name: " to ".join(dict.fromkeys(map(percent, ends))) for name, *ends in sizes.itertuples()}
    if not words:
        return ""
    usual = max(words.values(), key=list(words.values()).count)
    others = [
        f"{within_sentence(data.level('parameter', name))} by {size}" for name, size in words.items() if size != usual
    ]
    return f"Each parameter is shifted by {usual}{f', but {joined(others)}' if others else ''}."
