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
    params:
        folder=str(RESULTS),
    shell:
        script("report") + " {input.spec:q} {params.folder:q} --log {log:q}"
