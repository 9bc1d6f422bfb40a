"""Rendering of the HTML templates. All values are escaped, so a user's text is never treated as markup."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from fishsim.report.rounding import cell_number
from fishsim.report.scoreboard import TEMPLATE_GLOBALS, scoreboard_csv, totals_by_paper
from fishsim.report.sections import Section
from fishsim.store.format import PAGE, SCOREBOARD


def report_files(
    output: Path,
    studies: dict[str, dict[str, Any]],
    current: list[str],
    stale: list[str],
    papers: list[dict[str, Any]],
    overrides: list[str],
    warnings: dict[str, str],
) -> dict[str, str]:
    """Return the report's files by relative path: the overview, the scoreboard, and a page per paper and study.

    The studies in `stale` are named, but their results are never shown.
    """
    sections = {name: Section(output / name) for name in current}
    for name in sections.keys() & warnings.keys():
        sections[name].leading_warnings.insert(0, f"These results may be stale. {warnings[name]}")
    claims = [claim for section in sections.values() for claim in section.claims]
    families: dict[str, list[str]] = {}
    for name in current:
        families.setdefault(studies[name]["family"], []).append(name)
    totals = totals_by_paper([claim for section in sections.values() for claim in section.worded_claims], papers)
    overview = _render(
        "overview.html",
        sections=sections,
        families=families,
        papers=totals,
        missing={name: study["question"] for name, study in studies.items() if name not in current},
        stale=stale,
        overrides=overrides,
    )
    files = {PAGE: overview, SCOREBOARD: scoreboard_csv(claims)}
    files |= {
        paper.page: _render("paper.html", paper=paper, overview=PAGE, overrides=overrides)
        for paper in totals
        if paper.page
    }
    for names in families.values():
        related = [sections[name] for name in names]
        for section in related:
            cited = [
                paper
                for paper in totals
                if paper.page and any(claim.experiment == section.name for claim in paper.claims)
            ]
            files[f"{section.name}/{PAGE}"] = _render("study.html", section=section, related=related, papers=cited)
    return files | {f"{name}/{PAGE}": _render("stale.html", name=name) for name in stale}


def single_page(folder: Path, command: list[str] | None = None) -> str:
    """Return the HTML page of a stand-alone study. `command` is the command that made it, if not `fishsim run`."""
    return _render("study.html", section=Section(folder, command), related=[], papers=[])


def compile_templates() -> None:
    for template in _environment().list_templates(["html"]):
        _environment().get_template(template)


def _render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


def _prose(text: str) -> Markup:
    """Escape the text, and mark up anything in backticks as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


@cache
def _environment() -> Environment:
    loader = FileSystemLoader(Path(__file__).with_name("templates"))
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["figure"] = cell_number
    environment.filters["prose"] = _prose
    environment.globals |= TEMPLATE_GLOBALS
    return environment
