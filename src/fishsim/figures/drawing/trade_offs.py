"""Trade-off marks for a scatter plot of two outcomes: the Pareto front, objectives and the better direction."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from fishsim.figures.drawing.chart_data import MEASURE, ChartData
from fishsim.figures.drawing.colours import GREY
from fishsim.figures.drawing.encoding import Encoding
from fishsim.lazy import np, pd
from fishsim.tables.columns import within_sentence
from fishsim.tables.objectives import SIGN

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_ARROWS = {
    (1, 1): "\N{NORTH EAST ARROW}",
    (1, -1): "\N{SOUTH EAST ARROW}",
    (-1, 1): "\N{NORTH WEST ARROW}",
    (-1, -1): "\N{SOUTH WEST ARROW}",
}
_OBJECTIVE_COLOUR = "#007a58"


def better_direction(rows: pd.DataFrame, data: ChartData) -> tuple[int, int] | None:
    """Return the better direction along x and y (1 for higher, -1 for lower), or None unless both have one."""
    goals = [data.better(name) for name in (data.chart.x, *rows[MEASURE].unique())]
    if len(goals) != 2 or not (goals[0] and goals[1] and data.is_absolute(rows)):
        return None
    return SIGN[goals[0]], SIGN[goals[1]]


def draw_front(axes: Axes, x: np.ndarray, y: np.ndarray, signs: tuple[int, int], encoding: Encoding) -> None:
    """Draw a line through the Pareto front: the points that no other point dominates in these two outcomes."""
    known = ~(np.isnan(x) | np.isnan(y))
    order = np.lexsort((-signs[1] * y[known], -signs[0] * x[known]))
    x, y = x[known][order], y[known][order]
    best_before = np.maximum.accumulate(np.r_[-np.inf, signs[1] * y])[:-1]
    if (on_front := signs[1] * y > best_before).sum() > 1:
        look: dict[str, Any] = {"color": GREY, "linewidth": 1.1, "linestyle": "--"}
        axes.plot(x[on_front], y[on_front], zorder=2, **look)
        encoding.explain("The front in these two outcomes", **look)


def draw_objectives(axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
    """Draw a line at each limit that the study's objectives set on the plotted means.

    An objective on a share of runs is skipped, since it says nothing about the mean.
    """
    data = encoding.data
    sides = {data.chart.x: axes.axvline, rows[MEASURE].iloc[0]: axes.axhline}
    objectives = [each for table in data.layout.tables.values() for each in table.objectives.values()]
    for objective in objectives:
        if objective.outcome in sides and objective.chance is None:
            look: dict[str, Any] = {"color": _OBJECTIVE_COLOUR, "linewidth": 1.2}
            look["linestyle"] = ":" if objective.outcome == data.chart.x else "-."
            for limit in (objective.at_least, objective.at_most):
                if limit is not None:
                    sides[objective.outcome](limit, zorder=1.8, **look)
            encoding.explain(f"Objective: {within_sentence(data.layout.requirement(objective))}", **look)


def mark_better_corner(axes: Axes, signs: tuple[int, int]) -> None:
    """Write 'better', with an arrow, in the corner where both outcomes are best."""
    right, up = (sign > 0 for sign in signs)
    axes.annotate(
        f"better {_ARROWS[signs]}" if right else f"{_ARROWS[signs]} better",
        (int(right), int(up)),
        (-3 * signs[0], -3 * signs[1]),
        xycoords="axes fraction",
        textcoords="offset points",
        ha="right" if right else "left",
        va="top" if up else "bottom",
        color=_OBJECTIVE_COLOUR,
        fontweight="bold",
    )
