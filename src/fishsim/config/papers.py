"""The papers' claims, and the shipped experiments that no longer answer to them."""

from fishsim.config.extending import Extended
from fishsim.config.inlining import named_tables, rows_named
from fishsim.config.loaded import Config
from fishsim.config.trees import Sources, Tree
from fishsim.errors import suggest
from fishsim.schema.claims import Paper
from fishsim.utils.validation import InvalidValueError, validate


def read_papers(config: Config, sources: Sources) -> None:
    """Read and check each file in config/published/."""
    experiments = sources.known["experiment"]
    for name, path in config.project.files("published").items():
        document = config.documents["published", name] = sources.composer.read(path)
        for location, holder in named_tables(document.data):
            key = str(location[-1])
            holder[key] = rows_named(config, holder[key], [path.parent])
        with config.explaining(name, "published", name):
            paper = config.papers[name] = validate(Paper, document.data)
            for experiment in paper.claims:
                if experiment not in experiments:
                    problem = f"unknown experiment '{experiment}'. {suggest(experiment, experiments)}"
                    raise InvalidValueError(problem, ("claims", experiment))


def note_replaced(config: Config, unchanged: Tree) -> None:
    """A shipped experiment keeps its claims while it, and all that it builds on, say what was shipped."""
    for name in sorted(config.project.shipped("experiment").keys() & config.root.experiment.keys()):
        sources = unchanged.extended.get(("experiment", name), Extended()).sources
        if own := next((each for each in sources if not config.project.is_as_shipped("experiment", each.path)), None):
            how = (
                "takes the place of the shipped experiment and"
                if own.path.stem == name
                else f"changes {name}, and drops"
            )
            config.replaced[name] = f"{own.name} {how} its claims."
