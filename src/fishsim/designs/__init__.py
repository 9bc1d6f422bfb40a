"""The kinds of design, one per module, and the base classes for writing your own."""

from fishsim.schema.adaptive import AdaptiveDesign
from fishsim.schema.designs import Design, DesignPoint, Start
from fishsim.schema.ranges import Range, Sampled

__all__ = ["AdaptiveDesign", "Design", "DesignPoint", "Range", "Sampled", "Start"]
