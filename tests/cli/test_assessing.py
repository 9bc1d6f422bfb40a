"""An assessment for each group of a file, and a table's warnings ahead of the answer."""

import json

import pytest

from fishsim.errors import InputError

FISH = "stock,length,n\n" + "".join(
    f"{stock},{10 + 2 * index},{count * times}\n"
    for stock, times in [("North Sea", 1), ("Baltic", 2)]
    for index, count in enumerate([400, 200, 90, 30, 9, 1])
)
SURVEY = "data: fish.csv\nlinf: 30\nk: 0.5\nbootstrap: 0\nby: stock\n"


def extent(folder):
    return json.loads((folder / "contents.json").read_text())["layout"]["extent"]


def test_a_config_is_split_into_its_groups(scratch):
    data = scratch.write("fish.csv", FISH)
    scratch.write("config/assessment/survey.yaml", SURVEY)

    def planned(*targets, overrides=()):
        return {name for name, step in scratch.schedule(*targets, overrides=overrides)[0] if step == "tables"}

    assert planned("survey") == {"survey_north_sea", "survey_baltic"}
    assert planned("survey", overrides=["assessment.survey.where={stock: baltic}"]) == {"survey_baltic"}
    data.write_text(FISH.replace("Baltic", "Irish Sea"))
    assert planned("survey") == {"survey_north_sea", "survey_irish_sea"}
    with pytest.raises(InputError, match="Did you mean 'stock'"):
        planned("survey", overrides=["assessment.survey.by=stok"])


@pytest.mark.long
def test_the_workflow_assesses_each_group(scratch):
    scratch.write("fish.csv", FISH)
    scratch.write("config/assessment/survey.yaml", SURVEY)
    scratch.snakemake("survey")
    assert "730 fish" in extent(scratch.results / "survey_north_sea")
    assert "1,460 fish" in extent(scratch.results / "survey_baltic")


@pytest.mark.long
def test_the_command_leads_with_warnings_and_takes_groups_apart(empty, command):
    empty.write("fish.csv", FISH)
    given = ["assess", "fish.csv", "--linf", 30, "--k", 0.5, "--bootstrap", 0]
    code, output = command(*given, "-o", "pooled")
    assert (code, output.startswith("Warning: The table pools 2 stocks")) == (0, True)
    page = (empty.folder / "pooled/index.html").read_text()
    assert page.index("pools 2 stocks") < page.index('class="answer"')
    assert command(*given, "--by", "stock", "--where", "stock=baltic", "--missing", -9, "-o", "apart")[0] == 0
    assert [folder.name for folder in (empty.folder / "apart").iterdir()] == ["baltic"]
    assert "1,460 fish" in extent(empty.folder / "apart/baltic")


def test_a_condition_needs_a_column_and_a_value(empty, command):
    assert "Write it as species=cod" in command("assess", "fish.csv", "--where", "cod")[1]
