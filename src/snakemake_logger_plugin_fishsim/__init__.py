"""A Snakemake logger plugin, which hands the jobs' progress to `fishsim run` as lines of JSON.

Snakemake imports every installed plugin when it starts, so this one imports nothing of fishsim's.
"""

import json
import logging
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.settings import LogHandlerSettingsBase

_OWN_PREFIX = "fishsim: "


@dataclass
class LogHandlerSettings(LogHandlerSettingsBase):
    # Snakemake's parser of settings does not understand `Path | None`.
    file: Optional[Path] = field(  # noqa: UP045
        default=None, metadata={"help": "The file to which events are appended.", "required": True}
    )


class LogHandler(LogHandlerBase):
    settings: LogHandlerSettings
    # Snakemake's own log still goes to the stream.
    writes_to_stream = writes_to_file = needs_rulegraph = False
    has_filter = has_formatter = True

    def __post_init__(self) -> None:
        logging.Handler.__init__(self)  # which the base class does only from version 2 of the interface

    def emit(self, record: logging.LogRecord) -> None:
        if self.settings.file:
            with self.settings.file.open("ab", buffering=0) as events:
                events.write(json.dumps(_event(vars(record)), default=str).encode() + b"\n")


def _event(record: dict[str, Any]) -> dict[str, Any]:
    match record.get("event"):
        case LogEvent.RUN_INFO if "stats" in record:
            return {"event": "jobs_planned", "by_rule": record["stats"]}
        case LogEvent.JOB_INFO:
            return {"event": "job", "rule": record["rule_name"], "wildcards": record["wildcards"]}
        case LogEvent.PROGRESS:
            return {"event": "jobs_done", "done": record["done"], "total": record["total"]}
        case LogEvent.JOB_ERROR:
            return {"event": "job_failed", "text": record.get("rule_msg")}
        case LogEvent.ERROR:
            return {"event": "snakemake_failed", "exception": record.get("exception")}
    text = str(record["msg"])
    if text.startswith(_OWN_PREFIX):  # a warning of fishsim's executor
        return {"event": "message", "text": text.removeprefix(_OWN_PREFIX)}
    # Snakemake has no event for having nothing to do, and silence must not pass for it.
    return {"event": "snakemake_logged"}
