# simulate -> aggregate -> plot -> report, for every experiment in config/experiment/. See docs/architecture.md.

import sys
from pathlib import Path

PYTHON = sys.executable
SCRIPTS = str(Path(workflow.basedir, "workflow", "scripts"))

# A cluster job reads this file again. It must not read the config, which may have changed while it waited.
if workflow.is_main_process:
    from fishsim.pipeline import hooks
    from snakemake.cli import get_argument_parser

    # Snakemake tells a workflow its targets only later, but only the studies asked for should be planned.
    command = get_argument_parser().parse_args(sys.argv[1:] if "snakemake" in sys.argv[0] else [])
    schedule = hooks.plan_run(workflow.basedir, config, command.targets)

    include: "workflow/rules/targets.smk"
    include: "workflow/rules/aggregate.smk"
    include: "workflow/rules/plot.smk"
    include: "workflow/rules/report.smk"

    rule all:
        default_target: True
        input:
            PAGES,
            REPORTED,

    onstart:
        hooks.start_run(schedule)

    onsuccess:
        hooks.finish_run(schedule, succeeded=True)

    onerror:
        hooks.finish_run(schedule, succeeded=False)


include: "workflow/rules/simulate.smk"
