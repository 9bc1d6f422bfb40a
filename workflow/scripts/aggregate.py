import sys
from pathlib import Path

from fishsim.pipeline.aggregating import aggregate
from fishsim.pipeline.jobs import logging_failure

log, spec, folder, *shards = map(Path, sys.argv[1:])
with logging_failure(log):
    aggregate(spec, folder, shards)
