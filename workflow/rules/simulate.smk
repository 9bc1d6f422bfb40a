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
    resources:
        mem_mb=shard_request("mem_mb"),
        runtime=shard_request("runtime"),
    shell:
        script("simulate") + " {input.spec:q} {output:q} --log {log:q}"
