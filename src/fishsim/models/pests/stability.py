"""Linear stability analysis of each equilibrium, and of the point that the paper claims is an equilibrium."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fishsim.models import Run
from fishsim.models.pests.equations import POPULATIONS, Crop, change, jacobian
from fishsim.models.pests.equilibria import PEST_FREE, printed_equilibria, release_equilibria
from fishsim.models.pests.parameters import PestParameters
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import warning

OUTCOMES = ("equilibrium_count", "stable_equilibria", "pest_free_growth", "pest_free_stable")
LINE_NOTE = warning(
    "line_of_equilibria",
    "With these parameters there is a whole line of equilibria, none of them stable. The tables hold only isolated "
    "ones, and `equilibrium_count` is missing.",
)
# Tolerances relative to the size of the terms that are summed. Anything smaller is rounding error.
_LARGEST_RESIDUAL = 1e-9
_LARGEST_NEUTRAL_GROWTH = 1e-13


@dataclass(frozen=True)
class Linearisation:
    point: Numbers
    residual: float
    jacobian: Numbers
    eigenvalues: NDArray[np.complex128]
    verdict: str


def analyse(parameters: PestParameters) -> Run:
    """Return the outcomes, tables and notes of the stability analysis under constant controls."""
    crop, controls = Crop.of(parameters), parameters.constant_controls
    equilibria = (printed_equilibria if parameters.reading == "printed" else release_equilibria)(crop, controls)
    claimed = np.array([0, 0, controls[0] * crop.growth[0], controls[1] * crop.growth[1]])
    linearised = {name: linearise(crop, controls, point) for name, point in equilibria.points.items()}
    pest_free = linearised.get(PEST_FREE)
    return Run(
        outcomes={
            "equilibrium_count": None if equilibria.line else len(linearised),
            "stable_equilibria": sum(state.verdict == "stable" for state in linearised.values()),
            "pest_free_growth": pest_free.eigenvalues[0].real if pest_free else None,
            "pest_free_stable": float(pest_free.verdict == "stable") if pest_free else None,
        },
        tables=_tables({"paper": linearise(crop, controls, claimed)} | linearised),
        notes=[LINE_NOTE] if equilibria.line else [],
    )


def linearise(crop: Crop, controls: tuple[float, float], point: Numbers) -> Linearisation:
    point = point + 0.0  # a table should not show -0.0
    matrix = jacobian(crop, point)
    eigenvalues = ranked_eigenvalues(matrix)
    residuals = np.abs([change(crop, point, control, pair) for pair, control in enumerate(controls)]).T.ravel()
    growth = eigenvalues[0].real
    if (residuals > _LARGEST_RESIDUAL * np.abs(matrix) @ np.abs(point) + np.finfo(float).tiny).any():
        verdict = "not an equilibrium"
    elif abs(growth) <= _LARGEST_NEUTRAL_GROWTH * max(*crop.growth, *crop.enemy_death):
        verdict = "marginal"
    else:
        verdict = "stable" if growth < 0 else "unstable"
    return Linearisation(point, residuals.max(), matrix, eigenvalues, verdict)


def ranked_eigenvalues(matrix: Numbers) -> NDArray[np.complex128]:
    """Return a matrix's eigenvalues, sorted by decreasing real part and then by decreasing imaginary part."""
    return np.sort(np.linalg.eigvals(matrix).astype(np.complex128))[::-1]


def characteristic_polynomial(eigenvalues: NDArray[np.complex128]) -> Numbers:
    """Return the coefficients of det(lambda I - matrix), lowest power first, given the matrix's eigenvalues."""
    return np.real(np.poly(eigenvalues))[::-1]


def _tables(states: dict[str, Linearisation]) -> dict[str, dict[str, Any]]:
    names, count = list(states), len(states)
    points = np.array([state.point for state in states.values()])
    eigenvalues = np.array([state.eigenvalues for state in states.values()])
    verdicts = np.array([state.verdict for state in states.values()])
    one_to_four = np.arange(1, 5)
    return {
        "equilibria": {
            "state": names,
            "verdict": verdicts,
            **dict(zip(POPULATIONS, points.T, strict=True)),
            "residual": [state.residual for state in states.values()],
            "largest_real_part": eigenvalues[:, 0].real,
            "stable": verdicts == "stable",
            "non_negative": (points >= 0).all(axis=1),
            "is_equilibrium": verdicts != "not an equilibrium",
        },
        "jacobian": {
            "state": np.repeat(names, 16),
            "row": np.tile(one_to_four.repeat(4), count),
            "column": np.tile(one_to_four, 4 * count),
            "entry": np.ravel([state.jacobian for state in states.values()]),
        },
        "eigenvalues": {
            "state": np.repeat(names, 4),
            "rank": np.tile(one_to_four, count),
            "real": eigenvalues.real.ravel(),
            "imaginary": eigenvalues.imag.ravel(),
        },
        "polynomial": {
            "state": np.repeat(names, 5),
            "power": np.tile(np.arange(5), count),
            "coefficient": np.ravel([characteristic_polynomial(roots) for roots in eigenvalues]),
        },
    }
