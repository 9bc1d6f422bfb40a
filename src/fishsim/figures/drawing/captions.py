"""A chart's automatic title and its caption."""

from fishsim.figures.drawing.chart import MapChart
from fishsim.figures.drawing.data import MOST_ROWS, FigureData
from fishsim.tables.columns import within_sentence
from fishsim.utils.formatting import percent
from fishsim.utils.wording import capitalised, joined


def what_is_shown(data: FigureData) -> str:
    """Return the default title, such as 'Catch by length limit'."""
    figure = data.figure

    def words(names: list[str]) -> str:
        return joined([within_sentence(data.quantity(name).label) for name in dict.fromkeys(names)])

    by = [figure.x, figure.y if isinstance(figure, MapChart) else getattr(figure, "hue", None), *figure.panels]
    by_varying = [name for name in by if name and name != "outcome" and data.rows[name].nunique(dropna=False) > 1]
    shown = words(list(figure.values())) + (f" by {words(by_varying)}" if by_varying else "")
    if "case" in data.rows and 0 < len(cases := data.rows["case"].unique()) < min(len(data.layout.cases), 4):
        shown += f" ({', '.join(data.level('case', case) for case in cases)})"
    return capitalised(shown)


def caption(data: FigureData, remarks: list[str]) -> str:
    """Return the figure's own caption, followed by `remarks` and any automatic notes on how to read it."""
    parts = [data.figure.caption or "", *remarks, _shift_sentence(data), *_which_way_is_better(data)]
    if data.thinned:
        parts.append(f"A random {MOST_ROWS:,} of the rows are drawn.")
    return " ".join(filter(None, parts))


def _which_way_is_better(data: FigureData) -> list[str]:
    if isinstance(data.figure, MapChart) or not data.is_level(data.rows):
        return []
    drawn = list(dict.fromkeys([*data.rows["outcome"].unique(), data.figure.x]))
    sentences = []
    for goal in ("higher", "lower"):
        if labels := [within_sentence(data.quantity(name).label) for name in drawn if data.better(name) == goal]:
            sentences.append(f"{capitalised(goal)} is better for {joined(labels)}.")
    return sentences


def _shift_sentence(data: FigureData) -> str:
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
