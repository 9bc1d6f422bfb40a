"""Approximate Bayesian computation (ABC) by rejection sampling over a design."""

from __future__ import annotations

import math
from typing import Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import INTERVAL, FigureSpecs, Findings, OfRuns, Records
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.stats.intervals import bonferroni_level, z_critical
from fishsim.tables.caveats import LEFT_OUT, common_random_numbers_warning
from fishsim.tables.level_labels import level_text
from fishsim.tables.levels import Levels
from fishsim.tables.scope import Scope, Shape
from fishsim.tables.selection import groups, holds_numbers, varying
from fishsim.tables.study import Study
from fishsim.utils.arrays import Numbers
from fishsim.utils.formatting import number, with_interval
from fishsim.utils.notes import warning
from fishsim.utils.validation import InvalidValueError, Settings
from fishsim.utils.wording import listed, under

FEWEST_ACCEPTED = 20
_STRONG_CORRELATION = 0.3


class Target(Settings):
    """The observed value of one outcome, and how close to it a run must be to be accepted."""

    value: float = Field(description="The observed value.")
    tolerance: float = Field(gt=0, description="A run this near is accepted.")


class Abc(OfRuns):
    """Approximate Bayesian computation by rejection sampling.

    The design and any `uncertainty` are the prior. The runs within the tolerance of every target are the posterior.
    """

    columns: ClassVar[dict[str, Quantity]] = {
        "median": Quantity("Median", "", "The median of the accepted draws; the interval holds 95% of them."),
        "prior_low": Quantity("Prior 95% low", "", "The 2.5% quantile of all draws."),
        "prior_high": Quantity("Prior 95% high", "", "The 97.5% quantile of all draws."),
        "narrowing": Quantity(
            "Narrowing", "", "1 less the ratio of the two intervals' widths: 0 if nothing is learnt."
        ),
        "accepted": Quantity("Accepted", "", "Whether the run is within the tolerance of every target."),
    }
    example: ClassVar[dict[str, Any]] = {"targets": {"x": {"value": 1, "tolerance": 1}}}
    needs_own_luck: ClassVar[bool] = True
    reads_means: ClassVar[bool] = False

    targets: dict[str, Target] = Field(min_length=1, description="For each outcome, its target.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, tuple(self.targets))
        if not (scope.axes or scope.drawn):
            raise InvalidValueError(
                "this analysis needs a design, such as latin_hypercube, or `uncertainty` as its prior.", ("kind",)
            )
        posterior = ("case", "parameter", "median", *INTERVAL, "prior_low", "prior_high", "narrowing", "note")
        return {
            "": Shape("What the target pins down", posterior, "median"),
            "_draws": Shape("Every draw", (*scope.keys, "replicate", *scope.drawn, *self.targets, "accepted")),
        }

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        if not (numeric := [axis for axis in levels.varying(scope.axes) if levels.is_numeric(axis)]):
            return {}
        x, y = [*numeric, *self.targets][:2]
        return {"_draws": {"kind": "scatter", "x": x, "y": y, "mark": "accepted", "panels": levels.varying(["case"])}}

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        return tuple(self.targets)

    def compute(self, study: Study) -> Findings:
        """Apply rejection sampling (Pritchard et al. 1999), treating every replicate of every point as a draw."""
        points, replicates = study.keyed(self.where), study.replicates
        draws = points.loc[np.repeat(points.index, replicates)].reset_index(drop=True)
        draws = draws.assign(replicate=np.tile(np.arange(replicates), len(points)))
        draws = draws.assign(**{name: values[points.index].ravel() for name, values in study.draws.items()})
        accepted = np.ones(len(draws), dtype=bool)
        for name, target in self.targets.items():
            draws[name] = study.outcomes[name][points.index].ravel()
            accepted &= np.abs(draws[name].to_numpy() - target.value) <= target.tolerance
        draws["accepted"] = accepted
        records: Records = []
        found, notes = [], []
        for labels, prior in groups(draws, ["case"]):
            posterior, case = prior[prior["accepted"]], under(study.name(labels))
            axes = varying(prior, (*study.scope.axes, *study.scope.drawn))
            problem = _too_few(posterior, prior, self)
            if posterior.empty:
                notes.append(warning("no_draw_accepted", f"Rejection sampling{case}: {problem}."))
            elif problem:
                notes.append(warning("few_draws_accepted", f"Rejection sampling{case}: {problem}."))
            if len(of_case := points[points["case"] == labels["case"]]) > 1:
                notes += common_random_numbers_warning(study, of_case)
            lacking = int(prior[list(self.targets)].isna().any(axis=1).sum())
            if lacking:
                notes.append(
                    warning(
                        "undefined_draws_rejected",
                        f"{lacking:,} of {len(prior):,} draws{case} have no value for a target and are rejected, as if "
                        "the data had ruled them out.",
                    )
                )
            for axis in axes:
                record = (
                    labels
                    | {"parameter": axis, "n": len(posterior), LEFT_OUT: lacking}
                    | _posterior(axis, prior, posterior, axes)
                )
                records.append(record | ({"note": problem} if problem else {}))
                if "median" in record:
                    span = with_interval(record["median"], record["ci_low"], record["ci_high"])
                    found.append(f"{study.label(axis)} {span}{case}")
        sentence = f"{accepted.sum():,} of {len(draws):,} draws fit" + (f", with {listed(found)}." if found else ".")
        return Findings({"": records, "_draws": draws}, sentence, notes)


def _credible_interval(prior: Numbers, posterior: Numbers) -> tuple[float, float, float]:
    """Return the posterior's (low, median, high), where a further draw has a 95% chance of falling between the ends."""
    low, median, high = np.quantile(posterior, [0.025, 0.5, 0.975], method="weibull")
    levels = np.unique(prior)
    if len(levels) < len(prior) and len(np.unique(posterior)) < FEWEST_ACCEPTED:
        # With so few distinct levels, each stands for the values around it, up to halfway to the next.
        low = (low + levels[max(np.searchsorted(levels, low) - 1, 0)]) / 2
        high = (high + levels[min(np.searchsorted(levels, high, side="right"), len(levels) - 1)]) / 2
    return low, median, high


def _too_few(posterior: pd.DataFrame, prior: pd.DataFrame, analysis: Abc) -> str:
    """Return a warning with advice if too few draws were accepted for an interval, and otherwise ""."""
    if len(posterior) >= FEWEST_ACCEPTED:
        return ""
    advice = "add samples, or widen the tolerance or the ranges"
    if len(posterior):
        needed = float(f"{2 * FEWEST_ACCEPTED * len(prior) / len(posterior):.2g}")
        found = f"only {len(posterior)} draws were accepted, too few for an interval"
        return f"{found}; {advice} (about {needed:,.0f} draws would do)"
    spans = [
        f"{name} runs from {number(prior[name].min())} to {number(prior[name].max())}" for name in analysis.targets
    ]
    return f"no draw was accepted ({listed(spans)}); {advice}"


def _posterior(axis: str, prior: pd.DataFrame, posterior: pd.DataFrame, axes: list[str]) -> dict[str, object]:
    """Summarise one parameter's posterior: its interval and correlations, or each level's share if categorical."""
    if not holds_numbers(prior[axis]) or prior[axis].isna().any():
        shares = posterior[axis].map(level_text).value_counts(normalize=True).sort_index()
        shares = shares.sort_values(ascending=False, kind="stable")
        return {"note": ", ".join(f"{level_text(level)}: {share:.0%}" for level, share in shares.items())}
    prior_low, prior_high = prior[axis].quantile([0.025, 0.975])
    record: dict[str, object] = {"prior_low": prior_low, "prior_high": prior_high}
    if len(posterior) >= FEWEST_ACCEPTED:
        low, median, high = _credible_interval(prior[axis].to_numpy(float), posterior[axis].to_numpy(float))
        narrowing = max(0, 1 - (high - low) / (prior_high - prior_low)) if prior_high > prior_low else 0.0
        others = [name for name in axes if name != axis and holds_numbers(prior[name])]
        correlations = posterior[[axis, *others]].corr()[axis].drop(axis)
        # The correlation that some pair of parameters could show by chance with this many draws (Fisher's z).
        by_chance = math.tanh(z_critical(bonferroni_level(math.comb(len(axes), 2))) / math.sqrt(len(posterior) - 3))
        least = max(_STRONG_CORRELATION, by_chance)
        links = [f"{name} ({r:+.2f})" for name, r in correlations.items() if abs(r) >= least]
        note = f"correlated with {', '.join(links)}" if links else ""
        record |= {"median": median, "ci_low": low, "ci_high": high, "narrowing": narrowing, "note": note}
    return record


KIND = Abc
