# For any scheduler with a submit command; these lines are Slurm's. docs/clusters.md says what to set.
__use_yte__: true # so that the status command can name the Python and the script of this installation
__definitions__:
  - from snakemake_executor_plugin_fishsim_slurm.job_states import STATUS_COMMAND
executor: cluster-generic
jobs: 50
resources: [job_minutes=10] # how long a job should last
retries: 2
latency-wait: 60
cluster-generic-submit-cmd: >-
  sbatch --parsable --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
  --output=.snakemake/cluster-%j.log
cluster-generic-cancel-cmd: scancel
# Without a status command, a job that the scheduler kills would be waited for for ever.
# It is given what the submit command printed, and prints running, success or failed.
cluster-generic-status-cmd: ?STATUS_COMMAND
max-status-checks-per-second: 2
