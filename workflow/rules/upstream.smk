checkpoint:
    name:
        "upstream.results"
    input:
        spec=lambda wildcards: spec_input(inputs.upstream_spec(wildcards.study)),
        results=lambda wildcards: inputs.upstream_results(wildcards.study),
    output:
        # A study that reads another's result can be planned only after this.
        touch(STUDY / UPSTREAM_MARK),
    wildcard_constraints:
        study=inputs.any_study(),
    localrule: True
