"""Draws a figure into image files, with the words that go with it."""

import io
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
import pandas as pd
import seaborn as sns
from cycler import cycler

from fishsim.plots import maps
from fishsim.plots.data import HIGH, LOW, MOST_ROWS, PUBLISHED, FigureData, figure_data
from fishsim.plots.panels import MOST_PANELS, compose
from fishsim.schema.columns import within_sentence
from fishsim.schema.figures import Distribution, Figure, Heatmap, Histograms, Lines, PlotSettings, XYFigure

_KIND_IN_WORDS = {
    "lines": "Line chart",
    "scatter": "Scatter plot",
    "bars": "Bar chart",
    "distribution": "Box plots",
    "heatmap": "Heat map",
    "histograms": "Histograms",
}
# Without dates, the same results give the same bytes.
_METADATA: dict[str, dict[str, Any]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@dataclass(frozen=True)
class Drawing:
    """`images` are by format. `aspect` is the width over the height."""

    images: dict[str, bytes]
    data: pd.DataFrame
    title: str
    caption: str
    alt: str
    aspect: float


def draw(
    figure: Figure, tables: Mapping[str, pd.DataFrame], layout: Mapping[str, Any], settings: PlotSettings
) -> Drawing:
    data = figure_data(figure, tables, layout)
    shown = _what_is_shown(data)
    title = figure.title or shown
    images = {}
    with mpl.rc_context(figure_look(settings)), warnings.catch_warnings():
        warnings.filterwarnings("ignore", category=DeprecationWarning, module="seaborn")
        canvas = compose(data, title)
        # A browser cannot show a PDF as an image.
        for kind in [settings.format, "png"] if settings.format == "pdf" else [settings.format]:
            buffer = io.BytesIO()
            canvas.savefig(buffer, format=kind, dpi=settings.dpi, metadata=_METADATA[kind])
            images[kind] = buffer.getvalue()
    alt = f"{_KIND_IN_WORDS[figure.kind]}: {shown}."
    width, height = canvas.get_size_inches()
    return Drawing(images, data.table(), title, _caption(data), alt, round(float(width / height), 4))


def figure_look(settings: PlotSettings) -> Any:
    return {
        **sns.axes_style(settings.style),
        **sns.plotting_context("notebook", font_scale=0.85),
        "axes.prop_cycle": cycler(color=sns.color_palette(settings.palette)),
        "font.sans-serif": ["DejaVu Sans"],  # ships with Matplotlib, so figures are the same everywhere
        "axes.formatter.useoffset": False,
        "figure.dpi": settings.dpi,
        "figure.autolayout": False,
        "figure.constrained_layout.use": False,
        "grid.linewidth": 0.6,
        "lines.linewidth": 1.7,
        "text.parse_math": False,
        "svg.hashsalt": "fishsim",
    }


def _what_is_shown(data: FigureData) -> str:
    figure = data.figure

    def words(names: list[str]) -> str:
        labels = [within_sentence(data.quantity(name).label) for name in dict.fromkeys(names)]
        return " and ".join(filter(None, [", ".join(labels[:-1]), labels[-1]]))

    by = [figure.x, figure.y if isinstance(figure, Heatmap | Histograms) else figure.hue, *figure.panels]
    by_varying = [name for name in by if name and name != "outcome" and data.rows[name].nunique(dropna=False) > 1]
    shown = words(list(figure.values())) + (f" by {words(by_varying)}" if by_varying else "")
    if "case" in data.rows and 0 < len(cases := data.rows["case"].unique()) < min(len(data.layout["cases"]), 4):
        shown += f" ({', '.join(data.level('case', case) for case in cases)})"
    return shown[:1].upper() + shown[1:]


def _caption(data: FigureData) -> str:
    figure, rows = data.figure, data.rows
    parts = [figure.caption or ""]
    if isinstance(figure, XYFigure) and (rows[HIGH] > rows[LOW]).any():
        span = "95% intervals" if figure.band is None else f"the span from {figure.band[0]} to {figure.band[1]}"
        parts.append(f"{'Bands' if isinstance(figure, Lines) else 'Thin lines'} show {span}.")
    if isinstance(figure, Distribution):
        parts.append("Each box holds the middle half of the runs, and its line is their median.")
    if rows[PUBLISHED].notna().any():
        if isinstance(figure, XYFigure):
            parts.append("Diamonds mark the published values.")
        elif isinstance(figure, Heatmap) and maps.is_numbered(rows, figure):
            parts.append("The published values are in brackets.")
    if data.thinned:
        parts.append(f"A random {MOST_ROWS:,} of the rows are drawn.")
    if data.panels and (panels := len(rows.drop_duplicates(data.panels))) > MOST_PANELS:
        parts.append(f"Only the first {MOST_PANELS} of {panels} panels are drawn.")
    return " ".join(filter(None, parts))
