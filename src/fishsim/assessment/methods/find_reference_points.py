"""The catch curve's F compared with per-recruit reference points, allowing for uncertainty in the life history."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from fishsim.assessment.methods.base import LENGTH_UNIT, Method, MethodInput, MethodOutput, TableShape, table_of
from fishsim.assessment.status.options import StatusOptions
from fishsim.assessment.status.verdicts import Side, side, with_range
from fishsim.errors import InputError
from fishsim.lazy import np, pd
from fishsim.stats.estimate import Estimate
from fishsim.utils.notes import Note, warning

if TYPE_CHECKING:
    from fishsim.assessment.methods.draw_life_history import LifeHistory, Rates
    from fishsim.assessment.mortality.catch_curve import CatchCurve
    from fishsim.assessment.status.per_recruit import Pair, PerRecruit
    from fishsim.assessment.table import LengthTable

POINTS = {"f_01": "F0.1", "f_max": "Fmax", "f_spr40": "F40%", "f_spr30": "F30%"}
# Draws need far less precision than the best estimate.
_DRAW_SLICES = 200
_CURVE_POINTS = 101
_POINT_COLUMNS = ("quantity", "f_at_point", "f_over_point", "ci_low", "ci_high", "f_is")
_CURVE_COLUMNS = ("f", "yield_per_recruit", "biomass_per_recruit", "spr_per_recruit")
_GEAR_COLUMNS = ("source", "selectivity_50", "selectivity_95", "in_per_recruit")
_NO_POINT = "no such point up to 20 M"


@dataclass(frozen=True)
class Fishing:
    """Fishing mortality F, the SPR at that F, and the `ratios` of F to each reference point that exists.

    If they could not be estimated, `problem` says why.
    """

    f: Estimate = field(default_factory=Estimate)
    spr: Estimate = field(default_factory=Estimate)
    ratios: dict[str, Estimate] = field(default_factory=dict)
    absent_points: tuple[str, ...] = ()
    curves: PerRecruit | None = None
    problem: str | None = None


def _run(inputs: MethodInput, options: StatusOptions) -> MethodOutput:
    from fishsim.assessment.mortality.catch_curve import convert_catch
    from fishsim.assessment.status.per_recruit import SLICES
    from fishsim.assessment.status.pooled_catch import latest

    life: LifeHistory = inputs.outputs["life_history"].result
    best, table = life.best, latest(inputs.table)[1]
    curve = convert_catch(table, best.linf, best.k, options)
    found = MethodOutput(leads=inputs.outputs["spawning"].leads)
    gears, no_gear = _gears(inputs, options, curve, best, found.warnings)
    problem = _problem(table, life, options) or no_gear
    if gears:
        rows = [(name, *gear, not problem and index == 0) for index, (name, gear) in enumerate(gears.items())]
        found.tables["selectivity"] = pd.DataFrame(rows, columns=_GEAR_COLUMNS)
        found.tables["selectivity_curves"] = _selectivity_curves(gears, best.linf, options)
        found.figures["selectivity"] = _SELECTIVITY_FIGURE | ({} if _maturity(options) else {"title": "Selectivity"})
    if problem:
        found.result = Fishing(problem=problem)
        return found
    source, gear = next(iter(gears.items()))
    if source == "LBSPR":
        found.warnings.append(
            warning(
                "selectivity_from_lbspr", "the catch curve gives no selectivity, so the per-recruit curves use LBSPR's."
            )
        )
    curves = _curves(best, gear, options, SLICES)
    found.result = fishing = _fishing(curve, curves, _draws(table, life, gear, source, options), options)
    unproven: Side | None = "above" if inputs.outputs["spawning"].result.dome_signs else None
    found.tables["reference_points"] = _points_table(fishing, curves, unproven)
    found.tables["per_recruit"] = _curve_table(fishing, curves)
    found.figures = {"per_recruit": _per_recruit_figure(fishing, curves, options), **found.figures}
    return found


def _problem(table: LengthTable, life: LifeHistory, options: StatusOptions) -> str | None:
    from fishsim.assessment.status.suitability import unsuited

    if life.missing:
        return f"they need {life.missing}."
    if math.isnan(life.best.k):
        return "they need --k."
    for name in ("maturity_50", "maturity_95", "selectivity_50"):
        if (getattr(options, name) or 0) >= life.best.linf:
            return f"{name} is not below the fitted Linf ({life.best.linf:.4g})."
    return unsuited(table, life.best.linf, options)


def _gears(
    inputs: MethodInput, options: StatusOptions, curve: CatchCurve, best: Rates, warnings: list[Note]
) -> tuple[dict[str, Pair], str | None]:
    """Return the selectivity (S50, S95) from each source, the preferred one first, and the reason if there is none."""
    from fishsim.assessment.status.selectivity import selectivity_of

    gears, problem = {}, curve.problem
    if options.selectivity_50 and options.selectivity_95 and best.linf > 0:
        gears["given"] = options.selectivity_50, options.selectivity_95
    if curve.z > 0:
        try:
            found = selectivity_of(curve, best.linf, best.k)
            warnings += found.warnings if not gears and best.m_over_k > 0 else ()
            gears["catch curve"] = found.selectivity_50, found.selectivity_95
        except InputError as error:
            problem = str(error)
    if fit := inputs.outputs["spawning"].result.fit:
        gears["LBSPR"] = fit.selectivity_50, fit.selectivity_95
    return gears, None if gears else problem


def _maturity(options: StatusOptions) -> Pair | None:
    return (options.maturity_50, options.maturity_95) if options.maturity_50 and options.maturity_95 else None


def _curves(rates: Rates, gear: Pair, options: StatusOptions, slices: int) -> PerRecruit:
    from fishsim.assessment.status.per_recruit import follow_recruit

    weight = options.weight_scale, options.weight_exponent
    return follow_recruit(rates.linf, rates.k, rates.natural_mortality, gear, _maturity(options), weight, slices)


def _draws(table: LengthTable, life: LifeHistory, gear: Pair, source: str, options: StatusOptions) -> pd.DataFrame:
    """Return F, SPR and the ratio of F to each reference point, with a row for each draw that gives a catch curve."""
    from fishsim.assessment.mortality.catch_curve import convert_catch
    from fishsim.assessment.status.pooled_catch import resampled
    from fishsim.assessment.status.selectivity import selectivity_of
    from fishsim.utils.seeds import generator

    rows = []
    for draw, rates in enumerate(life.draws):
        curve = convert_catch(resampled(table, generator(options.seed, draw, "status")), rates.linf, rates.k, options)
        if math.isnan(f := curve.z - rates.natural_mortality):
            continue
        drawn_gear, f = gear, max(f, 0)
        if source == "catch curve":
            with suppress(InputError):
                found = selectivity_of(curve, rates.linf, rates.k)
                drawn_gear = found.selectivity_50, found.selectivity_95
        curves = _curves(rates, drawn_gear, options, _DRAW_SLICES)
        points = curves.rough_points()
        # If a draw lacks a reference point, its F cannot exceed it, so the ratio is set to 0.
        rows.append((f, curves.spr(f), *np.nan_to_num([f / points[name] for name in POINTS])))
    return pd.DataFrame(rows, columns=["f", "spr", *POINTS], dtype=float)


def _fishing(curve: CatchCurve, curves: PerRecruit, draws: pd.DataFrame, options: StatusOptions) -> Fishing:
    def estimate(name: str, value: float) -> Estimate:
        return with_range(Estimate.from_draws(value, draws[name]), options.bootstrap)

    sought = [name for name in POINTS if _maturity(options) or "spr" not in name]
    absent = tuple(name for name in sought if math.isnan(getattr(curves, name)))
    f = curve.z - curves.natural_mortality
    if not f >= 0:
        below = f"the catch curve's Z ({curve.z:.3g}) is below M ({curves.natural_mortality:.3g}), so it gives no F."
        return Fishing(absent_points=absent, curves=curves, problem=curve.problem or below)
    ratios = {name: estimate(name, f / getattr(curves, name)) for name in sought if name not in absent}
    return Fishing(estimate("f", f), estimate("spr", curves.spr(f)), ratios, absent, curves)


def _points_table(fishing: Fishing, curves: PerRecruit, unproven: Side | None) -> pd.DataFrame:
    rows = []
    for name in POINTS:
        point, ratio = getattr(curves, name), fishing.ratios.get(name, Estimate())
        no_verdict = _NO_POINT if name in fishing.absent_points else "needs maturity"
        verdict = side(ratio, 1, unproven) if point > 0 else no_verdict
        rows.append((name, point, ratio.value, ratio.low, ratio.high, verdict))
    return pd.DataFrame(rows, columns=_POINT_COLUMNS)


def _marks(fishing: Fishing, curves: PerRecruit) -> dict[str, float]:
    marks = {label: getattr(curves, name) for name, label in POINTS.items()} | {"F now": fishing.f.value}
    return {label: f for label, f in marks.items() if not math.isnan(f)}


def _curve_table(fishing: Fishing, curves: PerRecruit) -> pd.DataFrame:
    highest = 1.25 * max([2 * curves.natural_mortality, *_marks(fishing, curves).values()])
    rows = [
        (f, curves.yield_per_recruit(f), curves.biomass_per_recruit(f), curves.spr(f))
        for f in np.linspace(0, highest, _CURVE_POINTS)
    ]
    return pd.DataFrame(rows, columns=_CURVE_COLUMNS)


def _selectivity_curves(gears: dict[str, Pair], linf: float, options: StatusOptions) -> pd.DataFrame:
    from fishsim.assessment.status.selectivity import logistic

    pairs = {f"caught ({source})": gear for source, gear in gears.items()}
    pairs |= {"mature": maturity} if (maturity := _maturity(options)) else {}
    lengths = np.linspace(0, linf, 2 * _CURVE_POINTS - 1)
    shares = [logistic(lengths, *pair) for pair in pairs.values()]
    return table_of(fish_that_are=np.array(list(pairs))[:, None], length=lengths, share_of_fish=np.array(shares))


def _per_recruit_figure(fishing: Fishing, curves: PerRecruit, options: StatusOptions) -> dict[str, Any]:
    return {
        "kind": "lines",
        "table": "per_recruit",
        "x": "f",
        "y": ["yield_per_recruit", "spr_per_recruit" if _maturity(options) else "biomass_per_recruit"],
        "x_marks": _marks(fishing, curves),
        "title": "What one recruit gives at each fishing mortality",
        "caption": "Yield is highest at Fmax, and rises a tenth as fast at F0.1 as at first. F40% and F30% leave those "
        "shares of the spawning potential. The curves are for the best life history, without its uncertainty.",
    }


_SELECTIVITY_FIGURE = {
    "kind": "lines",
    "table": "selectivity_curves",
    "x": "length",
    "y": "share_of_fish",
    "hue": "fish_that_are",
    "style": "fish_that_are",
    "title": "Selectivity against maturity",
    "caption": "A gear whose curve lies left of maturity takes fish before they have spawned.",
}

METHOD = Method(
    "reference_points",
    _run,
    StatusOptions,
    after=("spawning",),
    tables={
        "reference_points": TableShape("F against its reference points", _POINT_COLUMNS, "f_over_point", on_page=True),
        "selectivity": TableShape("The gear's selectivity", _GEAR_COLUMNS, on_page=True),
        "per_recruit": TableShape("The per-recruit curves", _CURVE_COLUMNS),
        "selectivity_curves": TableShape("Selectivity and maturity", ("fish_that_are", "length", "share_of_fish")),
    },
    labels={name: (label, "per year") for name, label in POINTS.items()}
    | {
        "f_at_point": ("Point", "per year"),
        "f_over_point": ("F over the point", ""),
        "f_is": ("F is", ""),
        "in_per_recruit": ("Used for the reference points", ""),
        "yield_per_recruit": ("Yield per recruit", "weight"),
        "biomass_per_recruit": ("Biomass per recruit", "weight"),
        "spr_per_recruit": ("Spawning potential ratio", ""),
        "length": ("Length", LENGTH_UNIT),
    },
    place=34,
)
