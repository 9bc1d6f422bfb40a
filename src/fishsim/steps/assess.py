"""The assess step, which turns a file of lengths into tables."""

import warnings
from collections.abc import Iterable
from pathlib import Path

from fishsim.aggregation.assessment_layout import assessment_layout
from fishsim.assessment.assessing import assess
from fishsim.assessment.methods.registry import AssessmentOptions
from fishsim.assessment.reading import read_lengths
from fishsim.assessment.reading.options import ReadingOptions
from fishsim.errors import FishsimError
from fishsim.schema.assessment import AssessmentFile
from fishsim.steps.specs import AssessSpec
from fishsim.store.provenance import provenance
from fishsim.store.receipts import TABLES, steps_after, write_step
from fishsim.store.tables import table_files
from fishsim.utils.hashing import file_digest
from fishsim.utils.notes import as_note
from fishsim.utils.validation import show


def run(spec_file: Path, folder: Path) -> None:
    spec = AssessSpec.read(spec_file)
    settings, data = AssessmentFile.model_validate(spec.assessment), Path(spec.data_file)
    if file_digest(data) != spec.data_digest:
        raise FishsimError(f"{data} changed after this run was planned. Run the same command again.")
    write_assessment(spec.name, settings, data, folder, spec.digest, spec.overrides, steps_after(folder, TABLES))


def write_assessment(
    name: str,
    settings: AssessmentFile,
    data: Path,
    folder: Path,
    digest: str,
    overrides: list[str],
    later_steps: Iterable[tuple[Path, str]] = (),
) -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # the table's notes repeat them
        table = read_lengths(data, **settings.options(ReadingOptions))
    assessment = assess(table, **settings.options(AssessmentOptions))
    changed = settings.model_dump(exclude_defaults=True, exclude={"question", "seed"})
    notes = [as_note(note, "method_warning") for note in assessment.warnings]
    notes += [as_note(note, "table_note", "info") for note in table.notes]
    contents = {
        "name": name,
        "question": settings.question,
        "answer": assessment.answer,
        "warnings": list(table.warnings),
        "cautions": assessment.warnings,
        "notes": notes,
        "layout": assessment_layout(assessment),
        "settings": {key: value if isinstance(value, str) else show(value) for key, value in changed.items()},
        "figures": assessment.figures,
    }
    config = {"assessment": {name: settings.model_dump(mode="json")}}
    facts = provenance(Path.cwd(), assessment=name, seed=settings.seed, overrides=overrides, data=file_digest(data))
    write_step(folder, TABLES, digest, table_files(assessment.tables, contents, config, facts), later_steps=later_steps)
