"""How methods and their options join an assessment."""

import subprocess
import sys

import pytest
from pydantic import model_validator

from fishsim.assessment.methods.registry import all_methods, combinable
from fishsim.assessment.mortality.options import MortalityOptions
from fishsim.assessment.options import CommonOptions

LIFESPAN = """
from fishsim.stats.estimate import Estimate
from fishsim.assessment.methods.base import Method, MethodOutput, TableShape, table_of
from fishsim.assessment.options import CommonOptions

class Options(CommonOptions):
    lifespans: float = 1

def run(inputs, options):
    draws = options.lifespans / inputs.draws("z")
    life = Estimate.from_draws(options.lifespans / inputs.estimate("z").value, draws)
    tables = {"lives": table_of(years=draws)}
    words = {"sentences": ["Lives are short."], "warnings": ["lives vary."]}
    return MethodOutput({"life": life}, draws={"life": draws}, tables=tables, leads=True, **words)

METHOD = Method("lifespan", run, Options, after=("mortality",), tables={"lives": TableShape("Lives", ("years",))})
"""
USER = """
import sys
sys.path.append(sys.argv[1])
from fishsim.schema.assessment import AssessmentFile
assert AssessmentFile(data="fish.csv", lifespans=2).lifespans == 2
assert not {"numpy", "pandas", "numba"} & set(sys.modules)

from fishsim.assessment import assess, example_lengths
result = assess(example_lengths(), linf=80, k=0.5, lifespans=2, bootstrap=5)
assert result.answer.index("Lives are short.") < result.answer.index("Growth was given")
assert (result.warnings[0], result.warnings[0].code) == ("Lives vary.", "method_warning")
assert result.estimates["estimate"]["life"] == 2 / result.catch_curve.z
assert result.tables["lives"]["years"].tolist() == (2 / result.tables["bootstrap"]["z"]).tolist()
"""


def test_a_new_method_is_one_file(tmp_path):
    (tmp_path / "lifespan.py").write_text(LIFESPAN)
    # An entry point stands in for the folder of methods, which a test must not write to.
    (metadata := tmp_path / "lifespan-1.dist-info").mkdir()
    (metadata / "METADATA").write_text("Name: lifespan\nVersion: 1\n")
    (metadata / "entry_points.txt").write_text("[fishsim.assessment.methods]\nlifespan = lifespan\n")
    subprocess.run([sys.executable, "-c", USER, tmp_path], check=True)


def test_two_methods_cannot_hide_each_others_options_or_checks():
    class SameOption(CommonOptions):
        first: int = 1

    class SameCheck(CommonOptions):
        @model_validator(mode="after")
        def _check_catch_curve_bins(self):
            return self

    for other, name in ((SameOption, "first"), (SameCheck, "_check_catch_curve_bins")):
        with pytest.raises(TypeError, match=f"both define '{name}'"):
            combinable([MortalityOptions, other])


def test_the_methods_keep_their_released_names_and_order():
    assert list(all_methods()) == [
        *("elefan", "mixture", "growth", "mortality", "samples"),
        *("life_history", "indicators", "spawning", "reference_points", "status"),
    ]
