"""Size limits, far above any survey's, beyond which a file is rejected before it can exhaust the memory."""

from fishsim.errors import InputError

MOST_BYTES = 100_000_000
MOST_UNPACKED_BYTES = 250_000_000
MOST_CELLS = 30_000_000
MOST_BINS = 10_000
MOST_SAMPLES = 10_000
MOST_COUNTS = 5_000_000
LARGEST_NUMBER = 1e15


def enforce(name: str, size: float, limit: int, what: str, remedy: str) -> None:
    if size > limit:
        raise InputError(f"{name}: {size:,.0f} {what}, but the limit is {limit:,}. {remedy}")
