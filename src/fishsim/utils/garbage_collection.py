"""Spares Python's collector of reference cycles, where it would search at length and find nothing."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


def collect_garbage_rarely() -> None:
    """For fishsim's own processes, which spend a third of their imports and their planning on it otherwise."""
    gc.set_threshold(200_000, 20, 20)


@contextmanager
def no_garbage_collection() -> Iterator[None]:
    """For work that makes many objects and no cycles, such as the points of a large design."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
