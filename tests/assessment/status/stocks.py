"""Life histories and catches for the tests of status."""

import numpy as np

from tests.assessment.status import plain_lbspr
from tests.assessment.tables import table_of

LIFE = {"linf": 100, "m_over_k": 1.5, "maturity_50": 55, "maturity_95": 62}
STOCK = {"linf": 80, "k": 0.5, "natural_mortality": 0.6, "maturity_50": 40, "maturity_95": 46}


def exact_catch(width=4.0, fish=2000, f_over_m=1.0, selectivity=(45, 55)):
    shares = plain_lbspr.shares(np.arange(0, 121, width), 100, 1.5, *selectivity, f_over_m)
    return table_of(fish * shares, width=width, dated=False)
