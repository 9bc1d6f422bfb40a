"""The real Snakemake on every shipped experiment at the smoke size, and the pages that it makes."""

import json
import shutil
from html.parser import HTMLParser
from urllib.parse import unquote

import pandas as pd
import pytest

import fishsim
from fishsim.config.project import Project
from tests.scratch import ROOT, Scratch

HOSTILE = '<script>alert("$x")</script>'


@pytest.fixture(scope="session")
def smoke(once):
    def build(parent):
        scratch = Scratch(parent / "my results")
        scratch.write(
            "config/experiment/hostile.yaml",
            f"""
            question: '{HOSTILE}'
            model: household
            cases: {{'{HOSTILE}': {{}}, '=1+1': {{}}, NULL: {{}}, '007': {{}}}}
            published: [{{kind: value, claim: '@SUM(1)', where: {{case: '=1+1', outcome: population}}, value: -1}}]
            """,
        )
        scratch.snakemake("--snakefile", ROOT / "Snakefile", overrides="size=smoke plot.dpi=40", seconds=2700)
        return scratch.folder

    return Scratch(once("smoke", build))


class Page(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.tags = []
        self.feed(file.read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))


@pytest.mark.release
def test_every_shipped_study_runs_and_the_pages_hold(smoke):
    """One test, so that only one worker waits for the run."""
    project = Project(ROOT)
    for name in project.files("experiment") | project.files("assessment"):
        results = fishsim.load_results(smoke.results / name)
        assert results.answer, name
        assert {"seed", "versions", "commit", "format_version"} <= results.provenance.keys()
        figures = json.loads((smoke.results / name / "figures/figures.json").read_text())["figures"]
        assert figures, name
        # So few runs may leave a figure empty, but only where the reader is told why.
        is_withheld = any("too noisy to tell" in note or "There is no box" in note for note in results.notes)
        for figure in figures:
            # A scorecard's numbers are in `value`, and a box's in `coverage`.
            drawn = pd.read_csv(smoke.results / name / figure["data"]).filter(["drawn_value", "value", "coverage"])
            assert drawn.iloc[:, 0].notna().any() or is_withheld, (name, figure["name"])
    assert set(pd.read_csv(smoke.results / "reproduction.csv")["verdict"]) == {"not_comparable"}

    direct = fishsim.run_experiment("shark_strategies", ["size=smoke"])
    pd.testing.assert_frame_equal(
        fishsim.load_results(smoke.results / "shark_strategies").runs, direct.runs, check_exact=True
    )

    from fishsim.assessment import read_lengths

    samples = read_lengths(smoke.results / "length_samples/sample_gill_net.csv")
    assert (samples.samples, samples.total) == (12, 12 * 500)

    assert (smoke.results / "index.html").stat().st_size < 200_000
    check_links(smoke.results)
    check_users_text(smoke.results)


def check_links(results):
    for file in results.rglob("*.html"):
        tags = Page(file).tags
        assert [tag for tag, _ in tags].count("script") == 1  # the page's own
        for tag, attributes in tags:
            assert tag != "img" or attributes["alt"]
            if (target := unquote(attributes.get("href") or attributes.get("src") or "data:,")) != "data:,":
                path, _, anchor = target.partition("#")
                linked = file.parent / path if path else file
                assert linked.is_file(), (file, target)
                assert not anchor or f'id="{anchor}"' in linked.read_text(), (file, target)


def check_users_text(results):
    assert "&lt;script&gt;alert(" in (results / "index.html").read_text()
    assert "\n'=1+1," in (results / "hostile/summary.csv").read_text()
    assert ",'@SUM(1)," in (results / "reproduction.csv").read_text()
    assert list(fishsim.load_results(results / "hostile").summary["case"].unique()) == [HOSTILE, "=1+1", "NULL", "007"]


@pytest.mark.release
@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium, which .ci/run installs")
def test_the_page_in_a_browser(smoke):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-quic"])
        page = browser.new_page(offline=True)
        trouble = []
        for event in ("requestfailed", "pageerror", "dialog"):
            page.on(event, lambda what: trouble.append(what))
        for file in ("index.html", "shark_sensitivity/index.html", "hostile/index.html"):
            page.goto((smoke.results / file).as_uri())
            page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
            assert page.evaluate(
                "document.images.length > 0 && [...document.images].every(each => each.naturalWidth > 0)"
            )
            for width in (360, 800, 1400):
                page.set_viewport_size({"width": width, "height": 800})
                assert page.evaluate("document.documentElement.scrollWidth") <= width, (file, width)
        assert page.inner_text("h1") == HOSTILE
        assert not trouble


@pytest.mark.long
def test_snakemakes_own_report(finished):
    finished.snakemake("--report", "report.html")
    assert "Yield by case" in (finished.folder / "report.html").read_text()
