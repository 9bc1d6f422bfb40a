"""The plot step: all of an experiment's figures, in one process."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from fishsim.figures.base import Figure, PlotSettings
from fishsim.plugins.kinds import Kinds
from fishsim.plugins.user_modules import read_by_kinds
from fishsim.steps.specs import FiguresSpec
from fishsim.store.figures import figure_files
from fishsim.store.receipts import FIGURES, steps_after, write_step
from fishsim.store.tables import StoredTables
from fishsim.tables.layout import Layout
from fishsim.tables.study_tables import Tables
from fishsim.tracking.file_states import relative_to


def run(spec_file: Path, folder: Path) -> None:
    spec = FiguresSpec.read(spec_file)
    write_figures(
        folder, spec.figures, PlotSettings.model_validate(spec.plot), spec.digest, steps_after(folder, FIGURES)
    )


def warm_up() -> None:
    """Load Matplotlib's fonts and pydantic's validators, which would otherwise be loaded in each job."""
    from fishsim.figures.drawing.panel_layout import nothing_to_draw
    from fishsim.figures.drawing.style import plot_style

    schemas: list[type[BaseModel]] = [FiguresSpec, Layout, *Kinds().shipped(Figure)]
    for schema in schemas:
        schema.model_rebuild()
    with plot_style(PlotSettings()):
        nothing_to_draw("Title").savefig(io.BytesIO(), format="png", dpi=20)


def write_figures(
    folder: Path,
    figures: dict[str, Any] | None,
    settings: PlotSettings,
    digest: str,
    later_steps: Iterable[tuple[Path, str]] = (),
) -> None:
    """Draw and store a study's figures. Without `figures`, draw those that an assessment chose for its data."""
    tables = StoredTables(folder)
    chosen = tables.contents["figures"] if figures is None else figures
    kinds = Kinds(Path.cwd())
    results = Tables(tables.contents["name"], tables, Layout.model_validate(tables.contents["layout"]))
    drawn = {name: kinds.read(Figure, figure) for name, figure in chosen.items()}
    files = figure_files(drawn, results, settings)
    write_step(folder, FIGURES, digest, files, relative_to(Path.cwd(), read_by_kinds()), later_steps)
