"""The plot step: all of an experiment's figures, in one process."""

from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from fishsim.errors import FishsimError
from fishsim.pipeline.jobs import read_spec
from fishsim.plots.drawing import draw
from fishsim.schema.common import FIGURE_DATA_PREFIX
from fishsim.schema.figures import Figure, PlotSettings
from fishsim.store.format import FIGURE_LIST, to_json
from fishsim.store.receipts import FIGURES, write_step
from fishsim.store.tables import StoredTables, csv_text


def plot_from_spec(spec_file: Path, folder: Path) -> None:
    spec = read_spec(spec_file)
    write_figures(folder, spec["figures"], PlotSettings.model_validate(spec["plot"]), spec["digest"])


def write_figures(folder: Path, figures: dict[str, Any] | None, settings: PlotSettings, digest: str) -> None:
    """Without `figures`, draw those that the tables step chose, as an assessment's does to suit its data."""
    tables = StoredTables(folder)
    chosen = tables.contents["figures"] if figures is None else figures
    files: dict[str, bytes | str] = {}
    listed = []
    for name, figure in TypeAdapter(dict[str, Figure]).validate_python(chosen).items():
        try:
            drawing = draw(figure, tables, tables.contents["layout"], settings)
        except (ValueError, TypeError, KeyError) as error:
            raise FishsimError(f"{tables.contents['name']}: cannot draw figures.{name}: {error}") from error
        images = {f"figures/{name}.{kind}": image for kind, image in drawing.images.items()}
        data_file = f"{FIGURE_DATA_PREFIX}{name}.csv"
        files |= images | {data_file: csv_text(drawing.data)}
        words = {"title": drawing.title, "caption": drawing.caption, "alt": drawing.alt, "aspect": drawing.aspect}
        settings_used = figure.model_dump(mode="json", exclude_defaults=True)
        listed.append({"name": name, "files": list(images), "data": data_file, **words, "settings": settings_used})
    files[FIGURE_LIST] = to_json({"plot": settings.model_dump(), "figures": listed})
    write_step(folder, FIGURES, digest, files)
