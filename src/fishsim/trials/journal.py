"""A journal of the runs that an adaptive design's job has finished, so that it can resume after being killed."""

import hashlib
import io
import json
import struct
import zlib
from collections.abc import Iterator, Sequence
from typing import IO, Any, Protocol

import numpy as np

from fishsim.running.replicates import Progress
from fishsim.running.run_rules import PointToRun, RunRules
from fishsim.running.runner import PointRuns
from fishsim.tracking.file_states import Reads, first_changed
from fishsim.trials.choosing import Runner
from fishsim.utils.notes import Note

# An entry's header: its key, and the size of its compressed body, which carries its own checksum.
_HEAD = struct.Struct("<16sQ")


class ReadsSoFar(Protocol):
    """The record of the files that the job's model has read. The reads of replayed runs are added to it."""

    @property
    def reads(self) -> Reads: ...

    def declare(self, reads: Reads) -> None: ...


class Journal:
    """A runner that replays runs from `file` while the same ones are requested, and makes and appends all others.

    `file` must be open for reading and appending. An entry is dropped, with all later ones, if it was only partly
    written or if the model read a file that has changed since.
    """

    def __init__(self, file: IO[bytes], runner: Runner, recording: ReadsSoFar, progress: Progress) -> None:
        self._file, self._runner, self._recording, self._progress = file, runner, recording, progress
        self._unread = file.seek(0, io.SEEK_END)
        self._reads: Reads = {}
        self.runs_made = 0
        file.seek(0)

    def __call__(self, points: Sequence[PointToRun], rules: RunRules, replicates: range) -> Iterator[PointRuns]:
        keys = [_key(point, replicates) for point in points]
        done = 0
        while done < len(points) and (runs := self._replay(keys[done])):
            done += 1
            self._progress(len(replicates))
            yield runs
        for key, runs in zip(keys[done:], self._runner(points[done:], rules, replicates), strict=True):
            self._add(key, runs)
            self.runs_made += len(replicates)
            yield runs

    def _replay(self, key: bytes) -> PointRuns | None:
        """Return the next entry's runs if it is valid and has this key. Otherwise drop the rest and return None."""
        if not self._unread:
            return None
        start = self._file.tell()
        try:
            stored_key, size = _HEAD.unpack(self._file.read(_HEAD.size))
            if stored_key == key and size < self._unread:
                runs, reads = _unpack(zlib.decompress(self._file.read(size)))
                if not first_changed(reads):
                    self._recording.declare(reads)
                    self._reads |= reads
                    self._unread -= _HEAD.size + size
                    return runs
        except (struct.error, zlib.error):
            pass
        self._file.truncate(self._file.seek(start))
        self._unread = 0
        return None

    def _add(self, key: bytes, runs: PointRuns) -> None:
        new_reads = {entry: state for entry, state in self._recording.reads.items() if entry not in self._reads}
        self._reads |= new_reads
        body = zlib.compress(_pack(runs, new_reads), level=1)
        self._file.write(_HEAD.pack(key, len(body)) + body)
        self._file.flush()


def _key(point: PointToRun, replicates: range) -> bytes:
    return hashlib.blake2b(repr((point.identity, replicates)).encode(), digest_size=16).digest()


def _pack(runs: PointRuns, reads: Reads) -> bytes:
    metadata = [list(runs.tables), runs.notes_as_data(), sorted(runs.failures.items()), reads]
    buffer = io.BytesIO()
    buffer.write(json.dumps(metadata).encode() + b"\n")
    for array in (runs.outcomes, *runs.tables.values()):
        np.lib.format.write_array(buffer, array, allow_pickle=False)
    return buffer.getvalue()


def _unpack(body: bytes) -> tuple[PointRuns, Reads]:
    buffer = io.BytesIO(body)
    names, notes, failures, reads = json.loads(buffer.readline())
    arrays: list[Any] = [np.lib.format.read_array(buffer, allow_pickle=False) for _ in range(1 + len(names))]
    tables = dict(zip(names, arrays[1:], strict=True))
    return PointRuns(arrays[0], tables, set(map(Note.from_data, notes)), dict(failures)), reads
