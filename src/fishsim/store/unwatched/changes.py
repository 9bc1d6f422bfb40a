"""Names the data files that changed after a user's model ran, and that nothing is known to read.

Compiled code and other programs read files out of Python's sight, so such a change may have made the results stale.
"""

import glob
import os
import re
import shlex
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from fishsim.store.shard_records import ShardRecord, read_record, recorded_shards, write_record
from fishsim.store.unwatched.rule_outputs import rule_outputs
from fishsim.store.unwatched.surveys import changed_files, read_survey, save_survey, take_survey
from fishsim.tracking.file_states import PATTERN, fingerprint_of
from fishsim.utils.locations import RECEIPTS

_MOST_NAMED = 5
_SENTENCE = re.compile(r"([^\W\d_]+,? ){3}[^\W\d_]+")
_LINE_OF_NUMBERS = re.compile(r"^[ \t]*[-+.]?\d[-+.,;\deE \t]*$", re.MULTILINE)
_MOST_DIGITS_IN_PROSE = 0.1


def unwatched_changes(
    project: Path, output_dir: Path, study_folder: Path, watched: Collection[str], shards: Collection[str] | None = None
) -> list[str]:
    """Return the data files that were edited, added or removed since the study's model ran, and that nothing watches.

    Args:
        project: The project's folder. The paths that are returned start from it, as the other arguments may.
        output_dir: The folder of all results.
        study_folder: The study's folder of results.
        watched: Entries of `Reads` that a plan or a receipt watches. Those of all shards' records are added here.
        shards: The names of the shards that the results are made of; by default all that have a record.
    """
    study_folder = project / study_folder
    names = {record.survey for _, record in _records(study_folder, shards) if record.survey}
    surveys = [survey for name in names if (survey := read_survey(study_folder, name)) is not None]
    if not surveys or not (changed := changed_files(project, output_dir, *surveys)):
        return []
    known = set(watched)
    for receipts in (project / output_dir).glob(f"*/{RECEIPTS}"):
        for _, record in _records(receipts.parent):
            known.update(record.reads, record.outputs)
    # A pattern watches only the names that match it, and so covers no file's content.
    changed -= {os.path.relpath(project / entry, project) for entry in known if not entry.startswith(PATTERN)}
    outputs = [each for pattern in rule_outputs(project) for each in (pattern, f"{pattern}/*")]
    changed = {file for file in changed if not any(fnmatchcase(file, pattern) for pattern in outputs)}
    return sorted(file for file in changed if not _is_prose(project / file))


def edited_since_rewritten(project: Path, study_folder: Path, shards: Collection[str] | None = None) -> list[str]:
    """Return the files that the study's model both reads and writes, and that are not as any of its jobs left them."""
    left = {pair for _, record in _records(project / study_folder, shards) for pair in record.rewritten.items()}
    return sorted(file for file in dict(left) if (file, fingerprint_of(_from(project, file))) not in left)


def unwatched_warning(study: str, files: list[str], overrides: Sequence[str] = ()) -> str:
    """Return the warning for what `unwatched_changes` found."""
    cause = f"nothing says who reads {_them(files)}. If the model does"
    declared = f'files=["{files[0]}"]' if len(files) == 1 else "those that it reads as files=[...]"
    return _warning(study, files, overrides, cause, f"add {declared} to the model, or rerun")


def rewritten_warning(study: str, files: list[str], overrides: Sequence[str] = ()) -> str:
    """Return the warning for what `edited_since_rewritten` found."""
    them = _them(files)
    cause = f"fishsim cannot watch {them}, since the model also writes to {them}. If the change matters to the model"
    return _warning(study, files, overrides, cause, "rerun")


def _warning(study: str, files: list[str], overrides: Sequence[str], cause: str, remedy: str) -> str:
    more = f" and {len(files) - _MOST_NAMED:,} more" if len(files) > _MOST_NAMED else ""
    command = shlex.join(["fishsim", "run", study, *overrides])
    return (
        f"{study}: {', '.join(files[:_MOST_NAMED])}{more} changed after the model ran, and {cause}, these results are "
        f"stale: {remedy} with `{command} --force`. If not, `{command} --touch` accepts the results as they are."
    )


def _them(files: list[str]) -> str:
    return "it" if len(files) == 1 else "them"


def retake_records(project: Path, output_dir: Path, study_folder: Path, shards: Collection[str] | None = None) -> None:
    """Record the present files as those that the study's runs read, which is what `snakemake --touch` asks for."""
    study_folder = project / study_folder
    records = dict(_records(study_folder, shards))
    entries = {entry for record in records.values() for entry in (*record.reads, *record.rewritten)}
    now = {entry: fingerprint_of(_from(project, entry)) for entry in entries}
    is_surveyed = any(record.survey for record in records.values())
    survey = save_survey(study_folder, take_survey(project, output_dir)) if is_surveyed else None
    for shard, record in records.items():
        reads = {entry: now[entry] for entry in record.reads}
        rewritten = {entry: now[entry] for entry in record.rewritten}
        write_record(
            study_folder, shard, replace(record, reads=reads, rewritten=rewritten, survey=record.survey and survey)
        )


def _records(study_folder: Path, shards: Collection[str] | None = None) -> Iterator[tuple[str, ShardRecord]]:
    for shard in recorded_shards(study_folder) if shards is None else shards:
        if record := read_record(study_folder, shard):
            yield shard, record


def _from(project: Path, entry: str) -> str:
    if entry.startswith(PATTERN):
        return PATTERN + str(Path(glob.escape(str(project)), entry.removeprefix(PATTERN)))
    return str(project / entry)


def _is_prose(file: Path) -> bool:
    """Return whether a file of plain text is a note: it starts with a sentence, and has few numbers."""
    if file.suffix.lower() not in (".txt", "") or not file.is_file():
        return False
    with suppress(OSError), file.open(errors="replace") as stream:
        text = stream.read(4096)
        is_table = text.count("\n") > 2 and len({len(line.split()) for line in text.splitlines()}) == 1
        has_numbers = sum(map(str.isdigit, text)) > _MOST_DIGITS_IN_PROSE * len(text) or _LINE_OF_NUMBERS.search(text)
        return bool(_SENTENCE.match(text)) and not is_table and not has_numbers
    return False
