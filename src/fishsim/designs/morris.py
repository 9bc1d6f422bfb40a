"""The Morris design, for screening many factors."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING, ClassVar, Literal

from pydantic import Field

from fishsim.designs.base import Luck
from fishsim.designs.ranges import Sampled
from fishsim.lazy import np
from fishsim.utils.seeds import generator

if TYPE_CHECKING:
    from fishsim.utils.arrays import Numbers


class Morris(Sampled):
    """The Morris design of trajectories, which screens many factors cheaply. It has samples x (factors + 1) points."""

    default_analysis: ClassVar[str | None] = "morris_measures"
    usual_luck: ClassVar[Luck] = "own"

    samples: int = Field(20, ge=4, description="The number of trajectories.")
    levels: Literal[4, 6, 8, 10] = Field(4, description="The levels on each range.")

    def size(self) -> int:
        return self.samples * (len(self.ranges) + 1)

    def unit_sample(self, seed: int) -> Numbers:
        from SALib.sample import morris

        random = generator(seed, None, "design")
        sample = morris.sample(self.unit_problem(), self.samples, num_levels=self.levels, seed=random)
        for index, span in enumerate(self.ranges.values()):
            if span.choices:
                sample[:, index] = _between_choices(
                    sample[:, index].reshape(self.samples, -1), len(span.choices), random
                )
        return sample


def _between_choices(shares: Numbers, choices: int, random: np.random.Generator) -> Numbers:
    """Return unit coordinates for a categorical factor, so that each trajectory moves between two of its choices.

    Choices have no order to step along, so every pair is used, as nearly equally often as possible.
    """
    pairs = random.permutation(list(itertools.combinations(range(choices), 2)))
    lower, upper = np.resize(pairs, (len(shares), 2)).T[:, :, None]
    return ((np.where(shares > shares.min(axis=1, keepdims=True), upper, lower) + 0.5) / choices).ravel()


KIND = Morris
