"""An assessment's file of lengths, and the assessments that `by` makes of one."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from fishsim.config.checked_config import Config
from fishsim.config.dependencies import maker_of
from fishsim.errors import InputError, suggest
from fishsim.schema.assessment import AssessmentFile
from fishsim.utils.files import with_home
from fishsim.utils.validation import InvalidValueError, validate


def places_of_data(config: Config, name: str, data: str) -> list[Path]:
    """Return the paths at which an assessment's lengths may be, in the order in which they are tried."""
    folders = dict.fromkeys([config.project.root, *config.extended["assessment", name].folders])
    return [folder / with_home(data) for folder in folders]


def split_assessments(config: Config) -> dict[str, str]:
    """Replace each assessment that has `by` with one for each group, and return the name that each came from.

    One that cannot be split stays as it is, since only a study that is wanted has to be right.
    """
    sources: dict[str, str] = {}
    for name, written in list(config.root.assessment.items()):
        if written.get("by") is not None and name not in config.broken:
            with suppress(InputError):
                sources |= dict.fromkeys(split_assessment(config, name), name)
    return sources


def split_assessment(config: Config, name: str) -> list[str]:
    """Replace an assessment that has `by` with one for each group in its data, and return their names."""
    from fishsim.assessment.reading.groups import split_by  # Planning needs the readers of data only for `by`.

    studies = config.root.assessment
    settings = validate(AssessmentFile, studies[name])
    places = places_of_data(config, name, settings.data)
    config.data_files += places
    groups, notices = split_by(next((place for place in places if place.is_file()), places[0]), settings)
    named = {f"{name}_{group.name}": group for group in groups}
    taken = {other.casefold() for other in (*studies, *config.root.experiment, *config.origins)}
    if clash := next((own for own in named if own.casefold() in taken), None):
        raise InvalidValueError(f"by: a group would be named '{clash}', which is taken. Rename this file.", ("by",))
    config.notices += notices
    written = studies.pop(name)
    for own, group in named.items():
        studies[own] = written | {"by": None, "where": group.where, "question": f"{settings.question} ({group.label})"}
        config.extended["assessment", own] = config.extended["assessment", name]
        if name in config.needs:
            config.needs[own] = config.needs[name]
    config.needs.pop(name, None)
    config.overrides = [
        replace(each, changed=each.changed | set(named)) if each.changed and name in each.changed else each
        for each in config.overrides
    ]
    # Only now is it known which folders of results the assessment makes.
    config.splitting.discard(name)
    config.study_names = config.study_names - {name} | set(named)
    for reader, needs in config.needs.items():
        for folder in (folder for folder, _ in needs if maker_of(config, folder) is None):
            problem = f"it reads a result of '{folder}', but {name} makes a folder for each group"
            config.broken.setdefault(reader, f"{reader}: {problem}. {suggest(folder, named)}")
    return list(named)
