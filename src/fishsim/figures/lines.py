"""Lines, with their intervals as bands.

Seaborn's `lineplot` is not used: it joins a line across a missing value, and so shows a result where there is none.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from fishsim.figures.drawing.chart_data import HIGH, LOW, VALUE, ChartData
from fishsim.figures.drawing.colours import GREY
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.marks import draw_intervals, draw_open_ends, draw_published, marker_size
from fishsim.figures.drawing.point_labels import label_points
from fishsim.figures.drawing.positions import positions
from fishsim.figures.xy_chart import ContinuousChart
from fishsim.lazy import mpl, np, pd
from fishsim.utils.wording import joined

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_MOST_MARKED_POINTS = 25
_MOST_BANDS = 4
_MOST_COMPARED_LINES = 40
# Lines that stay closer than this share of the panel's range look like one.
_COINCIDING = 0.004


class Lines(ContinuousChart):
    """A line chart, with intervals as bands. To show the spread of single runs over time, use `fan`."""

    noun: ClassVar[str] = "Line chart"
    legend_mark: ClassVar[str] = "line"

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        x = positions(axes, rows, encoding.data)
        order = np.argsort(x, kind="stable")
        rows, x = rows.iloc[order], x[order]
        hues, styles = encoding.colour_keys(rows), encoding.keys(rows, self.style)
        present = set(zip(hues, styles, strict=True))
        lines = {
            (hue, style): np.flatnonzero((hues == hue) & (styles == style))
            for hue in encoding.colours
            for style in encoding.styles
            if (hue, style) in present
        }
        values, is_sparse = rows[VALUE].to_numpy(), len(np.unique(x)) <= _MOST_MARKED_POINTS
        widths = self._widths(lines, x, self._relative_heights(rows, encoding.data), encoding)
        for (hue, style), line in lines.items():
            # A missing value breaks the line, so a point between two of them needs a marker to be seen.
            known = np.pad(~np.isnan(values[line]), 1)
            marked = known[1:-1] & (is_sparse | ~(known[:-2] | known[2:]))
            axes.plot(
                x[line],
                values[line],
                color=encoding.colours[hue],
                linestyle=encoding.dash(style),
                linewidth=widths[hue, style] * mpl.rcParams["lines.linewidth"],
                marker="o" if marked.any() else "",
                markevery=marked.tolist(),
                markersize=0.8 * marker_size() * widths[hue, style] ** 0.6,
                markeredgewidth=0,
                alpha=0.5 if widths[hue, style] > 1 else 1,
            )
        self._draw_uncertainty(axes, rows, x, lines, encoding)
        draw_published(axes, x, rows, encoding)
        if encoding.has_too_many_hues and self.hue not in encoding.data.panels:
            encoding.hue_numbers = {key: str(place) for place, key in enumerate(encoding.hues, start=1)}
            axes.set_xmargin(0.14)

    def _draw_uncertainty(
        self, axes: Axes, rows: pd.DataFrame, x: np.ndarray, lines: dict[Any, np.ndarray], encoding: Encoding
    ) -> None:
        """Draw the intervals as bands or, if there are so many that bands would merge, as error bars.

        If there are many points along x as well, the intervals are left out.
        """
        data, low, high = encoding.data, rows[LOW].to_numpy(), rows[HIGH].to_numpy()
        wide = {key: line for key, line in lines.items() if (high[line] > low[line]).any()}
        if len(wide) > _MOST_BANDS and len(np.unique(x)) > _MOST_MARKED_POINTS:
            what = "Lines are means of runs. Their intervals" if data.statistic(rows) == "mean" else "The intervals"
            encoding.remark(f"{what} would merge, so they are left to the table.")
            if data.statistic(rows) == "mean":
                encoding.explain("Means of runs, which do not show their spread", color=GREY)
        elif len(wide) > _MOST_BANDS or any(len(line) == 1 for line in wide.values()):
            draw_intervals(axes, x, rows, encoding, colors=encoding.colours_of(rows), alpha=0.7)
        else:
            for (hue, _), line in wide.items():
                axes.fill_between(x[line], low[line], high[line], color=encoding.colours[hue], alpha=0.18, linewidth=0)
                encoding.explain(data.interval_name(rows), filled=True, color=GREY, alpha=0.25, linewidth=0)
                encoding.remark(data.interval_sentence(rows, "Bands"))
            draw_open_ends(axes, x, rows, encoding)

    def _relative_heights(self, rows: pd.DataFrame, data: ChartData) -> np.ndarray:
        """Return the values as shares of the range that they cover on the y axis, which may have a log scale."""
        values, is_log = rows[VALUE], "y" in self.log_axes(rows, data)
        heights = np.log(values.where(values > 0)) if is_log else values
        low, high = heights.min(), heights.max()
        if not is_log and self.from_zero is not False:
            low, high = min(low, 0), max(high, 0)
        return np.asarray(heights / (high - low or 1))

    def _widths(
        self, lines: dict[Any, np.ndarray], x: np.ndarray, heights: np.ndarray, encoding: Encoding
    ) -> dict[Any, float]:
        """Return each line's relative width. A line that others would hide is made wider, so it shows beneath them."""
        widths = dict.fromkeys(lines, 1.0)
        if len(lines) > _MOST_COMPARED_LINES:
            return widths
        together: list[list[Any]] = []
        for key, line in lines.items():
            for group in together:
                other = lines[group[0]]
                if np.array_equal(x[line], x[other]) and np.allclose(
                    heights[line], heights[other], rtol=0, atol=_COINCIDING, equal_nan=True
                ):
                    group.append(key)
                    break
            else:
                together += [[key]] if not np.isnan(heights[line]).all() else []
        for group in (group for group in together if len(group) > 1):
            widths |= zip(group, np.linspace(min(1.2 + 0.7 * len(group), 4), 0.8, len(group)), strict=True)
            encoding.remark("Where lines coincide, the one beneath is drawn wider and paler.")
            names = [", ".join(filter(None, (encoding.hues.get(hue), encoding.styles[style]))) for hue, style in group]
            if len(group) <= _MOST_BANDS and sum(" coincide" in each for each in encoding.remarks) <= _MOST_BANDS:
                encoding.remark(f"The lines of {joined(names)} coincide in at least one panel.")
        return widths

    def annotate(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        if encoding.hue_numbers:
            rows = rows.assign(_x=positions(None, rows, encoding.data), _key=encoding.colour_keys(rows))
            ends = rows.dropna(subset=VALUE).sort_values("_x", kind="stable").drop_duplicates("_key", keep="last")
            names = [encoding.hue_numbers[key] for key in ends["_key"]]
            label_points(axes, list(zip(ends["_x"], ends[VALUE], names, strict=True)))


KIND = Lines
