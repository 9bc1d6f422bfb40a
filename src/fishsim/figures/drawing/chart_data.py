"""Conversion of any table into the one long format from which charts are drawn."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from fishsim.figures.drawing.chart_settings import ChartSettings
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.tables.columns import in_words, with_unit, within_sentence
from fishsim.tables.layout import Layout, ShownTime
from fishsim.tables.scope import Shape
from fishsim.tables.selection import holds_numbers, select
from fishsim.tables.setting_types import Goal

# The columns that the long format adds. The leading space keeps them from clashing with a table's own.
MEASURE, VALUE, PUBLISHED = " measure", " value", " published"
LOW, HIGH, X_LOW, X_HIGH = " low", " high", " x_low", " x_high"
MOST_ROWS = 100_000
_LABEL_COLUMNS = ("outcome", "parameter", "direction", "replicate")
# Statistics that are in their outcome's own unit.
_ABSOLUTE_STATISTICS = ("mean", "first", "q50", "q50_of_runs")
# Statistics that have no unit, so that different outcomes' can be compared.
_UNIT_FREE = ("index", "sensitivity", "effect", "ratio", "cv")
_LEAST_MONTHS_AS_YEARS = 60


@dataclass(frozen=True)
class ChartData:
    """The data of one chart, with the metadata to label it.

    `rows` has the table's columns, then the name, value, interval and published value of what is drawn. `panels` are
    the columns that split the rows into panels. `thinned` says that only a random sample of the rows is drawn.
    """

    chart: ChartSettings
    layout: Layout
    rows: pd.DataFrame
    curves: pd.DataFrame | None
    panels: list[str]
    thinned: bool
    tables: Mapping[str, pd.DataFrame]

    @property
    def shape(self) -> Shape:
        return self.layout.tables[self.chart.table].shape

    @property
    def has_published(self) -> bool:
        return bool(self.rows[PUBLISHED].notna().any())

    @cached_property
    def shown_time(self) -> ShownTime | None:
        """Return the unit to which time on the x axis is converted, or None if it is not converted.

        A chart that sets `x_divisor` or `x_label` gets no automatic conversion.
        """
        chart = self.chart
        if chart.x != "time" or not chart.converts_time or not holds_numbers(self.rows["time"]):
            return None
        if getattr(chart, "x_divisor", 1) != 1 or chart.x_label:
            return None
        is_long = self.quantity("time").unit == "months" and self.rows["time"].max() >= _LEAST_MONTHS_AS_YEARS
        return self.layout.time or (ShownTime(unit="years", divisor=12) if is_long else None)

    @property
    def x_divisor(self) -> float:
        return self.shown_time.divisor if self.shown_time else getattr(self.chart, "x_divisor", 1)

    def quantity(self, name: str) -> Quantity:
        return self.layout.quantity(name, self.chart.table)

    def label(self, name: str) -> str:
        quantity = self.quantity(name)
        return with_unit(
            replace(quantity, unit=self.shown_time.unit) if name == "time" and self.shown_time else quantity
        )

    def better(self, name: str) -> Goal | None:
        return self.layout.tables[self.chart.table].better.get(name) or self.layout.better.get(name)

    def statistic(self, rows: pd.DataFrame) -> str:
        """Return the name of the column that these rows' values come from."""
        return self.chart.statistic_of(rows[MEASURE].iloc[0], self.shape)

    def is_absolute(self, rows: pd.DataFrame) -> bool:
        """Return whether the values are absolute, in their outcome's unit, and not a difference, index or spread."""
        return self.statistic(rows) in _ABSOLUTE_STATISTICS or self.statistic(rows) in self.layout.labels

    def is_chance(self, rows: pd.DataFrame) -> bool:
        """Return whether the values are probabilities, such as the means of a 0-or-1 outcome."""
        is_binary = self.is_absolute(rows) and set(rows["outcome"].unique()) <= set(self.layout.binary)
        return (is_binary or self.statistic(rows) == "chance") and bool(rows[VALUE].dropna().between(0, 1).all())

    def comparable(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Return the rows, from all panels, that measure the same thing as these rows."""
        every = self.rows
        return every[every[MEASURE].isin(rows[MEASURE].unique()) & every["outcome"].isin(rows["outcome"].unique())]

    def scale_key(self, rows: pd.DataFrame) -> tuple[str, ...]:
        """Return a key that is equal for panels whose values are comparable, and so may share a scale."""
        if (statistic := self.statistic(rows)) in _UNIT_FREE and not self.is_absolute(rows):
            return (statistic,)
        return (*rows[MEASURE].unique(), *rows["outcome"].unique())

    def value_label(self, rows: pd.DataFrame) -> str:
        """Return the axis label for these rows' values. Several outcomes on one axis are labelled by their unit."""
        statistic, outcomes = self.statistic(rows), [self.quantity(name) for name in rows["outcome"].unique()]
        if statistic == "difference" and "against" in rows:
            return self._difference_label(rows, outcomes)
        quantities = [self.quantity(name) for name in rows[MEASURE].unique()]
        if statistic not in (*_ABSOLUTE_STATISTICS, rows[MEASURE].iloc[0]):
            of = self.quantity(statistic)
            label = f"{quantities[0].label}: {within_sentence(of.label)}" if len(quantities) == 1 else of.label
            return with_unit(Quantity(label, of.unit))
        if statistic in _ABSOLUTE_STATISTICS and statistic == rows[MEASURE].iloc[0] and self.shape.outcomes:
            quantities = outcomes
        if len(quantities) == 1:
            is_share = statistic == "mean" and not quantities[0].unit and self.is_chance(rows)
            return with_unit(replace(quantities[0], unit="share of runs") if is_share else quantities[0])
        units = {quantity.unit for quantity in quantities}
        return in_words(units.pop() or "value") if len(units) == 1 else "Value"

    def _difference_label(self, rows: pd.DataFrame, outcomes: list[Quantity]) -> str:
        is_gain = all(self.better(name) == "higher" for name in rows["outcome"].unique())
        words = "gain" if is_gain else "difference"
        if len(against := rows["against"].unique()) == 1:
            words += f" {'over' if is_gain else 'from'} {self.level('against', against[0])}"
        if len(outcomes) > 1:
            return in_words(words)
        return with_unit(Quantity(f"{outcomes[0].label}: {words}", outcomes[0].unit))

    def interval_name(self, rows: pd.DataFrame) -> str:
        """Return the legend's label for the intervals, such as '95% interval of the mean'."""
        if band := self.chart.span(self.shape):
            ends = [end.removesuffix("_of_runs") for end in band]
            if all(end[:1] == "q" and end[1:].isdigit() and len(end) == 3 for end in ends):
                low, high = (int(end[1:]) for end in ends)
                return f"Middle {high - low}% of runs" if low + high == 100 else f"Runs from {low}% to {high}%"
            return f"From {self.quantity(band[0]).label} to {self.quantity(band[1]).label}"
        return "95% interval of the mean" if self._is_mean(rows) else "95% interval"

    def interval_sentence(self, rows: pd.DataFrame, marks: str) -> str:
        """Return a caption sentence on whether the `marks` show the spread of runs or an estimate's uncertainty."""
        name = within_sentence(self.interval_name(rows))
        if self.chart.span(self.shape):
            return (
                f"{marks} show the spread of single runs: the {name}." if "runs" in name else f"{marks} reach {name}."
            )
        if self._is_mean(rows):
            return (
                f"Values are means of runs. {marks} show how sure each mean is (95% interval), not the spread of runs."
            )
        return f"{marks} show how sure each estimate is (95% interval)."

    def _is_mean(self, rows: pd.DataFrame) -> bool:
        statistic = self.statistic(rows)
        return statistic == "mean" or (
            statistic in self.layout.labels
            and "runs" in self.layout.tables
            and statistic in self.layout.tables["runs"].columns
        )

    def level(self, column: str, value: Any) -> str:
        """Return the label that readers see for a level of a column."""
        return self.layout.level("outcome" if column == MEASURE else column, value, self.chart.table)

    def named_level(self, column: str, value: Any) -> str:
        """Return a level with its column's label and its unit, such as 'Length limit: 170 cm'."""
        return f"{self.quantity(column).label}: {self.layout.level_with_unit(column, value, self.chart.table)}"

    def table(self) -> pd.DataFrame:
        """Return the plotted data, as the table that is saved with the figure."""
        used = [*self.panels, *self.chart.mapped(), *self.chart.also_drawn(self.shape)]
        mapped = [name for name in dict.fromkeys(used) if name and name != MEASURE]
        given = (name for name in (LOW, HIGH, PUBLISHED, X_LOW, X_HIGH) if self.rows[name].notna().any())
        own = [MEASURE, VALUE, *given]
        return self.rows[[*mapped, *own]].rename(columns={name: f"drawn_{name.strip()}" for name in own})


def chart_data(chart: ChartSettings, tables: Mapping[str, pd.DataFrame], layout: Layout) -> ChartData:
    """Select the rows that a chart draws, and put them in the long format."""
    source, shape = select(tables[chart.table], chart.where), layout.tables[chart.table].shape
    if chart.x not in shape.columns and chart.x in shape.outcomes:
        source = _with_outcome_as_x(chart, source, shape, layout)
    # Sample at random, since every n-th row could keep hitting the same replicates or outcomes.
    if thinned := chart.overlaps and len(source) > MOST_ROWS:
        source = source.sample(MOST_ROWS, random_state=0).sort_index()
    rows = _long_form(chart, source, shape, chart.values())
    _clip_intervals_at_zero(chart, rows, shape, tables)
    curves = None
    if chart.curves:
        table = tables[chart.curves.table]
        table = select(table, {key: item for key, item in chart.where.items() if key in table and key != "outcome"})
        plain = ChartSettings(kind="curves", x=chart.x)
        curves = _long_form(plain, table, layout.tables[chart.curves.table].shape, (chart.curves.y,))
    return ChartData(chart, layout, rows, curves, _panels(chart, rows, layout), thinned, tables)


def _with_outcome_as_x(chart: ChartSettings, source: pd.DataFrame, shape: Shape, layout: Layout) -> pd.DataFrame:
    """Give each row the value of the outcome `x` at the same point, and its interval."""
    keys = [key for key in (*layout.keys, *shape.keys) if key in source]
    column = chart.statistic_of(chart.x, shape)
    along = source[source["outcome"] == chart.x]
    ends = dict(zip((X_LOW, X_HIGH), chart.span(shape) or shape.interval_of(column) or (), strict=False))
    values = {new: along[old] for new, old in ({chart.x: column} | ends).items()}
    return source.merge(along[keys].assign(**values), on=keys, how="left")


def _clip_intervals_at_zero(
    chart: ChartSettings, rows: pd.DataFrame, shape: Shape, tables: Mapping[str, pd.DataFrame]
) -> None:
    """Clip intervals at 0, in place, where the data show no negative value but a mean's t interval goes below 0."""
    for name in chart.values():
        here = rows[MEASURE] == name
        if chart.statistic_of(name, shape) in ("mean", name) and (here & (rows[LOW] < 0)).any():
            if shape.keys and "first" in rows:
                seen = rows.loc[here, [column for column in ("mean", "first", "q05") if column in rows]]
            elif "runs" in tables and name in tables["runs"]:
                seen = tables["runs"][[name]]
            else:
                continue
            if not (seen < 0).any(axis=None):
                rows.loc[here, LOW] = rows.loc[here, LOW].clip(lower=0)


def _long_form(chart: ChartSettings, source: pd.DataFrame, shape: Shape, values: tuple[str, ...]) -> pd.DataFrame:
    pieces = []
    for name in values:
        rows = source if name in shape.columns else source[source["outcome"] == name]
        column = chart.statistic_of(name, shape)
        low, high = chart.span(shape) or shape.interval_of(column) or (None, None)
        x_low, x_high = shape.interval_of(chart.x) or (X_LOW, X_HIGH)
        drawn = {
            VALUE: column,
            LOW: low,
            HIGH: high,
            PUBLISHED: shape.published_column(column),
            X_LOW: x_low,
            X_HIGH: x_high,
        }
        numbers = {
            key: pd.to_numeric(rows[taken], errors="coerce").astype(float).replace([np.inf, -np.inf], np.nan)
            if taken in rows
            else np.nan
            for key, taken in drawn.items()
        }
        pieces.append(rows.assign(**numbers, **{MEASURE: name}, **({} if "outcome" in rows else {"outcome": name})))
    return pd.concat(pieces, ignore_index=True)


def _panels(chart: ChartSettings, rows: pd.DataFrame, layout: Layout) -> list[str]:
    """Return the columns that split the rows into panels.

    They are the measure (unless `outcome` already tells the values apart), the columns asked for, and any more that are
    needed to keep two rows from being drawn at the same spot.
    """
    panels = list(chart.panels)
    shared = "outcome" in chart.mapped() and (rows[MEASURE] == rows["outcome"]).all()
    if not shared:
        panels.insert(0, MEASURE)
    if not chart.overlaps:
        spots = chart.spot()
        spots = list(dict.fromkeys([*spots, *panels]))
        overlapping = rows.duplicated(spots).sum()
        for name in dict.fromkeys([*layout.keys, *layout.tables[chart.table].keys, *_LABEL_COLUMNS]):
            if overlapping and name in rows and (fewer := rows.duplicated([*spots, name]).sum()) < overlapping:
                panels.append(name)
                spots.append(name)
                overlapping = fewer
    return panels


def spans_decades(values: pd.Series) -> bool:
    """Return whether the values span so many orders of magnitude that most would crowd one end of a linear scale."""
    distinct = np.unique(values.dropna().to_numpy(float))
    if len(distinct) < 3 or distinct[0] <= 0:
        return False
    return bool(distinct[-1] >= 100 * distinct[0] and np.median(distinct) <= 0.11 * distinct[-1])
