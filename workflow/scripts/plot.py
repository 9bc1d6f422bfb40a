"""Draw all of a study's figures from its stored tables."""

import sys

from fishsim.steps.launching.jobs import run_step, step_parser

if __name__ == "__main__":
    parser = step_parser(__doc__)
    parser.add_argument("folder", help="the folder of the study, such as results/NAME")
    args = parser.parse_args()
    sys.exit(run_step("plot", [args.spec, args.folder], args.log))
