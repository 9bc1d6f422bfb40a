"""The kinds of analysis, one per module, and the base classes for writing your own."""

from fishsim.analyses.base import Analysis, Findings, OfOutcomes, OfRuns, OfTable
from fishsim.tables.levels import Levels
from fishsim.tables.scope import Scope, Shape
from fishsim.tables.study import Study
from fishsim.utils.notes import Note

__all__ = ["Analysis", "Findings", "Levels", "Note", "OfOutcomes", "OfRuns", "OfTable", "Scope", "Shape", "Study"]
