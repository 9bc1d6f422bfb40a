"""The stock's status in plain words: spawning potential, F against its reference points, and where they disagree."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from fishsim.assessment.methods.base import Method, MethodInput, MethodOutput, TableShape
from fishsim.assessment.methods.estimate_spawning import SENSITIVITY
from fishsim.assessment.methods.find_reference_points import POINTS, Fishing
from fishsim.assessment.methods.fit_mixture import WEAK_MARGIN
from fishsim.assessment.status.options import StatusOptions
from fishsim.assessment.status.verdicts import (
    CANNOT_TELL,
    LEAST_DRAWS,
    SPR_LIMIT,
    SPR_TARGET,
    Side,
    in_words,
    short,
    side,
)
from fishsim.lazy import pd
from fishsim.stats.estimate import Estimate
from fishsim.utils.formatting import significant
from fishsim.utils.notes import Note, warning
from fishsim.utils.wording import joined

if TYPE_CHECKING:
    from fishsim.assessment.status.indicators import LengthIndicators

# Two SPRs disagree if they differ by more than the first value across a threshold, or by more than the second anywhere.
_APART_ACROSS, _APART_ANYWHERE = 0.1, 0.3
_COLUMNS = ("measure", "estimate", "ci_low", "ci_high", "threshold", "verdict")
_LIMIT, _TARGET = f"the limit of {SPR_LIMIT:g}", f"the target of {SPR_TARGET:g}"
_IF_CAUGHT = "If the gear takes the largest fish,"
_HEADLINES: dict[tuple[Side, Side], str] = {
    ("below", "below"): f"{_IF_CAUGHT} the stock is fished too hard: its spawning potential is below {_LIMIT}.",
    ("cannot tell", "below"): (
        f"{_IF_CAUGHT} the stock's spawning potential is below {_TARGET}, and these data cannot tell whether it is "
        f"below {_LIMIT}."
    ),
    ("above", "below"): f"{_IF_CAUGHT} the stock's spawning potential is above {_LIMIT}, but below {_TARGET}.",
    ("above", "cannot tell"): (
        f"The stock's spawning potential is above {_LIMIT}, and these data cannot tell whether it reaches {_TARGET}."
    ),
    ("above", "above"): f"The stock is not fished too hard: its spawning potential is above {_TARGET}.",
    ("cannot tell", "cannot tell"): (
        f"These data cannot tell whether the stock is fished too hard: the range of its spawning potential spans "
        f"{_LIMIT} and {_TARGET}."
    ),
}


@dataclass(frozen=True)
class Status:
    """The verdicts on a stock for `period`, the latest twelve months. Each is "below", "above" or "cannot tell".

    `spr` is LBSPR's `spr_fine`, with a range that includes the uncertainty in the life history. Where there are
    `dome_signs`, which suggest that the gear misses large fish, no verdict says that the stock is fished too hard.
    """

    period: str
    spr: Estimate
    against_limit: Side
    against_target: Side
    f_against: dict[str, Side]
    disagreements: tuple[str, ...]
    dome_signs: tuple[str, ...] = ()


def _run(inputs: MethodInput, options: StatusOptions) -> MethodOutput:
    from fishsim.assessment.status.pooled_catch import by_year, latest

    fishing: Fishing = inputs.outputs["reference_points"].result
    spr = inputs.estimate("spr_fine")
    dome_signs = inputs.outputs["spawning"].result.dome_signs
    low_spr, high_f = _dome_bias_sides(dome_signs)
    status = Status(
        period=latest(inputs.table)[0],
        spr=spr,
        against_limit=side(spr, SPR_LIMIT, low_spr),
        against_target=side(spr, SPR_TARGET, low_spr),
        f_against={name: side(ratio, 1, high_f) for name, ratio in fishing.ratios.items()},
        disagreements=tuple(_disagreements(inputs, fishing, inputs.outputs["indicators"].result)),
        dome_signs=dome_signs,
    )
    sentences = [*_about_spawning(inputs, status, options)]
    if spr.known or not inputs.outputs["life_history"].result.missing:
        has_other_f = inputs.estimate("f").known and not spr.known
        already_reported = fishing.problem is not None and fishing.problem == inputs.outputs["spawning"].result.problem
        sentences += ["Nor can they tell F."] if already_reported else _about_fishing(fishing, has_other_f)
    sentences += [f"The methods disagree: {text}." for text in status.disagreements]
    was_judged = spr.known or fishing.f.known
    if was_judged and options.method == "elefan" and not options.growth_is_known:
        sentences.append("This rests on ELEFAN's growth, which is often further out than these ranges allow for.")
    cohorts = inputs.outputs["mixture"].result
    if was_judged and options.method == "mixture" and cohorts and cohorts.margin < WEAK_MARGIN:
        sentences.append(
            "This rests on growth from faint cohorts, which may be further out than these ranges allow for."
        )
    if was_judged and by_year(inputs.table):
        sentences.append(f"This status is that of the latest samples, from {status.period}.")
    tables = {"status": _table(spr, fishing, dome_signs)} if was_judged else {}
    # A user who gives no life history is asking mainly about growth, so status does not come first.
    leads = bool(options.maturity_50 or options.m_over_k or (was_judged and options.growth_is_known))
    warnings = [_about_dome(dome_signs)] if dome_signs and was_judged else []
    return MethodOutput(tables=tables, sentences=sentences, warnings=warnings, leads=leads, result=status)


def _dome_bias_sides(dome_signs: tuple[str, ...]) -> tuple[Side | None, Side | None]:
    """Return the directions in which dome-shaped selectivity would bias SPR and F, or Nones if it is not suspected."""
    return ("below", "above") if dome_signs else (None, None)


def _about_dome(signs: tuple[str, ...]) -> Note:
    return warning(
        "dome_selectivity_suspected",
        f"the gear may miss large fish: {', and '.join(signs)}. SPR and its range would then be far too low, and F "
        "and Z too high. If the gear is known to take the largest fish, as trawls and seines do, set "
        "--takes-large-fish. Otherwise, assess samples from such a gear.",
    )


def _about_spawning(inputs: MethodInput, status: Status, options: StatusOptions) -> Iterator[str]:
    spawning, spr = inputs.outputs["spawning"], status.spr
    if spawning.result.needs:
        yield f"To judge the stock's spawning potential, give {spawning.result.needs}."
        return
    if not spr.known:
        yield f"These data cannot tell the stock's spawning potential: {spawning.result.problem}"
        return
    if spr.low <= spr.high:
        if side(spr, SPR_TARGET) != status.against_target:
            yield "These data cannot tell whether the stock is fished too hard, or the gear only misses its large fish."
        yield _HEADLINES[side(spr, SPR_LIMIT), side(spr, SPR_TARGET)]
    elif options.bootstrap < LEAST_DRAWS:
        yield f"Without a range, these data cannot tell the stock's status: set --bootstrap to {LEAST_DRAWS} or more."
    else:
        yield "These data cannot tell the stock's status: most draws of the life history give no fit."
    yield f"Its spawning potential ratio (SPR), the share of an unfished stock's eggs that is left, is {in_words(spr)}."
    if spr.low <= spr.high:
        yield _about_range(inputs, status)
    if status.against_target == "below":
        yield "Gill nets and hooks often miss large fish, and then even a lightly fished stock gets a low SPR."
    if spawning.result.fit.warnings:
        yield "The fit behind it is doubtful: see the warnings."
    sprs = spawning.tables["spr_sensitivity"]["spr_fine"].tolist()
    linf, m_over_k = (" or ".join(map(short, sprs[row : row + 2])) for row in (1, 3))
    linf_step, m_step = (f"{high - 1:.0%}" for _, high in SENSITIVITY.values())
    yield f"A Linf {linf_step} lower or higher would give {linf}, and an M/K {m_step} lower or higher {m_over_k}."


def _about_range(inputs: MethodInput, status: Status) -> str:
    draws = inputs.outputs["spawning"].tables["status_draws"].dropna(subset="spr_fine")
    linf, m_over_k = (
        " to ".join(map(significant, draws[name].quantile([0.025, 0.975]))) for name in ("linf", "m_over_k")
    )
    open_thresholds = [threshold for threshold in (SPR_LIMIT, SPR_TARGET) if side(status.spr, threshold) == CANNOT_TELL]
    shares = " and ".join(f"{(draws['spr_fine'] < each).mean():.0%} are below {each:g}" for each in open_thresholds)
    return f"The range allows for a Linf of {linf} and an M/K of {m_over_k}{'; of its draws, ' * bool(shares)}{shares}."


def _about_fishing(fishing: Fishing, has_other_f: bool) -> Iterator[str]:
    """Yield the sentences that compare F with its reference points.

    With `has_other_f`, the answer already gives an F, so this one's value is left out to avoid confusion.
    """
    if fishing.problem:
        yield f"F cannot be set against its reference points: {fishing.problem}"
    else:
        named = {
            verdict: _listed([name for name, ratio in fishing.ratios.items() if side(ratio, 1) == verdict])
            for verdict in ("above", "below", CANNOT_TELL)
        }
        comparison = " and ".join(f"{verdict} {named[verdict]}" for verdict in ("above", "below") if named[verdict])
        f = "With the doubt in M and growth, the catch curve's F is"
        condition = ", if the gear takes the largest fish" if named["above"] else ""
        if not has_other_f:
            yield f"{f} {in_words(fishing.f)}" + (f", which is {comparison}{condition}." if comparison else ".")
        elif comparison:
            yield f"{f} {comparison}{condition}."
        if named[CANNOT_TELL]:
            yield f"These data cannot tell whether F is above {named[CANNOT_TELL].replace(' and ', ' or ')}."
    if absent := list(fishing.absent_points):
        yield f"With this gear there is no {_listed(absent).replace(' and ', ' or ')}: no F up to 20 M gives one."


def _listed(points: list[str]) -> str:
    return joined([POINTS[name] for name in points])


def _disagreements(inputs: MethodInput, fishing: Fishing, indicators: LengthIndicators | None) -> Iterator[str]:
    sprs = inputs.estimate("spr_fine").value, fishing.spr.value
    across = any(min(sprs) < threshold < max(sprs) for threshold in (SPR_LIMIT, SPR_TARGET))
    if abs(sprs[0] - sprs[1]) > (_APART_ACROSS if across else _APART_ANYWHERE):
        yield f"LBSPR gives an SPR of {short(sprs[0])}, but the catch curve's F would leave {short(sprs[1])}"
    f_at_most_m = indicators.checks[-1].met if indicators else None
    f_over_m = inputs.estimate("f_over_m")
    if f_at_most_m is not None and side(f_over_m, 1) == ("above" if f_at_most_m else "below"):
        by_length = "at most" if f_at_most_m else "above"
        yield f"the mean length says that F is {by_length} M, but LBSPR's F/M is {in_words(f_over_m)}"


def _table(spr: Estimate, fishing: Fishing, dome_signs: tuple[str, ...]) -> pd.DataFrame:
    low_spr, high_f = _dome_bias_sides(dome_signs)
    judged = [
        ("SPR by LBSPR, against the limit", spr, SPR_LIMIT, low_spr),
        ("SPR by LBSPR, against the target", spr, SPR_TARGET, low_spr),
        ("SPR at the catch curve's F, against the limit", fishing.spr, SPR_LIMIT, low_spr),
        ("SPR at the catch curve's F, against the target", fishing.spr, SPR_TARGET, low_spr),
        *((f"F over {POINTS[name]}", ratio, 1.0, high_f) for name, ratio in fishing.ratios.items()),
    ]
    rows = [
        (name, *found.value_and_ends, threshold, side(found, threshold, unproven))
        for name, found, threshold, unproven in judged
        if found.known
    ]
    return pd.DataFrame(rows, columns=_COLUMNS)


METHOD = Method(
    "status",
    _run,
    StatusOptions,
    after=("reference_points", "indicators"),
    tables={
        "status": TableShape(
            "Status against each threshold, if the gear takes the largest fish", _COLUMNS, "estimate", on_page=True
        )
    },
    place=31,
)
