"""Where fishsim's own files are, and the folders that it uses within a project."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# The folders of a project that hold its own code.
PROJECT_FOLDERS = ("models", "designs", "analyses", "figures")
# Specs and cached plans, which may be deleted at any time between commands.
STATE_FOLDER = Path(".snakemake/fishsim")
# The folder beside a step's results that records what they were made from.
RECEIPTS = ".receipts"


def shipped_home() -> Path:
    """Return the folder with the Snakefile, config, workflow and profiles: inside the wheel, or the checkout."""
    return PACKAGE / "_home" if (PACKAGE / "_home").is_dir() else PACKAGE.parents[1]
