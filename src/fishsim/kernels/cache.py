"""The location and locking of the on-disk cache of compiled kernels."""

import os
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path


def cache_folder(digest: str) -> Path:
    """Return the cache folder for a hash of a kernel's code and all the code that it imports.

    Numba checks only a kernel's own file for changes, so an edit to an imported file must lead to another folder.
    """
    return Path(os.environ.get("FISHSIM_CACHE_DIR") or user_cache_path("fishsim")) / "kernels" / digest


def is_writable(folder: Path) -> bool:
    """Create the folder if necessary, and return whether it can be written to."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)


def compile_lock(folder: Path) -> AbstractContextManager[Any]:
    """Return a lock that lets one job compile while the others wait.

    On a file system without locks it does nothing, and each job compiles for itself.
    """
    from filelock import FileLock  # imported late because it imports asyncio, which is slow

    file = folder / "compile.lock"
    return FileLock(file, is_singleton=True) if _has_locks(file) else nullcontext()


def _has_locks(file: Path) -> bool:
    if os.name != "posix":
        return True
    import fcntl

    try:
        with file.open("ab") as probe:
            fcntl.flock(probe, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:  # another job holds it
        return True
    except OSError:
        return False
    return True
