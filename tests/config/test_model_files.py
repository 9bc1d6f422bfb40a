"""config/model/, and a user's copies of shipped files."""

import shutil
import subprocess
import sys

import pytest
import yaml

import fishsim
from fishsim.config.documents import read_yaml
from fishsim.config.loading import load_config
from fishsim.config.model_files import model_file
from fishsim.config.project import Project
from fishsim.models.registry import find_model, model_origins
from fishsim.utils.validation import validate
from tests.config.helpers import load
from tests.scratch import ROOT

PAPER = "household_farm_produce"
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def write_model_file(scratch, name):
    return scratch.write(f"config/model/{name}.yaml", model_file(find_model(name, model_origins(scratch.folder)).model))


def run_paper(scratch, *overrides):
    return fishsim.run_experiment(PAPER, overrides, project=scratch.folder)


@pytest.mark.parametrize("name", [file.stem for file in sorted((ROOT / "config/model").glob("*.yaml"))])
def test_a_generated_file_holds_every_default_with_its_meaning(scratch, name):
    file, schema = write_model_file(scratch, name), find_model(name, model_origins(ROOT)).model.parameters
    values = read_yaml(file, name).data
    assert list(values) == list(schema.model_fields) == list(yaml.safe_load(file.read_text()))
    assert validate(schema, values) == validate(schema, {})
    comments = " ".join(line[2:] for line in file.read_text().splitlines() if line.startswith("# "))
    for field in schema.model_fields.values():
        assert field.description[:40] in comments
        assert field.json_schema_extra["unit"] in comments
    assert load(scratch).root.model[name] == {}


@pytest.mark.long
def test_the_shipped_files_change_nothing_and_import_no_model(tmp_path):
    script = (
        "import sys; from fishsim.config.loading import load_config, Project\n"
        "changes = load_config(Project(), [], only=[]).root.model\n"
        "print(any(changes.values()), [name for name in changes if f'fishsim.models.{name}' in sys.modules])"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.strip() == "False []", done.stderr


def test_only_the_edited_value_counts_as_set(scratch):
    """So a default that follows another parameter still follows it."""
    follows = "intercept: float = Field(default_factory=lambda values: 10 * values['slope'])"
    scratch.edit("models/line.py", "intercept: float = parameter(0.0)", follows)
    scratch.edit("models/line.py", "import numpy as np", "import numpy as np\nfrom pydantic import Field")
    assert "# intercept: has no fixed default" in write_model_file(scratch, "line").read_text()
    scratch.edit("config/model/line.yaml", "slope: 2.0", "slope: 3")
    scratch.edit("config/model/line.yaml", "count: 20", "count: 20.0")
    assert load(scratch).root.model["line"] == {"slope": 3}
    scratch.edit("config/model/line.yaml", "x: 1.0", "x: true")
    with pytest.raises(fishsim.InputError, match=r"(?s)x is true.*line\.yaml, line \d"):
        scratch.run("")


def test_an_edit_changes_the_default_and_the_paper_is_no_longer_judged(scratch):
    write_model_file(scratch, "household")
    before = run_paper(scratch)
    rate = before.config["model"]["household"]["growth_rate"]
    assert "not_comparable" not in set(before.claims["verdict"])
    scratch.edit("config/model/household.yaml", f"\ngrowth_rate: {rate}", "\ngrowth_rate: 0.31")
    after = run_paper(scratch)
    assert after.config["model"]["household"]["growth_rate"] == 0.31
    assert not after.runs.equals(before.runs)
    assert set(after.claims["verdict"]) == {"not_comparable"}
    assert "growth_rate=0.31 in config/model/household.yaml, line" in after.claims.loc[0, "note"]
    assert run_paper(scratch, f"model.household.growth_rate={rate}").claims.equals(before.claims)


def test_a_default_in_config_yaml_counts_as_an_edit(scratch):
    scratch.write("config/config.yaml", "model: {household: {growth_rate: 0.31}}")
    assert "growth_rate=0.31 in config/config.yaml, line 1" in run_paper(scratch).claims.loc[0, "note"]


def test_a_users_own_claims_are_judged_with_their_own_defaults(scratch):
    scratch.write("config/model/line.yaml", "slope: 3\nshared_sd: 0")
    claim = "published: [{kind: value, claim: c, where: {outcome: y}, value: 3}]"
    assert scratch.run(claim).claims["verdict"].tolist() == ["reproduced"]


def test_an_unedited_default_can_be_interpolated_and_reached_into(scratch):
    write_model_file(scratch, "line")
    scratch.experiment("replicates: ${model.line.count}")
    root = load(scratch, ["model.lengths.k_range.1=2"]).root
    assert root.experiment["study"]["replicates"] == 20
    assert root.model == {"line": {}, "lengths": {"k_range": (0.01, 2)}}


def test_a_copy_of_the_shipped_config_displaces_nothing(scratch):
    """As when fishsim is installed from a clone, and then run inside it."""
    shutil.copytree(ROOT / "config", scratch.folder / "config", dirs_exist_ok=True)
    file = scratch.folder / f"config/experiment/{PAPER}.yaml"
    file.write_bytes(b"# checked out on Windows\r\n" + file.read_bytes().replace(b"\n", b"\r\n"))
    config = load_config(Project(scratch.folder), [])
    assert (config.notices, config.replaced, any(config.root.model.values())) == ([], {}, False)
    claims = run_paper(scratch).claims
    assert len(claims)
    assert claims.equals(fishsim.run_experiment(PAPER, project=ROOT).claims)


def test_a_file_can_build_on_the_shipped_one_that_it_displaces(scratch):
    scratch.write(f"config/experiment/{PAPER}.yaml", f"defaults: [{PAPER}]\nreplicates: 2")
    with pytest.warns(UserWarning, match="takes the place of the shipped experiment"):
        results = run_paper(scratch)
    assert results.claims.empty
    assert results.runs["replicate"].max() <= 1


@pytest.mark.long
def test_the_workflow_reruns_for_an_edit_and_not_for_an_unedited_file(scratch):
    scratch.experiment("replicates: 2\nset: {shared_sd: 0}\ndefault_figures: false")
    scratch.snakemake(cores=1)
    write_model_file(scratch, "line")
    assert "Nothing to be done" in scratch.snakemake(cores=1)
    scratch.edit("config/model/line.yaml", "slope: 2.0", "slope: 3")
    scratch.snakemake(cores=1)
    assert fishsim.load_results(scratch.results / "study").runs["y"].tolist() == [3, 3]
