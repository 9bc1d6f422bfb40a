"""Every real equilibrium under constant controls, in closed form. All eight rates are positive."""

import math
from dataclasses import dataclass

import numpy as np

from fishsim.models.pests.equations import Crop
from fishsim.utils.arrays import Numbers

PEST_FREE = "pest_free"


@dataclass(frozen=True)
class Equilibria:
    """The isolated equilibria by name, each as (M1, M2, T1, T2). `line` is True if a whole line of them exists too."""

    points: dict[str, Numbers]
    line: bool = False


def release_equilibria(crop: Crop, controls: tuple[float, float]) -> Equilibria:
    """Return the equilibria of the `release` reading, in which the two pest-enemy pairs are independent.

    Each pair is either free of pests, or has exactly enough enemies to stop its pest from growing.
    """
    states = []
    for pair, control in enumerate(controls):
        growth, predation, death = crop.growth[pair], crop.predation[pair], crop.enemy_death[pair]
        states.append({False: (0.0, control * growth / death)})
        # At the threshold u = c / alpha the two equilibria coincide.
        if shortfall := _difference(death, control * predation):
            states[pair][True] = shortfall / crop.enemy_growth[pair], growth / predation
    names = {(False, False): PEST_FREE, (True, False): "mites_only", (False, True): "mealybugs_only"}
    return Equilibria(
        {
            names.get((has_mites, has_mealybugs), "coexistence"): np.column_stack([mite_pair, mealybug_pair]).ravel()
            for has_mealybugs, mealybug_pair in states[1].items()
            for has_mites, mite_pair in states[0].items()
        }
    )


def printed_equilibria(crop: Crop, controls: tuple[float, float]) -> Equilibria:
    """Return the equilibria of the `printed` reading.

    The pests' equations allow both pests or neither, so every equilibrium is either pest-free or has both.
    """
    removal = controls[0] * crop.growth[0], controls[1] * crop.growth[1]
    pest_free, infested = _printed_pest_free(crop, removal), _printed_infested(crop, removal)
    return Equilibria(pest_free.points | infested.points, pest_free.line or infested.line)


def _printed_pest_free(crop: Crop, removal: tuple[float, float]) -> Equilibria:
    """Return the pest-free equilibrium of the `printed` reading.

    Without pests the enemies' equations are linear. If they are singular, they have no solution or a line of them.
    """
    (c, d), (beta1, beta2) = crop.enemy_death, crop.enemy_growth
    numerators = _difference(beta2 * removal[1], d * removal[0]), _difference(beta1 * removal[0], c * removal[1])
    if determinant := _difference(c * d, beta1 * beta2):
        return Equilibria({PEST_FREE: np.array([0, 0, *numerators]) / determinant})
    return Equilibria({}, line=not any(numerators))


def _printed_infested(crop: Crop, removal: tuple[float, float]) -> Equilibria:
    """Return the equilibria of the `printed` reading at which both pests are present.

    With x = b M2 / (a M1), the pests' equations give T1 = a (1 - x) / alpha1 and T2 = b (1 - 1 / x) / alpha2. Each
    enemy equation then gives M1. The two agree where x = 1 and nothing is removed, which is a line of equilibria
    without enemies, and at the roots of k1 x^2 - (k1 + k2 + k0) x + k2. One root lies on each side of 1, so one enemy
    population is always negative.
    """
    (a, b), (alpha1, alpha2) = crop.growth, crop.predation
    (c, d), (beta1, beta2) = crop.enemy_death, crop.enemy_growth
    first, second = beta2 * alpha1, beta1 * alpha2  # the weights that cancel M1 between the enemy equations
    k1 = (first * c + second * beta1) * a / alpha1
    k2 = (first * beta2 + second * d) * b / alpha2
    k0 = first * removal[0] + second * removal[1]

    points = {}
    # Solve for 1 - x and 1 - 1 / x directly, so that no precision is lost where x is near 1.
    for name, mite_share, mealybug_share in zip(
        ("negative_mite_enemies", "negative_mealybug_enemies"),
        _opposite_roots(k1, _difference(k2, k1) + k0, -k0),
        reversed(_opposite_roots(k2, _difference(k1, k2) + k0, -k0)),
        strict=True,
    ):
        mite_enemies, mealybug_enemies = a * mite_share / alpha1, b * mealybug_share / alpha2
        if mite_enemies == 0 or mealybug_enemies == 0:
            continue  # this root lies on the line
        # Each enemy's births equal its losses. Either sum gives both pests, so use the one with less cancellation.
        mite_losses = first * np.array([c * mite_enemies, beta2 * mealybug_enemies, removal[0]])
        mealybug_losses = second * np.array([d * mealybug_enemies, beta1 * mite_enemies, removal[1]])
        births = min(mite_losses, -mealybug_losses, key=lambda losses: np.abs(losses).max()).sum()
        mites, mealybugs = births / (first * beta1 * mite_enemies), -births / (second * beta2 * mealybug_enemies)
        if abs(births) > 1e-13 * min(np.abs(mite_losses).max(), np.abs(mealybug_losses).max()):  # else it is pest-free
            points[name] = np.array([mites, mealybugs, mite_enemies, mealybug_enemies])
    return Equilibria(points, line=k0 == 0)


def _opposite_roots(square: float, linear: float, constant: float) -> list[float]:
    """Return the roots of a quadratic, the lower first, given that `square` is positive and `constant` is not."""
    larger = -(linear + math.copysign(math.sqrt(linear * linear - 4 * square * constant), linear)) / 2
    return sorted([larger / square, constant / larger]) if larger else [0.0, 0.0]


def _difference(left: float, right: float) -> float:
    """Return `left - right`, or exactly 0 if they differ only by rounding, so that degenerate cases are detected."""
    return 0.0 if math.isclose(left, right, rel_tol=1e-14) else left - right
