"""The papers' claims, and the shipped experiments that no longer answer to them."""

from collections.abc import Collection

from fishsim.config.checked_config import Config
from fishsim.config.documents import read_yaml
from fishsim.config.rows import named_tables, rows_named
from fishsim.config.traced_values import TracedValues, Written
from fishsim.config.tree import Tree
from fishsim.errors import suggest
from fishsim.schema.claims import Paper
from fishsim.utils.validation import InvalidValueError, validate


def read_papers(config: Config, experiments: Collection[str]) -> None:
    """Read and check each file in config/published/, whose claims must be about these experiments."""
    for name, path in config.project.files("published").items():
        document = read_yaml(path, config.project.show(path))
        config.notify(*document.notices)
        config.extended["published", name] = TracedValues(origins={(): Written(document, (), document.data)})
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
    """Note each shipped experiment that loses its claims, as its file or one that it builds on is not as shipped."""
    for name in sorted(config.project.shipped("experiment").keys() & config.root.experiment.keys()):
        sources = unchanged.extended.get(("experiment", name), TracedValues()).sources
        if own := next((each for each in sources if not config.project.is_as_shipped("experiment", each.path)), None):
            how = (
                "takes the place of the shipped experiment and"
                if own.path.stem == name
                else f"changes {name}, and drops"
            )
            config.replaced[name] = f"{own.name} {how} its claims."
