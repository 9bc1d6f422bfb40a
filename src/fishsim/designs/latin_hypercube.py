"""The Latin hypercube design, for exploring parameter ranges or as a prior for calibration."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar, Literal

from pydantic import Field

from fishsim.designs.ranges import Sampled
from fishsim.utils.seeds import generator

if TYPE_CHECKING:
    from fishsim.utils.arrays import Numbers


class LatinHypercube(Sampled):
    """A Latin hypercube sample, whose points cover each parameter's range evenly."""

    drawn_as: ClassVar[Literal["axes", "runs", "nothing"]] = "runs"

    samples: int = Field(200, ge=2, description="The number of points.")

    def unit_sample(self, seed: int) -> Numbers:
        from scipy.stats import qmc

        return qmc.LatinHypercube(len(self.ranges), rng=generator(seed, None, "design")).random(self.size())


KIND = LatinHypercube
