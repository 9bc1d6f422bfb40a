import sys
from pathlib import Path

from fishsim.pipeline.jobs import logging_failure
from fishsim.pipeline.simulating import simulate_shard

log, spec, shard = map(Path, sys.argv[1:])
with logging_failure(log):
    simulate_shard(spec, shard)
