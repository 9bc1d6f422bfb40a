import sys
from pathlib import Path

from fishsim.pipeline.jobs import logging_failure
from fishsim.pipeline.reporting import report_from_spec

log, spec, folder = map(Path, sys.argv[1:])
with logging_failure(log):
    report_from_spec(spec, folder)
