"""The kinds of analysis, one per module, and the base classes for writing your own."""

from typing import TYPE_CHECKING

from fishsim.lazy import lazy_exports
from fishsim.schema.analyses import Analysis, Findings, OfOutcomes, OfRuns, OfTable
from fishsim.schema.common import Scope, Shape
from fishsim.schema.levels import Levels

if TYPE_CHECKING:
    from fishsim.analysis.study import Study

__all__ = ["Analysis", "Findings", "Levels", "OfOutcomes", "OfRuns", "OfTable", "Scope", "Shape", "Study"]

__getattr__ = lazy_exports(__name__, {"Study": "fishsim.analysis.study"})
