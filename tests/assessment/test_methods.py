"""The door through which methods join an assessment, and the methods that need no growth fit."""

import datetime
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pydantic import model_validator

from fishsim.assessment import LengthTable, assess, catch_curve, example_lengths, read_lengths
from fishsim.assessment.methods.registry import combinable
from fishsim.assessment.mortality.options import MortalityOptions
from fishsim.assessment.options import CommonOptions

LIFESPAN = """
from fishsim.stats.estimate import Estimate
from fishsim.assessment.methods.base import Findings, Method, TableShape, table_of
from fishsim.assessment.options import CommonOptions

class Options(CommonOptions):
    lifespans: float = 1

def run(evidence, options):
    draws = options.lifespans / evidence.draws("z")
    life = Estimate.from_draws(options.lifespans / evidence.estimate("z").value, draws)
    tables = {"lives": table_of(years=draws)}
    return Findings({"life": life}, draws={"life": draws}, tables=tables, sentences=["Lives are short."], leads=True)

METHOD = Method(run, Options, after=("mortality",), tables={"lives": TableShape("Lives", ("years",))})
"""
USER = """
import sys
from fishsim.assessment import methods
methods.__path__.append(sys.argv[1])
from fishsim.schema.assessment import AssessmentFile
assert AssessmentFile(data="fish.csv", lifespans=2).lifespans == 2
assert not {"numpy", "pandas", "numba"} & set(sys.modules)

from fishsim.assessment import assess, example_lengths
result = assess(example_lengths(), linf=80, k=0.5, lifespans=2, bootstrap=5)
assert result.answer.index("Lives are short.") < result.answer.index("Growth was given")
assert result.estimates["estimate"]["life"] == 2 / result.catch_curve.z
assert result.tables["lives"]["years"].tolist() == (2 / result.tables["bootstrap"]["z"]).tolist()
"""


def test_a_new_method_is_one_file(tmp_path):
    (tmp_path / "lifespan.py").write_text(LIFESPAN)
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


def test_each_year_gets_its_own_z():
    lengths = np.arange(21.0, 70, 2)
    ages = -np.log(1 - (lengths[:, None] + [-1, 1]) / 80) / 0.5
    counts = np.column_stack([-np.diff(1e5 * np.exp(-z * ages))[:, 0] for z in (1, 1, 2)]).round()
    dates = (datetime.date(2020, 3, 1), datetime.date(2020, 9, 1), datetime.date(2021, 3, 1))
    table = LengthTable(lengths, counts, 2.0, dates)
    result = assess(table, linf=80, k=0.5, bootstrap=30)
    yearly = result.tables["z_by_year"]
    assert yearly[["year", "samples"]].to_numpy().tolist() == [[2020, 2], [2021, 1]]
    assert yearly["z"].tolist() == pytest.approx([1, 2], rel=0.01)
    assert ((yearly["ci_low"] < [1, 2]) & (yearly["ci_high"] > [1, 2])).all()
    assert "2 in 2021" in result.answer
    thin = assess(replace(table, counts=(counts * [1, 1, 0.005]).round()), linf=80, k=0.5, bootstrap=0)
    assert "The yearly Z of 2021 is rough" in " ".join(thin.warnings)
    assert assess(example_lengths(), linf=80, k=0.5, bootstrap=0).tables["z_by_year"].empty


def test_a_file_of_two_years(shared):
    table = read_lengths(shared / "cases/lengths/two_years.csv")
    yearly = assess(table, linf=50, k=0.3, bootstrap=0).tables["z_by_year"]
    assert yearly["z"].tolist() == pytest.approx([1.34, 2.25], abs=0.005)
    assert "12 times the largest fish" in " ".join(assess(table, linf=500, k=0.3, bootstrap=0).warnings)


@pytest.mark.parametrize(
    ("linf", "warning"), [(800, "times the largest fish"), (55, "longer than the given"), (80, "")]
)
def test_a_given_linf_must_suit_the_fish(linf, warning):
    found = [text for text in assess(example_lengths(), linf=linf, k=0.5, bootstrap=0).warnings if "given Linf" in text]
    assert [warning in text for text in found] == [True] * bool(warning)


def test_max_fraction_ends_the_catch_curve():
    curve = assess(example_lengths(), linf=80, k=0.5, max_fraction=0.6, bootstrap=0).catch_curve
    assert curve.z == catch_curve(example_lengths(), 80, 0.5, last=47).z


def test_the_tables_own_warnings_come_first():
    table = replace(example_lengths(), warnings=("Two species are pooled.",))
    assert assess(table, linf=800, k=0.5, bootstrap=0).warnings[0] == "Two species are pooled."
