"""Calibration: finding the point of a design that fits a target best."""

from __future__ import annotations

from typing import Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import FigureSpecs, Findings, OfTable, TargetRows, as_rows
from fishsim.lazy import np, pd
from fishsim.models import Outcome, Quantity
from fishsim.stats.intervals import bonferroni_level, moments, standard_error, t_critical, z_critical
from fishsim.tables.caveats import LEFT_OUT, independent_streams_warning
from fishsim.tables.level_labels import describe
from fishsim.tables.levels import Levels
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.selection import first_by_name, require_numbers, select, varying
from fishsim.tables.setting_types import Scalar
from fishsim.tables.study import Study, TableRuns
from fishsim.utils.arrays import Numbers
from fishsim.utils.formatting import number
from fishsim.utils.notes import Note, warning
from fishsim.utils.validation import InvalidValueError
from fishsim.utils.wording import counted, listed


class Calibration(OfTable):
    """Each point's misfit (root mean square error) to target values, and the point that fits best."""

    columns: ClassVar[dict[str, Quantity]] = {
        "value": Quantity("Value", "", "What the point gives."),
        "target": Quantity("Target", "", "What it should give."),
        "misfit": Outcome("Misfit", "", "The root mean square of the errors.", better="lower"),
    }
    example: ClassVar[dict[str, Any]] = {"outcome": "x", "target": 1}

    outcome: str | None = Field(None, description="The outcome to fit, in a table that holds several.")
    target: float | TargetRows = Field(
        description="A number; or rows, each a `value` and the columns that say where it belongs; "
        "or the name of a CSV file of such rows. Rows that the design does not reach are left out."
    )
    relative: bool = Field(False, description="Measure each error as a share of its target; targets of 0 are left out.")

    def target_rows(self) -> tuple[dict[str, Scalar], ...]:
        return tuple(row for row in as_rows(self.target) if not (self.relative and row.get("value") == 0))

    def places(self) -> list[dict[str, Any]]:
        """Return, for each target, the selection of rows that it is compared with."""
        return [{key: level for key, level in row.items() if key != "value"} for row in self.target_rows()]

    def fitted(self, scope: Scope) -> tuple[str, ...]:
        """Return the key columns that distinguish one fit from another: those that the targets do not name."""
        keys = scope.other_keys(self.target_rows()[0])
        return tuple(key for key in keys if key in scope.tables[self.table].columns)

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        rows = self.target_rows()
        source = self.check(scope, tuple(key for row in rows for key in row if key != "value"))
        if not rows or any(isinstance(row.get("value", ""), str) for row in rows):
            raise InvalidValueError(
                "each target needs a number as its value, and a relative fit one that is not 0.", ("target",)
            )
        if self.outcome:
            require([self.outcome], source.outcomes, "outcome", ("outcome",))
        elif source.outcomes and "outcome" not in {**self.where, **rows[0]}:
            raise InvalidValueError("say which outcome to fit.")
        single = ("value", "value_ci_low", "value_ci_high", "target") if len(rows) == 1 else ()
        columns = (*self.fitted(scope), *single, "misfit")
        return {
            "_best": Shape("The best fit", (*columns, "tie", "tied_with"), "misfit"),
            "": Shape("Misfit of every point (root mean square)", (*columns, "rank", "best", "tie"), "misfit"),
        }

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        if not levels.are_plain:
            return {}
        fitted = levels.varying(self.fitted(scope))
        if len(fitted) > 1:
            x, y, *rest = fitted
            return {"": {"kind": "heatmap", "x": x, "y": y, "value": "misfit", "mark": "best", "panels": rest}}
        return {"": levels.lay_out(fitted) | {"y": "misfit"}}

    def reduce(self, table: str, runs: TableRuns) -> Any:
        """Return the individual runs of the rows that a target may refer to, keyed by (outcome, *keys)."""
        if table != self.table:
            return None
        rows, targets = pd.DataFrame(runs.keys), self.target_rows()
        named = [key for key in runs.keys if all(key in target for target in targets)]
        rows = select(rows, {key: [target[key] for target in targets] for key in named})
        places = [tuple(row) for row in rows.itertuples(index=False)]
        wanted = [self.outcome] if self.outcome else runs.values
        return {
            (name, *place): runs.values[name][:, index].copy()
            for name in wanted
            for place, index in zip(places, rows.index, strict=True)
        }

    def compute(self, study: Study) -> Findings:
        fitted = list(self.fitted(study.scope))
        errors, unreached = self._errors(study)
        targets = len(self.target_rows()) - len(unreached)
        if errors.empty:
            return Findings({}, notes=[warning("target_not_matched", "Nothing was fitted: no row matches the target.")])
        # Working columns start with an underscore, as no parameter's name can.
        grouped = errors.groupby(fitted or np.zeros(len(errors)), sort=False, dropna=False)
        errors["_fit"], errors["_variance"] = grouped.ngroup(), errors["_noise"] ** 2
        table = grouped.agg(
            **{name: (name, "first") for name in ("value", "value_ci_low", "value_ci_high", "target")},
            **{LEFT_OUT: ("_lacking", "max")},
            _squares=("_square", "sum"),
            _found=("_square", "count"),
            _rows=("_square", "size"),
            _variance=("_variance", "mean"),
        ).reset_index()
        if (table["_rows"] > targets).any():
            problem = "Nothing was fitted: several rows match one target. Narrow them with `where`."
            return Findings({}, notes=[warning("target_ambiguous", problem)])
        table["misfit"] = np.sqrt(table["_squares"] / targets).where(table["_found"] == targets)
        table["rank"] = table["misfit"].rank(method="min")
        notes = self._notes(study, table, unreached)
        if table["misfit"].isna().all():
            return Findings({"": table.assign(best=False, tie=False)}, notes=notes)
        best = table.loc[first_by_name(table[table["rank"] == 1], fitted)]
        table["best"] = table.index == best.name
        tied = ~self._ruled_out(study, errors, table) & ~table["best"] & table["misfit"].notna()
        table["tie"] = tied | (table["best"] & tied.any())
        names = varying(table, fitted)
        rivals = "; ".join(
            describe(row, names) for row in table[tied].sort_values(["misfit", *names]).to_dict("records")
        )
        point = study.words.name(best, names) or "the only point"
        misfit = number(best["misfit"])
        sentence = f"The best fit is {point}, with a misfit of {misfit}."
        if tied.any():
            sentence = f"No one point fits best: noise cannot tell {point} (misfit {misfit}) from {tied.sum()} more."
        if unreached:
            sentence += f" That is on {targets:,} of the {len(self.target_rows()):,} targets: no run reaches the rest."
        return Findings({"": table, "_best": table[table["best"]].assign(tied_with=rivals)}, sentence, notes)

    def misfits(self, study: Study) -> pd.DataFrame:
        """Return each point's misfit as the column `mean`, with its interval, for a search to minimise.

        A misfit is a distance, so noise moves it by no more than it moves the values. That gives a conservative
        interval.
        """
        fitted, replicates = list(self.fitted(study.scope)), study.replicates
        names = [*fitted, "misfit", "best", "tie", LEFT_OUT, "_found", "_variance"]
        if (table := self.compute(study).tables.get("")) is None:
            rows = study.points[fitted].reindex(columns=names)
        else:
            rows = study.points[fitted].merge(pd.DataFrame(table)[names], on=fitted, how="left")
        if self.table != "summary":
            replicates = study.series_replicates
        half_width = t_critical(replicates) * np.sqrt(rows["_variance"]) if study.stochastic else 0
        return pd.DataFrame(
            {
                "mean": rows["misfit"],
                "ci_low": np.maximum(rows["misfit"] - half_width, 0),
                "ci_high": rows["misfit"] + half_width,
                "lacking": np.maximum(rows[LEFT_OUT] / replicates, 1 - rows["_found"] / len(self.target_rows())).fillna(
                    1
                ),
                "best": rows["best"].eq(True),
                "tie": rows["tie"].eq(True),
            }
        )

    def _errors(self, study: Study) -> tuple[pd.DataFrame, list[str]]:
        """Return the errors, with a row per point and target, and the names of the targets that match no row."""
        column = self.value_column(study.scope)
        interval = study.scope.tables[self.table].interval_of(column)
        source = select(study.tables[self.table], self.where | ({"outcome": self.outcome} if self.outcome else {}))
        require_numbers(source, column, self.table)
        pieces, unreached = [], []
        for target, place in zip(self.target_rows(), self.places(), strict=True):
            pieces.append(select(source, place).assign(_target=float(target["value"])))
            unreached += [study.words.name(place, place)] * pieces[-1].empty
        rows = pd.concat(pieces, ignore_index=True)
        value, wanted = rows[column].to_numpy(float), rows["_target"].to_numpy(float)
        unknown = value * (np.nan if study.stochastic else 1)
        low, high = (rows[name].to_numpy(float) for name in interval) if interval else (unknown, unknown)
        scale = np.abs(wanted) if self.relative else np.ones(len(rows))
        n = rows["n"].to_numpy() if interval else np.ones(len(rows))
        runs = self._single_runs(study, rows) if column == "mean" and len(rows) else None
        return rows[list(self.fitted(study.scope))].assign(
            value=value,
            value_ci_low=low,
            value_ci_high=high,
            target=wanted,
            _error=(value - wanted) / scale,
            _square=((value - wanted) / scale) ** 2,
            _noise=standard_error(value, low, high, n) / scale,
            _residuals=None if runs is None else list((runs - value[:, None]) / scale[:, None]),
            _lacking=0 if runs is None else np.isnan(runs).sum(axis=1),
        ), unreached

    def _single_runs(self, study: Study, rows: pd.DataFrame) -> Numbers | None:
        """Return the runs behind these rows as rows x replicates, or None if the table does not hold means of runs."""
        if self.table != "summary" and self.table not in study.model.all_tables:
            return None
        keys = list(study.scope.keys)
        numbered = study.keyed({}).rename_axis("_point").reset_index()
        points = rows[keys].merge(numbered, on=keys, how="left")["_point"]
        if self.table == "summary":
            return np.array([study.outcomes[name][point] for name, point in zip(rows["outcome"], points, strict=True)])
        reduced = study.reduced_by(self)
        places = rows[["outcome", *study.scope.tables[self.table].keys]].itertuples(index=False, name=None)
        return np.array([reduced[point][place] for point, place in zip(points, places, strict=True)])

    def _ruled_out(self, study: Study, errors: pd.DataFrame, table: pd.DataFrame) -> pd.Series:
        """Return a mask of the points whose sum of squares is significantly above the best point's."""
        (best,) = table.index[table["best"]]
        level = bonferroni_level(len(table) - 1, sides=1)
        excess = table["_squares"] - table["_squares"][best]
        fit, error, noise = (errors[name].to_numpy() for name in ("_fit", "_error", "_noise"))
        if not study.stochastic:
            return excess > 0
        if errors["_residuals"].isna().any():
            # Without individual runs, assume the worst case: the errors of all targets are perfectly correlated.
            spread = np.bincount(fit, 2 * np.abs(error) * noise)
            return excess > z_critical(level) * (spread + spread[best])
        # Each replicate's first-order influence on the sum of squares captures correlations between targets and points.
        residuals = np.stack(errors["_residuals"].to_numpy())
        replicates, defined = residuals.shape[1], np.maximum((~np.isnan(residuals)).sum(axis=1), 1)
        influences = np.zeros((len(table), replicates))
        np.add.at(influences, fit, np.nan_to_num(residuals) * (2 * error * replicates / defined)[:, None])
        paired = moments(influences - influences[best], -1).sd ** 2 / replicates
        # Runs that all agree have no influence, but their mean is still uncertain.
        steady = np.bincount(fit, np.where(np.nan_to_num(residuals).any(axis=1), 0, 2 * error * noise) ** 2)
        # Noise adds its variance to a squared error, which would count against a noisier point.
        bias = np.bincount(fit, noise**2)
        half_width = t_critical(replicates, level) * np.sqrt(paired + steady + steady[best])
        return excess - np.maximum(bias - bias[best], 0) > half_width

    def _notes(self, study: Study, table: pd.DataFrame, unreached: list[str]) -> list[Note]:
        notes = []
        if unreached:
            used = counted(len(self.target_rows()) - len(unreached), "target")
            notes.append(
                warning(
                    "targets_not_reached",
                    f"The fit uses {used}. The design has no point for the other {len(unreached)}: "
                    f"{listed(unreached)}.",
                )
            )
        if unfitted := int(table["misfit"].isna().sum()):
            notes.append(
                warning(
                    "points_left_out",
                    f"There is no misfit at {counted(unfitted, 'point')}, for lack of a value for some target.",
                )
            )
        if self.table != "summary" and (partial := int((table[LEFT_OUT] > 0).sum())):
            notes.append(
                warning(
                    "runs_left_out",
                    f"At {counted(partial, 'point')}, some runs have no value for a target and are left out.",
                )
            )
        if study.stochastic and table["value_ci_low"].isna().all() and unfitted < len(table):
            notes.append(
                warning(
                    "no_intervals",
                    "These values have no interval, so noise may have chosen the best fit, and no point is ruled out.",
                )
            )
        return notes + independent_streams_warning(study, study.points)


KIND = Calibration
