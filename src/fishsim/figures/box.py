"""The figure of a box found by scenario discovery (PRIM): its parameter ranges, and the runs in and around it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pydantic import Field

from fishsim.analyses.scenario_discovery.boxes import conditions
from fishsim.figures.base import Figure, Picture
from fishsim.figures.drawing.colours import INK
from fishsim.figures.drawing.marks import marker_size
from fishsim.figures.drawing.panel_layout import Legend, Panel, PanelLayout, figure_width, nothing_to_draw, scaled
from fishsim.figures.drawing.ticks import set_names
from fishsim.lazy import mpl, np, pd
from fishsim.tables.columns import with_unit
from fishsim.tables.layout import Layout
from fishsim.tables.level_labels import level_text
from fishsim.tables.scope import Scope, require, require_where
from fishsim.tables.selection import groups, holds_numbers, select, varying
from fishsim.tables.study_tables import Tables
from fishsim.utils.formatting import percent
from fishsim.utils.wording import capitalised

if TYPE_CHECKING:
    from matplotlib.axis import Axis

_MOST_BOXES, _MOST_RUNS = 6, 3000
# Runs are jittered along a parameter with at most this many values, so that they do not hide each other.
_MOST_LEVELS_JITTERED = 40
_RUN_STYLES: dict[bool, dict[str, Any]] = {
    False: {"label": "Other runs", "color": "#8fb8d6", "marker": "o"},
    True: {"label": "Runs of interest", "color": "#d55e00", "marker": "X"},
}
_OUTLINE: dict[str, Any] = {"fill": False, "edgecolor": INK, "linewidth": 1.5, "zorder": 4}


class Box(Figure):
    """The box of parameter values that a `scenario_discovery` analysis found.

    One panel shows the part of each parameter's range that the box covers. The other shows the runs along the box's two
    leading parameters.
    """

    table: str = Field(description="The analysis that found the box.")

    def check(self, scope: Scope) -> None:
        shape = scope.table(self.table, "table")
        require(("parameter", "range_low", "coverage"), shape.columns, "column", ("table",))
        require_where(self.where, shape, ("where",))

    def draw(self, results: Tables) -> Picture:
        self.check(results.scope)
        layout, every = results.layout, select(results.all_tables[self.table], self.where)
        title = self.title or layout.tables[self.table].title
        if every.empty:
            return Picture(nothing_to_draw(title), every, title, "No box was found; the notes say why.", f"{title}.")
        runs, keys = results.all_tables[f"{self.table}_runs"], [key for key in layout.keys if key in every]
        boxes, page = list(groups(every, keys)), PanelLayout(title, figure_width(10))
        remarks = [self.caption, "Each bar is a parameter's whole range, with the box's part of it dark."]
        for labels, box in boxes[:_MOST_BOXES]:
            own = select(runs, {key: level for key, level in labels.items() if not pd.isna(level)})
            if len(own) > _MOST_RUNS:
                own = own.sample(_MOST_RUNS, random_state=0)
                remarks.append(f"A random {_MOST_RUNS:,} of the runs are drawn.")
            ranges, scatter, first = page.add(new_row=True), page.add(), box.iloc[0]
            _draw_ranges(ranges, box, own, layout)
            _draw_runs(scatter, box, own, layout)
            ranges.title = capitalised(layout.name(labels, varying(runs, keys)) or "The box")
            scatter.title = "Not confirmed by the held-out runs"
            if first["confirmed"]:
                scatter.title = f"Coverage {percent(first['coverage'])}, density {percent(first['density'])}"
        remarks += [
            "The runs are drawn along the two leading parameters, and spread a little where those have few values.",
            "Coverage and density are those of the runs that the box was not fitted to.",
            f"Only the first {_MOST_BOXES} of {len(boxes)} boxes are drawn." * (len(boxes) > _MOST_BOXES),
        ]
        key: list[Any] = [mpl.lines.Line2D([], [], linestyle="", **look) for look in reversed(_RUN_STYLES.values())]
        canvas = page.arrange(scaled(3), [Legend("", [*key, mpl.patches.Patch(label="The box", **_OUTLINE)])])
        caption = " ".join(dict.fromkeys(remark for remark in remarks if remark))
        shown = conditions(boxes[0][1].to_dict("records"), layout)
        return Picture(canvas, every, title, caption, f"{title}: {shown}.")


def _draw_ranges(panel: Panel, box: pd.DataFrame, runs: pd.DataFrame, layout: Layout) -> None:
    axes = panel.axes
    for place, row in enumerate(box.to_dict("records")):
        name = row["parameter"]
        if pd.isna(row["low"]):
            start, end = 0.0, len(_choices_in_box(row)) / runs[name].nunique(dropna=False)
            under = {0.0: f"{len(_choices_in_box(row))} of {runs[name].nunique(dropna=False)} choices"}
        else:
            width = row["range_high"] - row["range_low"]
            start, end = ((row[side] - row["range_low"]) / width for side in ("low", "high"))
            under = {0.0: f"{row['range_low']:.4g}", 1.0: f"{row['range_high']:.4g}"}
        axes.barh(place, 1, height=0.16, color="0.86", linewidth=0)
        axes.barh(place, end - start, left=start, height=0.16, color=_RUN_STYLES[True]["color"], edgecolor=INK)
        axes.text(0, place - 0.12, row["allowed"], va="bottom", fontweight="bold")
        for x, text in under.items():
            axes.text(x, place + 0.12, text, va="top", ha="right" if x else "left", color="0.35")
    margin = max(0.0, 3 - len(box)) / 2
    axes.set(xlim=(-0.02, 1.02), ylim=(len(box) - 0.5 + margin, -0.5 - margin), xticks=[], frame_on=False)
    axes.grid(False)
    set_names(axes.yaxis, range(len(box)), [layout.quantity(name).label for name in box["parameter"]])
    panel.row_lines = 3.8


def _draw_runs(panel: Panel, box: pd.DataFrame, runs: pd.DataFrame, layout: Layout) -> None:
    axes, leading = panel.axes, box.head(2).to_dict("records")
    x, across = _positions_along(axes.xaxis, leading[0], runs, layout)
    panel.x_label = with_unit(layout.quantity(leading[0]["parameter"]))
    hit = runs["of_interest"].to_numpy(bool)
    if len(leading) > 1:
        y, up = _positions_along(axes.yaxis, leading[1], runs, layout)
        panel.y_label = with_unit(layout.quantity(leading[1]["parameter"]))
    else:
        y, up = _jitter(hit.astype(float), 1, "y"), (-0.5, 1.5)
        set_names(axes.yaxis, [0, 1], [look["label"] for look in _RUN_STYLES.values()])
    size = marker_size() * float(np.clip(18 / np.sqrt(len(runs)), 0.45, 1))
    for of_interest, look in _RUN_STYLES.items():
        shown = hit == of_interest
        axes.plot(x[shown], y[shown], linestyle="", markersize=size, markeredgewidth=0, **look)
    axes.add_patch(mpl.patches.Rectangle((across[0], up[0]), across[1] - across[0], up[1] - up[0], **_OUTLINE))
    axes.autoscale_view()


def _positions_along(
    axis: Axis, row: dict[Any, Any], runs: pd.DataFrame, layout: Layout
) -> tuple[Any, tuple[float, float]]:
    """Return the runs' positions along an axis, and the box's two ends. Categories inside the box come first."""
    name = row["parameter"]
    if holds_numbers(runs[name]) and not pd.isna(row["low"]):
        values, levels = runs[name].to_numpy(float), np.unique(runs[name])
        gap = np.diff(levels).min() if 1 < len(levels) <= _MOST_LEVELS_JITTERED else 0
        return _jitter(values, gap, name), (row["low"] - gap / 2, row["high"] + gap / 2)
    texts, in_box = runs[name].map(level_text), _choices_in_box(row)
    order = [*in_box, *sorted(set(texts) - set(in_box))]
    set_names(axis, range(len(order)), [layout.level(name, choice) for choice in order])
    return _jitter(texts.map(order.index).to_numpy(float), 1, name), (-0.5, len(in_box) - 0.5)


def _choices_in_box(row: dict[Any, Any]) -> list[str]:
    return level_text(row["choices"]).split("; ")


def _jitter(places: Any, gap: float, name: str) -> Any:
    return places + gap * np.random.default_rng([*name.encode()]).uniform(-0.3, 0.3, len(places))


KIND = Box
