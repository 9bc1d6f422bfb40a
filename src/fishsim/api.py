"""`fishsim.run_experiment`: a whole experiment from Python, with no Snakemake and no files."""

from collections.abc import Iterable, Mapping
from contextlib import chdir, nullcontext
from os import PathLike
from typing import Any
from warnings import warn

from pydantic import Field

from fishsim.aggregation.analysing import analyse
from fishsim.config.loading import load_config
from fishsim.config.overrides import parse_overrides
from fishsim.config.project import Project
from fishsim.errors import InputError
from fishsim.models import Model
from fishsim.models.registry import origin_of
from fishsim.planning.planner import check_model_defaults, notices, plan_experiment
from fishsim.results import Results
from fishsim.store.provenance import provenance
from fishsim.tables.setting_types import Name
from fishsim.trials.choosing import run_plan
from fishsim.utils.files import with_home
from fishsim.utils.validation import Settings, validate

_UNNAMED = "study"


class _Request(Settings):
    name: Name = _UNNAMED
    cores: int = Field(ge=1)


def run_experiment(
    name: str | Mapping[str, Any],
    overrides: Iterable[str] | str | None = None,
    *,
    project: str | PathLike[str] | None = None,
    cores: int = 1,
) -> Results:
    """Run an experiment. The numbers are those that the workflow gives.

    Args:
        name: A shipped experiment, one in config/experiment/ of the project, or a mapping with the keys of such a
            file. In a mapping, `model` may be a `Model`, and `name` names the study, by default "study".
        overrides: As on the command line, such as ["seed=7", "size=smoke"].
        project: The folder with your config, models and kinds; by default the working folder. A model from
            there runs in it, as in the workflow.
        cores: How many processes share the runs. The numbers do not depend on it.

    Returns:
        `Results`: the answer, the tables and the figures.

    Raises:
        InputError: The experiment cannot be used. If an analysis fails, the error's `results` has the runs.
        SimulationError: A run failed.

    Example:
        >>> import fishsim
        >>> from fishsim.models import Model
        >>> def surplus(effort=0.1):
        ...     return {"catch": 1000 * effort * (1 - effort / 0.4)}
        >>> results = fishsim.run_experiment({
        ...     "question": "Which effort gives the largest catch?",
        ...     "model": Model.from_function(surplus, outcomes=["catch"]),
        ...     "design": {"kind": "grid", "axes": {"effort": [0.1, 0.2, 0.3]}},
        ... })
        >>> results.summary["mean"].round().tolist()
        [75.0, 100.0, 75.0]
    """
    where = Project() if project is None else Project(with_home(project).absolute())
    if not where.root.is_dir():
        raise InputError(f"project: {where.root} is not a folder.")
    experiments, origins = {}, {}
    if isinstance(name, Mapping):
        given = dict(name)
        request = validate(_Request, {"name": given.pop("name", _UNNAMED), "cores": cores})
        name = request.name
        if isinstance(model := given.get("model"), Model):
            origins, given["model"] = {model.name: origin_of(model)}, model.name
        elif callable(model):
            raise InputError("model is a function. Make it a model: Model.from_function(function, outcomes=[...]).")
        experiments = {name: given}
    elif isinstance(name, str):
        request = validate(_Request, {"cores": cores})
    else:
        raise InputError(f"run_experiment takes an experiment's name or a mapping, not a {type(name).__name__}.")
    # Relative paths in a project's code start from the project. Those of a model given here start from the caller's.
    with nullcontext() if origins or project is None else chdir(where.root):
        config = load_config(where, parse_overrides(overrides), only=[name], experiments=experiments, origins=origins)
        check_model_defaults(config)
        plan = plan_experiment(config, name)
        for notice in config.notices + notices(config, plan):
            warn(notice, stacklevel=2)
        plan, runs = run_plan(plan, request.cores)
        analysed = analyse(plan, runs)
    return Results(
        **vars(analysed),
        provenance=provenance(where.root, **plan.facts(), **({"given_in_python": True} if experiments else {})),
        figure_settings=plan.experiment.model_dump(mode="json", include={"figures"})["figures"],
        plot=config.root.plot,
        kinds=config.kinds,
    )
