"""The seeds of random streams, each a hash of the study's seed, the replicate and the stream's name."""

from __future__ import annotations

import hashlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np


def stream_key(seed: int, replicate: int | None, name: str) -> int:
    """Return the 64-bit seed of a named stream. If `replicate` is None, the stream is common to all replicates."""
    return int.from_bytes(hashlib.blake2b(f"{seed}/{replicate}/{name}".encode(), digest_size=8).digest(), "little")


def generator(seed: int, replicate: int | None, name: str) -> np.random.Generator:
    """Return a NumPy generator for a named stream."""
    import numpy as np  # the planner imports models, and has no other use for NumPy

    return np.random.Generator(np.random.PCG64(stream_key(seed, replicate, name)))
