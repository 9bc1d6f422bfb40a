"""Named random streams.

A stream depends on the seed, the replicate and the name of the process, and on nothing else. Cases and design points
therefore use common random numbers, and no result depends on how runs are split into jobs.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from fishsim.utils.seeds import generator, stream_key

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, init=False)
class Streams:
    """The random streams of one replicate, which are passed to `simulate`.

    Args:
        seed: The seed from which all of the experiment's streams are derived.
        replicate: The replicate's number, from 0.

    >>> streams = Streams(seed=1, replicate=0)
    >>> streams.generator("recruitment").normal() == streams.generator("recruitment").normal()
    True
    >>> streams.generator("recruitment").normal() == streams.generator("survey").normal()
    False
    """

    seed: int
    replicate: int

    def __init__(self, seed: int, replicate: int) -> None:
        # One is made for every run, and a frozen dataclass's generated __init__ takes twice as long as this.
        fields = self.__dict__
        fields["seed"], fields["replicate"] = seed, replicate

    def generator(self, name: str) -> np.random.Generator:
        """Return a NumPy generator for the named stream. Call this once per run: each call restarts the stream."""
        return generator(self.seed, self.replicate, name)

    def key(self, name: str) -> int:
        """Return the named stream's 64-bit key, with which to seed a generator of your own."""
        return stream_key(self.seed, self.replicate, name)

    def small_key(self, name: str) -> int:
        """Return the named stream's key cut to 31 bits, for R's `set.seed` and others that take no larger seed."""
        return self.key(name) >> 33


@dataclass(frozen=True)
class StreamBatch:
    """The random streams of consecutive replicates, which are passed to `simulate_batch`.

    Iterating over it yields each replicate's `Streams`.

    Args:
        seed: The seed from which all of the experiment's streams are derived.
        replicates: The replicates' numbers.

    >>> batch = StreamBatch(seed=1, replicates=range(3))
    >>> batch.keys("recruitment").tolist() == [streams.key("recruitment") for streams in batch]
    True
    """

    seed: int
    replicates: range

    def __len__(self) -> int:
        return len(self.replicates)

    def __iter__(self) -> Iterator[Streams]:
        return (Streams(self.seed, replicate) for replicate in self.replicates)

    def keys(self, name: str) -> NDArray[np.uint64]:
        """Return a new array of each replicate's key for the stream, which `fishsim.kernels.random` can advance."""
        return _keys(self.seed, self.replicates, name).copy()

    def common_key(self, name: str) -> int:
        """Return the key of a stream that all replicates share, for a choice made once before any of them."""
        return stream_key(self.seed, None, name)


@lru_cache(maxsize=1024)
def _keys(seed: int, replicates: range, name: str) -> NDArray[np.uint64]:
    """Return each replicate's key for a stream. It is cached, since every point of a design needs the same keys."""
    import numpy as np

    return np.array([stream_key(seed, replicate, name) for replicate in replicates], dtype=np.uint64)
