import sys
from pathlib import Path

from fishsim.pipeline.jobs import job

log, spec, folder, *shards = map(Path, sys.argv[1:])
with job(log):
    from fishsim.pipeline.aggregating import aggregate

    aggregate(spec, folder, shards)
