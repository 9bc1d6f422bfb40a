"""Checks that a life history is plausible for the sampled fish.

Most implausible ones are in another unit of length, and would give a confident but wrong status.
"""

from fishsim.assessment.status.lbspr import share_oversized
from fishsim.assessment.status.options import StatusOptions
from fishsim.assessment.table import LengthTable
from fishsim.utils.notes import Note, warning

# If more than this share of the fish are longer than the model allows, Linf is wrong and SPR too high.
_MOST_OVERSIZED_SHARE = 0.05
_MOST_LINF_OVER_LARGEST = 2
# Shares of Linf. Maturity in centimetres beside lengths in millimetres is always under the first.
_LEAST_MATURITY, _EARLY_MATURITY = 0.1, 0.3
_CHECK = "and that it is in the unit of the lengths."


def unsuited(table: LengthTable, linf: float, options: StatusOptions) -> str | None:
    """Return the reason why this Linf and maturity cannot be used to judge status, or None if they can."""
    if not table.total:
        return None
    if (beyond := share_oversized(table, linf, options.linf_cv)) > _MOST_OVERSIZED_SHARE:
        return (
            f"{beyond:.0%} of the fish are longer than any can grow with Linf {linf:.4g} and a CV of "
            f"{options.linf_cv:g}. Check --linf, {_CHECK}"
        )
    if linf > _MOST_LINF_OVER_LARGEST * (largest := table.mid_lengths[table.counts.any(axis=1)].max()):
        return (
            f"the largest fish ({largest:g}) is under half of Linf ({linf:.4g}), so the samples may hold only young "
            f"fish. Check --linf, {_CHECK}"
        )
    if options.maturity_50 and options.maturity_50 < _LEAST_MATURITY * linf:
        return f"{_maturity_share(options.maturity_50, linf)}. Check --maturity-50, {_CHECK}"
    return None


def about_maturity(linf: float, maturity_50: float | None) -> list[Note]:
    if not maturity_50 or maturity_50 >= _EARLY_MATURITY * linf:
        return []
    text = f"{_maturity_share(maturity_50, linf)}, which is unusually early and raises SPR. Check it, {_CHECK}"
    return [warning("early_maturity", text)]


def _maturity_share(maturity_50: float, linf: float) -> str:
    return f"the length at maturity ({maturity_50:g}) is only {maturity_50 / linf:.0%} of Linf ({linf:.4g})"
