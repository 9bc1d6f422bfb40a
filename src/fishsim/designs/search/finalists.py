"""Selection of a search's finalists: the settings that are run again on fresh replicates."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from fishsim.designs.search.archive import Archive
from fishsim.designs.search.space import Space
from fishsim.lazy import np

if TYPE_CHECKING:
    from fishsim.utils.arrays import Numbers

# The best setting tends to lie on a constraint's boundary, and so fails on fresh runs half of the time. Also keep
# fallbacks that meet the constraints by these numbers of standard errors, in order of priority.
_MARGINS = (2, 4, 1, 3, 6)
# Runners-up must differ by this share of some parameter's range, or they would merely repeat the best setting.
_LEAST_DISTANCE = 0.1
USUAL_FINALISTS = 8


def finalists(space: Space, archive: Archive, keep: int, is_noisy: bool) -> list[int]:
    """Return the archive rows of at most `keep` finalists.

    They are feasible settings, ordered from best to worst on the first goal. If no setting is feasible, they are the
    nearest misses.
    """
    from moocore import pareto_rank

    violations, costs = archive.violations, archive.costs
    ranked = np.lexsort((costs[:, 0], violations))
    ranked = ranked[archive.is_usable[ranked]]
    feasible = ranked[violations[ranked] == 0]
    margins = archive.scores.margin[feasible]
    if not len(feasible):
        chosen = _with_runners_up([], ranked, space, archive, keep)
    elif len(archive.goals) == 1:
        fallbacks = [feasible[np.argmax(margins >= min(wanted, margins.max()))] for wanted in _MARGINS]
        chosen = _with_runners_up([feasible[0], *fallbacks], feasible, space, archive, keep)
    else:
        front = _front(feasible, costs)
        safer = _front(feasible[margins >= min(_MARGINS[0], margins.max())], costs)
        chosen = _spread(np.union1d(front, safer), costs, keep)
        if is_noisy:
            # Noise may have shrunk the Pareto front to one or two settings, which could then do badly on fresh runs.
            by_layer = feasible[np.argsort(pareto_rank(costs[feasible]), kind="stable")]
            chosen = _with_runners_up(chosen, by_layer, space, archive, max(len(chosen), min(keep, USUAL_FINALISTS)))
    return ranked[np.isin(ranked, chosen)].tolist()


def _with_runners_up(first: list[int], ranked: Any, space: Space, archive: Archive, keep: int) -> list[int]:
    """Extend `first` to at most `keep` rows, with the best of `ranked` that are not close to one already chosen."""
    chosen = list(dict.fromkeys(first))[:keep]
    for row in ranked:
        if len(chosen) == keep:
            break
        if all(space.distance(archive.settings[row], archive.settings[other]) >= _LEAST_DISTANCE for other in chosen):
            chosen.append(row)
    return chosen


def _front(rows: Any, costs: Numbers) -> Any:
    """Return the rows that are on the Pareto front."""
    from moocore import is_nondominated

    return rows[is_nondominated(costs[rows])]


def _spread(rows: Any, costs: Numbers, most: int) -> list[int]:
    """Choose at most `most` rows that represent a Pareto front well.

    Start with the best row on each goal, then repeatedly add the row that those chosen so far represent worst.
    """
    if len(rows) <= most:
        return rows.tolist()
    spans = np.ptp(costs[rows], axis=0)
    scaled = costs[rows] / np.where(spans > 0, spans, 1)
    chosen = list(dict.fromkeys(scaled.argmin(axis=0).tolist()))[:most]
    # A row's loss is how much worse its best substitute among the chosen rows is, on the goal where it loses most.
    loss = np.min([(scaled[index] - scaled).max(axis=1) for index in chosen], axis=0)
    while len(chosen) < most:
        loss[chosen] = -np.inf
        chosen.append(int(loss.argmax()))
        loss = np.minimum(loss, (scaled[chosen[-1]] - scaled).max(axis=1))
    return rows[chosen].tolist()
