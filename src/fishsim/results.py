"""A study's results in Python: its tables, its figures, and the folder that holds them."""

import io
from dataclasses import dataclass, field
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
import yaml

from fishsim.aggregation.analysing import Analysed
from fishsim.errors import InputError, suggest
from fishsim.figures.base import Figure, PlotSettings
from fishsim.plugins.kinds import Kinds
from fishsim.store.format import CONFIG, FIGURE_LIST, PAGE, read_json
from fishsim.store.loading import read_provenance, stored_notes
from fishsim.store.receipts import FIGURES, REPORT, TABLES, has_receipt, withdraw_step, write_step
from fishsim.store.tables import StoredTables, table_files
from fishsim.tables.layout import Layout
from fishsim.utils.files import with_home
from fishsim.utils.notes import Note
from fishsim.utils.validation import validate
from fishsim.utils.wording import counted

if TYPE_CHECKING:
    from matplotlib.figure import Figure as MplFigure

# No digest of the workflow's is like this one, so it never takes such a folder for current.
_SAVED = "saved from Python"
_ROWS_DISPLAYED = 20


@dataclass(frozen=True, eq=False, repr=False)
class Results(Analysed):
    """What `run_experiment` and `load_results` return.

    Attributes:
        answer: The answer to the study's question, in words.
        notes: The sentences that qualify it. Each is a `Note`, which has a `code` and a `severity`.
        warnings: The notes that could change the answer.
        runs: A row for each run.
        summary: A row for each point and outcome, with its mean and interval.
        series: The same for each time of each series, or None.
        tables: The analyses' tables and the model's, by name.
        claims: The verdicts on published values.
        figures: The names of the figures, which `figure` draws.
        config: The resolved config. `provenance` says what produced the results.
    """

    provenance: dict[str, Any] = field(default_factory=dict)
    figure_settings: dict[str, dict[str, Any]] = field(default_factory=dict)
    plot: PlotSettings = field(default_factory=PlotSettings)
    kinds: Kinds = field(default_factory=Kinds)

    @property
    def figures(self) -> list[str]:
        return list(self.figure_settings)

    def figure(self, name: str, *, width: str | float | None = None) -> "MplFigure":
        """Draw one of `figures`.

        Args:
            name: The figure's name.
            width: A journal's column: "single" (85 mm), "double" (180 mm) or millimetres.

        Returns:
            A new Matplotlib figure, to show, change or save.
        """
        from fishsim.figures.drawing.rendering import draw

        canvas = draw(name, self._figure_named(name), self, self._plot_with(width=width)).canvas
        _show_in_notebooks(canvas)
        return canvas

    def save_figure(
        self, name: str, file: str | PathLike[str], *, width: str | float | None = None, dpi: int = 300
    ) -> Path:
        """Write one of `figures` to a file. In SVG and PDF, its text stays text.

        Args:
            name: The figure's name.
            file: Its ending gives the format: .pdf, .svg or .png.
            width: As for `figure`.
            dpi: Dots an inch, for PNG and for the cells of a fine map.

        Returns:
            The file's path.
        """
        from fishsim.figures.drawing.rendering import draw, image

        path, figure = with_home(file), self._figure_named(name)
        settings = self._plot_with(width=width, dpi=dpi, format=path.suffix.lower().removeprefix("."))
        content = image(name, figure, draw(name, figure, self, settings), settings)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}.") from None
        return path

    def _figure_named(self, name: str) -> Figure:
        if name not in self.figure_settings:
            raise InputError(f"{self.name}: unknown figure '{name}'. {suggest(name, self.figures)}")
        settings = self.figure_settings[name]
        if (kind := settings["kind"]) not in self.kinds.origins(Figure):
            raise InputError(
                f"{self.name}: the figure '{name}' needs figures/{kind}.py, which is not in {self.kinds.project}. "
                "Name the folder that has it: load_results(folder, project=...)."
            )
        return self.kinds.read(Figure, settings)

    def _plot_with(self, **changes: Any) -> PlotSettings:
        given = {key: value for key, value in changes.items() if value is not None}
        return validate(PlotSettings, self.plot.model_dump() | given)

    def save(self, folder: str | PathLike[str]) -> Path:
        """Write the tables, the figures and the page, as the workflow would.

        Args:
            folder: A new or empty folder, or one that holds earlier results.

        Returns:
            The path of the page.
        """
        from fishsim.report.pages import single_page
        from fishsim.store.figures import figure_files

        path = with_home(folder)
        if path.is_file() or (path.is_dir() and any(path.iterdir()) and not has_receipt(path)):
            raise InputError(f"{path} holds other files, which could be overwritten. Choose a new folder.")
        figures = {name: self._figure_named(name) for name in self.figures}
        withdraw_step(path, REPORT)
        withdraw_step(path, FIGURES)
        write_step(path, TABLES, _SAVED, table_files(self.all_tables, self.contents(), self.config, self.provenance))
        write_step(path, FIGURES, _SAVED, figure_files(figures, self, self.plot))
        write_step(path, REPORT, _SAVED, {PAGE: single_page(path)})
        return path / PAGE

    def __repr__(self) -> str:
        table = self._main_table().to_string(max_rows=_ROWS_DISPLAYED, index=False, float_format="{:.4g}".format)
        lines = [self.question, self.answer, *(f"Warning: {note}" for note in self.warnings)]
        if folded := self._info():
            lines.append(f"({counted(len(folded), 'note')} on how this was reached: see `notes`.)")
        return "\n".join([*lines, table])

    def _repr_html_(self) -> str:
        parts = [f"<p><strong>{escape(self.question)}</strong></p><p>{escape(self.answer)}</p>"]
        parts += [f"<p><strong>Warning.</strong> {escape(note)}</p>" for note in self.warnings]
        if folded := self._info():
            summary = f"{counted(len(folded), 'note')} on how this was reached"
            items = "".join(f"<li>{escape(note)}</li>" for note in folded)
            parts.append(f"<details><summary>{summary}</summary><ul>{items}</ul></details>")
        table = self._main_table().to_html(max_rows=_ROWS_DISPLAYED, index=False, float_format="{:.4g}".format)
        return "".join([*parts, table])

    def _info(self) -> list[Note]:
        warnings = set(self.warnings)
        return [note for note in self.notes if note not in warnings]

    def _main_table(self) -> pd.DataFrame:
        """Return the first analysis's table, or else the summary."""
        shown = (table for name, table in self.tables.items() if not self.layout.tables[name].linked_only)
        return next((table for table in shown if len(table)), self.summary)


