"""Figures as files: their images, the data behind them, and the list that describes them."""

from collections.abc import Mapping

from fishsim.figures.base import Figure, PlotSettings
from fishsim.figures.drawing.rendering import draw, image, images, thumbnail
from fishsim.store.format import FIGURE_LIST, THUMBNAIL, to_json
from fishsim.store.tables import csv_text
from fishsim.tables.scope import FIGURE_DATA_PREFIX
from fishsim.tables.study_tables import Tables


def figure_files(figures: Mapping[str, Figure], results: Tables, settings: PlotSettings) -> dict[str, bytes | str]:
    """Draw the figures, and return the content of each file of the plot step, by name."""
    files: dict[str, bytes | str] = {}
    listed = []
    small = None
    for name, figure in figures.items():
        picture = draw(name, figure, results, settings)
        made = images(name, figure, picture, settings)
        drawn = {f"figures/{name}.{kind}": content for kind, content in made.items()}
        data_file = f"{FIGURE_DATA_PREFIX}{name}.csv"
        files |= drawn | {data_file: csv_text(picture.data)}
        width, height = picture.canvas.get_size_inches()
        words = {"title": picture.title, "caption": picture.caption, "alt": picture.alt}
        listed.append(
            {"name": name, "files": list(drawn), "data": data_file, **words, "aspect": round(float(width / height), 4)}
            | {"settings": figure.model_dump(mode="json", exclude_defaults=True)}
        )
        if small is None:
            png = made.get("png") or image(name, figure, picture, settings.model_copy(update={"format": "png"}))
            files[THUMBNAIL], aspect = thumbnail(png)
            small = {"file": THUMBNAIL, "figure": name, "alt": picture.alt, "aspect": round(aspect, 4)}
    return files | {FIGURE_LIST: to_json({"plot": settings.model_dump(), "figures": listed, "thumbnail": small})}
