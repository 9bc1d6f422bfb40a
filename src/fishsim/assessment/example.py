"""A small table of known growth and mortality, to try the estimators on."""

import datetime

import numpy as np

from fishsim.assessment.growth.von_bertalanffy import length_at_age
from fishsim.assessment.table import LengthTable

_FISH = 500


def example_lengths() -> LengthTable:
    """Return four noise-free samples of a stock with Linf 80 cm, K 0.5 and Z 1, whose fish are born on 1 April.

    Returns:
        A `LengthTable`, on which to try the estimators.

    Example:
        >>> example_lengths().dates[0]
        datetime.date(2024, 1, 15)
    """
    months, lengths = np.array([1, 4, 7, 10]), np.arange(15.0, 90, 2)[:, None, None]
    ages = (months[:, None] - 3.5) / 12 % 1 + np.arange(12)
    means = length_at_age(ages, linf=80, k=0.5)
    sds = 2 + 0.04 * means
    numbers = (np.exp(-ages - ((lengths - means) / sds) ** 2 / 2) / sds).sum(axis=2)
    caught = numbers / (1 + np.exp((20 - lengths[:, 0]) / 2))
    dates = tuple(datetime.date(2024, month, 15) for month in months.tolist())
    return LengthTable(lengths.ravel(), (_FISH * caught / caught.sum(axis=0)).round(), 2.0, dates, unit="cm")
