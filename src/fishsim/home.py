"""Where the workflow that fishsim ships is."""

from pathlib import Path


def shipped_home() -> Path:
    """Return the folder with the Snakefile, config, workflow and profiles: inside the wheel, or the checkout."""
    package = Path(__file__).resolve().parent
    return package / "_home" if (package / "_home").is_dir() else package.parents[1]
