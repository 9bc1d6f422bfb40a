"""A named case that a model defines, with a label and a description for readers."""

from collections.abc import Mapping
from typing import Any


class Preset(dict[str, Any]):
    """A named set of parameter values in a model's `cases`. A plain dict will do if it needs no label or description.

    Args:
        settings: The parameters that it sets.
        label: Its name in figures, tables and sentences. Write it as it would stand within a sentence.
        description: What it is, in a sentence or two.

    >>> Preset({"quota": 3}, "small quota", "Each boat lands three fish a month.")["quota"]
    3
    """

    def __init__(self, settings: Mapping[str, Any], label: str = "", description: str = "") -> None:
        super().__init__(settings)
        self.label = label
        self.description = description
