rule plot:
    """Draw all of a study's figures from its stored tables."""
    input:
        spec=figures_spec,
        tables=STUDY / PROVENANCE,
    output:
        STUDY / FIGURE_LIST,
    log:
        STUDY / "logs/plot.log",
    wildcard_constraints:
        study=inputs.any_study(),
    localrule: True
    params:
        folder=str(STUDY),
    shell:
        script("plot") + " {input.spec:q} {params.folder:q} --log {log:q}"
