"""Gather an experiment's shards into its tables and its answer."""

import sys

from fishsim.steps.launching.jobs import run_step, step_parser

if __name__ == "__main__":
    parser = step_parser(__doc__)
    parser.add_argument("folder", help="the folder of the study, such as results/NAME")
    parser.add_argument("shards", nargs="+", help="all of its shards, in order")
    args = parser.parse_args()
    sys.exit(run_step("aggregate", [args.spec, args.folder, *args.shards], args.log))
