import pytest

import fishsim
from fishsim.report.pages import report_files
from tests.scratch import DATA

HOSTILE = '<img src=x onerror="alert(1)">'
POLICIES = {
    "name": "policies",
    "question": f"Which policy is safe? {HOSTILE}",
    "model": "line",
    "replicates": 30,
    "series_replicates": 0,
    "cases": {
        "go_slow": {"label": "cautious fishing", "description": "Half the slope.", "set": {"slope": 1}},
        HOSTILE: {},
    },
    "design": {"kind": "grid", "axes": {"x": [0.5, 2, 10, 1]}},
    "analyses": {
        "goals": {
            "kind": "objectives",
            "require": {"enough": {"outcome": "y", "at_least": 2}, "cheap": {"outcome": "effort", "at_most": 5}},
        },
        "best": {"kind": "best_level", "outcome": "root", "goal": "higher"},
    },
    "default_figures": False,
    "figures": {"f": {"kind": "lines", "x": "x", "y": "y", "hue": "case"}},
}


@pytest.fixture(scope="session")
def report(tmp_path_factory):
    """A folder with an overview, a study from Python and a study that format 1 stored."""
    output = tmp_path_factory.mktemp("report")
    fishsim.run_experiment(POLICIES, ["plot.dpi=40"], project=DATA).save(output / "policies")
    (output / "kept").symlink_to(DATA / "format_1/stored/kept")
    studies = {name: {"family": "line", "question": "?"} for name in ("policies", "kept", "absent")}
    pages = report_files(output, studies, ["policies", "kept"], [], [], [], {})
    for name in ("index.html", "policies/index.html"):
        (output / name).write_text(pages[name], encoding="utf-8")
    return output, pages
