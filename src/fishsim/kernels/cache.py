"""Where compiled code is kept."""

import os
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder(digest: str) -> Path:
    """Numba watches only a kernel's own file, so the folder is named by the hash of all the code that it imports."""
    return Path(os.environ.get("FISHSIM_CACHE_DIR") or user_cache_path("fishsim")) / "kernels" / digest
