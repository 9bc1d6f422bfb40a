import subprocess
import sys
import warnings

import pandas as pd
import pytest

from fishsim.config.loading import load_config
from fishsim.config.overrides import parse_overrides
from fishsim.config.project import Project

CLEAN = "question: Où pêcher?\nmodel: line\nreplicates: 2\ncases:\n  été: {set: {x: 0.001}}\n"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("study.yaml", CLEAN.encode("utf-8-sig")),
        ("study.yaml", CLEAN.replace("\n", "\r\n").encode()),
        ("study.yaml", CLEAN.encode("utf-16")),
        ("study.yaml", CLEAN.encode("utf-16-be")),
        ("study.yaml", CLEAN.encode("cp1252")),
        ("study.yaml", CLEAN.replace("0.001", "1e-3").replace(": 2", ": 2.0").encode()),
        ("study.yaml", b"---\n# @package _global_\n" + CLEAN.encode()),
        ("study.yml", CLEAN.encode()),
    ],
    ids=["mark", "windows", "utf16", "utf16 unmarked", "code page", "numbers", "headers", "yml"],
)
def test_a_file_gives_what_the_clean_one_does(scratch, name, content):
    file = scratch.write("config/experiment/study.yaml", CLEAN)
    clean = scratch.run()
    file.unlink()
    scratch.write(f"config/experiment/{name}", content)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the code page gets a notice
        other = scratch.run()
    pd.testing.assert_frame_equal(other.runs, clean.runs)
    assert other.config == clean.config
    assert set(other.runs["case"]) == {"été"}


def test_case_names_stay_text(scratch):
    names = ["no", "null", "007", "1.50", "2020-01-01", "a.b", "1e3"]
    results = scratch.run(f"replicates: 1\ncases: {{{', '.join(f'{name}: {{}}' for name in names)}}}")
    assert list(results.runs["case"]) == names


def test_any_case_name_works_in_an_override(scratch):
    overrides = [
        "experiment.study.cases={no: {}, 'été 2020': {set: {x: 2}}, 007: {}}",
        "experiment.study.cases.'a.b'.set.x=3",
    ]
    runs = scratch.run("replicates: 1\nset: {shared_sd: 0}", overrides).runs
    assert dict(zip(runs["case"], runs["y"], strict=True)) == {"no": 2, "été 2020": 4, "007": 2, "a.b": 6}


@pytest.mark.parametrize("folder", ["2024", "1e3", "null", "résultats", "what if, again", "a=b (2)", "Bob's"])
def test_any_text_names_the_output_folder(scratch, folder):
    config = load_config(Project(scratch.folder, scratch.folder), parse_overrides([f"output_dir={folder}"]))
    assert config.root.output_dir == folder


def test_one_string_is_split_outside_brackets_and_quotes():
    overrides = parse_overrides("seed=7  a.b=[1, 2] c={d: 'x ] y'} output_dir=\"my runs\" ~e f=Bob's")
    assert [override.text for override in overrides] == [
        "seed=7",
        "a.b=[1, 2]",
        "c={d: 'x ] y'}",
        'output_dir="my runs"',
        "~e",
        "f=Bob's",
    ]
    assert [override.value() for override in overrides[:4]] == [7, [1, 2], {"d": "x ] y"}, "my runs"]


def test_prose_is_not_interpolated_but_values_are(scratch):
    scratch.write(
        "config/experiment/study.yaml", "question: Is ${this} worth $5???\nmodel: line\nreplicates: ${seed}\n"
    )
    results = scratch.run(overrides=["seed=4"])
    assert len(results.runs) == 4
    assert results.config["experiment"]["study"]["question"] == "Is ${this} worth $5???"


@pytest.mark.long
def test_a_callers_hydra_and_global_state_are_left_alone(scratch):
    scratch.experiment("replicates: 2\ndesign: {kind: sobol, samples: 8, ranges: {x: {low: 0, high: 1}}}")
    scratch.write("conf/app.yaml", "greeting: ${now:%Y}\n")
    program = scratch.write(
        "app.py",
        """
        import gc, logging, os, random, sys
        import hydra, numpy as np
        from hydra.core.global_hydra import GlobalHydra
        from hydra.core.hydra_config import HydraConfig
        from omegaconf import OmegaConf
        import fishsim

        def state():
            return (GlobalHydra.instance().hydra, HydraConfig.get().job.name, hydra.version.getbase(), os.getcwd(),
                    list(sys.path), list(logging.root.handlers), gc.get_threshold(), random.getstate(),
                    np.random.get_state()[1].tolist(), np.geterr(), dict(os.environ))

        @hydra.main(config_path="conf", config_name="app", version_base="1.2")
        def main(config):
            OmegaConf.register_new_resolver("now", lambda pattern: "mine", replace=True)
            before = state()
            assert len(fishsim.run_experiment("study").runs) == 48
            assert state() == before
            print(hydra.compose("app").greeting)

        main()
        """,
    )
    done = subprocess.run([sys.executable, program], cwd=scratch.folder, capture_output=True, text=True)
    assert done.stdout.strip() == "mine", done.stderr


def test_no_name_is_taken_for_hydras_own(scratch):
    names = ["a_global_b", "n0", "n1", "n2", "n3", "été-2020"]
    for name in names:
        scratch.write(f"config/experiment/{name}.yaml", f"question: {name}\nmodel: line\n")
    experiments = load_config(Project(scratch.folder, scratch.folder), []).root.experiment
    assert {name: data["question"] for name, data in experiments.items()} == {name: name for name in names}
