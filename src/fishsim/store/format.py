"""The names and the version of the format in which results are stored."""

import json
import re
from pathlib import Path
from typing import Any

from fishsim.errors import InputError

FORMAT_VERSION = 1

CONFIG = "config.yaml"
PROVENANCE = "provenance.json"
CONTENTS = "contents.json"
FIGURE_LIST = "figures/figures.json"
# Outside figures/, where a figure could have its name.
THUMBNAIL = "thumbnail.png"
PAGE = "index.html"
SCOREBOARD = "reproduction.csv"
SHARDS, LOGS = "shards", "logs"
JOURNAL_SUFFIX = ".journal"
# What every study has beside its tables.
STUDY_RECORDS = (PROVENANCE, CONTENTS, CONFIG)
_PARQUET_TABLES = ("runs", "series")

# A spreadsheet runs a cell that starts like a formula. A leading apostrophe makes it text, and is itself guarded.
_NEEDS_GUARD = re.compile(r"(?![-+]?[\d.]+(e[-+]?\d+)?$)(\s*[=+\-@]|[\t\r'])")


def table_file(table: str) -> str:
    return f"{table}.parquet" if table in _PARQUET_TABLES else f"{table}.csv"


def guard(text: str) -> str:
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguard(text: str) -> str:
    return text.removeprefix("'")


def to_json(value: Any) -> str:
    return json.dumps(value, indent=1, ensure_ascii=False) + "\n"


def read_json(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}.") from None
    except ValueError:
        raise InputError(f"{path} is damaged. Run the workflow again to write it anew.") from None
