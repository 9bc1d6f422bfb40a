"""Yield, biomass and spawning potential per recruit, by length, and their reference points."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from fishsim.assessment.life_history import DEFAULT_EXPONENT, DEFAULT_WEIGHT_SCALE, check_arguments
from fishsim.assessment.status.selectivity import logistic
from fishsim.errors import InputError
from fishsim.utils.arrays import Numbers

Pair = tuple[float, float]

SLICES = 2000
# A reference point is sought up to this multiple of M.
MOST_F_OVER_M = 20
REFERENCE_POINTS = ("f_max", "f_01", "f_spr30", "f_spr40")
_SLOPE_STEP = 1e-5  # in multiples of M
_ROUGH_GRID = np.append(0, np.geomspace(0.02, MOST_F_OVER_M, 60))


class PerRecruit:
    """Yield, biomass and SPR per recruit as functions of F, and their reference points (NaN if they do not exist)."""

    def __init__(
        self, natural_mortality: float, years: Numbers, weight: Numbers, selected: Numbers, mature: Numbers
    ) -> None:
        """Store arrays with an entry for each slice of length. `years` is the time that a fish takes to cross it."""
        self.natural_mortality = natural_mortality
        self._years, self._weight, self._selected, self._mature = years, weight, selected, mature

    def yield_per_recruit(self, f: float) -> float:
        """Return the weight caught per recruit, at a fishing mortality of `f` a year on fully selected fish."""
        return self._yield(_checked(f))

    def biomass_per_recruit(self, f: float) -> float:
        """Return the stock's equilibrium biomass for one recruit a year, at a fishing mortality of `f`."""
        return float(self._biomass(_checked(f)).sum())

    def spr(self, f: float) -> float:
        """Return the spawning biomass at `f` as a share of that without fishing, or NaN if maturity is unknown."""
        return float(self._biomass(_checked(f)) @ self._mature) / self._unfished_spawners

    @cached_property
    def f_max(self) -> float:
        """Return Fmax, the F that maximises the yield per recruit."""
        return self._root(self._yield_slope)

    @cached_property
    def f_01(self) -> float:
        """Return F0.1, the F at which yield rises a tenth as fast as at F = 0 (Gulland & Boerema 1973)."""
        first_slope = float(self._biomass(0) @ self._selected)
        return self._root(lambda f: self._yield_slope(f) - first_slope / 10)

    @cached_property
    def f_spr30(self) -> float:
        """Return F30%, the F that leaves 30% of the spawning potential."""
        return self._root(lambda f: self.spr(f) - 0.3)

    @cached_property
    def f_spr40(self) -> float:
        """Return F40%, the F that leaves 40% of the spawning potential."""
        return self._root(lambda f: self.spr(f) - 0.4)

    def rough_points(self) -> dict[str, float]:
        """Return the reference points to about 2% from a grid of F, which is fast enough for thousands of draws."""
        f = self.natural_mortality * _ROUGH_GRID
        biomass = self._biomass(f[:, None])
        caught, spr = biomass @ self._selected, biomass @ self._mature / self._unfished_spawners
        slope = np.gradient(f * caught, f, edge_order=2)
        falling = (slope, slope - caught[0] / 10, spr - 0.3, spr - 0.4)
        return {name: _first_zero(f, values) for name, values in zip(REFERENCE_POINTS, falling, strict=True)}

    def __repr__(self) -> str:
        return f"PerRecruit({', '.join(f'{name}={getattr(self, name):.4g}' for name in REFERENCE_POINTS)})"

    @cached_property
    def _unfished_spawners(self) -> float:
        return float(self._biomass(0) @ self._mature) or math.nan

    def _biomass(self, f: float | Numbers) -> Numbers:
        """Return the biomass per recruit in each slice of length: the expected years lived there, times the weight."""
        z = self.natural_mortality + f * self._selected
        hazard = z * self._years
        entering = np.ones_like(hazard)
        entering[..., 1:] = np.exp(-hazard[..., :-1].cumsum(axis=-1))
        return np.asarray(entering * -np.expm1(-hazard) / z * self._weight)

    def _yield(self, f: float) -> float:
        return f * float(self._biomass(f) @ self._selected)

    def _yield_slope(self, f: float) -> float:
        step = _SLOPE_STEP * self.natural_mortality
        return (self._yield(f + step) - self._yield(f - step)) / (2 * step)

    def _root(self, falling: Callable[[float], float]) -> float:
        highest = MOST_F_OVER_M * self.natural_mortality
        if not falling(0) > 0 > falling(highest):
            return math.nan
        return float(brentq(falling, 0, highest, rtol=1e-9))


