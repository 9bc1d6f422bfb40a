"""Each refusal names the key, the value and what is allowed, and where it was written."""

import pytest

import fishsim
from fishsim import InputError, SimulationError

GRID = "design: {kind: grid, axes: {x: %s}}"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("set: {slop: 1}", ["study: unknown parameter 'slop' for model line. Did you mean 'slope'?", "line 3"]),
        ("replicate: 5", ["unknown key 'replicate'", "Did you mean 'replicates'?"]),
        ("replicates: many", ["replicates is 'many'", "a whole number from 1"]),
        ("replicates: 0", ["replicates is 0"]),
        ("set: {x: 101}", ["x is 101", "from -100 to 100"]),
        ("set: {slope: .nan}", ["slope is nan", "finite"]),
        ("set: {count: 2.5}", ["count is 2.5", "a whole number"]),
        ("set: {x: true}", ["x is true"]),
        ("set:\n  x: 0,5", ["'0,5'", "with a point", "line 4"]),
        ("set: {x: 0,5}", ["0,5", "decimal comma", "line 3"]),
        (GRID % "[0,5, 1,5]", ["0,5", "decimal comma"]),
        (GRID % "[]", ["design.axes.x is empty"]),
        (GRID % "[1, 1.0]", ["twice"]),
        (GRID % "[1, 500]", ["x is 500", "point (x=500)"]),
        (GRID % "{start: 2, stop: 1, step: 1}", ["start (2) is above stop (1)"]),
        (GRID % "{start: 0, stop: 1, step: 0.3}", ["do not land on stop"]),
        (GRID % "{start: 0, stop: 1, step: 0}", ["step is 0", "above 0"]),
        (GRID % "{start: 0, stop: 1, steps: 1}", ["unknown key 'steps'", "Did you mean 'step'?"]),
        (GRID % "{start: 0, stop: 1, step: 1e-12}", ["limit is 200,000"]),
        ("replicates: 9000000\n" + GRID % "[1, 2]", ["18,000,000 runs", "limit is 10,000,000"]),
        ("design: {kind: gird, axes: {x: [1]}}", ["unknown kind 'gird'", "Did you mean 'grid'?"]),
        ("design: {kind: sobol, samples: 100, ranges: {x: {low: 0, high: 1}}}", ["power of two", "64 or 128"]),
        ("design: {kind: morris, samples: 1, ranges: {x: {low: 0, high: 1}}}", ["samples is 1", "at least 4"]),
        ("design: {kind: morris, ranges: {x: {low: 1, high: 0}}}", ["low (1) must be below high (0)"]),
        ("design: {kind: one_at_a_time, parameters: [intercept]}", ["'intercept' is 0", "cannot be shifted"]),
        ("cases: [stepe]", ["no case 'stepe'", "Did you mean 'steep'?"]),
        ("analyses: {a: {kind: best_level, outcome: efort}}", ["analyses.a", "Did you mean 'effort'?"]),
        ("analyses: {a: {kind: best_level, outcome: root}}", ["whether more 'root' is better"]),
        ("analyses: {a: {kind: sobol_indices}}", ["needs a design of kind sobol"]),
        ("analyses: {summary: {kind: risk}}", ["'summary' is kept"]),
        ("analyses: {../up: {kind: risk}}", ["'../up' becomes a file's name"]),
        ("figures: {f: {kind: lines, x: case, y: efort}}", ["figures.f", "Did you mean 'effort'?"]),
        ("derived: {z: {formula: __import__('os')}}", ["may use only"]),
        ("figures: {f: {kind: bars, x: case, y: y, where: {case: defalt}}}", ["Did you mean 'default'?"]),
        ("cases: {007: {}, a: {}}\nanalyses: {p: {kind: paired_comparison, baseline: 007}}", ["in quotes"]),
        (GRID % "[1, 2]" + "\nanalyses: {r: {kind: risk, where: {x: 9}}}", ["no point has x 9", "[1, 2]"]),
        ("cases: {'': {}}", ["name cannot be empty"]),
        ("cases: {}", ["cases is empty"]),
        ("analyses: {series: {kind: risk}}", ["'series' is kept"]),
        ("design: {kind: one_at_a_time, parameters: [x], axes: {x: [1, 2]}}", ["both shifted and an axis"]),
        ("answer: '{{ oops'", ["not a Jinja template"]),
        ("published: [{kind: value, claim: c, value: 1, table: sumary}]", ["Did you mean 'summary'?"]),
        ("replicates: 2\nreplicates: 3", ["line 4", "'replicates' is already set on line 3"]),
        ("set:\n\tx: 1", ["line 4", "tab"]),
        ("set: {x: [1", ["not valid YAML"]),
        ("set: " + "[" * 30 + "]" * 30, ["limit of 20 levels"]),
        ("set: " + "[" * 50_000, ["nest"]),
        ("#" * 1_000_001, ["limit is 1,000,000"]),
        ("a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(9)), ["limit of 50,000"]),
    ],
    ids=lambda value: value[:50] if isinstance(value, str) else "",
)
def test_a_bad_file(scratch, text, words):
    with pytest.raises(InputError) as refusal:
        scratch.run(text)
    message = str(refusal.value)
    assert all(word in message for word in words), message
    assert "study.yaml" in message
    assert len(message.splitlines()) <= 3


