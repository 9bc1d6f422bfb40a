"""The kinds of figure, one to a module, and the base classes for writing your own."""

from fishsim.plots.chart import Chart
from fishsim.schema.figures import Figure, Picture

__all__ = ["Chart", "Figure", "Picture"]
