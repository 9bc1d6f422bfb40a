"""Turns an experiment's config into a checked plan."""

from functools import cache
from typing import Any

from fishsim.analyses.base import Analysis
from fishsim.config.dependencies import check_needs
from fishsim.config.loading import Config
from fishsim.designs.adaptive import AdaptiveDesign
from fishsim.designs.base import Design
from fishsim.errors import InputError, suggest
from fishsim.figures.base import Figure
from fishsim.models import Model
from fishsim.models.registry import find_model
from fishsim.planning.claim_checks import check_claim_names
from fishsim.planning.defaults import default_analyses, default_figures
from fishsim.planning.draw_sources import DrawSources, find_draw_sources, try_draws
from fishsim.planning.level_checks import Unchanged, check_levels
from fishsim.planning.plan import Plan, Point
from fishsim.planning.points import case_base, case_layers, resolve_points
from fishsim.planning.table_shapes import build_scope, located
from fishsim.plugins.finding import blaming
from fishsim.plugins.kinds import Kinds
from fishsim.schema.claims import Claim
from fishsim.schema.experiment import DEFAULT_SERIES_REPLICATES, MOST_POINTS_WITH_SERIES, Experiment
from fishsim.schema.root import Size
from fishsim.tables.scope import Scope, require
from fishsim.utils.extras import require_extra
from fishsim.utils.validation import InvalidValueError, validate


def check_model_defaults(config: Config) -> None:
    """Check each changed default of a model on its own.

    Constraints on several parameters are checked later, once the points are known.
    """
    for name, changes in config.root.model.items():
        if changes:
            with config.explaining(f"model.{name}", "model", name):
                schema = find_model(name, config.origins).model.parameters
                try:
                    validate(schema, changes, noun="parameter", owner=f" for model {name}")
                except InvalidValueError as error:
                    if error.location:
                        raise


def plan_experiment(config: Config, name: str) -> Plan:
    """Return an experiment's checked plan. Raises `InputError` if it is broken, or lacks a result that it reads."""
    root, kinds = config.root, config.kinds
    if name in config.broken:
        raise InputError(config.broken[name])
    if name not in root.experiment:
        raise InputError(f"unknown experiment '{name}'. {suggest(name, config.project.files('experiment'))}")
    check_needs(config, name)
    with config.explaining(name, "experiment", name):
        written = config.experiment(name)
        for kind in (*written.designs(), *written.analyses.values()):
            if kind.needs_extra:
                require_extra(kind.needs_extra, f"{name}: the kind '{kind.kind}'")
        require([written.model], config.origins, "model", ("model",))
        found = find_model(written.model, config.origins)
        model, changed_defaults = found.model, root.model.get(written.model, {})
        replicates_given = any(override.keys == ("experiment", name, "replicates") for override in config.overrides)
        futures = find_draw_sources(config, written, model)
        experiment = _sized(written, root.size, model, futures, replicates_given)
        points = resolve_points(experiment, model, changed_defaults, root.seed, futures.typical())
        overrides = [override for override in config.overrides if override.reaches(name, model.name)]
        changes = config.changes(name, model.name)
        unchanged = cache(lambda: _without_overrides(config, name, model) if changes else None)
        not_comparable = _why_not_comparable(config, changes, experiment, points, unchanged)
        experiment, scope = _with_defaults(experiment, model, points, kinds, futures.names)
        for figure_name, figure in experiment.figures.items():
            with located("figures", figure_name), blaming(figure.file()):
                figure.check(scope)
        check_levels(experiment, scope, points, unchanged)
    claims = _claims(config, name, experiment, scope, points, check=not (changes and not_comparable))
    defaults = model.parameters.model_construct(**changed_defaults).model_dump(mode="json", warnings=False)
    plan = Plan(
        name,
        experiment.model_copy(update={"published": claims}),
        found.origin,
        root.seed,
        root.size.name,
        defaults,
        points,
        [override.text for override in overrides],
        not_comparable,
        futures.draws,
        futures.notices_at(experiment.replicates),
        {case: case_base(experiment, case, model, changed_defaults) | futures.typical() for case in scope.adaptive},
    )
    if futures.names and experiment.on_failure == "stop":
        with config.explaining(name, "experiment", name):
            try_draws(plan)
    return plan


def notices(config: Config, plan: Plan) -> list[str]:
    """Return warnings of what a user may not expect, such as a shadowed override or replicates that are not run."""
    experiment, found = plan.experiment, config.sweep_notices(plan.name, plan.model)
    found += [config.replaced[plan.name]] if plan.name in config.replaced else []
    for override in (override for override in config.overrides if not override.is_sweep):
        if len(override.keys) == 3 and override.keys[:2] == ("model", plan.model.name):
            first_later_layer = 0
        elif len(override.keys) == 4 and override.keys[:3] == ("experiment", plan.name, "set"):
            first_later_layer = 1
        else:
            continue
        parameter = override.keys[-1]
        shadowing = [
            case
            for case in experiment.cases
            if any(parameter in layer.values for layer in case_layers(experiment, case, plan.model)[first_later_layer:])
            or parameter in plan.scope.drawn
            or ((design := experiment.design_of(case)) and parameter in design.axis_names())
        ]
        if shadowing:
            where = "" if len(shadowing) == len(experiment.cases) else f" in {', '.join(shadowing)}"
            found.append(f"{plan.name} sets {parameter} itself{where}, which shadows the override {override.text}.")
    for name, case in experiment.cases.items():
        design = experiment.design_of(name)
        for parameter in (each for each in case.set if design and each in design.axis_names()):
            found.append(f"{plan.name}: the design varies {parameter}, which shadows its value in the case {name}.")
    found += [f"{plan.name}: {notice}" for notice in plan.draw_notices]
    if not plan.stochastic and config.root.experiment[plan.name].get("replicates", 1) > 1:
        found.append(f"{plan.name} runs one replicate, since the model {plan.model.name} has no randomness.")
    return found


