"""A user's own config groups. Plain Hydra, reading the same folder, is the second implementation."""

import json
import subprocess
import sys
from datetime import datetime

import pytest
from snakemake.cli import parse_config

from fishsim import InputError
from fishsim.config.snakemake_config import overrides_from_snakemake
from fishsim.planning.planner import plan_experiment
from tests.config.helpers import load

GROUPS = {
    "gear/trawl": "defaults: [{net: coarse}, _self_]\nmesh: 4\nspeed: 3",
    "gear/longline": "defaults: [trawl]\nmesh: 9",
    "gear/net/coarse": "knots: 1",
    "gear/net/fine": "knots: 7",
    "fleet/big": "# @package model.line\nslope: 30\ncount: 5",
    "fleet/small": "# @package model.line\nslope: 20",
    "plot/print": "dpi: 77",
    "rule/strict": "x: 11",
    "rule/lax": "x: 12\nintercept: 2",
    "tweak/study": "# @package experiment.study.set\nx: 13",
    "scenario/bad": "# @package _global_\ndefaults: [{override /gear: longline}]\nseed: 5\nmodel: {line: {x: 8}}",
    "scenario/quick": "# @package _global_\ndefaults: [{override /size: smoke}]",
    "scenario/worse": "# @package _global_\ndefaults: [bad, {override /fleet: small}]\nmodel: {line: {count: 7}}",
    "scenario/strict": "# @package _global_\ndefaults: [{override /rule@experiment.study.set: strict}]",
    "scenario/values": "# @package _global_\nmodel: {line: {slope: 77}}\ngear: {mesh: 6}",
    "scenario/same": "# @package _global_\ndefaults: [values]",
    "extras": "plot: {format: svg}",
}
PRIMARY = "seed: 0\noutput_dir: results\nplot: {}\n"
USES_GEAR = "model: {line: {intercept: '${oc.select:gear.mesh,77}', fail_at: '${oc.select:gear.net.knots,78}'}}\n"
# The entries of config.yaml's defaults list, those of the experiment's, and the overrides.
CHOICES = [
    ("{gear: trawl}, _self_", "", []),
    ("{gear: trawl}, _self_", "", ["gear=longline", "gear/net=fine"]),
    ("{gear: trawl}, _self_", "", ["~gear"]),
    ("{gear: trawl}, _self_", "", ["+scenario=bad", "gear.net.knots=2"]),
    ("{gear: trawl}, {scenario: bad}, _self_", "", ["gear=trawl"]),
    ("_self_, {gear: trawl}, {scenario: bad}, extras, {optional fleet: none}", "", []),
    ("{gear: '???'}, _self_", "", ["gear=longline"]),
    ("{fleet: [big, small]}, _self_", "", []),
    ("{fleet: [big, small]}, _self_", "", ["fleet=small"]),
    ("{fleet: null}, _self_", "", ["fleet=big", "+plot=print", "+tweak=study"]),
    ("{rule: lax}, {rule@model.line: '${rule}'}, _self_", "", ["rule=strict"]),
    ("_self_", "", ["+rule@experiment.study.set=lax"]),
    ("_self_", "{/rule@set: lax}, {/fleet@cases.a.set: big}", []),
    ("_self_", "_self_, {/rule@set: lax}, {optional /rule@cases: none}", []),
    ("_self_", "{/rule@set: lax}", ["rule@experiment.study.set=strict"]),
    ("_self_", "base, {override /rule@set: strict}", []),
    ("_self_", "{/rule@set: lax}", ["+scenario=strict"]),
    ("_self_", "", ["+gear=trawl", "+scenario=bad"]),
    ("{gear: trawl}, {fleet: big}, _self_", "", ["+scenario=worse"]),
    ("{gear: trawl}, _self_", "", ["~gear=trawl"]),
    ("_self_", "", ["+gear=net/fine"]),
]
PLAIN_HYDRA = """
import json, sys
from hydra import compose, initialize_config_dir
from omegaconf import OmegaConf

for folder, overrides in json.load(sys.stdin):
    with initialize_config_dir(folder, version_base="1.3"):
        print(json.dumps(OmegaConf.to_container(compose("plain", overrides), resolve=True)))
"""


