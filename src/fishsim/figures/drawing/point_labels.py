"""The names of points, and their placement so that they overlap neither each other nor the points."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from fishsim.figures.drawing.text import font_size, height_of, line_height, width_of
from fishsim.lazy import np, pd
from fishsim.tables.layout import Layout
from fishsim.tables.selection import varying

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SIZE = 0.9  # as a multiple of the base font size
# Distances to try from a point to its label, in line heights. Beyond the first, a leader line joins them.
_DISTANCES = (0.5, 1.3, 2.0, 2.8, 3.7, 4.8, 6, 8, 11, 15)
_DIRECTIONS = 16
_MOST_AVOIDED = 400
_BACKING = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 0.3}
# In line heights: the clearance round a point, and the distance within which a label would seem to name it.
_DOT, _BESIDE = 0.3, 1.0
# Penalties, in line heights of distance, for a label beside another point, and for a crossed or crossing leader line.
_MISLEADING, _CROSSING = 6, 4
_ALONG_LEADER = (0.3, 0.45, 0.6, 0.75, 0.9)


def label_points(axes: Axes, labels: Sequence[tuple[float, float, str]], avoid: Any = ()) -> int:
    """Write each (x, y, text) label near its point, and return how many labels had no room.

    Call this once the axes have their final position. `avoid` holds further points that labels must not cover.
    """
    size, dpi, line = _SIZE * font_size(), axes.figure.dpi, line_height()
    frame, to_data = np.array(axes.bbox.extents) / dpi, axes.transData.inverted().transform
    anchors = axes.transData.transform([(x, y) for x, y, _ in labels]) / dpi
    dots = np.concatenate([anchors, axes.transData.transform(np.reshape(avoid, (-1, 2))[:_MOST_AVOIDED]) / dpi])
    written = np.reshape([text.get_window_extent().extents for text in axes.texts], (-1, 4)) / dpi
    leaders = np.empty((0, 2))
    angles = np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False)
    ways = np.tile(np.c_[np.cos(angles), np.sin(angles)], (len(_DISTANCES), 1))
    distances = np.repeat(_DISTANCES, _DIRECTIONS)
    crowding = (np.linalg.norm(anchors[:, None] - dots, axis=2) < 3 * line).sum(axis=1)
    left_out = 0
    for index in np.argsort(-crowding, kind="stable"):
        (x, y, text), anchor, others = labels[index], anchors[index], np.delete(dots, index, axis=0)
        half = np.array([width_of(text, size), height_of(text, size)]) / 2 + 0.01
        ends = anchor + ways * distances[:, None] * line
        # The label's nearest corner or side is at the end of its line.
        middles = ends + np.clip(2 * ways, -1, 1) * half
        boxes = np.c_[middles - half, middles + half]
        is_free = (boxes[:, :2] >= frame[:2]).all(axis=1) & (boxes[:, 2:] <= frame[2:]).all(axis=1)
        is_free &= ~_touch(boxes, np.concatenate([written, _around(dots, _DOT * line)]))
        if not is_free.any():
            left_out += 1
            continue
        steps = [anchor + share * (ends - anchor) for share in _ALONG_LEADER]
        in_the_way = np.concatenate([written, _around(others, _DOT * line)])
        crosses = np.any([_touch(_around(step, 0), in_the_way) for step in steps], axis=0)
        cost = distances + _CROSSING * (crosses | _touch(boxes, _around(leaders, 0)))
        cost = cost + _MISLEADING * _touch(boxes, _around(others, _BESIDE * line))
        best = np.argmin(np.where(is_free, cost, np.inf))
        written = np.concatenate([written, boxes[[best]]])
        across, up = to_data(middles[best] * dpi)
        axes.text(across, up, text, size=size, ha="center", va="center", zorder=8, bbox=_BACKING)
        if best >= _DIRECTIONS:
            leaders = np.concatenate([leaders, [step[best] for step in steps]])
            end = to_data(ends[best] * dpi)
            axes.plot([x, end[0]], [y, end[1]], color="0.15", linewidth=0.6, zorder=2.9, scalex=False, scaley=False)
    return left_out


def _around(points: np.ndarray, half_width: float) -> np.ndarray:
    return np.hstack([points - half_width, points + half_width])


def _touch(boxes: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Return whether each box overlaps any of the `others`. A box is (left, bottom, right, top)."""
    overlaps = (boxes[:, None, :2] < others[:, 2:]) & (boxes[:, None, 2:] > others[:, :2])
    return np.asarray(np.any(np.all(overlaps, axis=2), axis=1))


_MOST_AXES_IN_A_NAME = 4
_SAMPLED_DIGITS = 3


def naming_columns(rows: pd.DataFrame, layout: Layout) -> list[str]:
    """Return the columns that tell these points apart.

    A sampled point is named by its levels or, if it has many axes, by its number.
    """
    keys = varying(rows, layout.keys)
    if "point" not in keys:
        return keys
    axes = [key for key in keys if key not in ("case", "point")]
    return [key for key in keys if key not in (("point",) if 0 < len(axes) <= _MOST_AXES_IN_A_NAME else axes)]


def rounded_levels(rows: pd.DataFrame, columns: list[str]) -> list[dict[str, Any]]:
    """Return these columns of each row as a dictionary, with sampled levels rounded to three significant digits."""
    is_sampled = rows["point"].notna() if "point" in rows else [False] * len(rows)
    return [
        {
            key: float(f"{level:.{_SAMPLED_DIGITS}g}") if sampled and isinstance(level, float) and level % 1 else level
            for key, level in ((key, row[key]) for key in columns)
        }
        for row, sampled in zip(rows.to_dict("records"), is_sampled, strict=True)
    ]
