"""The LBSPR estimate of the spawning potential ratio (SPR), from length samples and the true life history."""

import numpy as np

from fishsim.assessment.status.lbspr_kernel import Life, quick_spr
from fishsim.models.stock.observation import Data
from fishsim.utils.arrays import Numbers


def estimate_spr(data: Data) -> Numbers:
    """Return each replicate's estimated SPR, or NaN where there is no length sample."""
    parameters = data.parameters
    life = Life(
        linf=float(parameters.linf),
        m_over_k=parameters.natural_mortality / parameters.k,
        maturity_50=float(parameters.maturity_50),
        maturity_95=float(parameters.maturity_95),
        linf_cv=float(parameters.length_cv),
        fecundity_exponent=float(parameters.weight_exponent),
    )
    width = float(data.midpoints[1] - data.midpoints[0])
    # Drop trailing empty bins, which only cost time: LBSPR adds its own, up to the longest length that it models.
    occupied = data.lengths.shape[1] - (data.lengths[:, ::-1] > 0).argmax(axis=1)
    samples = zip(data.lengths, occupied.tolist(), strict=True)
    return np.array([quick_spr(counts[:bins], 0.0, width, life) for counts, bins in samples])
