rule aggregate:
    input:
        due_marker("tables"),
        shards=lambda wildcards: schedule.shard_files(wildcards.study),
    output:
        provenance=STUDY / "provenance.json",
        runs=STUDY / "runs.parquet",
        summary=STUDY / "summary.csv",
    log:
        STUDY / "logs/aggregate.log",
    wildcard_constraints:
        study=one_of(schedule.of_kind("experiment")),
    localrule: True
    resources:
        mem_mb=lambda wildcards: schedule.resources(wildcards.study)[0],
        runtime=lambda wildcards: schedule.resources(wildcards.study)[1],
    params:
        folder=subpath(output.provenance, parent=True),
    shell:
        "{PYTHON:q} {SCRIPTS:q}/aggregate.py {log:q} {params.folder:q}/.specs/tables.json {params.folder:q} {input.shards:q}"


rule assess:
    input:
        due_marker("tables"),
    output:
        provenance=STUDY / "provenance.json",
        estimates=STUDY / "estimates.csv",
    log:
        STUDY / "logs/assess.log",
    wildcard_constraints:
        study=one_of(schedule.of_kind("assessment")),
    localrule: True
    params:
        folder=subpath(output.provenance, parent=True),
    shell:
        "{PYTHON:q} {SCRIPTS:q}/assess.py {log:q} {params.folder:q}/.specs/tables.json {params.folder:q}"
