"""Surveys of a project's data files, which show a change to a file that nobody saw a model read."""

import hashlib
import json
import os
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fishsim.store.unwatched.data_files import data_files
from fishsim.utils.files import write_whole
from fishsim.utils.hashing import DIGEST_LENGTH, digest_bytes, file_digest
from fishsim.utils.locations import RECEIPTS

# The smallest files are hashed whole, up to this much in all. Of each of the others, evenly spaced blocks are hashed.
_MOST_BYTES_HASHED = 1 << 30
_BLOCKS, _BLOCK_BYTES = 32, 1 << 14
_PREFIX = "survey-"


class FileState(NamedTuple):
    """A data file's size, time and hash. The time only spares hashing again, since a copy has other times."""

    size: int
    modified: int
    is_sampled: bool
    digest: str | None


Survey = dict[str, FileState]


def take_survey(project: Path, output_dir: Path) -> Survey:
    """Return the state of each data file. One that is as the latest survey of any study found it is not read again."""
    latest: Survey = {}
    with suppress(OSError, ValueError):
        latest = _read(max((project / output_dir).glob(f"*/{RECEIPTS}/{_PREFIX}*.json"), key=os.path.getmtime)) or {}
    survey, total = {}, 0
    for name, status in sorted(data_files(project, output_dir), key=lambda file: (file[1].st_size, file[0])):
        total += status.st_size
        known = status.st_size, status.st_mtime_ns, total > _MOST_BYTES_HASHED
        is_same = name in latest and latest[name][:3] == known
        survey[name] = latest[name] if is_same else FileState(*known, _digest(project / name, known[0], known[2]))
    return survey


def changed_files(project: Path, output_dir: Path, *surveys: Survey, even_if_same: bool = False) -> set[str]:
    """Return the data files that were edited, added or removed since any of these surveys.

    With `even_if_same`, a file that was written anew with the content that it had counts too.
    """
    now = dict(data_files(project, output_dir))
    changed = {name for survey in surveys for name in survey.keys() ^ now.keys()}
    for name, state in {pair for survey in surveys for pair in survey.items() if pair[0] in now}:
        size, modified = now[name].st_size, now[name].st_mtime_ns
        if (size, modified) != state[:2] and (
            even_if_same or size != state.size or _digest(project / name, size, state.is_sampled) != state.digest
        ):
            changed.add(name)
    return changed


def save_survey(study_folder: Path, survey: Survey) -> str:
    """Store a survey under a hash of its content, so that a study's shards share one file, and return that name."""
    content = json.dumps(survey, sort_keys=True, separators=(",", ":")).encode()
    write_whole(_path(study_folder, name := digest_bytes(content)), content)
    return name


def read_survey(study_folder: Path, name: str) -> Survey | None:
    return _read(_path(study_folder, name))


def remove_other_surveys(study_folder: Path, names: Collection[str | None]) -> None:
    """Remove a study's other surveys, to which no shard refers."""
    for file in (study_folder / RECEIPTS).glob(f"{_PREFIX}*.json"):
        if file.stem.removeprefix(_PREFIX) not in names:
            file.unlink(missing_ok=True)


def _path(study_folder: Path, name: str) -> Path:
    return study_folder / RECEIPTS / f"{_PREFIX}{name}.json"


def _read(file: Path) -> Survey | None:
    try:
        return {name: FileState(*state) for name, state in json.loads(file.read_bytes()).items()}
    except (OSError, ValueError, TypeError, AttributeError):
        return None


def _digest(file: Path, size: int, is_sampled: bool) -> str | None:
    if not is_sampled or size <= _BLOCKS * _BLOCK_BYTES:
        return file_digest(file)
    sample = hashlib.sha256()
    with suppress(OSError), file.open("rb") as stream:
        for block in range(_BLOCKS):
            stream.seek((size - _BLOCK_BYTES) * block // (_BLOCKS - 1))
            sample.update(stream.read(_BLOCK_BYTES))
    return sample.hexdigest()[:DIGEST_LENGTH]
