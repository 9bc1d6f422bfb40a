rule plot:
    input:
        due_marker("figures"),
        tables=STUDY / "provenance.json",
    output:
        STUDY / "figures/figures.json",
    log:
        STUDY / "logs/plot.log",
    localrule: True
    params:
        folder=subpath(input.tables, parent=True),
    shell:
        "{PYTHON:q} {SCRIPTS:q}/plot.py {log:q} {params.folder:q}/.specs/figures.json {params.folder:q}"