def load_results(folder: str | PathLike[str], *, project: str | PathLike[str] | None = None) -> Results:
    """Open one study's stored results.

    Args:
        folder: Its folder, such as results/shark_calibration.
        project: The folder with any kinds of figure of your own; by default the working folder.

    Returns:
        The `Results` that `run_experiment` gave. An assessment has `tables`, but no runs or summary.

    Example:
        >>> import fishsim
        >>> page = fishsim.run_experiment("pest_cost_tradeoff").save("saved")
        >>> fishsim.load_results("saved").name
        'pest_cost_tradeoff'
    """
    path = with_home(folder)
    provenance = read_provenance(path)
    stored = StoredTables(path)
    contents = stored.contents
    try:
        config = yaml.safe_load((path / CONFIG).read_bytes())
    except (OSError, yaml.YAMLError):
        raise InputError(f"cannot read {path / CONFIG}. Run the workflow again to write it anew.") from None
    drawn = read_json(path / FIGURE_LIST) if (path / FIGURE_LIST).is_file() else {"plot": {}, "figures": []}
    return Results(
        name=contents["name"],
        all_tables=dict(stored),
        layout=Layout.model_validate(contents["layout"]),
        question=contents["question"],
        answer=contents["answer"],
        notes=stored_notes(contents),
        settings=contents["settings"],
        config=config,
        provenance=provenance,
        figure_settings={figure["name"]: figure["settings"] for figure in drawn["figures"]},
        plot=PlotSettings.model_validate(drawn["plot"]),
        kinds=Kinds(Path.cwd() if project is None else with_home(project).absolute()),
    )


def _show_in_notebooks(canvas: "MplFigure") -> None:
    """Jupyter draws a figure by itself only once pyplot has been set up, which nothing here does."""

    def as_png() -> bytes:
        image = io.BytesIO()
        canvas.savefig(image, format="png")
        return image.getvalue()

    canvas._repr_png_ = as_png  # type: ignore[attr-defined]
