"""Short hashes of settings, bytes and files."""

import hashlib
import json
from pathlib import Path
from typing import Any

DIGEST_LENGTH = 16


def digest(value: object) -> str:
    """Return a short hash of a value that JSON can hold. The order of keys counts, as it does in a design."""
    return digest_bytes(json.dumps(value, separators=(",", ":")).encode())


def digest_bytes(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:DIGEST_LENGTH]


def stream_digest(file: Any) -> str:
    """Return a short hash of an open binary file, from its start if it is seekable."""
    if file.seekable():
        file.seek(0)
    return hashlib.file_digest(file, "sha256").hexdigest()[:DIGEST_LENGTH]


def file_digest(path: Path) -> str | None:
    """Return a short hash of a file's content, or None if the file cannot be read."""
    try:
        with path.open("rb") as file:
            return stream_digest(file)
    except OSError:
        return None
