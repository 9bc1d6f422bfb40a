"""Describes an assessment as an experiment's results are described, so that the same steps draw and report it."""

from dataclasses import asdict
from typing import Any

from fishsim.analysis.findings import with_interval
from fishsim.assessment.assessing import Assessment
from fishsim.schema.common import Shape

_TITLES = {
    "estimates": "Estimates, with bootstrap intervals",
    "catch_curve": "The catch curve's bins",
    "frequencies": "Counts and restructured scores",
    "growth_curves": "The fitted curve of each cohort",
    "score_surface": "The best score at each Linf and K",
    "bootstrap": "Every bootstrap refit",
}
_SHOWN_ON_PAGE = ("estimates", "catch_curve")
_LABELS = {
    "linf": ["Linf", "the data's unit"],
    "k": ["K", "per year"],
    "phi_prime": ["phi'", ""],
    "z": ["Z", "per year"],
    "f": ["F", "per year"],
    "exploitation_rate": ["exploitation rate", ""],
    "rn": ["ELEFAN score Rn", ""],
    "n": ["Refits", ""],
    "time": ["Year", ""],
    "mid_length": ["Length", "the data's unit"],
    "count": ["Fish", ""],
    "relative_age": ["Relative age", "years"],
    "log_rate": ["ln(fish per year of age)", ""],
    "used": ["Used in the fit", ""],
}


def answer(assessment: Assessment) -> str:
    estimates = assessment.estimates.dropna(subset="estimate")
    given = [name for name in ("linf", "k") if getattr(assessment.options, name) is not None]
    parts = [
        f"{_LABELS[name][0]} {with_interval(*estimates.loc[name, ['estimate', 'ci_low', 'ci_high']])}"
        + " (given)" * (name in given)
        for name in ("linf", "k", "phi_prime", "z", "f", "exploitation_rate")
        if name in estimates.index
    ]
    return f"{'; '.join(parts)}. Rates are per year."


def layout(assessment: Assessment) -> dict[str, Any]:
    tables = {}
    for name, title in _TITLES.items():
        shape = Shape(title, tuple(assessment.tables[name].columns), "estimate" if name == "estimates" else None)
        tables[name] = asdict(shape) | {"linked_only": name not in _SHOWN_ON_PAGE, "labels": {}}
    extent = f"Read as {assessment.table.describe()}"
    return {
        "tables": tables,
        "labels": _LABELS if assessment.table.dates else _LABELS | {"date": ["Sample", ""]},
        "keys": [],
        "cases": [],
        "model_cases": [],
        "digits": 4,
        "extent": extent,
    }


def figures(assessment: Assessment) -> dict[str, dict[str, Any]]:
    """Those that the data allow: undated samples have no growth curves, and given growth has no surface."""
    tables = assessment.tables
    samples: dict[str, Any] = {
        "kind": "histograms",
        "table": "frequencies",
        "y": "mid_length",
        "bins": "middle",
        "x": "time",
    }
    if len(tables["growth_curves"]):
        samples["curves"] = {"table": "growth_curves", "y": "length", "each": "cohort"}
    curves = " with the fitted growth curves" if "curves" in samples else ""
    found: dict[str, dict[str, Any]] = {}
    if assessment.table.dates:
        found["histograms"] = samples | {"value": "count", "title": f"Length samples{curves}"}
        found["scores"] = samples | {
            "value": "score",
            "title": f"Restructured scores{curves}",
            "caption": "Peaks point right and troughs, in grey, left. A good curve passes through the peaks.",
        }
    else:
        found["histograms"] = {"kind": "lines", "table": "frequencies", "x": "mid_length", "y": "count"}
        found["histograms"] |= {"hue": "date" if assessment.table.samples > 1 else None, "title": "Length frequencies"}
    if len(tables["score_surface"]):
        found["score_surface"] = {"kind": "heatmap", "table": "score_surface", "x": "linf", "y": "k", "value": "rn"} | {
            "title": "How well each Linf and K fit",
            "caption": "The best score over the time of birth; K is on a log scale. "
            "Where the brightest area is long or in pieces, the data do not decide between its curves.",
        }
    if assessment.growth and len(tables["bootstrap"]):
        found["bootstrap"] = {"kind": "scatter", "table": "bootstrap", "x": "linf", "y": "k"} | {
            "title": "Linf and K in each bootstrap refit",
            "caption": "Each point is a fit to fish resampled within each sample. The intervals hold 95% of them.",
        }
    found["catch_curve"] = {"kind": "scatter", "table": "catch_curve", "x": "relative_age", "y": "log_rate"} | {
        "mark": "used",
        "curves": {"table": "catch_curve", "y": "fitted"},
        "title": "Length-converted catch curve",
        "caption": "Z is minus the slope of the line through the outlined bins.",
    }
    return found
