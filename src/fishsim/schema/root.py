"""The schema of the top level of the config."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field

from fishsim.figures.base import PlotSettings
from fishsim.tables.setting_types import Text
from fishsim.utils.limits import MOST_SEED
from fishsim.utils.validation import Settings


class Size(Settings):
    """A file in config/size/, which scales how much is run, as for a quick trial or for more precise results."""

    name: Text = Field(description="Its name.")
    replicate_factor: int = Field(1, ge=1, description="Multiplies each experiment's replicates.")
    max_replicates: int | None = Field(None, ge=1, description="Caps them, and bootstrap refits.")
    max_samples: int | None = Field(None, ge=8, description="Caps a sampled design's `samples`; a power of two.")
    comparable: bool = Field(True, description="Whether results at this size are judged against published values.")

    def scaled(self, replicates: int) -> int:
        """Return the replicates multiplied by `replicate_factor` and capped at `max_replicates`."""
        return min(replicates * self.replicate_factor, self.max_replicates or replicates * self.replicate_factor)


def _check_folder(folder: str) -> str:
    if not folder.strip() or any(character in folder for character in "{}\0\n"):
        raise ValueError(f"{folder!r} cannot name the folder: give a path without braces or line breaks")
    return folder


class Root(Settings):
    """The top-level keys, from config/config.yaml and its groups.

    Each experiment and assessment is validated separately.
    """

    seed: int = Field(ge=0, le=MOST_SEED, description="The root of all randomness.")
    size: Size = Field(description="A config group: paper, smoke or precise.")
    output_dir: Annotated[Text, AfterValidator(_check_folder)] = Field(description="Where results are written.")
    plot: PlotSettings = Field(PlotSettings.model_construct(), description="How figures look.")
    model: dict[str, dict[str, Any]] = Field({}, description="For each model, changes to its defaults.")
    experiment: dict[str, Any] = Field({}, description="The files in config/experiment/.")
    assessment: dict[str, Any] = Field({}, description="The files in config/assessment/.")
