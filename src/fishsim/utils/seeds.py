"""Where every random stream starts: a hash of the seed, the replicate and the stream's name."""

from __future__ import annotations

import hashlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np


def stream_key(seed: int, replicate: int | None, name: str) -> int:
    """64 bits that start a stream. With no replicate, the stream is common to all replicates."""
    return int.from_bytes(hashlib.blake2b(f"{seed}/{replicate}/{name}".encode(), digest_size=8).digest(), "little")


def generator(seed: int, replicate: int | None, name: str) -> np.random.Generator:
    import numpy as np  # the planner imports models, and has no other use for NumPy

    return np.random.Generator(np.random.PCG64(stream_key(seed, replicate, name)))
