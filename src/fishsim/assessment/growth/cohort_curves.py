"""A fitted growth curve as a table of cohorts through time, to draw over the samples."""

import math

import numpy as np
import pandas as pd

from fishsim.assessment.growth.elefan.fitting import GrowthFit
from fishsim.assessment.growth.von_bertalanffy import length_at_age
from fishsim.assessment.table import LengthTable

_POINTS_A_YEAR = 48
_MOST_ROWS = 50_000
# Curves extend a month beyond the samples on either side, as the histograms under them do.
_MARGIN = 1 / 12


def cohort_curves(table: LengthTable, fit: GrowthFit, oldest: float) -> pd.DataFrame:
    """Return each cohort's length through time, up to the age `oldest`. A cohort is named by its year of birth."""
    start, end = table.times.min() - _MARGIN, table.times.max() + _MARGIN
    points = min(_POINTS_A_YEAR * (end - start), _MOST_ROWS / (oldest + 1))
    times = np.linspace(start, end, math.ceil(points) + 1)
    years = np.arange(math.floor(start - oldest) - 1, math.ceil(end))
    ages = times - (years[:, None] + fit.anchor)
    cohort, point = np.nonzero((ages > 0) & (ages <= oldest))
    lengths = length_at_age(ages[cohort, point], fit.linf, fit.k, fit.anchor, fit.amplitude, fit.winter_point)
    return pd.DataFrame({"cohort": years[cohort], "time": times[point], "length": lengths})
