"""`fishsim.load_results`: stored results, opened as `run_experiment` returns them."""

from os import PathLike
from pathlib import Path

import pandas as pd
import yaml

from fishsim.analysis.results import Results
from fishsim.errors import InputError
from fishsim.schema.common import CLAIMS_TABLE
from fishsim.store.format import CONFIG, FORMAT_VERSION, PROVENANCE, read_json
from fishsim.store.receipts import was_interrupted
from fishsim.store.tables import StoredTables


def load_results(folder: str | PathLike[str]) -> Results:
    """Open one experiment's folder, such as results/shark_calibration. An assessment has only `tables`."""
    path = Path(folder)
    if not (path / PROVENANCE).is_file():
        inside = sorted(file.parent.name for file in path.glob(f"*/{PROVENANCE}"))
        hint = f" Open one of its folders, such as {path / inside[0]}." if inside else ""
        raise InputError(f"{path} holds no fishsim results: it has no {PROVENANCE}.{hint}")
    provenance = read_json(path / PROVENANCE)
    version = provenance.get("format_version") if isinstance(provenance, dict) else None
    if not isinstance(version, int):
        raise InputError(f"{path / PROVENANCE} names no format version, so fishsim did not write it.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} is in format {version}, written by fishsim {provenance.get('fishsim')}, which is newer than "
            f"this one reads (format {FORMAT_VERSION}). Upgrade fishsim."
        )
    if was_interrupted(path):
        raise InputError(f"{path} was being written when its run stopped. Run the workflow again.")
    stored = StoredTables(path)
    tables = dict(stored)
    runs, summary, claims = (tables.pop(name, pd.DataFrame()) for name in ("runs", "summary", CLAIMS_TABLE))
    try:
        config = yaml.safe_load((path / CONFIG).read_bytes())
    except (OSError, yaml.YAMLError):
        raise InputError(f"cannot read {path / CONFIG}. Run the workflow again to write it anew.") from None
    name, answer, notes, layout = (stored.contents[key] for key in ("name", "answer", "notes", "layout"))
    return Results(name, runs, summary, tables, claims, answer, notes, config, layout, provenance)
