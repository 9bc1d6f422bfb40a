"""A table of policies against objectives and outcomes, shaded.

Seaborn's `heatmap` has one colour scale for all its cells, whereas each column here has its own.
"""

from __future__ import annotations

from pydantic import Field

from fishsim.figures.base import Figure, Picture
from fishsim.figures.drawing.panel_layout import Legend, PanelLayout, figure_width, nothing_to_draw
from fishsim.figures.drawing.point_labels import naming_columns, rounded_levels
from fishsim.figures.drawing.text import write_in_cells
from fishsim.figures.drawing.ticks import set_names
from fishsim.lazy import mpl, np, pd
from fishsim.tables.columns import in_words, with_unit
from fishsim.tables.layout import StoredObjective
from fishsim.tables.scope import Scope, require
from fishsim.tables.selection import select
from fishsim.tables.setting_types import Names
from fishsim.tables.study_tables import Tables
from fishsim.utils.formatting import number, percent
from fishsim.utils.validation import InvalidValueError
from fishsim.utils.wording import capitalised

# Keyed by whether the objective is met, and whether that is beyond noise. The symbol repeats what the colour says.
_VERDICTS = {
    (True, True): ("\N{CHECK MARK}", "met", "#8fd0b4"),
    (True, False): ("\N{CHECK MARK}?", "met, but within noise", "#d8efe3"),
    (False, False): ("\N{BALLOT X}?", "missed, but within noise", "#fde6d2"),
    (False, True): ("\N{BALLOT X}", "missed", "#f4ad85"),
}
_UNDEFINED = "#eeeeee"
_BEST_SHADE = 0.5
# On the screen, in inches.
_NAMES_WIDTH, _COLUMN_WIDTH = 3.0, 1.7