def _sized(
    experiment: Experiment, size: Size, model: Model[Any], futures: DrawSources, replicates_given: bool
) -> Experiment:
    """Return the experiment with the size applied to its replicates and designs.

    `replicates_given` means that an override set the replicates, so the size does not scale them.
    """

    def capped(design: Design | None) -> Design | None:
        if isinstance(design, AdaptiveDesign) and design.replicates:
            design = design.model_copy(update={"replicates": size.scaled(design.replicates)})
        return design.capped(size.max_samples) if design and size.max_samples else design

    asked = (
        experiment.replicates if "replicates" in experiment.model_fields_set else futures.rows or experiment.replicates
    )
    replicates = asked if replicates_given else size.scaled(asked)
    if futures.rows:
        replicates = min(replicates, futures.rows)
    elif not (model.stochastic or futures.names):
        replicates = 1
    cases = {name: case.model_copy(update={"design": capped(case.design)}) for name, case in experiment.cases.items()}
    update = {"replicates": replicates, "design": capped(experiment.design), "cases": cases}
    return experiment.model_copy(update=update | {"uncertainty": experiment.uncertainty | futures.distributions})


def _with_defaults(
    experiment: Experiment, model: Model[Any], points: list[Point], kinds: Kinds, drawn: tuple[str, ...]
) -> tuple[Experiment, Scope]:
    """Return the experiment with its default `series_replicates`, analyses and figures filled in, and its scope."""
    update: dict[str, Any] = {}
    if experiment.series_replicates is None:
        keeps_series = not experiment.is_sampled and len(points) <= MOST_POINTS_WITH_SERIES
        update["series_replicates"] = DEFAULT_SERIES_REPLICATES if keeps_series else 0
    if added := default_analyses(experiment):
        if experiment.adaptive_designs() and (taken := added.keys() & experiment.analyses.keys()):
            raise InvalidValueError(
                f"the design writes the table '{min(taken)}'. Choose another name.", ("analyses", min(taken))
            )
        update["analyses"] = {name: kinds.read(Analysis, each) for name, each in added.items()} | experiment.analyses
    experiment = experiment.model_copy(update=update)
    scope = build_scope(experiment, model, drawn)
    if experiment.default_figures:
        added = default_figures(experiment, model, scope, points)
        figures = {name: kinds.read(Figure, each) for name, each in added.items()}
        own = {name: figure for name, figure in figures.items() if name not in experiment.figures}
        experiment = experiment.model_copy(update={"figures": experiment.figures | own})
    return experiment, scope


def _without_overrides(config: Config, name: str, model: Model[Any]) -> tuple[Experiment, list[Point]] | None:
    """Return the experiment and its points without the overrides, or None if it is then invalid for this model."""
    try:
        written = validate(Experiment, config.unchanged["experiment"].get(name), context=config.kinds)
        futures = find_draw_sources(config, written, model)
        experiment = _sized(written, config.root.size, model, futures, replicates_given=False)
        defaults = config.claimed_defaults(name, model.name)
        return experiment, resolve_points(experiment, model, defaults, config.root.seed, futures.typical())
    except InputError:
        return None


def _why_not_comparable(
    config: Config, changes: list[str], experiment: Experiment, points: list[Point], unchanged: Unchanged
) -> str:
    """Return why the results cannot be judged against published values, or an empty string if they can.

    Overrides count only if they change what is run or computed. Changes of the seed or the replicates do not count.
    """
    if not config.root.size.comparable:
        return f"the size is {config.root.size.name}"
    if not changes:
        return ""
    written, its_points = unchanged() or (None, None)
    same = (
        written is not None
        and written.model == experiment.model
        and written.analyses.items() <= experiment.analyses.items()
        and written.derived.items() <= experiment.derived.items()
        and (experiment.series_replicates != 0 or written.series_replicates == 0)
        and written.uncertainty == experiment.uncertainty
        and written.adaptive_designs() == experiment.adaptive_designs()
        and its_points == points
    )
    return "" if same else f"overrides changed what was run ({' '.join(changes)})"


def _claims(
    config: Config, name: str, experiment: Experiment, scope: Scope, points: list[Point], check: bool
) -> tuple[Claim, ...]:
    """Return the experiment's own claims, then those of the papers.

    `check` is False when overrides changed what is run, since the names in a claim then need not exist.
    """
    sources: list[tuple[tuple[str, ...], tuple[Claim, ...], dict[str, Any]]]
    sources = [(("experiment", name, "published"), experiment.published, {"paper": name})]
    for file, paper in config.papers.items():
        if name in paper.claims and name not in config.replaced:
            sources.append((("published", file, "claims", name), paper.claims[name], {"paper": paper.paper}))
    claims = []
    for location, listed, shared in sources:
        for index, claim in enumerate(listed):
            if check:
                with config.explaining(f"{name}, claim '{claim.claim}'", *location, index):
                    claim.check(scope)
                    check_claim_names(claim, scope, points)
            claims.append(claim.model_copy(update={k: v for k, v in shared.items() if k not in claim.model_fields_set}))
    return tuple(claims)
