"""Reads back what a Matplotlib figure shows, in the units and names on its axes."""

from itertools import combinations
from unittest.mock import patch

import numpy as np
from matplotlib.collections import LineCollection, PathCollection, PolyCollection, QuadMesh
from matplotlib.patches import Rectangle
from matplotlib.text import Text


def names_along(axis):
    """Each tick's text by its place."""
    return {place: label.get_text() for place, label in zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=True)}


def curves(axes):
    return [line for line in axes.lines if len(line.get_xdata()) and line.get_linestyle() != "None"]


def diamonds(axes):
    """The published values' places."""
    places = np.concatenate([line.get_xydata() for line in axes.lines if line.get_marker() == "D"])
    return places[np.isfinite(places).all(axis=1)].tolist()


def band(axes):
    """The lower and the upper edge of the only band, from left to right."""
    (shape,) = [each for each in axes.collections if isinstance(each, PolyCollection)]
    x, y = shape.get_paths()[0].vertices.T
    return [y[x == place].min() for place in np.unique(x)], [y[x == place].max() for place in np.unique(x)]


def thin_lines(axes):
    """Each interval as x and y of one end, then of the other."""
    groups = [each for each in axes.collections if isinstance(each, LineCollection)]
    return [segment.ravel().tolist() for group in groups for segment in group.get_segments() if len(segment)]


def dots(axes):
    """The places of each set of dots that look alike."""
    return [each.get_offsets().tolist() for each in axes.collections if isinstance(each, PathCollection)]


def bars(axes, flat=False):
    """Each bar's category, middle and length, in the order of the category axis."""
    names, found = names_along(axes.yaxis if flat else axes.xaxis), []
    for bar in (bar for container in axes.containers for bar in container):
        middle = bar.get_center()[1 if flat else 0]
        found.append((names[round(middle)], middle, bar.get_width() if flat else bar.get_height()))
    return sorted(found, key=lambda bar: bar[1])


def cells(axes):
    """A heat map's values by the names along x and y."""
    (mesh,) = [each for each in axes.collections if isinstance(each, QuadMesh)]
    across, up = names_along(axes.xaxis), names_along(axes.yaxis)
    return {(across[x + 0.5], up[y + 0.5]): value for (y, x), value in np.ndenumerate(mesh.get_array())}


def cell_texts(axes):
    across, up = names_along(axes.xaxis), names_along(axes.yaxis)
    return {(across[text.get_position()[0]], up[text.get_position()[1]]): text.get_text() for text in axes.texts}


def outlined_cells(axes):
    across, up = names_along(axes.xaxis), names_along(axes.yaxis)
    middles = [each.get_center() for each in axes.patches if isinstance(each, Rectangle) and not each.get_fill()]
    return [(across.get(x), up.get(y)) for x, y in middles]


def in_legends(picture):
    return [text.get_text() for legend in picture.canvas.legends for text in legend.get_texts()]


def text_faults(canvas):
    """Texts that overlap or leave the figure, judged by where Matplotlib's renderer is really asked to put them."""
    boxes, draw = [], Text.draw

    def record(text, renderer):
        if text.get_visible() and text.get_text().strip():
            boxes.append((text.get_text(), text.get_window_extent(renderer).padded(-0.5)))
        draw(text, renderer)

    with patch.object(Text, "draw", record):
        canvas.draw_without_rendering()
    outside = [words for words, box in boxes if not (canvas.bbox.contains(*box.p0) and canvas.bbox.contains(*box.p1))]
    clashes = [(one, other) for (one, box), (other, its) in combinations(boxes, 2) if box.overlaps(its)]
    return outside + clashes
