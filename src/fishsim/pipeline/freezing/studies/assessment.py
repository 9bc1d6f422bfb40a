"""Plans the jobs of an assessment: one that reads and fits a file of lengths, and one for its figures."""

from fishsim.config.assessment_groups import places_of_data, split_assessment
from fishsim.config.dependencies import check_needs
from fishsim.pipeline.freezing.freezer import Freezer, versions
from fishsim.pipeline.freezing.records import FrozenStudy, Specs, Step
from fishsim.schema.assessment import AssessmentFile
from fishsim.steps.specs import AssessSpec
from fishsim.store.receipts import FIGURES, TABLES
from fishsim.utils.hashing import digest, file_digest
from fishsim.utils.locations import PACKAGE
from fishsim.utils.validation import InvalidValueError, validate


def freeze(freezer: Freezer, name: str) -> tuple[FrozenStudy, Specs]:
    config, root = freezer.config, freezer.config.root
    check_needs(config, name)
    with config.explaining(name, "assessment", name):
        settings = validate(AssessmentFile, {"seed": root.seed} | root.assessment[name])
        places = places_of_data(config, name, settings.data)
        freezer.reads.declare({str(place): file_digest(place) for place in places})
        if not (data := next((place for place in places if place.is_file()), None)):
            raise InvalidValueError(f"data: there is no file '{settings.data}'.", ("data",))
        if settings.by is not None:
            split_assessment(config, name)  # it could not be split, and this says why
    if root.size.max_replicates:
        settings = settings.model_copy(update={"bootstrap": min(settings.bootstrap, root.size.max_replicates)})
    overrides = [
        override.text for override in config.overrides if override.reaches(freezer.catalogue[name].part_of or name)
    ]
    # The methods are found by their folder, so no import names them.
    code = freezer.code("assess", *sorted(PACKAGE.glob("assessment/methods/*.py")))
    written, data_digest = settings.model_dump(mode="json"), file_digest(data)
    spec = AssessSpec(
        name=name,
        code=code,
        digest=digest([code.digest, written, data_digest, overrides, versions("numpy", "scipy", "numba", "pandas")]),
        assessment=written,
        data_file=str(data),
        data_digest=data_digest,
        overrides=overrides,
    )
    tables = Step(digest=spec.digest, patterns=["*.csv"])
    figures, figures_spec = freezer.figures(name, tables, None, sorted(PACKAGE.glob("figures/*.py")))
    study = FrozenStudy(steps={TABLES: tables, FIGURES: figures})
    return study, {TABLES: spec.to_json(), FIGURES: figures_spec.to_json()}
