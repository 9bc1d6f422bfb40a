rule report:
    """Write the overview, the scoreboard and the pages of all the results that are current."""
    input:
        spec=report_spec,
        figures=lambda wildcards: inputs.of_report(),
    output:
        RESULTS / PAGE,
        RESULTS / SCOREBOARD,
    log:
        RESULTS / "logs/report.log",
    localrule: True
    shell:
        "{PYTHON:q} {SCRIPTS:q}/report.py {input.spec:q} {RESULTS:q} --log {log:q}"
