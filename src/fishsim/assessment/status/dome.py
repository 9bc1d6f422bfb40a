"""Signs of dome-shaped selectivity, in which the gear misses large fish.

The status methods take the missing fish for dead, and so overstate fishing mortality.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_softmax

from fishsim.assessment.status import lbspr_kernel as core
from fishsim.assessment.status.lbspr import MOST_F_OVER_M, LbsprFit
from fishsim.assessment.status.lbspr_kernel import Life
from fishsim.assessment.status.pooled_catch import effective_fish, pooled_counts
from fishsim.assessment.table import LengthTable
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import Note, warning

# Two fits whose deviances differ by less than this are, by the usual rule, about equally well supported.
_CLEARLY_BETTER = 4.0
_BELL = "an unfished stock under a gill net's bell-shaped selectivity fits these lengths"
_LEAST_SHARE = 1e-9
# The logs of S50/Linf, (S95 - S50)/Linf and F/M at which LBSPR predicts the lengths of a whole unfished stock.
_UNFISHED = np.log([1e-3, 1e-3, 1e-6])


class DomeEvidence(NamedTuple):
    """The evidence for dome-shaped selectivity.

    Any `signs` withhold the verdict that a stock is fished too hard. Lengths that a dome and heavy fishing explain
    about equally well give only `warnings`.
    """

    signs: tuple[str, ...] = ()
    warnings: tuple[Note, ...] = ()


def suspect_dome(table: LengthTable, life: Life, fit: LbsprFit) -> DomeEvidence:
    """Look for signs of dome-shaped selectivity. Finding none does not show that the gear takes the largest fish."""
    advantage, signs = bell_advantage(table, life, fit), []
    if advantage > _CLEARLY_BETTER:
        signs.append(f"{_BELL} better than LBSPR does")
    if fit.f_over_m > MOST_F_OVER_M:
        signs.append(f"LBSPR needs an F of over {MOST_F_OVER_M:g} M to explain how few fish are large")
    if signs or advantage < -_CLEARLY_BETTER:
        return DomeEvidence(tuple(signs))
    advice = "Trust the low SPR only if the gear is known to take the largest fish, as trawls and seines do."
    return DomeEvidence(
        warnings=(warning("dome_selectivity_possible", f"{_BELL} about as well as LBSPR does. {advice}"),)
    )


def bell_advantage(table: LengthTable, life: Life, fit: LbsprFit) -> float:
    """Return LBSPR's deviance minus that of an unfished stock under normal or lognormal selectivity.

    The better of those two bell-shaped curves is used. A positive value favours it over LBSPR.
    """
    counts, width = pooled_counts(table), float(table.bin_width)
    sample = core.prepare(counts, float(table.mid_lengths[0]) - width / 2, width, life)
    unfished = core.predicted_shares(_UNFISHED, sample)
    lengths, observed = sample.midpoints[: len(unfished)], sample.counts[: len(unfished)]
    first = int(np.abs(lengths - table.mid_lengths[0]).argmin())
    fitted = np.pad(fit.fitted / counts.sum(), (first, len(unfished)))[: len(unfished)]
    usable = (unfished > _LEAST_SHARE) & (lengths > 0)
    if np.count_nonzero(observed[usable]) < 2:
        return -np.inf
    shares, lengths = observed[usable] / observed[usable].sum(), lengths[usable]
    flat = -shares @ np.log(fitted[usable].clip(_LEAST_SHARE))
    bell = min(_bell_misfit(shares, unfished[usable], scale) for scale in (lengths, np.log(lengths)))
    return float(2 * effective_fish(table) * (flat - bell))


def _bell_misfit(shares: Numbers, unfished: Numbers, lengths: Numbers) -> float:
    """Return the least negative log likelihood per fish when the log of selectivity is a parabola in `lengths`."""
    centred = lengths - shares @ lengths
    scaled = centred / np.sqrt(shares @ centred**2)

    def misfit(terms: Numbers) -> float:
        return float(-shares @ log_softmax(np.log(unfished) + terms[0] * scaled + terms[1] * scaled**2))

    return float(minimize(misfit, [0, -0.4], bounds=[(None, None), (None, 0)]).fun)
