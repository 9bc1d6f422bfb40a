"""Planning and running of experiments.

`planning` turns an experiment's config into a checked `Plan`, `sharding` batches its runs into jobs, `running` runs
them in this process or in workers, and `shard_files` stores the results. The schemas are in `fishsim.schema`.
"""
