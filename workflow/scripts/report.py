"""Write the overview, the scoreboard and the pages of all the results that are current."""

import sys

from fishsim.steps.launching.jobs import run_step, step_parser

if __name__ == "__main__":
    parser = step_parser(__doc__)
    parser.add_argument("output_dir", help="the folder that holds the studies, such as results")
    args = parser.parse_args()
    sys.exit(run_step("report", [args.spec, args.output_dir], args.log))
