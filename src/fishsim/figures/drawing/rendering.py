"""Draws a figure of any kind in the common style, and turns it into image files."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from PIL import Image

from fishsim.errors import FishsimError, InputError
from fishsim.figures.base import Figure, Picture, PlotSettings
from fishsim.figures.drawing.style import plot_style
from fishsim.plugins.finding import blaming
from fishsim.tables.study_tables import Tables

# Without dates, the same results give the same bytes.
_METADATA: dict[str, dict[str, Any]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_THUMBNAIL_PIXELS = (640, 480)


def draw(name: str, figure: Figure, results: Tables, settings: PlotSettings) -> Picture:
    with _drawing(f"{results.name}: cannot draw figures.{name}", figure, settings):
        if not isinstance(picture := figure.draw(results), Picture):
            raise InputError(f"`draw` returned {type(picture).__name__}, but must return a fishsim.figures.Picture.")
        width, height = picture.canvas.get_size_inches()
        if settings.inches and abs(width - settings.inches) > 1e-6:  # a user's figure may have set its own size
            picture.canvas.set_size_inches(settings.inches, height * settings.inches / width)
            if picture.canvas.get_layout_engine() is None:
                picture.canvas.set_layout_engine("tight")
    return picture


def image(name: str, figure: Figure, picture: Picture, settings: PlotSettings) -> bytes:
    with _drawing(f"cannot save figures.{name}", figure, settings):
        buffer = io.BytesIO()
        picture.canvas.savefig(buffer, format=settings.format, dpi=settings.dpi, metadata=_METADATA[settings.format])
    return buffer.getvalue()


def images(name: str, figure: Figure, picture: Picture, settings: PlotSettings) -> dict[str, bytes]:
    """Return the image files by format. A PDF comes with a PNG, since a browser cannot show a PDF as an image."""
    formats = [settings.format, "png"] if settings.format == "pdf" else [settings.format]
    return {kind: image(name, figure, picture, settings.model_copy(update={"format": kind})) for kind in formats}


def thumbnail(png: bytes) -> tuple[bytes, float]:
    """Return a small PNG of a picture (only the top of a tall one), and its ratio of width to height."""
    whole = Image.open(io.BytesIO(png)).convert("RGB")
    small = whole.crop((0, 0, whole.width, min(whole.height, whole.width)))
    small.thumbnail(_THUMBNAIL_PIXELS, Image.Resampling.HAMMING)
    buffer = io.BytesIO()
    small.save(buffer, format="png")
    return buffer.getvalue(), small.width / small.height


@contextmanager
def _drawing(failure: str, figure: Figure, settings: PlotSettings) -> Iterator[None]:
    """Apply the plot style within the block, and start the message of a drawing error with `failure`."""
    try:
        with plot_style(settings), warnings.catch_warnings(), blaming(figure.file()):
            warnings.filterwarnings("ignore", category=DeprecationWarning, module="seaborn")
            yield
    except InputError as error:
        raise InputError(f"{failure}: {error}") from error.__cause__
    except (ValueError, TypeError, KeyError) as error:
        raise FishsimError(f"{failure}: {error}") from error