class Scorecard(Figure):
    """A shaded table with a row for each point.

    Its columns give a pass or a fail for each objective, and the means of further outcomes.
    """

    table: str | None = Field(None, description="The name of an `objectives` analysis.")
    outcomes: Names = Field((), description="Further columns: these outcomes' means, shaded by which is better.")
    top: int = Field(25, ge=1, le=200, description="Keep only so many rows: those that meet the most objectives.")

    def check(self, scope: Scope) -> None:
        if not (self.table or self.outcomes):
            raise InvalidValueError("give `table`, the name of an objectives analysis, or `outcomes`, or both.")
        if self.table and "all_met" not in scope.table(self.table, "table").columns:
            raise InvalidValueError(f"'{self.table}' is not an analysis of the kind objectives.", ("table",))
        require(self.outcomes, scope.table("summary", "outcomes").outcomes, "outcome", ("outcomes",))
        require(self.where, scope.keys, "column", ("where",))

    def draw(self, results: Tables) -> Picture:
        self.check(results.scope)
        layout, keys = results.layout, list(results.layout.keys)
        title = self.title or ("How each option meets the objectives" if self.table else "How each option performs")
        every = select(results.all_tables[self.table] if self.table else results.summary, self.where)
        if self.table:
            every = every.sort_values("objectives_met", ascending=False, kind="stable")
        verdict = self.table and f"{every['all_met'].sum():,} of {len(every):,} meet every objective."
        every = every[keys].drop_duplicates()
        if every.empty:
            return Picture(nothing_to_draw(title), every, title, self.caption or "", f"Scorecard: {title}.")
        points = every.head(self.top).assign(_row=lambda kept: range(len(kept)))
        cells = pd.concat([*self._objectives(results, points), *self._outcomes(results, points)], ignore_index=True)
        across, headings = pd.factorize(cells["heading"])
        named_by = naming_columns(every, layout)
        names = [capitalised(layout.name(row, named_by)) for row in rounded_levels(points, named_by)]

        page = PanelLayout(title, figure_width(float(np.clip(_NAMES_WIDTH + _COLUMN_WIDTH * len(headings), 7, 14))))
        panel = page.add()
        panel.names_on_top, panel.row_lines = True, 1.3
        axes = panel.axes
        axes.set(xlim=(0, len(headings)), ylim=(len(points), 0), frame_on=False)
        axes.grid(False)
        squares = [[(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)] for x, y in zip(across, cells["_row"], strict=True)]
        axes.add_collection(
            mpl.collections.PolyCollection(squares, facecolors=list(cells["fill"]), edgecolors="white", linewidths=1.5)
        )
        set_names(axes.xaxis, np.arange(len(headings)) + 0.5, list(headings))
        set_names(axes.yaxis, np.arange(len(points)) + 0.5, names)
        used = [verdict for verdict in _VERDICTS.values() if verdict[2] in set(cells["fill"])]
        key = [mpl.patches.Patch(color=fill, label=f"{sign} {words}") for sign, words, fill in used]
        canvas = page.arrange(0.2, [Legend("", key)])
        remarks = [
            self.caption,
            verdict,
            self.table and "Each cell gives the mean of the runs, or the share of runs that meet the limit.",
        ]
        if not write_in_cells(axes, across, cells["_row"], list(cells["text"]), cells["fill"]):
            write_in_cells(axes, across, cells["_row"], list(cells["sign"]), cells["fill"])
            remarks.append("The numbers have no room at this width; the table has them.")
        remarks.append("Columns of outcomes give means; darker blue is better." if self.outcomes else None)
        if len(every) > len(points):
            order = ", and none that is left out meets more objectives" if self.table else ""
            remarks.append(f"Only {len(points)} of {len(every):,} are shown{order}.")
        data = cells.drop(columns=["_row", "fill", "text", "sign"])
        return Picture(canvas, data, title, " ".join(filter(None, remarks)), f"Scorecard: {title}.")

    def _objectives(self, results: Tables, points: pd.DataFrame) -> list[pd.DataFrame]:
        if not self.table:
            return []
        layout, detail = results.layout, points.merge(results.all_tables[f"{self.table}_detail"])
        columns = []
        for name, rows in detail.groupby("objective", sort=False):
            objective = layout.tables[self.table].objectives.get(str(name))
            required = layout.requirement(objective) if objective else rows["required"].iloc[0].replace("_", " ")
            is_share = objective is not None and objective.chance is not None
            cells = []
            for value, passed, certain in zip(rows["achieved"], rows["passed"], rows["certain"], strict=True):
                sign, words, fill = _VERDICTS[bool(passed), bool(certain)]
                if np.isnan(value):
                    cells.append({"verdict": "undefined", "sign": "", "text": "undefined", "fill": _UNDEFINED})
                else:
                    shown = percent(value) if is_share else _format_beside_limits(value, objective)
                    cells.append({"verdict": words, "sign": sign, "text": f"{sign} {shown}", "fill": fill})
            heading = f"{in_words(str(name))}\n{required}"
            columns.append(
                rows[[*points]].assign(heading=heading, value=rows["achieved"]).join(pd.DataFrame(cells, rows.index))
            )
        return columns

    def _outcomes(self, results: Tables, points: pd.DataFrame) -> list[pd.DataFrame]:
        columns = []
        for name in dict.fromkeys(self.outcomes):
            rows = points.merge(results.summary[results.summary["outcome"] == name])
            means, better = rows["mean"].astype(float), results.layout.better.get(name)
            merit = ((means - means.min()) / (means.max() - means.min())).fillna(0)
            merit = 0 * merit if better is None or means.nunique() < 2 else merit if better == "higher" else 1 - merit
            fills = [mpl.colors.to_hex(mpl.colormaps["Blues"](0.03 + _BEST_SHADE * share)) for share in merit]
            texts = [
                "undefined" if np.isnan(mean) else percent(mean) if name in results.layout.binary else number(mean)
                for mean in means
            ]
            heading = with_unit(results.layout.quantity(name)) + (f"\n{better} is better" if better else "")
            fill = np.where(means.isna(), _UNDEFINED, fills)
            columns.append(rows[[*points]].assign(heading=heading, value=means, sign="", text=texts, fill=fill))
        return columns


def _format_beside_limits(value: float, objective: StoredObjective | None) -> str:
    """Format a value with enough digits that a near miss does not read as the objective's limit itself."""
    limits = (
        [each for each in (objective.at_least, objective.at_most) if each not in (None, value)] if objective else []
    )
    digits = next(
        (digits for digits in range(3, 8) if all(number(value, digits) != number(each, digits) for each in limits)), 3
    )
    return number(value, digits)


KIND = Scorecard
