"""How much of a regret knowing the parameters would save, as against what only hindsight of the luck would."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import Any

from fishsim.analysis.intervals import Moments, Numbers, moments
from fishsim.analysis.phrases import level_text
from fishsim.analysis.selection import holds_numbers
from fishsim.lazy import np, pd

_FUTURES_PER_TERM = 10
_MOST_TERMS = 100


def saving(regrets: Numbers, policy: int, draws: Iterable[Any]) -> Moments | None:
    """What a choice by each future's parameters saves over one policy; None if the futures are too few to tell.

    `regrets` is policies x futures. Each future's choice comes from a regression on the other futures, so its own luck
    cannot flatter it. A better rule might save more.
    """
    complete = ~np.isnan(regrets).any(axis=0)
    regrets = regrets[:, complete]
    terms = _terms([pd.Series(values[complete]) for values in draws], int(complete.sum()))
    if terms is None:
        return None
    basis, sizes, _ = np.linalg.svd(terms, full_matrices=False)
    basis = basis[:, sizes > 1e-9 * sizes[0]]
    leverage = (basis**2).sum(axis=1)
    fitted = regrets @ basis @ basis.T
    expected = (fitted - leverage * regrets) / np.maximum(1 - leverage, 1e-9)
    # A future with a choice that no other has cannot be foreseen from them.
    chosen = np.where(leverage < 1 - 1e-9, expected.argmin(axis=0), policy)
    return moments(regrets[policy] - regrets[chosen, np.arange(len(chosen))])


def _terms(draws: list[pd.Series], futures: int) -> Numbers | None:
    """Futures x terms: the parameters' ranks and choices and, if the futures allow, the products of the ranks."""
    ranks, terms = [], [np.ones(futures)]
    for values in draws:
        if holds_numbers(values) and values.notna().all():
            ranks.append(values.rank(pct=True).to_numpy() - 0.5)
        else:
            terms += list(pd.get_dummies(values.map(level_text)).to_numpy(float).T[1:])
    terms += ranks
    if len(terms) * _FUTURES_PER_TERM > futures:
        return None
    pairs = list(itertools.combinations_with_replacement(ranks, 2))
    if len(terms) + len(pairs) <= min(futures / _FUTURES_PER_TERM, _MOST_TERMS):
        terms += [one * other for one, other in pairs]
    return np.column_stack(terms)
