"""Length tables for the estimators' tests."""

import datetime

import numpy as np

import fishsim
from fishsim.assessment import LengthTable
from fishsim.models.lengths import MODEL


def table_of(*samples, width=1.0, lowest=0.0, dated=True):
    """Samples on 1 January of 2001 and every 73 days, a fifth of a year, after."""
    counts = np.array(samples, dtype=float).T
    dates = tuple(datetime.date(2001, 1, 1) + datetime.timedelta(73 * index) for index in range(len(samples)))
    return LengthTable(lowest + width * (np.arange(len(counts)) + 0.5), counts, width, dates if dated else None)


def simulated(seed=0, **parameters):
    """By default Linf 80, K 0.5 and Z 1, with one pulse of births around 1 April and no seasonal growth."""
    result = fishsim.simulate("lengths", seed=seed, **MODEL.cases["single_pulse"] | parameters)
    wide = result.tables["samples"].pivot_table("count", "mid_length", "date", fill_value=0)
    width = result.parameters.bin_width
    wide = wide.reindex(np.arange(wide.index.min(), wide.index.max() + width / 2, width), fill_value=0)
    dates = tuple(map(datetime.date.fromisoformat, wide.columns))
    return LengthTable(wide.index.to_numpy(), wide.to_numpy(dtype=float), width, dates)
