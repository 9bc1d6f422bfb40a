"""Warnings about settings that are valid, but whose results may mislead.

They quote no life-history value, so that replicates with different parameters share one note.
"""

from collections.abc import Iterator

import numpy as np

from fishsim.models.stock.population import Stock
from fishsim.utils.notes import Note, warning

_TUNED_BY = {"multiple": ("constant_effort", "fmsy", "constant_catch"), "target": ("index_target",)}


def diagnose(stock: Stock) -> Iterator[Note]:
    """Yield a warning for each setting of the stock or the procedure that may mislead."""
    yield from _diagnose_stock(stock)
    yield from _diagnose_procedure(stock)


def _diagnose_stock(stock: Stock) -> Iterator[Note]:
    parameters, schedules = stock.parameters, stock.schedules
    if not stock.points.has_peak:
        yield warning(
            "no_f_msy",
            "Fmsy does not exist in the runs marked f_msy_is_max_f: yield still rises at max_f, which stands in. "
            "There, overfishing cannot occur, and all measures against MSY depend on max_f. Judge by depletion.",
        )
    if parameters.k * schedules.step > 0.3:
        yield warning(
            "coarse_time_step",
            "Fish grow much within a step (k / steps is above 0.3), which distorts the fishery. Raise steps.",
        )
    oldest_share = stock.equilibrium.unfished_numbers[-1] * schedules.spawning_weight[-1] / stock.points.ssb0
    if oldest_share > 0.2 and schedules.length[-1] < 0.9 * parameters.linf:
        yield warning(
            "low_max_age",
            "Over a fifth of the unfished spawning biomass is at max_age, where growth stops well short of linf. "
            "Raise max_age to about 4.6 / natural_mortality.",
        )
    if schedules.peak_selection < 0.1:
        yield warning(
            "low_selectivity",
            "The gear selects under a tenth of the fish at every age. Check that its lengths have the unit of linf.",
        )
    if parameters.current_f and stock.equilibrium.ssb_and_removals(np.array([parameters.current_f]))[0][0] <= 0:
        yield warning(
            "unsustainable_current_f",
            "In some or all runs current_f would in time wipe the stock out, so the starting depletion depends on "
            "history_years. A stock that has long borne this F has a higher steepness.",
        )
    if parameters.catch_history and parameters.is_changed("unfished_recruits"):
        yield warning("ineffective_parameter", "unfished_recruits is not used: it is fitted to catch_history.")


def _diagnose_procedure(stock: Stock) -> Iterator[Note]:
    parameters, procedure = stock.parameters, stock.parameters.shipped_procedure
    if procedure == "rfb" and parameters.k >= 0.32:
        yield warning(
            "rfb_with_fast_growth",
            "ICES does not use the rfb rule where k is 0.32 or more, as it is in some or all runs.",
        )
    if procedure == "size_limit" and parameters.size_limit > 1.1 * parameters.maturity_50:
        yield warning(
            "size_limit_lowered",
            "The size_limit procedure lowers the limit: 1.1 times maturity_50 is below the historical size_limit.",
        )
    for name, users in _TUNED_BY.items():
        if procedure and procedure not in users and parameters.is_changed(name):
            yield warning(
                "ineffective_parameter", f"Of the shipped procedures, {name} changes only {', '.join(users)}."
            )
