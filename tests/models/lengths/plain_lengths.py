"""The length simulator as its rules are stated: plain rejection, which starts again from the birth draw."""

import numpy as np
from scipy.special import expit


def length(age, birth, linf, k, amplitude, winter_point):
    swing = np.sin(2 * np.pi * (birth + age - winter_point)) - np.sin(2 * np.pi * (birth - winter_point))
    return linf * (1 - np.exp(-k * (age - amplitude / (2 * np.pi) * swing)))


def selection(p, lengths):
    left = lengths >= p.l50 if p.l50 == p.l75 else expit(np.log(3) * (lengths - p.l50) / (p.l75 - p.l50))
    if p.r50 is None:
        return 1.0 * left
    right = lengths <= p.r50 if p.r50 == p.r75 else expit(-np.log(3) * (lengths - p.r50) / (p.r75 - p.r50))
    return 1.0 * left * right


def natural_mortality(p, step):
    return p.natural_mortality[step // 12] if isinstance(p.natural_mortality, tuple) else p.natural_mortality


def cohort_weights(p, month):
    weights = []
    for n in range(12 * p.max_age):
        year, birth_month = divmod(month - 1 - n, 12)
        years_back = (max(p.sample_months) - 1) // 12 - year
        strength = p.year_class_strength[years_back] if p.year_class_strength else 1
        weights.append(strength * p.monthly_recruitment[birth_month])
    return np.array(weights) / sum(weights)


def draw_growth(p, count, random):
    """Linf, K, C and WP: a row each."""

    def normal(size):
        n = p.uniforms_per_normal
        return (random.random((size, n)).sum(axis=1) - n / 2) / np.sqrt(n / 12) if n else random.normal(size=size)

    def within(mean, sd, low, high):
        values = mean + sd * normal(count)
        while (outside := (values < low) | (values > high)).any():
            values[outside] = mean + sd * normal(outside.sum())
        return values

    return np.array(
        [
            within(p.linf, p.linf_sd, p.linf - 4 * p.linf_sd, p.linf + 4 * p.linf_sd),
            within(p.k, p.k_sd, p.k - 4 * p.k_sd, p.k + 4 * p.k_sd),
            within(p.amplitude, p.amplitude_sd, 0, 1),
            (p.winter_point + p.winter_point_sd * normal(count)) % 1,
        ]
    )


def try_fish(p, month, count, random):
    """The lengths and ages of those among `count` newborns that are alive in `month` and are caught."""
    cohorts = random.choice(12 * p.max_age, count, p=cohort_weights(p, month))
    births, growth = (month - 1 - cohorts) / 12, draw_growth(p, count, random)
    alive = np.ones(count, dtype=bool)
    for step in range(12 * p.max_age):
        fish = np.flatnonzero(alive & (cohorts >= step))
        duration = np.where(cohorts[fish] == step, 1 / 24, 1 / 12)
        selected = selection(p, length(step / 12 + duration / 2, births[fish], *growth[:, fish]))
        hazard = duration * (natural_mortality(p, step) + p.fishing_mortality * selected)
        alive[fish] = random.random(len(fish)) < np.exp(-hazard)
    ages = (cohorts[alive] + 0.5) / 12
    lengths = length(ages, births[alive], *growth[:, alive])
    caught = random.random(len(lengths)) < selection(p, lengths)
    return lengths[caught], ages[caught]


def sample(p, month, size, random):
    """Two rows: the lengths and the ages of `size` fish."""
    fish = np.empty((2, 0))
    while fish.shape[1] < size:
        fish = np.hstack([fish, try_fish(p, month, 50_000, random)])
    return fish[:, :size]


def exact_cohorts(p, month):
    """Where all fish grow alike: each cohort's length and its share of the catch."""
    growth = p.linf, p.k, p.amplitude, p.winter_point
    lengths, shares = [], []
    for n, weight in enumerate(cohort_weights(p, month)):
        birth, hazard = (month - 1 - n) / 12, 0.0
        for step, duration in enumerate([1 / 12] * n + [1 / 24]):
            selected = selection(p, length(step / 12 + duration / 2, birth, *growth))
            hazard += duration * (natural_mortality(p, step) + p.fishing_mortality * selected)
        lengths.append(length((n + 0.5) / 12, birth, *growth))
        shares.append(weight * np.exp(-hazard) * selection(p, lengths[-1]))
    return np.array(lengths), np.array(shares) / sum(shares)
