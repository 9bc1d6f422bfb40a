# simulate -> aggregate -> plot -> report, for every study in config/. See docs/workflow.md.


include: "workflow/rules/common.smk"
include: "workflow/rules/simulate.smk"


# A cluster job reads this file again. It only simulates, and must not read a config that may have changed meanwhile.
if workflow.is_main_process:

    rule all:
        default_target: True
        input:
            lambda wildcards: inputs.of_target("all"),

    include: "workflow/rules/upstream.smk"
    include: "workflow/rules/aggregate.smk"
    include: "workflow/rules/plot.smk"
    include: "workflow/rules/report.smk"
    include: "workflow/rules/files.smk"
    include: "workflow/rules/targets.smk"

    onstart:
        hooks.start()

    onsuccess:
        hooks.finish(succeeded=True)

    onerror:
        hooks.finish(succeeded=False)