def _first_zero(f: Numbers, falling: Numbers) -> float:
    after = int(np.argmax(falling < 0))
    return float(np.interp(0, falling[[after, after - 1]], f[[after, after - 1]])) if after else math.nan


def _checked(f: float) -> float:
    if f < 0:
        raise InputError(f"F is {f:g}, but must be at least 0.")
    return f


def per_recruit(
    *,
    linf: float,
    k: float,
    natural_mortality: float,
    selectivity_50: float,
    selectivity_95: float,
    maturity_50: float | None = None,
    maturity_95: float | None = None,
    weight_exponent: float = DEFAULT_EXPONENT,
    weight_scale: float = DEFAULT_WEIGHT_SCALE,
) -> PerRecruit:
    """Follow one recruit from length 0 to Linf under any fishing mortality, by Thompson and Bell's method.

    Args:
        linf: The asymptotic length.
        k: The von Bertalanffy growth rate, per year.
        natural_mortality: M per year.
        selectivity_50: The length at which the gear takes half of the fish that it meets.
        selectivity_95: The length at which it takes 95%. Equal lengths make a knife edge.
        maturity_50: The length at which half of the fish are mature. Without maturity, SPR and its points are NaN.
        maturity_95: The length at which 95% are.
        weight_exponent: Weight rises with length to this power.
        weight_scale: The weight of a fish of length 1.

    Returns:
        The points `f_max`, `f_01`, `f_spr30` and `f_spr40`, each NaN where no F up to 20 M reaches it, and the
        functions `yield_per_recruit(f)`, `biomass_per_recruit(f)` and `spr(f)`.

    Raises:
        InputError: If maturity or `selectivity_50` is not below Linf.

    Example:
        >>> stock = per_recruit(
        ...     linf=80, k=0.5, natural_mortality=0.6, maturity_50=40, maturity_95=46,
        ...     selectivity_50=25, selectivity_95=30,
        ... )
        >>> print(f"F0.1 is {stock.f_01:.2f}, and F = M leaves an SPR of {stock.spr(0.6):.2f}")
        F0.1 is 0.39, and F = M leaves an SPR of 0.24
    """
    needed = {
        "linf": linf,
        "k": k,
        "natural_mortality": natural_mortality,
        "selectivity_50": selectivity_50,
        "selectivity_95": selectivity_95,
        "weight_exponent": weight_exponent,
        "weight_scale": weight_scale,
    }
    check_arguments(needed, maturity_50=maturity_50, maturity_95=maturity_95)
    if (maturity_50 is None) != (maturity_95 is None):
        raise InputError("give both maturity_50 and maturity_95, or neither.")
    maturity = (maturity_50, maturity_95) if maturity_50 and maturity_95 else None
    selectivity = selectivity_50, selectivity_95
    return follow_recruit(linf, k, natural_mortality, selectivity, maturity, (weight_scale, weight_exponent), SLICES)


def follow_recruit(
    linf: float, k: float, m: float, selectivity: Pair, maturity: Pair | None, weight: Pair, slices: int
) -> PerRecruit:
    """Build the curves as `per_recruit` does, but without validation. `weight` is a scale and an exponent."""
    lengths = (np.arange(slices) + 0.5) * linf / slices
    years = np.append(-np.log1p(-1 / np.arange(slices, 1, -1)) / k, np.inf)
    mature = logistic(lengths, *maturity) if maturity else np.full(slices, np.nan)
    return PerRecruit(m, years, weight[0] * lengths ** weight[1], logistic(lengths, *selectivity), mature)
