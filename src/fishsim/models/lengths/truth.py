"""Tables of the true growth, selection and recruitment, for figures. They are the same in all replicates."""

from functools import lru_cache
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from fishsim.assessment.growth.von_bertalanffy import length_at_age
from fishsim.models.lengths.envelope import make_gear, retained
from fishsim.models.lengths.parameters import CUT_OFF, LengthParameters

_SELECTION_POINTS = 201
_MOST_GROWTH_ROWS = 10_000


@lru_cache(maxsize=4)
def true_tables(parameters: LengthParameters) -> dict[str, dict[str, ArrayLike]]:
    lengths = np.linspace(0, parameters.linf + CUT_OFF * parameters.linf_sd, _SELECTION_POINTS)
    recruitment = np.array(parameters.monthly_recruitment)
    return {
        "growth": _growth_curves(parameters),
        "selection": {"length": lengths, "retained": retained(make_gear(parameters), lengths)},
        "recruitment": {"month": np.arange(1, 13), "share": recruitment / recruitment.sum()},
    }


def peak_months(recruitment: tuple[float, ...]) -> list[int]:
    """Return the months (0 is January) at which recruitment has a local peak, treating the year as circular.

    A flat peak gives its middle month, and constant recruitment gives January.
    """
    # Start where the value changes, so that no run of equal months is cut in two.
    start = next((month for month in range(12) if recruitment[month] != recruitment[month - 1]), 0)
    runs = [list(run) for _, run in groupby([*range(start, 12), *range(start)], key=recruitment.__getitem__)]
    peaks = [run for run in runs if recruitment[run[0] - 1] < recruitment[run[0]] > recruitment[(run[-1] + 1) % 12]]
    return sorted(run[(len(run) - 1) // 2] for run in peaks) or [0]


def _growth_curves(parameters: LengthParameters) -> dict[str, ArrayLike]:
    """Return the peak cohorts' growth curves at the mean parameters, from the first sampled month through the last."""
    start, end = parameters.months[0] - 1, parameters.months[-1]
    peaks = peak_months(parameters.monthly_recruitment)
    points = min(2 * (end - start) + 1, _MOST_GROWTH_ROWS // (len(peaks) * (parameters.max_age + 1)))
    months = np.linspace(start, end, points)
    born = np.array([month for month in range(start - 12 * parameters.max_age, end) if month % 12 in peaks])
    months_old = months - born[:, None]
    cohort, point = np.nonzero((months_old >= 0) & (months_old <= 12 * parameters.max_age))
    names = np.array([f"{parameters.start_year + month // 12}-{month % 12 + 1:02}" for month in born.tolist()])
    lengths = length_at_age(
        months_old[cohort, point] / 12,
        parameters.linf,
        parameters.k,
        born[cohort] / 12,
        parameters.amplitude,
        parameters.winter_point,
    )
    return {"cohort": names[cohort], "time": months[point] / 12, "length": lengths}
