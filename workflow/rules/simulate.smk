rule simulate:
    """Run one shard: a group of points, for a range of replicates."""
    input:
        spec=shard_spec,
    output:
        "{folder}/shards/{shard}.npz",
    log:
        "{folder}/logs/{shard}.log",
    wildcard_constraints:
        shard=r"[0-9a-f]+-\d+-\d+",
    priority: lambda wildcards: int(workflow.is_main_process and inputs.is_first_of_model(wildcards.shard))
    resources:
        mem_mb=shard_request("mem_mb"),
        runtime=shard_request("runtime"),
    shell:
        script("simulate") + " {input.spec:q} {output:q} --log {log:q}"
