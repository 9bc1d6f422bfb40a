"""Saltelli's sampling design, for variance-based sensitivity analysis."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar, Self

from pydantic import Field, model_validator

from fishsim.designs.base import Luck
from fishsim.designs.ranges import Sampled
from fishsim.utils.seeds import generator

if TYPE_CHECKING:
    from fishsim.utils.arrays import Numbers


class Sobol(Sampled):
    """Saltelli's sampling design, for estimating Sobol's sensitivity indices.

    It has samples x (factors + 2) points, or samples x (2 x factors + 2) with `interactions`.
    """

    default_analysis: ClassVar[str | None] = "sobol_indices"
    usual_luck: ClassVar[Luck] = "own"

    samples: int = Field(256, ge=8, description="The base sample, a power of two.")
    interactions: bool = Field(False, description="Also estimate the index of each pair.")

    @model_validator(mode="after")
    def _check_samples(self) -> Self:
        if self.samples.bit_count() != 1:
            above = 1 << self.samples.bit_length()
            raise ValueError(f"samples is {self.samples}, but must be a power of two, such as {above // 2} or {above}")
        if self.interactions and len(self.ranges) < 2:
            raise ValueError("interactions need two or more ranges")
        return self

    def size(self) -> int:
        return self.samples * (len(self.ranges) * (1 + self.interactions) + 2)

    def unit_sample(self, seed: int) -> Numbers:
        from SALib.sample import sobol

        random = generator(seed, None, "design")
        return sobol.sample(self.unit_problem(), self.samples, calc_second_order=self.interactions, seed=random)


KIND = Sobol
