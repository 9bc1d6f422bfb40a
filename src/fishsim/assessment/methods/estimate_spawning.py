"""Spawning potential by LBSPR, for the latest twelve months and each year, with the life history's uncertainty."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from fishsim.assessment.methods.base import LENGTH_UNIT, Method, MethodInput, MethodOutput, TableShape, table_of
from fishsim.assessment.status.options import StatusOptions, flags
from fishsim.assessment.status.verdicts import SPR_LIMIT, SPR_TARGET, with_range
from fishsim.errors import InputError
from fishsim.lazy import np, pd
from fishsim.stats.estimate import Estimate
from fishsim.utils.notes import Note, warning

if TYPE_CHECKING:
    from fishsim.assessment.methods.draw_life_history import LifeHistory, Rates
    from fishsim.assessment.status.lbspr import LbsprFit
    from fishsim.assessment.status.lbspr_kernel import Life
    from fishsim.assessment.table import LengthTable
    from fishsim.utils.arrays import Numbers

SENSITIVITY = {"linf": (0.9, 1.1), "m_over_k": (0.8, 1.2)}
# Even an unfished stock gives some draws below this, unless its life history is wrong.
_UNFISHED_SPR = 0.99
# With K at least this high, lengths change with the season, so samples from fewer months than this bias SPR.
_FAST_K, _FEW_MONTHS = 0.5, 4
_DRAWN = ("selectivity_50", "selectivity_95", "f_over_m", "spr_fine")
_REPORTED = ("spr_fine", "f_over_m", "selectivity_50", "selectivity_95")
_AS_FITTED = ("spr", "f_over_m", "selectivity_50", "selectivity_95")
_YEARLY_COLUMNS = (
    *("year", "fish", "spr_fine", "ci_low", "ci_high", *_AS_FITTED),
    *(f"se_{name}" for name in ("spr_fine", *_AS_FITTED)),
    *(f"smoothed_{name}" for name in _REPORTED),
)
_SENSITIVITY_COLUMNS = ("change", "linf", "m_over_k", "f_over_m", "spr_fine")
_DRAW_COLUMNS = ("draw", "linf", "k", "natural_mortality", "m_over_k", *_DRAWN)


@dataclass(frozen=True)
class Spawning:
    """LBSPR's `fit` to the latest twelve months, or the reason why there is none.

    Without a fit, `needs` names the missing options or `problem` says what went wrong. `dome_signs` are the reasons to
    suspect dome-shaped selectivity, in which the gear misses large fish.
    """

    fit: LbsprFit | None = None
    needs: str | None = None
    problem: str | None = None
    dome_signs: tuple[str, ...] = ()


def _run(inputs: MethodInput, options: StatusOptions) -> MethodOutput:
    life: LifeHistory = inputs.outputs["life_history"].result
    absent = [name for name in ("maturity_50", "maturity_95") if getattr(options, name) is None]
    named = _named_gears(inputs.table, options)
    if needs := [*([flags(*absent)] if absent else []), *([life.missing] if life.missing else [])]:
        return MethodOutput(result=Spawning(needs=", and also ".join(needs), dome_signs=named))
    from fishsim.assessment.status.dome import DomeEvidence, suspect_dome
    from fishsim.assessment.status.pooled_catch import latest
    from fishsim.assessment.status.suitability import about_maturity

    period, table = latest(inputs.table)
    try:
        fit = _fit(table, life.best, options)
    except InputError as error:
        return MethodOutput(result=Spawning(problem=str(error), dome_signs=named))
    may_be_dome = fit.spr_fine < SPR_TARGET and not options.takes_large_fish
    dome = suspect_dome(table, _life(life.best, options), fit) if may_be_dome else DomeEvidence()
    warnings = [*about_maturity(life.best.linf, options.maturity_50), *fit.warnings, *_about_season(table, life.best.k)]
    found = MethodOutput(result=Spawning(fit, dome_signs=named + dome.signs), warnings=warnings, leads=True)
    found.warnings += () if named else dome.warnings
    years = dict(_fit_years(inputs.table, life.best, options, found.warnings))
    draws, *yearly_draws = _refit([(table, fit), *years.values()], life, options)
    for name in _REPORTED:
        found.draws[name] = column = draws[:, _DRAWN.index(name)]
        found.estimates[name] = _estimate(getattr(fit, name), column)
    if found.estimates["spr_fine"].low > _UNFISHED_SPR:
        return MethodOutput(result=Spawning(problem=_too_many_large(life.best), dome_signs=named))
    all_draws = np.c_[np.arange(len(draws)), np.reshape(life.draws, (-1, 4)), draws]
    fits: dict[Any, tuple[LengthTable, LbsprFit]] = years or {period: (table, fit)}
    found.tables = {
        "spr_sensitivity": _sensitivity(table, life.best, options),
        "spr_by_year": _yearly_table(fits, yearly_draws or [draws]),
        "lbspr_fit": pd.concat([_composition(year, *pair) for year, pair in fits.items()], ignore_index=True),
        "status_draws": pd.DataFrame(all_draws, columns=_DRAW_COLUMNS).astype({"draw": int}),
    }
    found.figures = {"spr_by_year": _SPR_FIGURE, "lbspr_fit": _FIT_FIGURE}
    return found


def _named_gears(table: LengthTable, options: StatusOptions) -> tuple[str, ...]:
    if options.takes_large_fish or not table.dome_gears:
        return ()
    return (f"the file gives the gear as {' and '.join(table.dome_gears)}",)


def _too_many_large(best: Rates) -> str:
    return (
        f"there are more large fish than even an unfished stock would have with Linf {best.linf:.4g} and M/K "
        f"{best.m_over_k:.3g}. Linf may be too small or M too high, or the samples may favour large fish."
    )


def _life(rates: Rates, options: StatusOptions) -> Life:
    from fishsim.assessment.status.lbspr_kernel import Life

    return Life(rates.linf, rates.m_over_k, *(float(getattr(options, name)) for name in Life._fields[2:]))


def _fit(table: LengthTable, rates: Rates, options: StatusOptions) -> LbsprFit:
    from fishsim.assessment.status.lbspr import lbspr
    from fishsim.assessment.status.suitability import unsuited

    if problem := unsuited(table, rates.linf, options):
        raise InputError(problem)
    return lbspr(table, **_life(rates, options)._asdict())


def _fit_years(
    table: LengthTable, rates: Rates, options: StatusOptions, warnings: list[Note]
) -> Iterator[tuple[int, tuple[LengthTable, LbsprFit]]]:
    from fishsim.assessment.status.pooled_catch import by_year

    warned = []
    for year, part in by_year(table).items():
        try:
            fit = _fit(part, rates, options)
        except InputError as error:
            warnings.append(warning("no_spr_in_year", f"{year} has no SPR: {error}"))
            continue
        if fit.warnings:
            warned.append(str(year))
        yield year, (part, fit)
    if warned:
        warnings.append(
            warning(
                "poor_lbspr_fit_in_year",
                f"LBSPR's fit is doubtful in {', '.join(warned)}: too few fish, several modes or an extreme estimate. "
                "Look at its figure before reading a trend.",
            )
        )


def _refit(fits: list[tuple[LengthTable, LbsprFit]], life: LifeHistory, options: StatusOptions) -> Numbers:
    """Refit LBSPR for each draw of the life history, on resampled fish. Return an array by fit, draw and quantity."""
    from fishsim.assessment.status.lbspr import refit_lbspr
    from fishsim.assessment.status.lbspr_kernel import FIT_GROUPS, fine_spawners
    from fishsim.assessment.status.pooled_catch import resampled
    from fishsim.utils.seeds import generator

    drawn = np.full((len(fits), len(life.draws), len(_DRAWN)), np.nan)
    for draw, rates in enumerate(life.draws):
        if math.isnan(rates.linf + rates.m_over_k):
            continue
        drawn_life = _life(rates, options)
        stock = fine_spawners(drawn_life, FIT_GROUPS)  # more groups would move the ends of a range by under 1%
        for index, (table, fit) in enumerate(fits):
            fish = resampled(table, generator(options.seed, draw, "status"))
            drawn[index, draw] = refit_lbspr(fish, drawn_life, fit, stock)
    return drawn


def _estimate(value: float, draws: Numbers) -> Estimate:
    return with_range(Estimate.from_draws(value, draws), len(draws))


def _sensitivity(table: LengthTable, best: Rates, options: StatusOptions) -> pd.DataFrame:
    from fishsim.assessment.status.lbspr import lbspr

    changes = {"none": best} | {
        f"{label} {factor - 1:+.0%}": best._replace(**{name: getattr(best, name) * factor})
        for (name, factors), label in zip(SENSITIVITY.items(), ("Linf", "M/K"), strict=True)
        for factor in factors
    }
    rows = []
    for change, rates in changes.items():
        try:
            fit = lbspr(table, **_life(rates, options)._asdict())
            rows.append((change, rates.linf, rates.m_over_k, fit.f_over_m, fit.spr_fine))
        except InputError:  # such as a Linf below maturity
            rows.append((change, rates.linf, rates.m_over_k, math.nan, math.nan))
    return pd.DataFrame(rows, columns=_SENSITIVITY_COLUMNS)


def _yearly_table(fits: dict[Any, tuple[LengthTable, LbsprFit]], draws: list[Numbers]) -> pd.DataFrame:
    from fishsim.assessment.status.lbspr import smooth_years

    rows = []
    for (year, (table, fit)), drawn in zip(fits.items(), draws, strict=True):
        spr = _estimate(fit.spr_fine, drawn[:, _DRAWN.index("spr_fine")])
        rows.append(vars(fit) | {"year": year, "fish": table.total, "ci_low": spr.low, "ci_high": spr.high})
    yearly = pd.DataFrame(rows, columns=_YEARLY_COLUMNS)
    for name in _REPORTED if len(fits) > 1 else ():
        yearly[f"smoothed_{name}"] = smooth_years(yearly[name], yearly["year"])
    return yearly


def _composition(year: int | str, table: LengthTable, fit: LbsprFit) -> pd.DataFrame:
    return table_of(year=year, mid_length=table.mid_lengths, count=table.counts.sum(axis=1), fitted=fit.fitted)


def _about_season(table: LengthTable, k: float) -> Iterator[Note]:
    months = {date.month for date in table.dates or ()}
    if months and len(months) < _FEW_MONTHS and k >= _FAST_K:
        yield (
            warning(
                "seasonal_samples",
                f"with K {k:.2g}, the lengths change with the season, and SPR rests on samples dated in {len(months)} "
                "of the 12 months. It is biased unless they stand for the whole year's catch.",
            )
        )


_SPR_FIGURE = {
    "kind": "lines",
    "table": "spr_by_year",
    "x": "year",
    "y": "spr_fine",
    "y_marks": {"limit": SPR_LIMIT, "target": SPR_TARGET},
    "y_range": [0, 1],
    "curves": {"table": "spr_by_year", "y": "smoothed_spr_fine"},
    "title": "Spawning potential against its limit and target",
    "caption": "The range carries the uncertainty in Linf and M/K, which moves all years together. "
    "With several years, the thin line smooths them.",
}
_FIT_FIGURE = {
    "kind": "composition",
    "table": "lbspr_fit",
    "x": "mid_length",
    "y": "count",
    "panels": "year",
    "fitted": "fitted",
    "title": "The lengths of the catch (bars) and LBSPR's fit (line)",
    "caption": "Where the line misses the bars by much, a steady stock under one gear does not describe this catch.",
}

METHOD = Method(
    "spawning",
    _run,
    StatusOptions,
    after=("life_history",),
    tables={
        "spr_sensitivity": TableShape("How SPR moves with the life history", _SENSITIVITY_COLUMNS, on_page=True),
        "spr_by_year": TableShape("LBSPR's estimates for each year", _YEARLY_COLUMNS, "spr_fine"),
        "lbspr_fit": TableShape("Counts and LBSPR's fit to them", ("year", "mid_length", "count", "fitted")),
        "status_draws": TableShape("Draws of the life history, each with its LBSPR fit", _DRAW_COLUMNS),
    },
    labels={
        "spr_fine": ("Spawning potential ratio", ""),
        "spr": ("SPR on the data's bins", ""),
        "f_over_m": ("F/M by LBSPR", ""),
        "selectivity_50": ("Length at 50% selection", LENGTH_UNIT),
        "selectivity_95": ("Length at 95% selection", LENGTH_UNIT),
    },
    place=32,
)
