"""When the mixture withholds its estimates, and its fits to real surveys."""

import numpy as np
import pandas as pd
import pytest

from fishsim import InputError
from fishsim.assessment import example_lengths, fit_cohorts, read_lengths
from fishsim.assessment.growth.mixture import fitting
from fishsim.assessment.growth.mixture.multistart import log_bayes_factor
from fishsim.assessment.growth.mixture.uncertainty import Uncertainty
from fishsim.assessment.growth.von_bertalanffy import gain_error

# Linf, K, gain, margin, dispersion and pulses, on which two other implementations agree.
OTHER_IMPLEMENTATIONS = {
    "pinfish": (257.0, 0.343, 35.1, 20.5, 2.30, 1),
    "lingcod": (97.4, 0.208, 8.86, 790.4, 1, 1),
    "cabezon": (75.7, 0.103, 2.02, 0.1, 1, 1),
    "walleye_mille_lacs": (638.9, 0.273, 53.6, 46.1, 1, 1),
    "north_sea_cod_1991": (114.4, 0.205, 14.8, 127.9, 1, 1),
    "north_sea_whiting_1991": (31.3, 0.850, 6.70, 31.0, 1, 1),
    "norway_pout_1991": (17.7, 1.527, 4.07, 50.4, 1.44, 2),
    "north_sea_herring_2005": (32.7, 0.116, 1.49, -3.4, 1.34, 1),
    "baltic_flounder_2009": (42.4, 1.361, 11.8, -3.1, 1, 1),
}


@pytest.mark.parametrize(
    ("margin", "gain_ratio", "z_over_k", "reason"),
    [(9.9, 1.9, 19, "no cohorts"), (10.1, 2.1, 19, "twice as fast"), (10.1, 1.9, 21, "vanish"), (10.1, 1.9, 19, None)],
)
def test_each_refusal_has_its_threshold(margin, gain_ratio, z_over_k, reason):
    sampling = np.log([[1] * 5, [1, 1, 1, gain_ratio, 1]])
    found = fitting._reason_to_withhold(
        margin, Uncertainty(np.log([80, 0.5, 0.5 * z_over_k, 10, 1]), sampling, sampling, np.eye(3))
    )
    assert reason in found[0] if reason else found is None


def test_a_bad_argument_is_named():
    with pytest.raises(InputError, match="k is -1"):
        fit_cohorts(example_lengths(), k=-1)


@pytest.mark.long
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_real_surveys_match_other_implementations_and_aged_fish(shared):
    errors = []
    for aged in pd.read_csv(shared / "lengths/aged/truth.csv").itertuples():
        fit = fit_cohorts(read_lengths(shared / "lengths/aged" / aged.file))
        *growth, margin, dispersion, pulses = OTHER_IMPLEMENTATIONS[aged.file.removesuffix(".csv")]
        best, scale = fit.best, fit.best.model.problem.scale
        found = np.exp([*best.shared[:2], best.log_gain]) * [scale, 1, scale]
        assert [*found, best.dispersion, best.model.pulses] == pytest.approx([*growth, dispersion, pulses], rel=0.01)
        assert log_bayes_factor(best, thorough=False) == pytest.approx(margin, rel=0.05, abs=1)
        assert bool(fit.problem) == (margin < 10)
        if aged.file.startswith(("pinfish", "north_sea_whiting")):
            assert fit.margin < 0.75 * margin  # more starts find a better blurred fit
        if not fit.problem:
            lengths = np.linspace(aged.length_from, aged.length_to, 20)
            errors.append(gain_error(found[:2], (aged.linf, aged.k), lengths))
    assert sum(error <= 0.25 for error in errors) >= 5
    assert max(errors) < 0.5
