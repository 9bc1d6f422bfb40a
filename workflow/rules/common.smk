import shlex
import sys
from pathlib import Path

from fishsim.steps.launching.jobs import detach_from_main_process
from fishsim.pipeline.spec_files import spec_path
from fishsim.store.format import FIGURE_LIST, PAGE, PROVENANCE, SCOREBOARD, STUDY_RECORDS

HOME = Path(str(workflow.current_basedir)).parents[1]


def script(name):
    """The command that runs a script. With -P, plot.py cannot hide a user's module of the same name."""
    words = shlex.join([sys.executable, "-P", str(HOME / "workflow/scripts" / f"{name}.py")])
    return words.replace("{", "{{").replace("}", "}}")


def command():
    """What Snakemake was asked to do, which is known only once it builds the graph of jobs."""
    executor = workflow.executor_plugin and workflow.executor_plugin.common_settings
    return Command(
        lists_files=not executor,
        touches=bool(executor and executor.touch_exec),
        runs_jobs=bool(executor and not executor.dryrun_exec and not executor.touch_exec),
        uses_cluster=bool(executor and executor.non_local_exec),
        executor=workflow.executor_plugin.name if executor else "",
        job_minutes=workflow.resource_settings.resources.get("job_minutes"),
    )


def await_upstream(study):
    getattr(checkpoints, "upstream.results").get(study=study)


def spec_input(spec):
    """A spec is newer than a step's results, unless their receipt shows that they were made from it."""
    return spec.path if spec.is_new else ancient(spec.path)


def shard_spec(wildcards):
    if not workflow.is_main_process:
        return spec_path(Path(wildcards.folder), wildcards.shard.partition("-")[0])
    return spec_input(inputs.shard_spec(wildcards.folder, wildcards.shard))


def tables_spec(wildcards):
    return spec_input(inputs.step_spec(wildcards.study, "tables"))


def figures_spec(wildcards):
    return spec_input(inputs.step_spec(wildcards.study, "figures"))


def report_spec(wildcards):
    return spec_input(inputs.report_spec())


def file_inputs(step):
    def of_file(wildcards):
        study = wildcards.get("study", "")
        if excuse := inputs.why_not_written(study, step, wildcards.file):
            # No such input exists, so Snakemake turns to another rule, takes the file as it is, or shows these words.
            return {"step": excuse}
        if step == "report":
            others = {"figures": inputs.of_page(wildcards.file), "spec": report_spec(wildcards)}
        elif step == "tables":
            others = {"shards": inputs.shards(study), "spec": tables_spec(wildcards)}
        else:
            others = {"spec": figures_spec(wildcards)}
        return {"step": inputs.anchor_for(study, step, wildcards.file), **others}

    return of_file


def shard_request(resource):
    """What a shard asks a cluster for, doubled at each retry. Within the job it has been granted already."""

    def request(wildcards, attempt):
        if not workflow.is_main_process:
            return 1
        return inputs.resources(Path(wildcards.folder).name, wildcards.shard)[resource] * 2 ** (attempt - 1)

    return request


if workflow.is_main_process:
    from fishsim.pipeline.hooks import Hooks
    from fishsim.pipeline.inputs import UPSTREAM_MARK, Command, Inputs
    from fishsim.pipeline.freezing.records import KINDS
    from fishsim.pipeline.targets import other_spelling, target_rules

    inputs = Inputs(HOME, config, command, await_upstream)
    hooks = Hooks(inputs)
    RESULTS = inputs.output
    STUDY = RESULTS / "{study}"
else:
    detach_from_main_process()
