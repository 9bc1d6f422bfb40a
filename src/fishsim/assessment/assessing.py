"""A whole assessment in one call: the estimates, their intervals, warnings, and the tables behind the figures."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from fishsim.assessment.cautions import cautions
from fishsim.assessment.estimation import estimate, refits
from fishsim.assessment.fitting import GrowthFit
from fishsim.assessment.mortality import CatchCurve
from fishsim.assessment.options import AssessmentOptions, check_options
from fishsim.assessment.table import LengthTable
from fishsim.assessment.tidy import tidy_tables
from fishsim.errors import InputError


@dataclass(frozen=True, eq=False)
class Assessment:
    """`growth` is None where Linf and K were both given.

    `tables` holds `estimates`, `frequencies`, `growth_curves`, `score_surface`, `bootstrap` and `catch_curve`.
    """

    table: LengthTable
    options: AssessmentOptions
    growth: GrowthFit | None
    catch_curve: CatchCurve
    warnings: list[str]
    tables: dict[str, pd.DataFrame]

    @property
    def estimates(self) -> pd.DataFrame:
        """Each quantity's estimate and 95% interval, indexed by its name."""
        return self.tables["estimates"].set_index("quantity")

    def __repr__(self) -> str:
        estimates = self.estimates.to_string(float_format="{:.4g}".format, na_rep="", index_names=False)
        return "\n".join([self.table.describe(), estimates, *(f"Warning: {text}" for text in self.warnings)])


def assess(table: LengthTable, **options: Any) -> Assessment:
    """Estimate growth and mortality, with bootstrap intervals. `AssessmentOptions` describes the options."""
    if not isinstance(table, LengthTable):
        raise InputError(f"assess takes the table that read_lengths returns, not a {type(table).__name__}.")
    settings = check_options(**options)
    result = estimate(table, settings)
    draws = pd.DataFrame(list(refits(table, settings)), columns=[*result.quantities, "at_bound"], dtype=float)
    tables = tidy_tables(table, settings, result, draws.rename_axis("refit").reset_index())
    warnings = cautions(table, settings, result, tables)
    return Assessment(table, settings, result.growth, result.catch_curve, warnings, tables)
