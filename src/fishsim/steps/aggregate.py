"""The aggregate step: an experiment's shards into its tables."""

from pathlib import Path

from fishsim.aggregation.analysing import analyse
from fishsim.analyses.base import Analysis
from fishsim.designs.base import Design
from fishsim.errors import FishsimError
from fishsim.planning.plan import Plan
from fishsim.plugins.kinds import Kinds
from fishsim.plugins.user_modules import read_by_kinds
from fishsim.running.shard_files import is_intact, read_extra, read_points
from fishsim.schema.experiment import Experiment
from fishsim.steps.experiment_specs import AggregateSpec
from fishsim.steps.messages import say
from fishsim.store.leftovers import remove_other_shards
from fishsim.store.provenance import provenance
from fishsim.store.receipts import TABLES, steps_after, write_step
from fishsim.store.shard_records import read_record
from fishsim.store.tables import table_files
from fishsim.tables.layout import Layout
from fishsim.tables.study import DesignChoice
from fishsim.tracking.file_states import Reads, first_changed, relative_to
from fishsim.trials.plan_parts import with_choices


def run(spec_file: Path, folder: Path, *shard_files: Path) -> None:
    spec = AggregateSpec.read(spec_file)
    plan = Plan.from_data(spec.plan)
    by_group: dict[str, list[Path]] = {}
    for shard_file in shard_files:
        group = shard_file.name.partition("-")[0]
        by_group.setdefault(group, []).append(shard_file)
        if not is_intact(shard_file) or not read_record(folder, shard_file.stem):
            from fishsim.steps import simulate

            say(f"the shard {shard_file} is damaged, and is being simulated again.")
            simulate.run(spec_file.with_name(f"{group}.json"), shard_file)
    reads = _read_by_runs(spec.name, folder, shard_files)
    runs = (point for group in spec.groups for point in read_points(by_group[group]))
    chosen = [
        (DesignChoice(*read_extra(by_group[job][0], "choice")), read_points(by_group[job])) for job in spec.choosing
    ]
    plan, all_runs = with_choices(plan, runs, chosen)
    results = analyse(plan, all_runs)
    facts = provenance(Path.cwd(), **plan.facts(), model_code=spec.model_code, analysis_code=spec.code.digest)
    # A file that is only named, and absent, has no fingerprint.
    if files_read := {entry: fingerprint for entry, fingerprint in reads.items() if fingerprint}:
        facts["files_read"] = files_read
    files = table_files(results.all_tables, results.contents(), results.config, facts)
    reads = relative_to(Path.cwd(), read_by_kinds()) | reads
    write_step(folder, TABLES, spec.digest, files, reads, steps_after(folder, TABLES))
    remove_other_shards(folder, {file.stem for file in shard_files})


def warm_up() -> None:
    """Build pydantic's validators, which it would otherwise do on first use in each job."""
    for schema in (AggregateSpec, Experiment, Layout):
        schema.model_rebuild()
    for family in (Design, Analysis):
        Kinds().shipped(family)


def _read_by_runs(name: str, folder: Path, shard_files: tuple[Path, ...]) -> Reads:
    """Return the files that the runs read. Raise if any run saw other contents than a file has now."""
    records = (read_record(folder, file.stem) for file in shard_files)
    seen = {pair for record in records if record for pair in record.reads.items()}
    for entry, fingerprint in seen:
        if changed := first_changed({entry: fingerprint}):
            raise FishsimError(
                f"{name}: {changed} changed while its runs were being made. Run the same command again. "
                "If another program of the model's writes this file, have it write to a temporary folder."
            )
    return dict(sorted(seen))
