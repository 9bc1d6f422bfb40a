"""Expansion of users' paths, and atomic writing of files."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from fishsim.errors import FishsimError

PARTIAL_SUFFIX = ".fishsim-partial"


def with_home(path: str | os.PathLike[str]) -> Path:
    """Expand a leading ~ to the home folder. Unlike `Path.expanduser`, leave a name such as ~old as it is."""
    return Path(os.path.expanduser(path))  # noqa: PTH111


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Open a file to be written atomically: it appears at `path` only once it is complete and on the disk."""
    partial = path.with_name(f".{path.name}.{os.getpid()}{PARTIAL_SUFFIX}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise FishsimError(
            f"cannot write {path}: {error.strerror}. Mend that, and run the same command again."
        ) from error


def write_whole(path: Path, content: bytes | str) -> None:
    """Write a file atomically. If it already has this content, leave it and its modification time alone."""
    encoded = content.encode() if isinstance(content, str) else content
    if not (path.is_file() and path.stat().st_size == len(encoded) and path.read_bytes() == encoded):
        with whole_file(path) as file:
            file.write(encoded)
