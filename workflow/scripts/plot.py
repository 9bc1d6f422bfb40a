import sys
from pathlib import Path

from fishsim.pipeline.jobs import job

log, spec, folder = map(Path, sys.argv[1:])
# Seaborn imports SciPy if it can, which takes as long as all the rest, for charts that are not drawn here.
with job(log, without=["scipy"]):
    from fishsim.pipeline.plotting import plot_from_spec

    plot_from_spec(spec, folder)
