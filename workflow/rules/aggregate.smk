rule aggregate:
    """Gather an experiment's shards into its tables and its answer."""
    input:
        spec=tables_spec,
        shards=lambda wildcards: inputs.shards(wildcards.study),
    output:
        [STUDY / file for file in (*STUDY_RECORDS, *KINDS["experiment"].tables)],
    log:
        STUDY / "logs/aggregate.log",
    wildcard_constraints:
        study=inputs.any_study("experiment"),
    localrule: True
    resources:
        mem_mb=lambda wildcards: inputs.resources(wildcards.study)["mem_mb"],
        runtime=lambda wildcards: inputs.resources(wildcards.study)["runtime"],
    params:
        folder=str(STUDY),
    shell:
        script("aggregate") + " {input.spec:q} {params.folder:q} {input.shards:q} --log {log:q}"


rule assess:
    """Fit a file of lengths, which gives an assessment's tables and its answer."""
    input:
        spec=tables_spec,
    output:
        [STUDY / file for file in (*STUDY_RECORDS, *KINDS["assessment"].tables)],
    log:
        STUDY / "logs/assess.log",
    wildcard_constraints:
        study=inputs.any_study("assessment"),
    localrule: True
    params:
        folder=str(STUDY),
    shell:
        script("assess") + " {input.spec:q} {params.folder:q} --log {log:q}"