@pytest.mark.parametrize(
    ("override", "words"),
    [
        ("sed=1", ["Did you mean 'seed'?"]),
        ("seed=-1", ["seed is -1", "override seed=-1"]),
        ("seed=1,2", ["give one value"]),
        ("seed", ["not an override"]),
        ("size=smok", ["Did you mean 'smoke'?"]),
        ("model.lin.x=1", ["unknown model 'lin'", "Did you mean 'line'?"]),
        ("model.line.slop=1", ["Did you mean 'slope'?", "override model.line.slop=1"]),
        ("model.sharks.fishers=0", ["fishers is 0"]),
        ("model.line.x=inf", ["finite"]),
        ("experiment.stuy.replicates=1", ["Did you mean 'study'?"]),
        ("experiment.study.set.x=[1", ["cannot read the value"]),
        ("experiment.study.model=shark", ["Did you mean 'sharks'?"]),
        ("~experiment.study.nothing", ["no 'nothing' to remove"]),
        ("plot.format=jpg", ["'jpg'", "png or pdf or svg"]),
        ("output_dir=", ["cannot name the folder"]),
    ],
)
def test_a_bad_override(scratch, override, words):
    with pytest.raises(InputError) as refusal:
        scratch.run("", [override])
    assert all(word in str(refusal.value) for word in words), refusal.value


def test_bounds_that_cross_point_at_the_line_that_crossed_them(scratch):
    with pytest.raises(InputError, match=r"(?s)litter_min.*litter_max.*study\.yaml, line 4"):
        scratch.run("set:\n  litter_min: 11", model="sharks")


def test_unknown_names_in_python():
    with pytest.raises(InputError, match="Did you mean 'shark_calibration'"):
        fishsim.run_experiment("shark_calibrashun")
    with pytest.raises(InputError, match="Did you mean 'capture_chance'"):
        fishsim.simulate("sharks", capture_chanse=0.1)
    with pytest.raises(InputError, match="replicates is 0"):
        fishsim.simulate("sharks", replicates=0)


def test_a_failed_run_is_named(scratch):
    expected = r"study, case 'bad', point \(x=2\), replicate 3: the solver did not converge"
    with pytest.raises(SimulationError, match=expected):
        scratch.run("cases: {good: {}, bad: {set: {fail_at: 3}}}\n" + GRID % "[2, 3]")


@pytest.mark.parametrize(
    ("old", "new", "error", "words"),
    [
        ("import time", "import time +", InputError, "cannot load the model. SyntaxError"),
        ('name="line"', 'name="other"', InputError, "names itself 'other'"),
        ('"effort": Outcome', '"slope": Outcome', InputError, "both a parameter and a result"),
        ('"effort": p.x**2', '"efort": 1', SimulationError, "undeclared outcome 'efort'. Did you mean 'effort'"),
        ('"effort": p.x**2', '"effort": 1 / 0', SimulationError, "replicate 0: ZeroDivisionError"),
        ('"effort": p.x**2', '"effort": np.inf', SimulationError, "'effort' is infinite"),
        ("np.arange(4)", "np.arange(3)", SimulationError, "differ in length"),
    ],
)
def test_a_faulty_model(scratch, old, new, error, words):
    scratch.edit("models/line.py", old, new)
    with pytest.raises(error, match=words):
        scratch.run("")


def test_a_shadowed_override_gets_a_notice(scratch):
    with pytest.warns(UserWarning, match="study sets x itself, which shadows the override model.line.x=9"):
        runs = scratch.run(GRID % "[2]", ["model.line.x=9"]).runs
    assert set(runs["x"]) == {2}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("derived: {r: {formula: 2 * y, binary: true}}", "declared binary"),
        ("analyses: {c: {kind: calibration, outcome: y, column: case, target: 1}}", "holds no numbers"),
    ],
)
def test_faults_that_only_the_runs_show(scratch, text, words):
    with pytest.raises(InputError, match=words):
        scratch.run(text)


def test_a_case_that_the_design_shadows_gets_a_notice(scratch):
    with pytest.warns(UserWarning, match="the design varies x, which shadows its value in the case a"):
        scratch.run("cases: {a: {set: {x: 5}}}\n" + GRID % "[2]")
