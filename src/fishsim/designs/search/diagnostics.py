"""Notes on how a search went."""

from __future__ import annotations

from collections.abc import Iterator

from fishsim.designs.search.archive import Archive
from fishsim.lazy import np
from fishsim.utils.notes import Note, info, warning
from fishsim.utils.wording import counted

# A search has not converged if its last quarter made more than this share of its total gain. For one goal, the gain is
# measured from a typical early setting.
_LATE_GAIN = 0.02


def search_notes(archive: Archive, is_exhaustive: bool) -> Iterator[Note]:
    """Yield notes on settings that were refused or set aside, and on a search that had not converged."""
    if archive.refusals:
        reason = next(iter(archive.refusals.values()))
        yield info(
            "settings_refused",
            f"The model refused {counted(len(archive.refusals), 'setting')} in the ranges, such as: {reason}",
        )
    if set_aside := int((~archive.is_usable).sum()):
        cause = f" One cause: {archive.causes[0]}" if archive.causes else ""
        yield (
            warning(
                "settings_set_aside",
                f"{set_aside:,} of {counted(len(archive.settings), 'setting')} were set aside, since more of their "
                f"runs failed or lacked an outcome than elsewhere. The best may lie among them.{cause}",
            )
        )
    if not is_exhaustive and _was_improving(archive):
        yield warning(
            "search_not_converged",
            "The search was still improving when it stopped, so more `evaluations` may find better.",
        )


def _was_improving(archive: Archive) -> bool:
    """Return whether the last quarter of the search still improved the best cost, or the front's hypervolume."""
    from moocore import hypervolume

    rows = np.flatnonzero(archive.violations == 0)
    early = rows[rows < 0.75 * len(archive.settings)]
    if not len(early):
        return bool(len(rows))
    costs = archive.costs
    if len(archive.goals) == 1:
        typical = np.median(costs[early[: max(3, len(early) // 5)]])
        before, after = typical - costs[early].min(), typical - costs[rows].min()
    else:
        # The hypervolume of more than four goals would take too long to compute.
        costs = costs[:, :4]
        spans = np.ptp(costs[rows], axis=0)
        worst = costs[rows].max(axis=0) + 0.1 * np.where(spans > 0, spans, 1)
        before, after = (hypervolume(costs[each], ref=worst) for each in (early, rows))
    return bool(after - before > _LATE_GAIN * after)
