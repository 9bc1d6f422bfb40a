import sys
from pathlib import Path

from fishsim.pipeline.jobs import job

log, spec, shard = map(Path, sys.argv[1:])
with job(log):
    from fishsim.pipeline.simulating import simulate_shard

    simulate_shard(spec, shard)
