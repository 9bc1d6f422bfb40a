"""The schema of an experiment's file."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, SerializeAsAny

from fishsim.analyses.base import Analysis
from fishsim.designs.adaptive import AdaptiveDesign
from fishsim.designs.base import Design, Luck
from fishsim.figures.base import Figure
from fishsim.plugins.kinds import reader
from fishsim.schema.claims import Claim
from fishsim.schema.uncertainty import Distribution, Uncertainty
from fishsim.tables.formulas import formula_names
from fishsim.tables.setting_types import Goal, Label, Name, Text
from fishsim.utils.limits import MOST_RUNS
from fishsim.utils.validation import Settings

AnyDesign = Annotated[SerializeAsAny[Design], BeforeValidator(reader(Design))]
AnyAnalysis = Annotated[SerializeAsAny[Analysis], BeforeValidator(reader(Analysis))]
AnyFigure = Annotated[SerializeAsAny[Figure], BeforeValidator(reader(Figure))]

DEFAULT_CASE = "default"
DEFAULT_SERIES_REPLICATES = 100
MOST_POINTS_WITH_SERIES = 2_000


def _check_formula(formula: str) -> str:
    formula_names(formula)
    return formula


def _check_template(template: str) -> str:
    from jinja2 import Environment, TemplateSyntaxError

    try:
        Environment().parse(template)
    except TemplateSyntaxError as error:
        raise ValueError(f"this is not a Jinja template: {error.message}") from None
    return template


class Derived(Settings):
    """An outcome computed for each run from its other outcomes and the axes."""

    formula: Annotated[str, AfterValidator(_check_formula)] = Field(description="Such as `1 - extinct`.")
    label: Text | None = Field(None, description="Its name on an axis.")
    unit: Text = Field("", description="Its unit.")
    better: Goal | None = Field(None, description="Which way is better.")
    description: Text | None = Field(None, description="What it means; by default its formula.")
    binary: bool = Field(False, description="It is 0 or 1, so its mean is a chance.")


class Case(Settings):
    """A named scenario: a setting of the parameters to compare with others."""

    preset: str | None = Field(None, description="Start from this one of the model's own cases.")
    set: dict[str, Any] = Field({}, description="Parameters for this case.")
    design: AnyDesign | None = Field(None, description="A design in place of the experiment's.")
    label: Text | None = Field(None, description="Its name for a reader, as it would stand within a sentence.")
    description: Text | None = Field(None, description="What it is, in a sentence or two.")
    colour: str | None = Field(None, pattern=r"^#[0-9a-fA-F]{6}$", description='Its colour, such as "#0072b2".')


def cases_as_mapping(value: Any) -> Any:
    """Turn a list of the model's own case names into a mapping of cases, and null entries into empty cases."""
    if isinstance(value, tuple | list) and all(isinstance(name, str) for name in value):
        return {name: {"preset": name} for name in value}
    return {name: {} if case is None else case for name, case in value.items()} if isinstance(value, dict) else value


def _check_case_names(cases: dict[str, Case]) -> dict[str, Case]:
    if "" in cases:
        raise ValueError("a case's name cannot be empty")
    labels = [case.label or name for name, case in cases.items()]
    if repeated := next((label for label in labels if labels.count(label) > 1), None):
        raise ValueError(f"two cases would be shown as '{repeated}'. Give each its own label")
    return cases


Cases = Annotated[
    dict[str, Case],
    AfterValidator(_check_case_names),
    BeforeValidator(cases_as_mapping, json_schema_input_type=list[str] | dict[str, Case | None]),
]


class Experiment(Settings):
    """A file in config/experiment/: a question, and the runs of a model that answer it.

    Only `question` and `model` are required.
    """

    question: Text = Field(min_length=1, description="What the experiment asks.")
    model: str = Field(description="The model that it runs.")
    replicates: int = Field(20, ge=1, le=MOST_RUNS, description="Runs at each point; a deterministic model runs once.")
    set: dict[str, Any] = Field({}, description="Parameters for the whole experiment.")
    cases: Cases = Field(
        {DEFAULT_CASE: Case.model_construct()},
        min_length=1,
        description="Named settings, each crossed with the design; or a list of the model's own cases.",
    )
    design: AnyDesign | None = Field(None, description="The points to run in each case.")
    uncertainty: Uncertainty = Field(
        {},
        description="Parameters that each replicate draws: a distribution for each, or the name of a CSV file with a "
        "row a replicate. For both, give the file under the key `draws`.",
    )
    luck: Luck | None = Field(None, description="The `luck` of each design that does not state its own.")
    series_replicates: int | None = Field(
        None,
        ge=0,
        description=f"Series and the model's tables are kept for so many replicates of each point: by default "
        f"{DEFAULT_SERIES_REPLICATES}, or none in a sampled design or past {MOST_POINTS_WITH_SERIES:,} points.",
    )
    on_failure: Literal["stop", "record"] = Field(
        "stop",
        description="With `record`, a failed run has missing outcomes, and its cause in the table `failures`.",
    )
    time_limit: float | None = Field(None, gt=0, description="Seconds after which a run is ended, and has failed.")
    derived: dict[Name, Derived] = Field({}, description="Further outcomes, by name.")
    labels: dict[str, Label] = Field({}, description="Words for parameters, outcomes, time and their levels, by name.")
    precision: float = Field(
        0.05,
        gt=0,
        lt=1,
        description="Replicates are enough when the 95% interval reaches no further than this share of the mean "
        "(for a chance, of 1).",
    )
    analyses: dict[Name, AnyAnalysis] = Field({}, description="Further tables, by name.")
    figures: dict[Name, AnyFigure] = Field({}, description="Further figures, by name.")
    default_figures: bool = Field(True, description="Also draw the figures that suit the design and the analyses.")
    answer: Annotated[Text, AfterValidator(_check_template)] | None = Field(
        None, description="A Jinja template over the tables, in place of the automatic answer."
    )
    published: tuple[Claim, ...] = Field((), description="Expected values and claims, for the scoreboard.")

    def design_of(self, case: str) -> Design | None:
        return self.cases[case].design or self.design

    def designs(self) -> list[Design]:
        return [design for case in self.cases if (design := self.design_of(case))]

    def adaptive_designs(self) -> dict[str, AdaptiveDesign]:
        """Return the designs that choose their points from earlier runs, by case."""
        return {case: design for case in self.cases if isinstance(design := self.design_of(case), AdaptiveDesign)}

    @property
    def distributions(self) -> dict[str, Distribution]:
        return {name: each for name, each in self.uncertainty.items() if isinstance(each, Distribution)}

    @property
    def draws_file(self) -> str | None:
        return next((each for each in self.uncertainty.values() if isinstance(each, str)), None)

    def luck_of(self, design: Design) -> Luck:
        """Return "shared" if the design's points use common random numbers, or "own" if they use independent ones."""
        needs_own = any(analysis.wants_own_luck(design) for analysis in self.analyses.values())
        return design.luck or self.luck or ("own" if needs_own else design.usual_luck)

    @property
    def is_sampled(self) -> bool:
        """Return whether any design that is not adaptive numbers its points, as a Latin hypercube does."""
        return any("point" in each.leading_keys and not isinstance(each, AdaptiveDesign) for each in self.designs())
