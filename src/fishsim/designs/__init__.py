"""The kinds of design, one per module, and the base classes for writing your own."""

from fishsim.designs.adaptive import AdaptiveDesign, Trials
from fishsim.designs.base import Design, DesignPoint, Start
from fishsim.designs.ranges import Range, Sampled

__all__ = ["AdaptiveDesign", "Design", "DesignPoint", "Range", "Sampled", "Start", "Trials"]
