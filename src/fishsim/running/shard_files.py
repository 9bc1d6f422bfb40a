"""The file format of a shard: a NumPy archive, whose checksums reveal damage, read back one point at a time."""

import json
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from fishsim.running.runner import PointRuns
from fishsim.utils.files import whole_file
from fishsim.utils.notes import Note

_CONTENTS = "contents.json"
_VALUES_READ_AT_ONCE = 1_000_000


def write_shard(path: Path, points: Iterable[PointRuns], extra: dict[str, Any] | None = None) -> None:
    """Write the points' runs to a shard file.

    `extra` is stored too, for `read_extra`. It is read only after the last point, so it may be filled while `points` is
    being consumed.
    """
    outcomes, contents = [], []
    with whole_file(path) as file, zipfile.ZipFile(file, "w") as archive:
        for index, runs in enumerate(points):
            outcomes.append(runs.outcomes)
            failures = {"failures": sorted(runs.failures.items())} if runs.failures else {}
            contents.append({"tables": list(runs.tables), "notes": runs.notes_as_data(), **failures})
            for name, rows in runs.tables.items():
                _write(archive, f"{index}/{name}", rows)
        _write(archive, "outcomes", np.stack(outcomes))
        archive.writestr(
            zipfile.ZipInfo(_CONTENTS), json.dumps({"shard": path.name, "points": contents, **(extra or {})})
        )


def read_extra(path: Path, key: str) -> Any:
    with zipfile.ZipFile(path) as archive:
        return json.loads(archive.read(_CONTENTS))[key]


def is_intact(path: Path) -> bool:
    """Return whether a shard file is complete, undamaged, and still has the name that it was written under."""
    try:
        with zipfile.ZipFile(path) as archive:
            contents = json.loads(archive.read(_CONTENTS))
            names = [f"{index}/{name}" for index, point in enumerate(contents["points"]) for name in point["tables"]]
            complete = {f"{name}.npy" for name in ["outcomes", *names]} <= set(archive.namelist())
            return complete and contents["shard"] == path.name and archive.testzip() is None
    except Exception:  # damaged bytes can raise nearly anything in zipfile
        return False


def read_points(paths: list[Path]) -> Iterator[PointRuns]:
    """Yield each point's runs, joined from the shards of one group. `paths` must be in order of replicates."""
    with ExitStack() as stack:
        archives = [stack.enter_context(zipfile.ZipFile(path)) for path in paths]
        outcomes = _outcomes_by_point([stack.enter_context(archive.open("outcomes.npy")) for archive in archives])
        contents = [json.loads(archive.read(_CONTENTS))["points"] for archive in archives]
        for index, parts in enumerate(zip(*contents, strict=True)):
            pieces: dict[str, list[NDArray[Any]]] = {}
            for archive, part in zip(archives, parts, strict=True):
                for name in part["tables"]:
                    pieces.setdefault(name, []).append(_read(archive, f"{index}/{name}"))
            tables = {name: np.concatenate(rows) for name, rows in pieces.items()}
            notes = {Note.from_data(note) for part in parts for note in part["notes"]}
            failures = {replicate: cause for part in parts for replicate, cause in part.get("failures", ())}
            yield PointRuns(next(outcomes), tables, notes, failures)


def _outcomes_by_point(members: list[IO[bytes]]) -> Iterator[NDArray[np.float64]]:
    """Yield each point's outcomes, joined across the archives' arrays of points x replicates x outcomes.

    A group may be the whole study, so the arrays are read in blocks to limit memory.
    """
    shapes = []
    for member in members:
        np.lib.format.read_magic(member)
        shapes.append(np.lib.format.read_array_header_1_0(member)[0])
    (points, _, width), replicates = shapes[0], sum(shape[1] for shape in shapes)
    step = max(1, _VALUES_READ_AT_ONCE // (replicates * width))
    for first in range(0, points, step):
        block, start = np.empty((min(step, points - first), replicates, width)), 0
        for member, (_, count, _) in zip(members, shapes, strict=True):
            part = block[:, start : start + count]
            part[:] = np.frombuffer(member.read(part.nbytes)).reshape(part.shape)
            start += count
        yield from block


def _write(archive: zipfile.ZipFile, name: str, array: NDArray[Any]) -> None:
    with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as member:
        np.lib.format.write_array(member, array, allow_pickle=False)


def _read(archive: zipfile.ZipFile, name: str) -> NDArray[Any]:
    with archive.open(f"{name}.npy") as member:
        return np.lib.format.read_array(member, allow_pickle=False)
