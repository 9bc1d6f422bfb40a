"""Control of the folder in which numba caches compiled code, for users' files and for fishsim's kernels."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def numba_cache_in(folder: Path) -> Iterator[None]:
    """Make numba cache, in this folder, the functions that are declared within the block.

    It works whether or not numba has been imported yet, and does not import it.
    """

    def set_folder(folder: str | None) -> None:
        os.environ.pop("NUMBA_CACHE_DIR", None)
        os.environ.update({"NUMBA_CACHE_DIR": folder} if folder else {})
        if config := sys.modules.get("numba.core.config"):
            config.reload_config()

    before = os.environ.get("NUMBA_CACHE_DIR")
    set_folder(str(folder))
    try:
        yield
    finally:
        set_folder(before)
