"""What the workflow tells its user: lines on the terminal or, under `fishsim run`, events that the command shows."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fishsim.errors import FishsimError, InputError

# The file to which events are appended as lines of JSON. Snakemake's own get there through the logger plugin.
EVENTS_VARIABLE = "FISHSIM_EVENTS"
# The config key under which `fishsim run` gives its targets, and whether they are forced.
REQUEST_KEY = "fishsim_run"


def emit(event: str, **fields: Any) -> bool:
    """Send an event to `fishsim run`, and return whether that is listening."""
    if file := os.environ.get(EVENTS_VARIABLE):
        with Path(file).open("ab", buffering=0) as events:
            events.write(json.dumps({"event": event, **fields}).encode() + b"\n")
    return bool(file)


def say(text: str, event: str = "message", **fields: Any) -> None:
    if not emit(event, text=text, **fields):
        print(as_line(text, event), file=sys.stderr, flush=True)


def as_line(text: str, event: str = "message") -> str:
    prefix = "fishsim: error: " if event == "error" else "fishsim: "
    return prefix + "\n  ".join(line.strip() for line in text.splitlines())


@contextmanager
def without_traceback() -> Iterator[None]:
    """Stop with an error's message alone. Snakemake would wrap any other exception in a traceback of its own."""
    try:
        yield
    except FishsimError as error:
        say(str(error), "error", is_bad_input=isinstance(error, InputError))
        raise SystemExit(1) from error
