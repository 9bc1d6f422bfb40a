"""The spread of single runs over time.

Seaborn's bands need the single runs, and only their quantiles are stored, so Matplotlib draws these.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from fishsim.figures.drawing.chart_data import HIGH, LOW, MEASURE, VALUE
from fishsim.figures.drawing.colours import GREY, INK
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.positions import positions
from fishsim.lazy import np, pd
from fishsim.tables.columns import within_sentence
from fishsim.tables.scope import Shape
from fishsim.tables.selection import groups

if TYPE_CHECKING:
    from matplotlib.axes import Axes


from fishsim.figures.xy_chart import QuantileChart

_OUTER, _INNER = 0.2, 0.35  # the bands' opacity


class Fan(QuantileChart):
    """A fan chart of a series, with a panel for each point.

    It shows the median across runs at each time, bands for the middle 50% and 90% of runs, and one example run.
    """

    noun: ClassVar[str] = "Fan chart"
    aspect: ClassVar[float] = 0.8

    x: str = Field("time", description="The column along the x axis.")
    sample_run: bool = Field(True, description="Also draw the first run, to show how a single run moves.")

    def also_drawn(self, shape: Shape) -> tuple[str, ...]:
        return (*filter(None, (self.quantile(name, shape) for name in ("q25", "q75"))), "first", "mean", "n")

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        data = encoding.data
        rows = rows.assign(_x=positions(axes, rows, data), _hue=encoding.colour_keys(rows)).sort_values("_x")
        comparable = data.comparable(rows)
        is_yes_or_no = comparable["first"].dropna().isin((0, 1)).all() and _has_bernoulli_variance(comparable)
        for levels, line in groups(rows, ["_hue", *filter(None, [self.style])]):
            colour, dash = encoding.colours[levels["_hue"]], encoding.dash(encoding.keys(line, self.style)[0])
            if is_yes_or_no:
                axes.plot(line["_x"], line["mean"], color=colour, linestyle=dash)
                axes.update_datalim([(0, 0), (0, 1)], updatex=False)
                label = data.quantity(line[MEASURE].iloc[0]).label
                encoding.remark(f"'{label}' is 0 or 1 in a run, so its line is the share of runs in which it is 1.")
            else:
                axes.plot(
                    line["_x"], line[VALUE], color=colour, linestyle=dash, marker="o" * (len(line) == 1), zorder=3
                )
                self._draw_spread(axes, line, colour, encoding)
        if rows["n"].max() > rows.loc[rows["n"] > 0, "n"].min():
            encoding.remark("At some times, only some of the runs have a value, and the rest are left out.")
        axes.set_xmargin(0.01)

    def _draw_spread(self, axes: Axes, line: pd.DataFrame, colour: Any, encoding: Encoding) -> None:
        data, x = encoding.data, line["_x"]
        if not ((line[HIGH] > line[LOW]).any() or (line["sd"] > 0).any()):
            return
        statistic = data.quantity(data.statistic(line).removesuffix("_of_runs")).label
        encoding.explain(statistic, color=GREY)
        axes.fill_between(x, line[LOW], line[HIGH], color=colour, alpha=_OUTER, linewidth=0)
        low, high = (self.quantile(name, data.shape) for name in ("q25", "q75"))
        if low and high and not self.band:
            axes.fill_between(x, line[low], line[high], color=colour, alpha=_INNER, linewidth=0)
            encoding.explain("Middle 50% of runs", filled=True, color=GREY, alpha=_OUTER + _INNER, linewidth=0)
            encoding.remark(
                f"This is the spread of up to {data.rows['n'].max():,} single runs: the thick line is their "
                f"{within_sentence(statistic)}, the dark band holds the middle half and the pale band 90% of them."
            )
        else:
            encoding.remark(data.interval_sentence(line, "Bands"))
        encoding.explain(data.interval_name(line), filled=True, color=GREY, alpha=_OUTER, linewidth=0)
        if self.sample_run:
            look: dict[str, Any] = {"color": INK, "linewidth": 0.6, "alpha": 0.7}
            axes.plot(x, line["first"], **look)
            encoding.explain("One run", **look)


def _has_bernoulli_variance(rows: pd.DataFrame) -> bool:
    """Return whether the rows' variances are those of a series that is 0 or 1 in every run.

    Among values from 0 to 1, only those that are all 0 or 1 have so large a variance for their mean.
    """
    rows = rows[rows["n"] > 1]
    share, runs = rows["mean"], rows["n"]
    return bool((rows["sd"] > 0).any() and np.allclose(rows["sd"] ** 2, share * (1 - share) * runs / (runs - 1)))


KIND = Fan
