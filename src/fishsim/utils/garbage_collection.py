"""Settings for Python's cyclic garbage collector, for work that makes many objects and few reference cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


def collect_garbage_rarely() -> None:
    """Make the collector run far less often, for the rest of this process.

    It otherwise takes a third of the time of importing and planning. Call this only in fishsim's own processes.
    """
    gc.set_threshold(200_000, 20, 20)


@contextmanager
def no_garbage_collection() -> Iterator[None]:
    """Turn the collector off within the block, for work such as listing the points of a large design."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
