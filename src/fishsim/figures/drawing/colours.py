"""Colours, dashes and markers for categories, and what the legend and the caption must explain."""

from __future__ import annotations

import itertools
import zlib
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from fishsim.figures.drawing.data import FigureData
from fishsim.lazy import mpl, np, pd
from fishsim.tables.level_labels import level_text
from fishsim.tables.selection import holds_numbers

if TYPE_CHECKING:
    from matplotlib.artist import Artist

Colour = tuple[float, float, float]
INK: Colour = (0.1, 0.1, 0.1)
GREY: Colour = (0.4, 0.4, 0.4)
SEQUENTIAL = "viridis"
# With more categories than this, colour alone cannot tell them apart.
MOST_TOLD_BY_COLOUR = 8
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

    def __init__(self, data: FigureData) -> None:
        figure, rows = data.figure, data.rows
        self.data = data
        self.hue: str | None = getattr(figure, "hue", None)
        self.style: str | None = getattr(figure, "style", None)
        # A case keeps its colour even where it has a bar or a panel to itself.
        is_one_case = "case" in rows and len(data.layout.cases) > 1 and rows["case"].nunique() == 1
        self.coloured_by = self.hue or ("case" if "case" in (figure.x, *data.panels) or is_one_case else None)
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

    def hue_handles(self, mark: str) -> list[Artist]:
        """Return the legend entries for the colours, if any are needed. `mark` is "patch", "line" or "dot"."""
        is_lone_case = self.hue == "case" and len(self.data.layout.cases) < 2
        is_named = self.hue in (self.data.figure.x, *self.data.panels) or self.hues_are_named_in_place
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

    def style_handles(self, mark: str) -> list[Artist]:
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


def spans_decades(values: pd.Series) -> bool:
    """Return whether the values span so many orders of magnitude that most would crowd one end of a linear scale."""
    distinct = np.unique(values.dropna().to_numpy(float))
    if len(distinct) < 3 or distinct[0] <= 0:
        return False
    return bool(distinct[-1] >= 100 * distinct[0] and np.median(distinct) <= 0.11 * distinct[-1])


def case_colours(
    cases: Sequence[str], model_cases: Sequence[str], chosen: Mapping[str, str] | None = None
) -> dict[str, Colour]:
    """Return a colour for each case: the same in every study, unless two cases in one study would then share it.

    The model's own cases are coloured by their order, and other cases by a hash of their name. Colours in `chosen` take
    precedence.
    """
    places = {case: list(model_cases).index(case) for case in cases if case in model_cases}
    count = max(len(palette()), len(cases), max(places.values(), default=0) + 1)
    # Use the colours that the model's own cases leave free, if there are enough; otherwise the most distinct ones.
    unused = range(len(model_cases), count)
    own = sorted(case for case in cases if case not in places)
    choices = (
        unused if model_cases and len(unused) >= MOST_TOLD_BY_COLOUR // 2 else range(min(count, MOST_TOLD_BY_COLOUR))
    )
    wanted = {case: 0 if case == "default" else choices[zlib.crc32(case.encode()) % len(choices)] for case in own}
    for case in own:
        if wanted[case] not in places.values():
            places[case] = wanted[case]
    free = (place for place in [*choices, *range(count)] if place not in places.values())
    for case in own:
        if case not in places:
            places[case] = next(free)
    colours = palette(count)
    given = {case: mpl.colors.to_rgb(colour) for case, colour in (chosen or {}).items()}
    return {case: colours[places[case]] for case in cases} | given


def palette(count: int | None = None) -> list[Colour]:
    """Return `count` colours, by default the current palette's. Any beyond the palette have widely spaced hues."""
    own = [mpl.colors.to_rgb(colour) for colour in mpl.rcParams["axes.prop_cycle"].by_key()["color"]]
    golden_angle = 0.381966
    more = [mpl.colors.hsv_to_rgb((step * golden_angle % 1, 0.6, 0.75)) for step in range((count or 0) - len(own))]
    return [*own, *((red, green, blue) for red, green, blue in more)][:count]


def _in_order(column: pd.Series) -> pd.Series:
    return column.drop_duplicates().sort_values() if holds_numbers(column) else column.drop_duplicates()
