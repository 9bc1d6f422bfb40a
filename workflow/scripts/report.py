import sys
from pathlib import Path

from fishsim.pipeline.jobs import job

log, spec, folder = map(Path, sys.argv[1:])
with job(log):
    from fishsim.pipeline.reporting import report_from_spec

    report_from_spec(spec, folder)
