"""Draws one figure of a study of the toy model, in which y = slope * x + intercept + noise."""

import numpy as np
from scipy import stats

from fishsim.figures import Figure
from fishsim.figures.drawing import rendering

EXACT = "replicates: 2\nset: {shared_sd: 0}\n"
THREE_LEVELS = "design: {kind: grid, axes: {x: [3, 1, 2]}}\n"
AIMS = """
design: {kind: grid, axes: {x: [-3, 1, 2, 3]}}
analyses:
  t: {kind: trade_off, outcomes: [y, effort]}
  aims: {kind: objectives, require: {enough: {outcome: y, at_least: 3}, cheap: {outcome: effort, at_most: 5}}}
"""


def draw(scratch, settings, figure):
    """Return the study's results, the picture and its first panel."""
    results = _run(scratch, settings, figure)
    picture = rendering.draw("f", results.kinds.read(Figure, results.figure_settings["f"]), results, results.plot)
    return results, picture, picture.canvas.axes[0]


def draw_panels(scratch, settings, figure):
    """Return the study's results and all the figure's axes."""
    results = _run(scratch, settings, figure)
    return results, results.figure("f").axes


def intervals(results, by):
    """Return the 95% interval of the mean of y in each group of runs, as SciPy gives it."""
    return np.array([stats.ttest_1samp(y, 0).confidence_interval() for _, y in results.runs.groupby(by)["y"]])


def _run(scratch, settings, figure):
    return scratch.run(f"{settings}\ndefault_figures: false\nfigures: {{f: {{{figure}}}}}")
