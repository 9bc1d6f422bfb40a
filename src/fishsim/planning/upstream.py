"""Finds the results of other studies that each study reads, by its settings and by the paths in its code."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from fishsim.config.dependencies import maker_of, result_named_by, result_path
from fishsim.config.interpolation import texts_in
from fishsim.config.loading import Config
from fishsim.tracking.source_paths import paths_in_source
from fishsim.utils.locations import PROJECT_FOLDERS

_OF_THE_TABLES = "contents.json"
Needs = list[tuple[str, str]]


def find_needs(config: Config, studies: Collection[str]) -> dict[str, Needs]:
    """Return the studies and files that each study reads. Those on a circle are added to `config.broken`."""
    in_code: dict[Path, Needs] = {}
    needs: dict[str, Needs] = {}
    for name in studies:
        found = list(config.needs.get(name, []))
        for source in _own_code(config, name):
            if source not in in_code:
                in_code[source] = list(_results_in_code(config, source))
            # One model may serve both a fit and the study that reads it.
            found += [need for need in in_code[source] if need[0] != name]
        # An assessment that cannot be split yet stands for its groups.
        makers = ((folder if folder in studies else maker_of(config, folder), file) for folder, file in found)
        needs[name] = [(maker, file) for maker, file in dict.fromkeys(makers) if maker and maker in studies]
    while circle := _circle({name: found for name, found in needs.items() if name not in config.broken}):
        for name in circle:
            config.broken[name] = (
                f"{name}: the studies go round in a circle, by the paths in their code and settings: "
                f"{', which reads a result of '.join(circle)}. Give such a path as a parameter, where it is needed."
            )
    return {name: [] if name in config.broken else found for name, found in needs.items()}


def _own_code(config: Config, name: str) -> list[Path]:
    """Return the project's files that an experiment names as its model, or as a design, an analysis or a figure."""
    texts = texts_in(config.root.experiment.get(name, {}))
    named = {text for location, text in texts if location[-1] in ("model", "kind")}
    files = (config.project.root / folder / f"{each}.py" for folder in PROJECT_FOLDERS for each in sorted(named))
    return [file for file in files if file.is_file()]


def _results_in_code(config: Config, source: Path) -> Iterator[tuple[str, str]]:
    with suppress(SyntaxError, ValueError):  # planning the study explains it
        paths, shown = sorted(paths_in_source(source)), config.project.show(source)
        # A study's folder, as `load_results` takes it, stands for its tables.
        files = [path if result_named_by(config, path) else f"{path}/{_OF_THE_TABLES}" for path in paths]
        results = {file: result for file in files if (result := result_named_by(config, file))}
        for file, result in results.items():
            if (config.project.root / file).resolve() == result_path(config, *result).resolve():
                yield result
            else:
                config.notices.append(
                    f"{shown} reads {file.removesuffix(f'/{_OF_THE_TABLES}')}, which this run does not bring up to "
                    "date: a path in code cannot follow output_dir. Give it to a parameter in the experiment's file."
                )
        if not results and (computed := next((path for path in paths if path.startswith("results/*")), None)):
            config.notices.append(
                f"{shown} reads {computed}, but which study's is not written in its code, so it may read a stale "
                "result. Give the whole path to a parameter in the experiment's file."
            )


def _circle(needs: dict[str, Needs]) -> list[str]:
    try:
        TopologicalSorter({name: [maker for maker, _ in found] for name, found in needs.items()}).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return []
