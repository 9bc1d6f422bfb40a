"""What an assessment says when the data cannot tell growth."""

from dataclasses import replace

import numpy as np
import pytest

from fishsim.assessment import assess, example_lengths
from tests.assessment.notes import says
from tests.assessment.tables import simulated, table_of


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: replace(example_lengths(), dates=None), "no dates"),
        (lambda: simulated(sample_months=[3]), "one month"),
        (lambda: table_of([50, 90, 20], [30, 80, 40]), "fewer than 5 bins"),
        (lambda: simulated(monthly_recruitment=[1] * 12, sample_every=4), "no cohorts stand out"),
    ],
)
def test_data_that_cannot_tell_give_no_estimate_but_a_reason(make, reason):
    table = make()
    withheld = assess(table, natural_mortality=0.5)
    assert withheld.estimates.loc[["gain", "linf", "k", "phi_prime", "z", "f"], "estimate"].isna().all()
    assert np.isnan([withheld.growth.k, withheld.growth.phi_prime, withheld.catch_curve.z]).all()
    assert "cannot tell" in withheld.answer
    assert reason in withheld.answer
    assert says(withheld.warnings[:1], "growth_not_estimated", "--linf, --k")
    assert withheld.tables["frequencies"]["count"].sum() == table.total
    assert withheld.tables["growth_curves"].empty
    assert "histograms" in withheld.figures


def test_elefan_says_when_the_mixture_sees_no_cohorts():
    chosen = assess(simulated(monthly_recruitment=[1] * 12, sample_every=4), method="elefan", bootstrap=0)
    assert chosen.answer.startswith("Do not rely on this growth")
    assert chosen.growth == chosen.results["elefan"]
