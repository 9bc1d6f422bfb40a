"""Models that are external programs."""

import sys

import pytest

from fishsim import SimulationError, simulate
from fishsim.models import Model


def program(script, **others):
    return Model.from_command(["sh", "-c", script], name="program", parameters={"x": 1}, outcomes=["y"], **others)


def test_a_program_gets_its_parameters_and_a_seed(tmp_path):
    script = tmp_path / "model.py"
    script.write_text(
        "import json\nasked = json.loads(input())\nprint('{loading')\n"
        "series = {'time': [0, 1], 'level': [asked['parameters']['x'], 'NA']}\n"
        "print(json.dumps({'outcomes': {'y': [asked['seed']]}, 'series': series, 'notes': 'Hot.'}, indent=1))"
    )
    model = Model.from_command(
        [sys.executable, "-S", script], name="program", parameters={"x": 1}, outcomes=["y"], series=["level"]
    )
    result = simulate(model, 2, x=2.5)
    assert result.runs["y"].nunique() == 2
    assert result.runs["y"].between(0, 2**31 - 1).all()
    assert (result.series["level"].tolist(), result.notes) == ([2.5, 2.5], ["Hot."])
    assert str(script) in model.files


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo no such stock >&2; exit 3", "exited with status 3. Its last output:\nno such stock"),
        ("kill -SEGV $$", r"crashed \(Segmentation fault"),
        ("true", "printed nothing"),
        ("echo y = 1", "did not end its output with a JSON object.*\ny = 1"),
        ("""echo '{"y": 1}'""", "printed no 'outcomes'"),
        ("""echo '{"outcomes": {"y": 1}, "serie": {}}'""", "Did you mean 'series'"),
        ("""echo '{"outcomes": {"z": 1}}'""", "undeclared outcome 'z'"),
        ("""echo '{"outcomes": [1]}'""", "must be a JSON object"),
    ],
)
def test_a_program_that_fails(script, message):
    with pytest.raises(SimulationError, match=f"program, replicate 0: .*{message}"):
        simulate(program(script))


def test_a_program_that_is_missing():
    with pytest.raises(SimulationError, match=r"cannot start `no-such-program`.*Install"):
        simulate(Model.from_command("no-such-program", name="program", parameters={}, outcomes=["y"]))
