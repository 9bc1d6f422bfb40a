"""Plans the jobs of an experiment: its shards, its tables and its figures."""

import json
from pathlib import Path
from typing import NamedTuple

from fishsim.models.registry import load_model
from fishsim.pipeline.freezing.costs import TRIAL
from fishsim.pipeline.freezing.freezer import Freezer, versions
from fishsim.pipeline.freezing.records import FrozenStudy, Runs, Specs, Step
from fishsim.planning.plan import Plan
from fishsim.planning.planner import notices, plan_experiment
from fishsim.planning.sharding import Sizing, choosing_group, group_points
from fishsim.steps.experiment_specs import AggregateSpec, ShardSpec
from fishsim.steps.specs import Code
from fishsim.store.format import table_file
from fishsim.store.receipts import FIGURES, TABLES
from fishsim.tables.scope import CLAIMS_TABLE
from fishsim.tracking.code_digests import imported_modules, source_files
from fishsim.tracking.reads import read_so_far
from fishsim.trials.plan_parts import choosing_parts, design_of_part, fixed_part
from fishsim.utils.hashing import digest
from fishsim.utils.locations import PACKAGE

_POINTS_TRIED = 8
# Libraries that take long to import, and that a process may import before it forks.
_FORKABLE = ("numba", "numpy", "pandas", "scipy", "networkx", "mesa")


def freeze(freezer: Freezer, name: str) -> tuple[FrozenStudy, Specs]:
    plan = plan_experiment(freezer.config, name)
    model_file = load_model(plan.origin).file
    runs, shard_specs = _runs(freezer, plan, model_file)
    tables, tables_spec = _tables(freezer, plan, runs, model_file)
    chosen = plan.experiment.model_dump(mode="json", include={"figures"})["figures"]
    figures, figures_spec = freezer.figures(name, tables, chosen, plan.figure_files())
    study = FrozenStudy(
        steps={TABLES: tables, FIGURES: figures},
        runs=runs,
        notices=notices(freezer.config, plan),
        may_be_cached=all(design.file().is_relative_to(PACKAGE) for design in plan.experiment.designs()),
    )
    return study, shard_specs | {TABLES: tables_spec.to_json(), FIGURES: figures_spec.to_json()}


def _runs(freezer: Freezer, plan: Plan, model_file: Path) -> tuple[Runs, Specs]:
    fixed = fixed_part(plan)
    code, points = freezer.code("simulate", model_file), plan.points_to_run()
    # A default may be computed, and a project may be moved.
    defaults = json.dumps(plan.model.parameters.model_construct().model_dump(mode="json", warnings=False))
    model = [plan.model.name, code.digest, defaults.replace(json.dumps(str(freezer.config.project.root))[1:-1], "")]
    common = digest([model, versions("numpy", "scipy", "numba"), plan.rules.model_dump(mode="json")])
    choosing = [_choosing(freezer, part, common, model_file) for part in choosing_parts(plan)]
    runs = Runs(
        identity=digest([common, [point.identity for point in points], *(job.name for job in choosing)]),
        cost_key=digest([model, [point.settings for point in points]]),
        states_cost=plan.points[0].seconds is not None,
        sizing=Sizing(None, plan.experiment.replicates, None),
        groups=[],
        replicates=plan.experiment.replicates,
        outcomes=len(plan.scope.outcomes),
    )
    sizing = freezer.choose_sizing(plan.name, runs)
    groups = group_points(fixed, common, sizing)
    spec = ShardSpec(
        name=plan.name,
        code=code,
        digest=runs.identity,
        origin=plan.origin,
        compiled=digest([code.digest, sorted(read_so_far().items())]),
        cost_key=None if runs.states_cost else runs.cost_key,
        rules=plan.rules,
        points=[],
        imports=_imports(model_file),
    )
    known = fixed.points_to_run() if choosing else points
    members = {group.digest: known[group.first_point : group.first_point + group.points] for group in groups}
    if not runs.states_cost:
        members[TRIAL] = points[:: -max(1, len(points) // _POINTS_TRIED)]
    specs = {key: spec.model_copy(update={"points": chosen}).to_json() for key, chosen in members.items()}
    for job in choosing:
        groups.append(choosing_group(job.part, job.name, sizing))
        specs[job.name] = spec.model_copy(update={"code": job.code, "choosing": job.part.to_data()}).to_json()
    return runs.model_copy(update={"sizing": sizing, "groups": groups}), specs


class _Choosing(NamedTuple):
    name: str
    part: Plan
    code: Code


def _choosing(freezer: Freezer, part: Plan, common: str, model_file: Path) -> _Choosing:
    """Return the job in which an adaptive design runs its trials and chooses its points."""
    code = freezer.code("choose", model_file, *part.analysis_files())
    content = part.to_data() | {"origin": None, "points": None, "defaults": None}
    libraries = versions("pandas", *design_of_part(part).libraries)
    return _Choosing(digest([common, code.digest, content, libraries]), part, code)


def _tables(freezer: Freezer, plan: Plan, runs: Runs, model_file: Path) -> tuple[Step, AggregateSpec]:
    code, data = freezer.code("aggregate", model_file, *plan.analysis_files()), plan.to_data()
    # The runs' identity stands for the settings, and aggregating has no other use for them.
    data["points"] = [point._replace(settings={}, seconds=0, megabytes=0) for point in plan.points]
    data["experiment"] |= {"figures": {}, "default_figures": False}
    # Where a model's file lies, and how its runs were cut into jobs, are no part of its results.
    content = [code.digest, data | {"origin": None}, runs.identity, versions("pandas", "SALib")]
    spec = AggregateSpec(
        name=plan.name,
        code=code,
        digest=digest(content),
        plan=data,
        groups=[group.digest for group in runs.groups if not group.chooses],
        choosing=[group.digest for group in runs.groups if group.chooses],
        model_code=freezer.code("simulate", model_file).digest,
    )
    shapes = plan.scope.tables
    files = [table_file(table) for table, shape in shapes.items() if shape.columns]
    patterns = [table_file(f"{table}*") for table, shape in shapes.items() if not shape.columns]
    patterns += [table_file(CLAIMS_TABLE)] if plan.experiment.published else []
    return Step(digest=spec.digest, files=files, patterns=patterns), spec


def _imports(model_file: Path) -> list[str]:
    files = source_files([model_file])
    libraries = {name for file in files for name in imported_modules(file) if name.partition(".")[0] in _FORKABLE}
    if not model_file.is_relative_to(PACKAGE):
        own = {file for file in files if not file.is_relative_to(PACKAGE) or file.parent.name == "kernels"}
        return sorted({name for file in own for name in imported_modules(file)} & libraries)
    shipped = (file.relative_to(PACKAGE.parent).with_suffix("") for file in files if file.parent == model_file.parent)
    return sorted(".".join(file.parts).removesuffix(".__init__") for file in shipped)