def arrange(scratch, primary="_self_", own="", settings="set: {x: 1}"):
    for name, text in GROUPS.items():
        scratch.write(f"config/{name}.yaml", text)
    scratch.write("config/config.yaml", f"defaults: [{{size: paper}}, {primary}]\n{PRIMARY}")
    scratch.write("config/experiment/base.yaml", "defaults: [{/rule@set: lax}]\nquestion: Why?\nmodel: line")
    scratch.experiment(f"defaults: [{own}]\n{settings}")


def test_groups_compose_as_in_plain_hydra(scratch, tmp_path):
    ours, requests = [], []
    for number, (primary, own, overrides) in enumerate(CHOICES):
        copy = scratch.copy_to(tmp_path / str(number))
        arrange(copy, primary, own)
        copy.edit("config/config.yaml", PRIMARY, PRIMARY + USES_GEAR)
        copy.write("config/plain.yaml", "defaults: [experiment/study@experiment.study, config, _self_]")
        config = load(copy, overrides, only=["study"])
        assert config.broken == {}
        ours.append(config.root)
        requests.append((str(copy.folder / "config"), overrides))
    done = subprocess.run(
        [sys.executable, "-c", PLAIN_HYDRA], input=json.dumps(requests), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    for case, root, theirs in zip(CHOICES, ours, map(json.loads, done.stdout.splitlines()), strict=True):
        plot = root.plot.model_dump(exclude_unset=True)
        expected = [theirs[key] for key in ("seed", "plot", "model", "experiment")]
        assert [root.seed, plot, root.model, root.experiment] == expected, case


@pytest.mark.parametrize("entries", [["fleet=big"], ["overrides=+fleet=big"], ["defaults=[{fleet: big}]"]])
def test_an_option_is_chosen_through_snakemake(scratch, entries):
    arrange(scratch)
    assert load(scratch, overrides_from_snakemake(parse_config(entries))).root.model["line"]["slope"] == 30


def test_an_option_can_choose_the_size(scratch):
    arrange(scratch)
    size = load(scratch, ["+scenario=quick"]).root.size
    assert (size.name, size.max_replicates) == ("smoke", 3)


def test_an_option_is_read_as_any_file_is(scratch):
    arrange(scratch)
    scratch.write("config/flotte/été.yml", "# @package model.line\ncolour: no\nx: 1e-3\ncount: 010".encode("utf-16"))
    assert load(scratch, ["+flotte=été"]).root.model["line"] == {"colour": "no", "x": 0.001, "count": 10}


@pytest.mark.parametrize("keyword", ["", "override "])
@pytest.mark.parametrize(
    ("overrides", "own", "others"), [([], 9, 4), (["gear=trawl"], 4, 4), (["gear={mesh: 2}"], 2, 2)], ids=str
)
def test_an_experiments_own_option_holds_for_it_alone(scratch, keyword, overrides, own, others):
    arrange(scratch, "{gear: trawl}, _self_", f"{{{keyword}/gear: longline}}", "set: {x: '${gear.mesh}'}")
    scratch.experiment("set: {x: '${gear.mesh}'}", "other")
    studies = load(scratch, overrides).root.experiment
    assert studies["study"] == {"question": "Why?", "model": "line", "set": {"x": own}}
    assert studies["other"]["set"] == {"x": others}


def test_an_experiments_own_option_of_model_defaults_replaces_the_shared_one(scratch):
    arrange(scratch, "{fleet: big}, _self_", "{override /fleet: small}")
    with_own = plan_experiment(load(scratch), "study").points
    arrange(scratch, "{fleet: small}, _self_")
    assert [each.settings for each in with_own] == [
        each.settings for each in plan_experiment(load(scratch), "study").points
    ]


@pytest.mark.parametrize("primary", ["_self_", "{gear: trawl}, {fleet: big}, _self_"])
@pytest.mark.parametrize(
    ("overrides", "expected"),
    [
        (["gear=trawl", "gear=longline"], {"x": 9, "slope": 30, "count": 5}),
        (["gear@experiment.study.gear=longline", "gear=trawl"], {"x": 9, "slope": 30, "count": 5}),
        (["+scenario=worse"], {"x": 9, "slope": 20, "count": 7}),
        (["fleet=big", "+scenario=worse"], {"x": 9, "slope": 30, "count": 7}),
        (["+scenario=values"], {"x": 6, "slope": 77, "count": 5}),
        (["+scenario=same"], {"x": 6, "slope": 77, "count": 5}),
        (["+scenario=values", "model.line.slope=1", "gear.mesh=2"], {"x": 2, "slope": 1, "count": 5}),
    ],
    ids=str,
)
def test_what_an_override_chooses_wins_over_a_studys_own_options(scratch, primary, overrides, expected):
    arrange(scratch, primary, "{/gear: trawl}, {/fleet: big}", "set: {x: '${gear.mesh}'}")
    (point,) = plan_experiment(load(scratch, overrides, only=["study"]), "study").points
    assert dict(point.settings) == expected


def test_a_group_beside_the_experiments_is_chosen_by_its_name(scratch):
    for name, levels in {"near": [1, 2], "far": [5, 6]}.items():
        scratch.write(f"config/experiment/design/{name}.yaml", f"kind: grid\naxes: {{x: {levels}}}")
    scratch.experiment("defaults: [{design: near}]")
    assert load(scratch, ["experiment/design=far"]).root.experiment["study"]["design"]["axes"] == {"x": (5, 6)}


def test_a_list_of_cases_keeps_the_cases_from_options(scratch):
    arrange(scratch, own="{/rule@cases.strict.set: strict}", settings="cases: [steep]")
    assert load(scratch).root.experiment["study"]["cases"] == {
        "strict": {"set": {"x": 11}},
        "steep": {"preset": "steep"},
    }


def test_a_forgotten_header_gets_a_notice(scratch):
    arrange(scratch, "{rule: lax}, _self_")
    assert "config/rule/lax.yaml: the group rule has no effect" in load(scratch).notices[0]


@pytest.mark.parametrize(
    ("primary", "own", "text", "words"),
    [
        ("{fleet: big}, {gear: odd}", "", "defaults:\n- _self_\n- /fleet@_global_.fleet: small", "3: Multiple values"),
        ("{gear: odd}", "", "defaults:\n- _self_\n- override net: fine", "3: .*Could not override"),
        ("_self_", "{/gear: odd}", "defaults:\n- _self_\n- net: ???", "3: You must specify"),
        ("{gear: odd}", "", "speed: 1\nmesh: ${sed}", "2"),
        ("_self_", "{/gear: odd}", "speed: 1\nmesh: ${sed}", "2"),
        ("{gear: odd}", "", "speed: 1\nmesh: ???", "2"),
    ],
)
def test_a_mistake_in_an_option_is_placed_there(scratch, primary, own, text, words):
    arrange(scratch, primary, own, "set: {x: '${gear.mesh}'}")
    scratch.write("config/gear/odd.yaml", text)
    with pytest.raises(InputError, match=f"config/gear/odd.yaml, line {words}"):
        scratch.run()


def test_a_choice_reaches_just_the_studies_that_it_changes(scratch):
    claim = "published: [{claim: c, kind: value, where: {outcome: y}, value: 1, tolerance: 1}]"
    arrange(scratch, "{gear: trawl}, _self_", settings=f"set: {{x: '${{gear.mesh}}'}}\n{claim}")
    for override in ("gear=longline", "gear.mesh=5", "+tweak=study"):
        config = load(scratch, [override, "seed=3"])
        plan = plan_experiment(config, "study")
        assert plan.facts()["overrides"] == [override, "seed=3"]
        assert plan.not_comparable == f"overrides changed what was run ({override})"
        assert plan_experiment(config, "base").facts()["overrides"] == ["seed=3"]
    assert not plan_experiment(load(scratch, ["+plot=print"]), "study").facts()["overrides"]


def test_an_edit_that_an_option_hides_keeps_its_own_place(scratch):
    arrange(scratch, "{fleet: small}, _self_")
    config = load(scratch, ["fleet=big"])
    assert config.unchanged_origins.place(("model", "line", "slope")) == "config/fleet/small.yaml, line 2"


def test_a_group_that_changes_nothing_gets_a_notice(scratch):
    arrange(scratch, own="{/gear: trawl}")
    notices = " ".join(load(scratch, ["+rule=lax"]).notices)
    assert "the group gear has no effect" in notices
    assert "+rule=lax changes no setting" in notices


@pytest.mark.parametrize(
    ("own", "override", "words"),
    [
        ("", "+gaer=trawl", "unknown key 'gaer'. Did you mean 'gear'"),
        ("", "gear/nett=fine", "Did you mean 'gear/net'"),
        ("", "+gear=trawll", "override .gear=trawll: unknown option of gear 'trawll'. Did you mean 'trawl'"),
        ("", "gear=trawl,longline", "cannot be swept"),
        ("", "~gear", "no defaults list has an entry for gear"),
        ("{/gear: trawl}", "~gear=longline", "no defaults list chooses 'longline'"),
        ("", "+scenario=bad", "bad.yaml, line 2: no defaults list has an entry for gear"),
        ("", "+slope=3", r"write experiment.<name>.set.slope=3"),
        ("", "gear.mesh=1", "Add gear=OPTION"),
        ("", "rule@experiment.study.set=lax", r"write \+rule@"),
        ("", "+rule@modle.line=lax", r"Did you mean 'model'\?\n  in config/rule/lax.yaml"),
        ("", "+rule@model.lin=lax", "lax.yaml: unknown model 'lin'. Did you mean 'line'"),
        ("", "+rule@experiment.stuy.set=lax", "Did you mean 'study'"),
        ("", "+gear@model.line=trawl", r"unknown parameter .*\n  in config/gear/"),
        ("{/gear: trawl}", "gear.mseh=1", "Did you mean 'mesh'"),
        ("{/gear: trawl}", "experiment.study.gear.mseh=1", "Did you mean 'mesh'"),
        ("{/gaer: trawl}", "seed=1", "study.yaml, line 3: unknown config group 'gaer'.* Did you mean '/gear'"),
        ("{gear: trawl}", "seed=1", "Did you mean '/gear'"),
        ("{/gear: '???'}", "seed=1", "study.yaml, line 3: You must specify"),
        ("{/rule@sett: lax}", "seed=1", "Did you mean 'set'"),
        ("{/gear@set: trawl}", "seed=1", r"unknown parameter .*\n  in config/gear/"),
        ("{/plot@_global_.plot: print}", "seed=1", "changes plot, which all studies share"),
    ],
)
def test_a_mistake_is_named_and_placed(scratch, own, override, words):
    arrange(scratch, own=own)
    with pytest.raises(InputError, match=words):
        scratch.run(overrides=[override])


def test_hydras_pattern_of_a_global_experiment_is_refused_with_a_way_out(scratch):
    scratch.write("config/experiment/study.yaml", "# @package _global_\nmodel: {line: {x: 2}}\nseed: 3")
    with pytest.raises(InputError, match=r"study.yaml, line 1: .*\+scenario=study"):
        scratch.run()
    scratch.write("config/experiment/study.yaml", "# @package _global_\nquestion: Why?\nmodel: line")
    assert "has no effect" in load(scratch).notices[0]


def test_the_time_and_the_environment(scratch, monkeypatch):
    monkeypatch.setenv("SHADE", "teal")
    monkeypatch.delenv("FISHSIM_STARTED", raising=False)
    scratch.experiment("set: {colour: '${oc.env:SHADE}', wait_for: '${now:%Y-%m-%dT%H:%M:%S.%f}'}")
    overrides, before = ["output_dir=${now:%Y-%m-%dT%H:%M:%S.%f}"], datetime.now()
    root = load(scratch, overrides).root
    assert root.experiment["study"]["set"] == {"colour": "teal", "wait_for": root.output_dir}
    assert before <= datetime.fromisoformat(root.output_dir) <= datetime.now()
    monkeypatch.setenv("FISHSIM_STARTED", "2001-02-03T04:05:06")
    assert load(scratch, overrides).root.output_dir == "2001-02-03T04:05:06.000000"


def test_a_callers_stored_configs_neither_join_nor_change(scratch):
    arrange(scratch, "{fleet: big}, _self_")
    program = """
from hydra.core.config_store import ConfigStore
from fishsim.config.loading import Project, load_config

store = ConfigStore.instance()
store.store("config", {"theirs": 1})
store.store("big", {"theirs": 2}, group="fleet")
before = store.list("")
print(load_config(Project(), [], only=[]).root.model["line"], store.list("") == before)
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=scratch.folder, capture_output=True, text=True)
    assert done.stdout == "{'slope': 30, 'count': 5} True\n", done.stderr


def test_prose_stays_as_written_where_it_is_interpolated(scratch):
    prose = r"\${a} \\${ b ???"
    scratch.write("config/experiment/study.yaml", f"question: {prose}\nmodel: line\nset: {{colour: '${{..question}}'}}")
    assert load(scratch).root.experiment["study"]["set"] == {"colour": prose}
