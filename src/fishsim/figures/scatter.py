"""Scatter plots, with intervals as error bars."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from fishsim.figures.drawing.chart_data import HIGH, LOW, MEASURE, VALUE, X_HIGH, X_LOW, ChartData
from fishsim.figures.drawing.colours import GREY, INK
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.marks import LANDMARKS, Landmarks, draw_intervals, draw_published, marker_size
from fishsim.figures.drawing.point_labels import label_points, naming_columns, rounded_levels
from fishsim.figures.drawing.positions import positions
from fishsim.figures.drawing.text import line_height, width_of
from fishsim.figures.xy_chart import ContinuousChart
from fishsim.lazy import np, pd, sns
from fishsim.tables.columns import within_sentence
from fishsim.tables.scope import Scope
from fishsim.tables.setting_types import Names

if TYPE_CHECKING:
    from matplotlib.axes import Axes


from fishsim.figures.drawing.panel_layout import figure_width
from fishsim.figures.drawing.trade_offs import better_direction, draw_front, draw_objectives, mark_better_corner

_MOST_ERROR_BARS = 300
_MOST_NAMED = 16
# Numbers replace names past these limits: one name's share of a panel's width, and all names' share of its area.
_WIDEST_NAME, _MOST_COVERED = 0.4, 0.14
_LONGEST_COMPOUND_NAME = 24
_LEAST_RASTERISED = 5_000


class Scatter(ContinuousChart):
    """A scatter plot, with intervals as error bars.

    A plot of two outcomes also shows which direction is better and any objectives, and with `mark: unbeaten` the Pareto
    front.
    """

    noun: ClassVar[str] = "Scatter plot"
    overlaps: ClassVar[bool] = True
    takes_outcome_as_x: ClassVar[bool] = True
    starts_at_zero: ClassVar[bool] = False

    mark: str | None = Field(None, description="Stress the rows where this column is true.")
    name_by: Names | None = Field(
        None, description="Name the points by these columns; by default, in a trade-off, by all that tell them apart."
    )
    landmarks: Landmarks | None = Field(None, description=LANDMARKS)

    def check(self, scope: Scope) -> None:
        super().check(scope)
        if self.landmarks:
            self.landmarks.check(scope, self.x, self.y[0])

    def mapped(self) -> tuple[str | None, ...]:
        return (*super().mapped(), self.mark, *(self.name_by or ()))

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        data = encoding.data
        x = positions(axes, rows, data)
        if len(rows) <= _MOST_ERROR_BARS:
            colours = np.c_[encoding.colours_of(rows), np.where(self._is_marked(rows), 0.6, 0.3)]
            draw_intervals(axes, x, rows, encoding, colors=colours)
            ends = {LOW: rows[X_LOW] / data.x_divisor, HIGH: rows[X_HIGH] / data.x_divisor, VALUE: x}
            draw_intervals(axes, rows[VALUE], rows.assign(**ends), encoding, horizontal=True, colors=colours)
        self._draw_points(axes, x, rows, encoding)
        draw_published(axes, x, rows, encoding)
        if "replicate" in rows:
            encoding.remark("Each point is a single run.")
        if signs := better_direction(rows, data):
            axes.margins(0.1)
            if "replicate" not in rows:
                draw_objectives(axes, rows, encoding)
            if self.mark == "unbeaten":
                draw_front(axes, x, rows[VALUE].to_numpy(), signs, encoding)
        self._names(rows, encoding)
        if self.landmarks:
            self.landmarks.draw(axes, encoding, self.y[0])

    def _is_marked(self, rows: pd.DataFrame) -> np.ndarray:
        return rows[self.mark].fillna(False).to_numpy(bool) if self.mark else np.ones(len(rows), bool)

    def _draw_points(self, axes: Axes, x: np.ndarray, rows: pd.DataFrame, encoding: Encoding) -> None:
        y, marked, styles = rows[VALUE].to_numpy(), self._is_marked(rows), encoding.keys(rows, self.style)
        size = float(np.clip(6000 / len(rows), 7, 48)) * (marker_size() / 5.5) ** 2
        style_places = pd.Index(encoding.markers).get_indexer(pd.Index(styles))
        sizes = size * np.where(marked, 1.3 if self.mark else 1, 0.7)
        if len(rows) <= _MOST_ERROR_BARS and "replicate" not in rows and (self.hue or self.style):
            order = np.lexsort((style_places, marked))[::-1]
            above = pd.Series(y[order]).groupby([x[order], y[order]], dropna=False).cumcount().to_numpy()
            sizes[order] *= np.minimum(1 + 1.5 * above, 6)
            if above[~np.isnan(y[order])].any():
                encoding.remark("Where points coincide, the one beneath is drawn larger.")
        faint = {"alpha": 0.6, "linewidth": 0}
        stressed = {"edgecolor": INK, "linewidth": min(1.1, size / 30)}
        plain = {"alpha": 0.9 if len(rows) < 200 else 0.5, "linewidth": 0}
        layers: list[tuple[np.ndarray, Any]] = [(~marked, faint), (marked, stressed if self.mark else plain)]
        hues, by_style = encoding.colour_keys(rows), np.argsort(style_places, kind="stable")
        for chosen, look in layers:
            here = by_style[(chosen & np.isfinite(x) & np.isfinite(y))[by_style]]
            if len(here):
                is_grey = look is faint and not self.hue
                sns.scatterplot(
                    ax=axes,
                    x=x[here],
                    y=y[here],
                    s=sizes[here],
                    hue=hues[here],
                    palette=dict.fromkeys(encoding.colours, "0.72") if is_grey else encoding.colours,
                    style=styles[here] if self.style else None,
                    markers=encoding.markers,
                    legend=False,
                    zorder=3,
                    rasterized=len(here) >= _LEAST_RASTERISED,
                    **look,
                )
        self._explain_marks(axes, x, rows, encoding)

    def _explain_marks(self, axes: Axes, x: np.ndarray, rows: pd.DataFrame, encoding: Encoding) -> None:
        """Add the outlined points to the legend, and ring those that noise could move in or out of them."""
        ring: dict[str, Any] = {"marker": "o", "linestyle": "", "markeredgecolor": INK}
        if self.mark:
            fill = "white" if encoding.coloured_by else encoding.colours[""]
            encoding.explain(encoding.data.quantity(self.mark).label, markerfacecolor=fill, **ring)
        if (
            self.mark in ("unbeaten", "best")
            and "tie" in rows
            and (tied := rows["tie"].fillna(False).to_numpy(bool)).any()
        ):
            ring |= {
                "markerfacecolor": "none",
                "markeredgecolor": GREY,
                "markeredgewidth": 0.7,
                "markersize": 2.4 * marker_size(),
            }
            axes.plot(x[tied], rows[VALUE][tied], **ring)
            encoding.explain("Too close to call", **ring)
            encoding.remark("Noise could change whether a point in a wide ring is outlined.")

    def _name_columns(self, data: ChartData) -> list[str]:
        if self.name_by is not None:
            return list(self.name_by)
        if "replicate" in data.rows or not (
            self.mark == "unbeaten" or (self.x in data.layout.better and self.y[0] in data.layout.better)
        ):
            return []
        return [key for key in naming_columns(data.rows, data.layout) if key not in data.panels]

    def _names(self, rows: pd.DataFrame, encoding: Encoding) -> dict[int, str]:
        """Return the label of each named point, by its position in `rows`.

        Long names are replaced by numbers, which are added to the legend.
        """
        data = encoding.data
        if not (columns := self._name_columns(data)):
            return {}
        x = positions(None, rows, data)
        chosen = np.flatnonzero(rows[VALUE].notna().to_numpy() & ~np.isnan(x))
        is_all = len(chosen) <= _MOST_NAMED
        if not is_all:
            chosen = chosen[self._is_marked(rows)[chosen]]
            if len(chosen) > _MOST_NAMED:
                encoding.remark(
                    f"{_MOST_NAMED} of the {'outlined ' * bool(self.mark)}points are named; the table has all."
                )
                chosen = chosen[np.argsort(x[chosen])][np.linspace(0, len(chosen) - 1, _MOST_NAMED).round().astype(int)]
        records = dict(zip(chosen.tolist(), rounded_levels(rows.iloc[chosen], columns), strict=True))
        names = {place: " / ".join(data.level(key, row[key]) for key in columns) for place, row in records.items()}
        is_wordy = len(columns) > 1 and max(map(len, names.values()), default=0) > _LONGEST_COMPOUND_NAME
        if not is_wordy and _have_room(list(names.values()), data):
            encoding.hues_are_named_in_place = is_all and columns == [self.hue] == ["case"]
            if columns != ["case"]:
                encoding.explain(
                    f"Names: {' / '.join(within_sentence(data.label(key)) for key in columns)}", linestyle=""
                )
            return names
        if columns == [self.hue] and is_all:
            encoding.hue_numbers = {key: str(place) for place, key in enumerate(encoding.hues, start=1)}
            keys = encoding.colour_keys(rows)
            return {place: encoding.hue_numbers[keys[place]] for place in records}
        numbers = {name: key for key, name in encoding.numbered.items()}
        for place, row in records.items():
            name = data.layout.name(row, columns)
            names[place] = numbers.setdefault(name, str(len(numbers) + 1))
            encoding.numbered[names[place]] = name
        return names

    def annotate(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        if signs := better_direction(rows, encoding.data):
            mark_better_corner(axes, signs)
        if names := self._names(rows, encoding):
            spots = np.c_[positions(None, rows, encoding.data), rows[VALUE]]
            labels = [(spots[place, 0], spots[place, 1], name) for place, name in names.items()]
            if label_points(axes, labels, avoid=np.delete(spots, list(names), axis=0)):
                encoding.remark("Some points have no room for their names; the table has all.")


def _have_room(names: list[str], data: ChartData) -> bool:
    """Return whether the names are short and few enough to be written in a panel."""
    width = figure_width(8) / (1 if len(data.rows.drop_duplicates(data.panels or [MEASURE])) == 1 else 2) - 0.7
    widths = [width_of(name) for name in names]
    return (
        max(widths, default=0) <= _WIDEST_NAME * width and sum(widths) * line_height() <= _MOST_COVERED * 0.6 * width**2
    )


KIND = Scatter
