"""The arguments that the status estimators refuse."""

import pytest

from fishsim import InputError
from fishsim.assessment import catch_curve_selectivity, lbspr, length_indicators, natural_mortality, per_recruit
from tests.assessment.status.stocks import LIFE, STOCK, exact_catch
from tests.assessment.tables import table_of


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: lbspr(exact_catch(), **LIFE | {"maturity_95": 100}), "maturity_95 is 100, but must be below linf"),
        (lambda: lbspr(exact_catch(), **LIFE | {"maturity_95": 50}), "at least maturity_50"),
        (lambda: lbspr(exact_catch(), **LIFE | {"m_over_k": None}), "m_over_k must be given"),
        (lambda: lbspr(exact_catch(), linf=10, m_over_k=1.5, maturity_50=5, maturity_95=6), "unit of the lengths"),
        (lambda: lbspr(table_of([0, 5, 9, 0], width=20.0), **LIFE), "at least 4 bins"),
        (lambda: lbspr("lengths.csv", **LIFE), "read_lengths"),
        (lambda: length_indicators(exact_catch(), linf=100, maturity_50=100), "below linf"),
        (lambda: per_recruit(**STOCK | {"linf": 40}, selectivity_50=20, selectivity_95=25), "below linf"),
        (lambda: per_recruit(**STOCK, selectivity_50=20, selectivity_95=25).spr(-1), "at least 0"),
        (lambda: natural_mortality(linf=80), "k or max_age"),
        (lambda: natural_mortality(linf=80, k=0.5, temperature=-1), "temperature is -1"),
        (lambda: catch_curve_selectivity(table_of([90, 60, 40, 25, 15, 8]), linf=20, k=0.5), "partly selected"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()
