"""Simulate one shard: a group of points, for a range of replicates."""

import sys

from fishsim.steps.launching.jobs import run_step, step_parser

if __name__ == "__main__":
    parser = step_parser(__doc__)
    parser.add_argument("shard", help="the file to write, whose name ends with the range of replicates")
    args = parser.parse_args()
    sys.exit(run_step("simulate", [args.spec, args.shard], args.log))
