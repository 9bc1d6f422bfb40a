rule report:
    input:
        due_marker("report"),
        [schedule.output / study / "figures/figures.json" for study in schedule.selected],
    output:
        PAGES,
    log:
        schedule.output / "logs/report.log",
    localrule: True
    params:
        folder=subpath(output[0], parent=True),
    shell:
        "{PYTHON:q} {SCRIPTS:q}/report.py {log:q} {params.folder:q}/.specs/report.json {params.folder:q}"
