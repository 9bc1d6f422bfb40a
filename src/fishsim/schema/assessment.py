"""The schema of an assessment's file: the length data, how to read them, and how to estimate from them."""

from typing import Any

from pydantic import Field

from fishsim.assessment.methods.registry import AssessmentOptions
from fishsim.assessment.reading.options import ReadingOptions
from fishsim.tables.setting_types import Text


class AssessmentFile(ReadingOptions, AssessmentOptions):
    """A file in config/assessment/, which asks for estimates from one file of fish lengths.

    Only `data` is required. The seed is the config's unless one is given here.
    """

    data: Text = Field(
        min_length=1, description="The file of lengths: a path from the project's folder, or beside this file."
    )
    question: Text = Field("What growth and mortality do these lengths show?", description="The page's heading.")

    def options(self, schema: type[ReadingOptions | AssessmentOptions]) -> dict[str, Any]:
        """Return the values of the keys that belong to `schema`."""
        return {name: getattr(self, name) for name in schema.model_fields}
