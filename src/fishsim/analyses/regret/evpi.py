"""The expected value of perfect information (EVPI) on the uncertain parameters, by leave-one-out regression.

It is the part of a regret that knowing the parameters would remove, as opposed to the part due to the model's noise.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import Any

from fishsim.lazy import np, pd
from fishsim.stats.intervals import Moments, moments
from fishsim.tables.level_labels import level_text
from fishsim.tables.selection import holds_numbers
from fishsim.utils.arrays import Numbers

_FUTURES_PER_TERM = 10
_MOST_TERMS = 100


def saving(regrets: Numbers, policy: int, draws: Iterable[Any]) -> Moments | None:
    """Estimate the mean regret saved by choosing a policy from each future's parameters, instead of always `policy`.

    `regrets` is policies x futures, and `draws` holds each uncertain parameter's value in every future. Return None if
    there are too few futures for the regression.

    Each future's choice comes from a regression on the other futures, so its own noise cannot bias the saving upwards.
    A better decision rule might save more.
    """
    complete = ~np.isnan(regrets).any(axis=0)
    regrets = regrets[:, complete]
    terms = _terms([pd.Series(values[complete]) for values in draws], int(complete.sum()))
    if terms is None:
        return None
    basis, singular_values, _ = np.linalg.svd(terms, full_matrices=False)
    basis = basis[:, singular_values > 1e-9 * singular_values[0]]
    leverage = (basis**2).sum(axis=1)
    fitted = regrets @ basis @ basis.T
    expected = (fitted - leverage * regrets) / np.maximum(1 - leverage, 1e-9)
    # At leverage 1, as with a category that no other future has, the other futures predict nothing.
    chosen = np.where(leverage < 1 - 1e-9, expected.argmin(axis=0), policy)
    return moments(regrets[policy] - regrets[chosen, np.arange(len(chosen))])


def _terms(draws: list[pd.Series], futures: int) -> Numbers | None:
    """Return the regression's design matrix, futures x terms, or None if there are too few futures.

    The terms are an intercept, indicators for categorical parameters, and the ranks of numeric ones. Squares and
    pairwise products of the ranks are added if there are enough futures, up to `_MOST_TERMS` terms in all.
    """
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
