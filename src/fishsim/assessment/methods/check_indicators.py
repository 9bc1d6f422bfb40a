"""The length indicators of the latest twelve months against their thresholds, and their values in each year."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from fishsim.assessment.methods.base import Method, MethodInput, MethodOutput, TableShape
from fishsim.assessment.status.options import StatusOptions
from fishsim.errors import InputError
from fishsim.lazy import pd
from fishsim.utils.notes import warning

if TYPE_CHECKING:
    from fishsim.assessment.status.indicators import Check, LengthIndicators
    from fishsim.assessment.table import LengthTable

_CHECK_COLUMNS = ("aim", "indicator", "value", "healthy", "result")
_VALUE_COLUMNS = (
    *("year", "first_capture", "length_25", "length_95", "mean_length", "largest_5_percent", "max_yield_length"),
    *("optimal_length", "length_at_f_equal_m", "share_mature", "share_optimal", "share_mega"),
)


def _run(inputs: MethodInput, options: StatusOptions) -> MethodOutput:
    from fishsim.assessment.status.indicators import length_indicators
    from fishsim.assessment.status.pooled_catch import by_year, latest

    best = inputs.outputs["life_history"].result.best
    if math.isnan(best.linf):
        return MethodOutput()

    def indicators(table: LengthTable) -> LengthIndicators:
        return length_indicators(
            table,
            linf=best.linf,
            m_over_k=best.m_over_k if best.m_over_k > 0 else None,
            maturity_50=options.maturity_50,
            weight_exponent=options.weight_exponent,
        )

    period, table = latest(inputs.table)
    try:
        result = indicators(table)
    except InputError as error:  # a fitted Linf may be below maturity
        return MethodOutput(warnings=[warning("no_length_indicators", f"there are no length indicators: {error}")])
    years = [vars(indicators(part)) | {"year": year} for year, part in by_year(inputs.table).items()]
    tables = {
        "indicators": pd.DataFrame([(*check[:-1], _result(check)) for check in result.checks], columns=_CHECK_COLUMNS),
        "indicators_by_year": pd.DataFrame(years or [vars(result) | {"year": period}], columns=_VALUE_COLUMNS),
    }
    return MethodOutput(tables=tables, result=result)


def _result(check: Check) -> str:
    if check.met is None:
        return "needs --maturity-50" if "maturity_50" in check.indicator else "needs M/K"
    return "\N{CHECK MARK} met" if check.met else "\N{BALLOT X} not met"


METHOD = Method(
    "indicators",
    _run,
    StatusOptions,
    after=("life_history",),
    tables={
        "indicators": TableShape("Length indicators against their thresholds", _CHECK_COLUMNS, on_page=True),
        "indicators_by_year": TableShape("The lengths and shares behind the indicators", _VALUE_COLUMNS),
    },
    place=36,
)
