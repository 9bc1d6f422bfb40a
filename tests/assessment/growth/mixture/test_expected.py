"""The mixture's expected counts."""

import numpy as np
from scipy.special import expit
from scipy.stats import norm


def plain_counts(model, point):
    """The formulas of docs/estimators.md, as they are written."""
    log_linf, log_k, log_z_over_k, b, c, s, c_k, l50, scale, u, v, lag, log_weight = model.shared(point)
    linf, k, z, c, s, c_k, scale = np.exp([log_linf, log_k, log_k + log_z_over_k, c, s, c_k, scale])
    samples, cohorts, expected = model.problem.samples, model.cohorts, []
    classes = sorted({int(last) - age for last in model.youngest for age in range(cohorts)})
    for t, last, own, size in zip(samples.times, model.youngest, point.own, samples.sizes, strict=True):
        density = 0
        for age, pulse in np.ndindex(cohorts, 2):
            tau = t - (last - age) - b + (u * np.sin(2 * np.pi * t) + v * np.cos(2 * np.pi * t)) / (2 * np.pi)
            tau -= pulse * lag
            mean = linf * (1 - np.exp(-k * tau))
            rate = k * (linf - mean)
            sd = np.sqrt((c * mean) ** 2 + (s * rate) ** 2 + (c_k * tau * rate) ** 2 + samples.width**2 / 12)
            strength = 0.8 * point.common[13 + classes.index(last - age)] + 0.5 * own[age]
            weight = np.exp(-z * age + strength + pulse * (log_weight + z / 2))
            weight /= 1 - np.exp(-z) if age == cohorts - 1 else 1
            density += (
                (k * tau >= -0.5) * weight * norm.pdf(samples.lengths, mean * np.exp(0.03 * own[cohorts + age]), sd)
            )
        caught = density * expit((samples.lengths - l50) / scale)
        expected.append(size * (0.998 * caught / caught.sum() + 0.002 / len(caught)))
    return np.array(expected)


def test_the_kernel_gives_the_plain_formulas_counts(somewhere):
    model, point = somewhere
    np.testing.assert_allclose(model.predict(point)[0][:, -1], plain_counts(model, point), rtol=1e-6)
