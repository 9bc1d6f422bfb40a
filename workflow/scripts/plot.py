import sys
from pathlib import Path

from fishsim.pipeline.jobs import logging_failure
from fishsim.pipeline.plotting import plot_from_spec

log, spec, folder = map(Path, sys.argv[1:])
with logging_failure(log):
    plot_from_spec(spec, folder)
