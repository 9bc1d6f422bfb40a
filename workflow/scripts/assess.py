import sys
from pathlib import Path

from fishsim.pipeline.assessing import assess_from_spec
from fishsim.pipeline.jobs import logging_failure

log, spec, folder = map(Path, sys.argv[1:])
with logging_failure(log):
    assess_from_spec(spec, folder)
