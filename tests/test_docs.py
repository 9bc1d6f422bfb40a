"""The docs are true: generated pages are current, links lead somewhere, and the examples run."""

import re

import pytest
import yaml

import fishsim
from docs.generate import generated_files
from tests.manual import blocks, follow, save_files, steps
from tests.scratch import DATA, ROOT

DOCS = ROOT / "docs"
TUTORIAL = DOCS / "tutorial.md"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
# The tutorial has a test of its own, at its full size.
WITH_EXAMPLES = [page for page in PAGES if page != TUTORIAL and any(kind != "text" for _, kind, _ in steps(page))]

# CI follows these pages, and `make test-release` the others.
FOLLOWED_IN_CI = ("experiments", "own-kinds", "python")


def test_generated_files_are_current():
    stale = [path.name for path, content in generated_files().items() if path.read_text(encoding="utf-8") != content]
    assert not stale, "run `make docs`"


def test_links_lead_somewhere():
    for page in [*PAGES, ROOT / "results/README.md"]:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            if anchor:
                headings = re.findall(r"^#+ (.+)", target.read_text(encoding="utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], (
                    page.name,
                    anchor,
                )


def test_the_citation_and_the_upgrade_steps_are_for_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_bytes())["version"] == fishsim.__version__
    assert fishsim.__version__ in (DOCS / "upgrading.md").read_text(encoding="utf-8")


@pytest.mark.long
@pytest.mark.parametrize(
    "page",
    [pytest.param(page, marks=() if page.stem in FOLLOWED_IN_CI else pytest.mark.release) for page in WITH_EXAMPLES],
    ids=lambda page: page.stem,
)
def test_a_pages_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow(page)


@pytest.mark.release
@pytest.mark.parametrize("page", sorted((DATA / "examples_0.1").glob("*.md")), ids=lambda page: page.stem)
def test_the_examples_of_the_first_release_still_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow(page, read=blocks)


@pytest.mark.parametrize(
    ("block", "error"),
    [("sh\nfishsim no_such_command", AssertionError), ("python\n1 / 0", ZeroDivisionError), ("r\n1", AssertionError)],
)
def test_an_example_that_fails_or_is_not_run_is_noticed(block, error, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = tmp_path / "page.md"
    page.write_text(f"```{block}\n```\n")
    with pytest.raises(error):
        follow(page)


def test_a_command_within_a_sentence_is_run_too(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = tmp_path / "page.md"
    page.write_text("Try `fishsim describe no_such_model` first.")
    with pytest.raises(AssertionError, match="no_such_model"):
        follow(page)


def test_every_make_target_that_the_manual_names_exists():
    targets = set(re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text(), re.MULTILINE))
    for page in PAGES:
        for named in re.findall(r"(?:`|^)make ([a-z -]+?) *(?:`|#)", page.read_text(encoding="utf-8"), re.MULTILINE):
            assert set(named.split()) <= targets, page.name


def test_the_tutorials_model_finds_the_maximum_sustainable_yield(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_files(TUTORIAL, tmp_path)
    results = fishsim.run_experiment("best_yield")
    steady = results.tables["best"].set_index("case").loc["steady"]
    assert (steady["harvest_rate"], steady["mean"]) == pytest.approx((0.4 / 2, 0.4 * 1000 / 4))
    assert list(results.claims["verdict"]) == ["reproduced"]
    assert len(fishsim.run_experiment("length_limit", ["size=smoke"]).runs) == 2 * 7 * 3


@pytest.mark.release
def test_the_tutorial_word_for_word(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow(TUTORIAL, smoke=False)
    assert list(fishsim.load_results("results/best_yield").claims["verdict"]) == ["reproduced"]
    assert (tmp_path / "what_if/length_limit/figures/outcomes.png").is_file()
