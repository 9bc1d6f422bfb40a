"""Total mortality Z, for all samples and for each year, and fishing mortality F where M is given."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from fishsim.assessment.methods.base import Method, MethodInput, MethodOutput, TableShape, table_of
from fishsim.assessment.mortality.options import MortalityOptions
from fishsim.lazy import np, pd
from fishsim.stats.estimate import Estimate
from fishsim.utils.formatting import significant
from fishsim.utils.notes import Note, warning

if TYPE_CHECKING:
    from fishsim.assessment.mortality.catch_curve import CatchCurve
    from fishsim.assessment.table import LengthTable
    from fishsim.utils.arrays import Numbers

# Rules of thumb.
_FEW_POINTS = 5
_MANY_REFITS_SHARE = 0.1
_APART_RATIO = 1.5
_FEW_FISH_A_YEAR = 200
_MOST_YEARS_LISTED = 4
_IF_CAUGHT = "if the gear misses no large fish"
_YEARLY_COLUMNS = ("year", "z", "ci_low", "ci_high", "samples", "fish", "points")


def _run(inputs: MethodInput, options: MortalityOptions) -> MethodOutput:
    from fishsim.assessment.mortality.catch_curve import convert_catch

    linf, k = inputs.estimate("linf"), inputs.estimate("k")
    curve = convert_catch(inputs.table, linf.value, k.value, options)
    points = table_of(
        mid_length=curve.mid_lengths,
        relative_age=curve.relative_ages,
        log_rate=curve.log_rates,
        used=curve.used,
        fitted=curve.fitted,
    )
    found = MethodOutput(estimates={"z": Estimate()}, tables={"catch_curve": points}, result=curve)
    if linf.known and k.known:
        _add_total_mortality(found, inputs, options)
    if options.given_mortality is not None:
        _add_fishing(found, options.given_mortality)
    return found


def _add_total_mortality(found: MethodOutput, inputs: MethodInput, options: MortalityOptions) -> None:
    curve: CatchCurve = found.result
    years = _years(inputs.table)
    draws, *yearly_draws = refit_catch_curves(inputs, options, [slice(None), *years.values()])
    from_curve, from_growth_fit = Estimate.from_draws(curve.z, draws), inputs.estimate("z")
    if from_growth_fit.known and not options.bins_are_chosen:
        found.estimates = {"z": from_growth_fit, "z_catch_curve": from_curve}
        found.draws = {"z": inputs.draws("z"), "z_catch_curve": draws}
        found.sentences = [f"Total mortality Z is {from_growth_fit.in_words('per year')}, {_IF_CAUGHT}."]
        found.warnings += _about_agreement(from_growth_fit.value, curve)
    else:
        found.estimates, found.draws = {"z": from_curve}, {"z": draws}
        verdict = (
            f"a total mortality Z of {from_curve.in_words('per year')}, {_IF_CAUGHT}" if from_curve.known else "no Z"
        )
        found.sentences = [f"The catch curve gives {verdict}."]
        found.warnings += _about_catch_curve(curve, draws)
    if np.isfinite(curve.log_rates).any():
        found.figures["catch_curve"] = _CATCH_CURVE_FIGURE
    if years:
        _add_years(found, inputs, options, years, yearly_draws)


def refit_catch_curves(inputs: MethodInput, options: MortalityOptions, parts: list[slice]) -> Numbers:
    """Return bootstrap draws of Z, with a row for each slice of samples in `parts` and a column for each draw.

    Each draw has its own growth parameters and resampled fish. The regression's bins are chosen again each time, since
    that choice adds to the uncertainty.
    """
    from fishsim.assessment.mortality.catch_curve import convert_catch

    draws = np.empty((len(parts), options.bootstrap))
    for draw, (linf, k) in enumerate(zip(inputs.draws("linf"), inputs.draws("k"), strict=True)):
        table = inputs.resampled(draw)
        draws[:, draw] = [convert_catch(_part_of(table, samples), linf, k, options).z for samples in parts]
    return draws


def _years(table: LengthTable) -> dict[int, slice]:
    """Return the slice of samples in each calendar year, or an empty dict unless there are several years."""
    years = [date.year for date in table.dates or ()]
    runs = {year: slice(years.index(year), years.index(year) + years.count(year)) for year in dict.fromkeys(years)}
    return runs if len(runs) > 1 else {}


def _part_of(table: LengthTable, samples: slice) -> LengthTable:
    return replace(table, counts=table.counts[:, samples], dates=table.dates and table.dates[samples])


def _add_years(
    found: MethodOutput, inputs: MethodInput, options: MortalityOptions, years: dict[int, slice], draws: list[Numbers]
) -> None:
    from fishsim.assessment.mortality.catch_curve import convert_catch

    rows = []
    for (year, samples), year_draws in zip(years.items(), draws, strict=True):
        table = _part_of(inputs.table, samples)
        curve = convert_catch(table, inputs.estimate("linf").value, inputs.estimate("k").value, options)
        z = Estimate.from_draws(curve.z, year_draws)
        rows.append((year, z.value, z.low, z.high, table.samples, table.total, curve.points))
    found.tables["z_by_year"] = yearly = pd.DataFrame(rows, columns=_YEARLY_COLUMNS)
    with_z = yearly.dropna(subset="z")
    if with_z.empty:
        return
    if thin := with_z.loc[with_z["fish"] < _FEW_FISH_A_YEAR, "year"].tolist():
        found.warnings.append(
            warning(
                "too_few_fish_in_year",
                f"the yearly Z of {', '.join(map(str, thin))} is rough, as it rests on under {_FEW_FISH_A_YEAR} fish.",
            )
        )
    found.figures["z_by_year"] = _YEARLY_FIGURE
    shown = with_z if len(with_z) <= _MOST_YEARS_LISTED else with_z.loc[[with_z["z"].idxmin(), with_z["z"].idxmax()]]
    each = [f"{significant(z)} in {year}" for year, z in zip(shown["year"], shown["z"], strict=True)]
    span = ", ".join(each) if shown is with_z else f"from {' to '.join(each)}"
    lacking = (
        f", and none in {len(yearly) - len(with_z)} of the {len(yearly)} years" if len(with_z) < len(yearly) else ""
    )
    pooled = "That is for all years together. " if found.estimates["z"].known else ""
    found.sentences.append(f"{pooled}Each year's own catch curve gives Z {span}{lacking}.")


def _add_fishing(found: MethodOutput, natural: float) -> None:
    z, draws = found.estimates["z"], np.asarray(found.draws.get("z", ()))
    ends = np.array([z.value, z.low, z.high])
    found.estimates["f"] = f = Estimate._make([*(ends - natural).tolist(), z.n])
    found.estimates["exploitation_rate"] = Estimate._make([*(1 - natural / ends).tolist(), z.n])
    if not z.known:
        return
    found.draws |= {"f": draws - natural, "exploitation_rate": 1 - natural / draws}
    found.sentences.insert(1, f"With M {natural:g}, fishing mortality F is {f.in_words()}.")
    if f.value < 0:
        found.warnings.append(
            warning(
                "negative_f",
                f"Z ({z.value:.3g}) is below natural_mortality ({natural:g}), which makes F negative. "
                "Either M is too high, or the growth or Z is wrong.",
            )
        )


def _about_agreement(z: float, curve: CatchCurve) -> Iterator[Note]:
    if curve.z > _APART_RATIO * z or z > _APART_RATIO * curve.z:
        yield (
            warning(
                "z_estimates_disagree",
                f"the cohorts give Z {z:.3g}, but the catch curve {curve.z:.3g}. Mortality may change with age or "
                "between years, or the gear may miss large fish. Treat both as rough.",
            )
        )


def _about_catch_curve(curve: CatchCurve, draws: Numbers) -> Iterator[Note]:
    if curve.problem:
        yield warning("no_catch_curve", curve.problem)
        return
    if curve.points < _FEW_POINTS:
        yield warning(
            "too_few_catch_curve_points",
            f"too few points: the catch curve rests on {curve.points}, so Z depends much on the choice of bins.",
        )
    if (failed := int(np.isnan(draws).sum())) > _MANY_REFITS_SHARE * len(draws):
        yield warning(
            "failed_catch_curve_refits",
            f"{failed:,} of {len(draws):,} refits gave no catch curve, and the interval of Z leaves them out.",
        )


_CATCH_CURVE_FIGURE = {
    "kind": "scatter",
    "table": "catch_curve",
    "x": "relative_age",
    "y": "log_rate",
    "mark": "used",
    "curves": {"table": "catch_curve", "y": "fitted"},
    "title": "Length-converted catch curve",
    "caption": "Its Z is minus the slope of the line through the outlined bins.",
}
_YEARLY_FIGURE = {
    "kind": "scatter",
    "table": "z_by_year",
    "x": "year",
    "y": "z",
    "title": "Total mortality from each year's catch curve",
    "caption": "All years share one growth curve. A strong year class, or sampling in other months, also moves Z.",
}

METHOD = Method(
    "mortality",
    _run,
    MortalityOptions,
    after=("growth",),
    tables={
        "z_by_year": TableShape("Z from each year's catch curve", _YEARLY_COLUMNS, "z", on_page=True),
        "catch_curve": TableShape(
            "The catch curve's bins", ("mid_length", "relative_age", "log_rate", "used", "fitted")
        ),
    },
    labels={
        "z": ("Z", "per year"),
        "z_catch_curve": ("Z from the catch curve", "per year"),
        "f": ("F", "per year"),
        "exploitation_rate": ("exploitation rate", ""),
        "relative_age": ("Relative age", "years"),
        "log_rate": ("ln(fish per year of age)", ""),
        "used": ("Used in the fit", ""),
        "points": ("Bins in the line", ""),
    },
    place=30,
)
