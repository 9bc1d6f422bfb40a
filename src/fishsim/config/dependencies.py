"""A study that names a file among another's results depends on that study."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fishsim.config.checked_config import Config
from fishsim.config.interpolation import texts_in
from fishsim.config.overrides import STUDY_GROUPS
from fishsim.config.tree import Study, Tree, changed_defaults, put
from fishsim.config.tree_builder import TreeBuilder
from fishsim.errors import InputError
from fishsim.utils.files import with_home
from fishsim.utils.validation import Location

_USUAL_FOLDER = "results"


def result_named_by(config: Config, text: str) -> tuple[str, str] | None:
    """Return the study and the file within its folder that a path names, or None if it is no path to a result.

    The path may lead through the present `output_dir`, the one that the files name, or `results`. It starts from the
    project's folder, and the file need not exist.
    """
    if "\0" in text or "\n" in text or not any(sign in text for sign in {"/", os.sep}):
        return None
    # Links are followed only on the second try, since a study's folder may be a link to another disk.
    for normalised in (os.path.abspath, os.path.realpath):
        path = Path(normalised(config.project.root / with_home(text)))
        for folder in (*config.output_dirs, _USUAL_FOLDER):
            top = Path(normalised(config.project.root / with_home(folder)))
            study, *file = path.relative_to(top).parts or [""] if path.is_relative_to(top) else [""]
            if file and maker_of(config, study):
                return study, "/".join(file)
    return None


def result_path(config: Config, study: str, file: str) -> Path:
    """Return where a study's file is under the present `output_dir`."""
    return config.project.root / with_home(config.output_dirs[0]) / study / file


def check_needs(config: Config, name: str) -> None:
    """Raise `InputError` if a result that this study reads is absent or unreadable, and say which study makes it."""
    for upstream, file in config.needs.get(name, []):
        if not (path := result_path(config, upstream, file)).exists():
            raise InputError(
                f"{name}: there is no file '{config.project.show(path)}'. The study {upstream} makes the files in "
                f"that folder: run it first, with `fishsim run {upstream}`, or check the file's name."
            )
    if name in config.unread:
        raise InputError(config.unread[name])


def maker_of(config: Config, folder: str) -> str | None:
    """Return the study that makes a folder of results: the one of that name, or the assessment whose group it is."""
    if folder in config.study_names:
        return folder
    return max((name for name in config.splitting if folder.startswith(f"{name}_")), key=len, default=None)


def link_results(config: Config, tree: Tree, unchanged: Tree, sources: TreeBuilder) -> None:
    """Find the paths to other studies' results, and point them to the present `output_dir`."""
    folders = (each.data.get("output_dir") for each in (tree, unchanged))
    config.output_dirs = [str(folder).replace("\0", "") for folder in folders]
    studies = dict(tree.studies())
    config.study_names = {name for _, name in studies} | {name for each in STUDY_GROUPS for name in sources.names[each]}
    # An assessment that was not read may have `by`.
    config.splitting = {name for name in sources.names["assessment"] if ("assessment", name) not in sources.files}
    config.splitting |= {name for (group, name), each in studies.items() if group == "assessment" and each.get("by")}
    for each in (tree, unchanged):
        _redirect(config, [each.data.get("model"), *(settings for _, settings in each.studies())])
    _redirect(config, [sweep.levels for sweep in config.sweeps])
    _find_needs(config, tree)


def _redirect(config: Config, value: Any) -> None:
    """Point each path to a result, within a mapping or a list, to the present `output_dir`."""
    for location, text in list(texts_in(value)):
        if (result := result_named_by(config, text)) is None:
            continue
        if os.path.normpath(config.project.root / with_home(text)) != os.path.normpath(result_path(config, *result)):
            put(value, location, str(with_home(config.output_dirs[0]).joinpath(*result)))


def _find_needs(config: Config, tree: Tree) -> None:
    """Fill `config.needs`, and set aside each study that is on a circle."""
    places: dict[tuple[str, str], Location] = {}
    for study, settings in tree.studies():
        for location, text in _texts_of(config, tree, study, settings):
            if (result := result_named_by(config, text)) and result not in config.needs.get(study[1], []):
                config.needs.setdefault(study[1], []).append(result)
                places.setdefault((study[1], str(maker_of(config, result[0]))), location)
    for study, _ in tree.studies():
        if study[1] in config.needs and (circle := _circle_through(study[1], list(places))):
            steps = f"{circle[0]} reads a result of " + ", which reads a result of ".join(circle[1:])
            tree.broken[study] = (
                f"{study[1]}: the studies go round in a circle: {steps}. To read an earlier result, copy it out of "
                f"the results and name the copy.\n  in {config.place(places[circle[0], circle[1]])}"
            )
            del config.needs[study[1]]


def _texts_of(config: Config, tree: Tree, study: Study, settings: dict[str, Any]) -> Iterator[tuple[Location, str]]:
    """Yield the texts in a study's settings, in the changed defaults that it leaves in force, and in its sweeps."""
    yield from texts_in(settings, study)
    if study[0] != "experiment":
        return
    model = str(settings.get("model"))
    for location, text in texts_in(changed_defaults(tree.data, model), ("model", model)):
        cases = list(settings["cases"].values()) if isinstance(settings.get("cases"), dict) else []
        if not (_sets(settings, location[2]) or (cases and all(_sets(case, location[2]) for case in cases))):
            yield location, text
    for sweep in config.sweeps:
        if sweep.override.reaches(study[1], model):
            yield from texts_in(sweep.levels, sweep.override.keys)


def _sets(holder: Any, parameter: str | int) -> bool:
    return isinstance(holder, dict) and isinstance(holder.get("set"), dict) and parameter in holder["set"]


def _circle_through(start: str, edges: list[tuple[str, str]]) -> list[str]:
    """Return the shortest chain of dependencies from a study back to itself, or an empty list if there is none."""
    ways, seen = [[start]], set()
    for way in ways:
        for upstream in (maker for reader, maker in edges if reader == way[-1] and maker not in seen):
            if upstream == start:
                return [*way, start]
            seen.add(upstream)
            ways.append([*way, upstream])
    return []
