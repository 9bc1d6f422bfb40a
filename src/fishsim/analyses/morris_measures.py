"""Morris's elementary-effects measures of sensitivity (Campolongo et al. 2007)."""

from __future__ import annotations

from typing import ClassVar

from fishsim.analyses.base import INTERVAL, FigureSpecs, Records
from fishsim.analyses.sensitivity_base import GlobalSensitivity
from fishsim.designs import Range
from fishsim.designs.morris import Morris
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.stats.intervals import moments, runs_needed
from fishsim.tables.levels import Levels
from fishsim.tables.scope import Scope, Shape
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import Note, warning


class MorrisMeasures(GlobalSensitivity):
    """Morris's screening measures for each factor of a `morris` design.

    They are the mean absolute elementary effect (mu*), the mean effect (mu) and the effects' standard deviation
    (sigma). Both mu* and sigma are corrected for the noise between replicates.
    """

    design_kind: ClassVar[str] = "morris"
    fewest_samples: ClassVar[int] = 10
    measure: ClassVar[tuple[str, str]] = ("mu_star", "mean absolute effect")
    columns: ClassVar[dict[str, Quantity]] = {
        "mu_star": Quantity("Mean absolute effect", "", "Morris's mu*, for a move across the whole range."),
        "mu": Quantity("Mean effect", "", "Morris's mu. A choice has no direction, and so has none."),
        "sigma": Quantity("Spread of the effects", "", "Morris's sigma: high with curvature or interactions."),
    }

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        noise = self.check_whole(scope)
        columns = ("case", "outcome", "parameter", "mu_star", *INTERVAL, "mu", "sigma")
        return {"": Shape("Morris's measures", columns, "mu_star", self.chosen(scope)), "_noise": noise}

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        figure = {"kind": "bars", "x": "parameter", "sort": True, "y": "mu_star"}
        return {"": figure | {"panels": ["outcome", *levels.varying(["case"])]}}

    def measures(
        self, design: Morris, points: pd.DataFrame, values: Numbers, exact: bool
    ) -> tuple[Records, Note | None]:
        changes = np.diff(values.reshape(design.samples, -1, values.shape[1]), axis=1)
        records: Records = []
        for name, span in design.ranges.items():
            moves = np.diff(_unit_coordinates(points[name], span).reshape(design.samples, -1), axis=1)
            # Each trajectory moves each factor once. Any change of a choice counts as a move across its range.
            moved = moves != 0
            effects = changes[moved] / (1 if span.choices else moves[moved][:, None])
            records.append({"parameter": name, "n": len(effects)} | _measures(effects, bool(span.choices)))
        largest = max(record["mu_star"] for record in records)
        half_width = max(record["ci_high"] - record["ci_low"] for record in records) / 2
        if exact or not half_width > largest / 2:
            return records, None
        needed = runs_needed(values.shape[1], half_width, largest / 4)
        return records, warning("sensitivity_imprecise", f"is only roughly known; {needed} replicates would do.")


def _unit_coordinates(levels: pd.Series, span: Range) -> Numbers:
    """Return each level's position in its range, from 0 to 1, or an integer code for a categorical level.

    Positions come from the levels that were run, because rounding to an integer may have moved them.
    """
    if span.choices:
        return pd.factorize(levels, use_na_sentinel=False)[0]
    scaled = (np.log if span.scale == "log" else np.asarray)([*levels, span.low, span.high])
    return (scaled[:-2] - scaled[-2]) / (scaled[-1] - scaled[-2])


def _measures(effects: Numbers, is_choice: bool) -> dict[str, float]:
    """Return mu* with its interval, mu and sigma, from elementary effects given as trajectories x replicates.

    The absolute value of a noisy effect is biased upwards. Taking its sign from the other replicates biases it
    downwards, and gives 0 on average for a factor with no effect. The estimate of mu* is the second, and its interval
    spans both.
    """
    if not len(effects):
        return dict.fromkeys(("mu_star", "ci_low", "ci_high"), np.nan)
    replicates, means = effects.shape[1], effects.mean(axis=1)
    signs = np.sign(effects.sum(axis=1, keepdims=True) - effects if replicates > 1 else effects)
    biased_low, biased_high = moments((signs * effects).mean(axis=1)), moments(np.abs(means))
    signed = np.abs(means) if is_choice else means
    noise = effects.var(axis=1, ddof=1).mean() / replicates if replicates > 1 else 0
    return {
        "mu_star": max(biased_low.mean, 0),
        "ci_low": np.maximum(biased_low.ci_low, 0),
        "ci_high": biased_high.ci_high,
        "mu": np.nan if is_choice else means.mean(),
        "sigma": np.sqrt(np.maximum(moments(signed).sd ** 2 - noise, 0)),
    }


KIND = MorrisMeasures
