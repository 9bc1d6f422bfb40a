"""The colour, dash and marker of each level in a chart, and what its legends and caption must explain."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING, Any

from fishsim.figures.drawing.chart_data import ChartData, spans_decades
from fishsim.figures.drawing.colours import GREY, MOST_TOLD_BY_COLOUR, SEQUENTIAL, Colour, case_colours, palette
from fishsim.figures.drawing.panel_layout import Legend
from fishsim.lazy import mpl, np, pd
from fishsim.tables.level_labels import level_text
from fishsim.tables.selection import holds_numbers

if TYPE_CHECKING:
    from matplotlib.artist import Artist


_MOST_SHADES_NAMED = 14
_MOST_IN_LEGEND = 40
_MOST_DISTINCT_NUMBERS = 4
_DASHES = ((), (4, 1.5), (1, 1.2), (5, 1.2, 1, 1.2), (8, 2), (3, 1, 1, 1, 1, 1))
_MARKERS = "os^vPX<>p*hd"


class Encoding:
    """The colour, dash and marker of each level of a figure's `hue` and `style`, the same in all its panels.

    It also collects legend entries and caption sentences. Code that draws a mark calls `explain` or `remark`, so that
    the legend and the caption match what is drawn.
    """

    def __init__(self, data: ChartData) -> None:
        chart, rows = data.chart, data.rows
        self.data = data
        self.hue: str | None = getattr(chart, "hue", None)
        self.style: str | None = getattr(chart, "style", None)
        # A case keeps its colour even where it has a bar or a panel to itself.
        is_one_case = "case" in rows and len(data.layout.cases) > 1 and rows["case"].nunique() == 1
        self.coloured_by = self.hue or ("case" if "case" in (chart.x, *data.panels) or is_one_case else None)
        self.scale: mpl.cm.ScalarMappable | None = None
        self.colours = self._colours(rows[self.coloured_by]) if self.coloured_by else {"": palette(1)[0]}
        self.hues = self._level_labels(self.hue)
        self.styles = self._level_labels(self.style)
        self.dashes = dict(zip(self.styles, itertools.cycle(_DASHES)))
        self.markers = dict(zip(self.styles, itertools.cycle(_MARKERS)))
        self.explained: dict[str, Artist] = {}
        self.remarks: list[str] = []
        # For marks labelled with numbers instead of names: each point's name by its number, and each hue's number.
        self.numbered: dict[str, str] = {}
        self.hue_numbers: dict[str, str] = {}
        self.hues_are_named_in_place = False

    @staticmethod
    def keys(rows: pd.DataFrame, column: str | None) -> np.ndarray:
        """Return each row's level as text, so that numbers, booleans and missing values can all be categories."""
        if column is None:
            return np.full(len(rows), "", dtype=object)
        codes, levels = pd.factorize(rows[column], use_na_sentinel=False)
        texts = [repr(float(level)) if isinstance(level, float) else level_text(level) for level in levels]
        return np.array(texts, dtype=object)[codes]

    def colour_keys(self, rows: pd.DataFrame) -> np.ndarray:
        return self.keys(rows, self.coloured_by)

    def colours_of(self, rows: pd.DataFrame) -> list[Colour]:
        return [self.colours[key] for key in self.colour_keys(rows)]

    @property
    def has_too_many_hues(self) -> bool:
        return len(self.hues) > MOST_TOLD_BY_COLOUR and not holds_numbers(self.data.rows[str(self.hue)])

    def explain(self, label: str, *, filled: bool = False, **look: Any) -> None:
        """Add a line, a marker or a patch to the legend, once."""
        if label not in self.explained:
            patch = mpl.patches.Patch
            self.explained[label] = (
                patch(label=label, **look) if filled else mpl.lines.Line2D([], [], label=label, **look)
            )

    def remark(self, sentence: str) -> None:
        """Add a sentence to the caption, once."""
        if sentence not in self.remarks:
            self.remarks.append(sentence)

    def dash(self, style: str) -> Any:
        return (0, self.dashes[style]) if self.dashes[style] else "-"

    def legends(self, mark: str) -> list[Legend]:
        """Return the legends of the colours, styles, other marks and numbers. `mark` is "patch", "line" or "dot"."""
        numbers = [
            mpl.lines.Line2D([], [], linestyle="", label=f"{number}: {name}") for number, name in self.numbered.items()
        ]
        return [
            Legend(self.heading(self.hue), self._hue_handles(mark)),
            Legend(self.heading(self.style), self._style_handles(mark)),
            Legend("", list(self.explained.values())),
            Legend("", numbers),
        ]

    def _hue_handles(self, mark: str) -> list[Artist]:
        """Return the legend entries for the colours, if any are needed."""
        is_lone_case = self.hue == "case" and len(self.data.layout.cases) < 2
        is_named = self.hue in (self.data.chart.x, *self.data.panels) or self.hues_are_named_in_place
        if not self.hue or self.scale or is_lone_case or is_named:
            return []
        if len(self.hues) > _MOST_IN_LEGEND:
            self.remark(f"The legend names only the first {_MOST_IN_LEGEND} of {len(self.hues)} colours.")
        handles: list[Artist] = []
        for key, name in list(self.hues.items())[:_MOST_IN_LEGEND]:
            label = f"{self.hue_numbers[key]}: {name}" if self.hue_numbers else name
            look: dict[str, Any] = {"color": self.colours[key], "label": label}
            is_styled = self.style == self.hue
            if mark == "line":
                look |= {"linestyle": self.dash(key) if is_styled else "-"}
            elif mark == "dot":
                look |= {"marker": self.markers[key] if is_styled else "o", "linestyle": ""}
            handles.append(mpl.patches.Patch(**look) if mark == "patch" else mpl.lines.Line2D([], [], **look))
        return handles

    def _style_handles(self, mark: str) -> list[Artist]:
        if self.style in (None, self.hue):
            return []
        looks: dict[str, Any] = {
            key: {"linestyle": self.dash(key)} if mark == "line" else {"marker": self.markers[key], "linestyle": ""}
            for key in list(self.styles)[:_MOST_IN_LEGEND]
        }
        return [mpl.lines.Line2D([], [], color="0.3", label=self.styles[key], **look) for key, look in looks.items()]

    def heading(self, column: str | None) -> str:
        """Return the title of a column's legend, or an empty string if its levels explain themselves."""
        return "" if column in (None, "case", "outcome") else self.data.label(str(column))

    def _level_labels(self, column: str | None) -> dict[str, str]:
        if column is None:
            return {"": ""}
        levels = _in_order(self.data.rows[column])
        return dict(
            zip(self.keys(levels.to_frame(), column), [self.data.level(column, each) for each in levels], strict=True)
        )

    def _colours(self, column: pd.Series) -> dict[str, Colour]:
        levels, layout = _in_order(column), self.data.layout
        keys = self.keys(levels.to_frame(), str(column.name))
        if column.name == "case":
            chosen = {name: words.colour for name, words in layout.case_words.items() if words.colour}
            return case_colours(list(dict.fromkeys([*layout.cases, *keys])), layout.model_cases, chosen)
        if not holds_numbers(levels) or len(levels) <= _MOST_DISTINCT_NUMBERS:
            return dict(zip(keys, palette(len(levels)), strict=True))
        shades = mpl.colors.ListedColormap(mpl.colormaps[SEQUENTIAL].colors[:235])  # type: ignore[attr-defined]
        if len(levels) > _MOST_SHADES_NAMED:
            norm = mpl.colors.LogNorm if spans_decades(levels) else mpl.colors.Normalize
            self.scale = mpl.cm.ScalarMappable(norm(levels.min(), levels.max()), shades)
            shares = np.asarray(self.scale.norm(levels.to_numpy(float)))
        else:
            shares = ((levels.rank() - 1) / (len(levels) - 1)).to_numpy(float)
        return {
            key: GREY if np.isnan(share) else shades(float(share))[:3] for key, share in zip(keys, shares, strict=True)
        }


def _in_order(column: pd.Series) -> pd.Series:
    return column.drop_duplicates().sort_values() if holds_numbers(column) else column.drop_duplicates()
