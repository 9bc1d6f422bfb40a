"""The style that all figures share: colours, fonts and the width of the page."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from fishsim.figures.base import PlotSettings
from fishsim.figures.drawing.text import FONT
from fishsim.lazy import mpl, sns

# From Okabe and Ito's and Paul Tol's palettes for colour-blind readers, with the most distinct first.
_COLOUR_BLIND = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#882255", "#56b4e9"),
    *("#d55e00", "#332288", "#999933", "#555555", "#44aa99", "#aa4499"),
)
_WHITE_GRID = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.edgecolor": "0.8",
    "grid.color": "0.9",
    "xtick.bottom": False,
    "ytick.left": False,
    **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.color", "ytick.color"), "0.15"),
}
SCREEN_FONT, _PRINT_FONT = 9.5, 7.0
_page_width: ContextVar[float | None] = ContextVar("page_width", default=None)


def page_width() -> float | None:
    """Return the width in inches that the figure being drawn must have, or None if it is free."""
    return _page_width.get()


@contextmanager
def plot_style(settings: PlotSettings) -> Iterator[None]:
    """Apply the style and page width of these settings to the figures drawn within the block."""
    token = _page_width.set(settings.inches)
    try:
        with mpl.rc_context(rc_params(settings)):
            yield
    finally:
        _page_width.reset(token)


def rc_params(settings: PlotSettings) -> Any:
    """Return Matplotlib's rcParams for these settings.

    The default style and palette do without seaborn, which is slow to import and which many figures do not need.
    """
    size = _PRINT_FONT if settings.inches else SCREEN_FONT
    scale = size / SCREEN_FONT
    palette = _COLOUR_BLIND if settings.palette == "colorblind" else sns.color_palette(settings.palette)
    sized = ("font.size", "axes.labelsize", "axes.titlesize", "xtick.labelsize", "ytick.labelsize", "legend.fontsize")
    return {
        **(_WHITE_GRID if settings.style == "whitegrid" else sns.axes_style(settings.style)),
        **dict.fromkeys((*sized, "legend.title_fontsize"), size),
        **({"figure.figsize": (settings.inches, 0.7 * settings.inches)} if settings.inches else {}),
        "axes.prop_cycle": mpl.rcsetup.cycler(color=[mpl.colors.to_rgb(colour) for colour in palette]),
        "font.family": [FONT, "sans-serif"],
        "font.sans-serif": [FONT, "Verdana"],  # Verdana is as wide, for SVG viewers that lack FONT
        "axes.formatter.useoffset": False,
        "axes.linewidth": 0.8 * scale,
        "figure.dpi": settings.dpi,
        "figure.autolayout": False,
        "figure.constrained_layout.use": False,
        "savefig.bbox": "standard",
        "grid.linewidth": 0.6 * scale,
        "lines.linewidth": 1.7 * scale,
        "lines.markersize": 5.5 * scale,
        "xtick.major.size": 2.5,
        "ytick.major.size": 2.5,
        "text.parse_math": False,
        "svg.hashsalt": "fishsim",
        # Text stays text, which a journal can edit and a reader can search.
        "svg.fonttype": "none",
        "pdf.fonttype": 42,
    }
