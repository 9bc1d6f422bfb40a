# docs/clusters.md says what to set.
executor: fishsim-slurm # takes the settings of `slurm`, which can wait for ever for a forgotten or cancelled job
jobs: 50
resources: [job_minutes=10] # how long a job should last
retries: 2
latency-wait: 60
slurm-pass-command-as-script: true # otherwise ${...} in an override silently becomes empty
# default-resources:
#   slurm_account: my_account
#   slurm_partition: short
