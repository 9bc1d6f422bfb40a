"""What a newcomer gets wrong first, and whether the message leads to the right command."""

from contextlib import chdir

import pytest
from click.testing import CliRunner

import fishsim
from fishsim.cli import command


@pytest.mark.parametrize(
    ("folder", "words", "advice"),
    [
        (".", "config/experiment/study.yaml", "Give its name alone: study"),
        ("models", "study", "Run the command from there"),
        (".", "study slope=2", "write experiment.<name>.set.slope=2"),
        (".", "study --seed 3", "Write it as seed=VALUE"),
    ],
)
def test_a_mistaken_command(scratch, folder, words, advice):
    scratch.experiment("")
    with chdir(scratch.folder / folder):
        result = CliRunner().invoke(command, ["run", "--dry-run", *words.split()])
    assert result.exit_code
    assert advice in f"{result.exception} {result.output}"


def test_a_crash_in_a_model_names_its_line(scratch):
    scratch.edit("models/line.py", "p.x**2", "misspelt")
    lines = (scratch.folder / "models/line.py").read_text().splitlines()
    number = next(number for number, line in enumerate(lines, start=1) if "misspelt" in line)
    with pytest.raises(fishsim.SimulationError, match=rf"NameError: .* \(models/line.py, line {number}\)"):
        scratch.run("")
