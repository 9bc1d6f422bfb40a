"""Growth and mortality from length-frequency data."""

from typing import TYPE_CHECKING

from fishsim.lazy import lazy_exports

if TYPE_CHECKING:
    from fishsim.assessment.assessing import Assessment, assess
    from fishsim.assessment.fitting import GrowthFit, fit_growth
    from fishsim.assessment.growth import length_at_age, phi_prime
    from fishsim.assessment.mortality import CatchCurve, catch_curve
    from fishsim.assessment.options import AssessmentOptions
    from fishsim.assessment.reading import read_lengths
    from fishsim.assessment.restructuring import restructure
    from fishsim.assessment.scoring import elefan_score
    from fishsim.assessment.surface import ScoreSurface, score_surface
    from fishsim.assessment.table import LengthTable

__all__ = [
    "Assessment",
    "AssessmentOptions",
    "CatchCurve",
    "GrowthFit",
    "LengthTable",
    "ScoreSurface",
    "assess",
    "catch_curve",
    "elefan_score",
    "fit_growth",
    "length_at_age",
    "phi_prime",
    "read_lengths",
    "restructure",
    "score_surface",
]

# The planner and simulation jobs import parts of this package, so each name loads on first use.
_HOMES = {
    "Assessment": "fishsim.assessment.assessing",
    "AssessmentOptions": "fishsim.assessment.options",
    "CatchCurve": "fishsim.assessment.mortality",
    "GrowthFit": "fishsim.assessment.fitting",
    "LengthTable": "fishsim.assessment.table",
    "ScoreSurface": "fishsim.assessment.surface",
    "assess": "fishsim.assessment.assessing",
    "catch_curve": "fishsim.assessment.mortality",
    "elefan_score": "fishsim.assessment.scoring",
    "fit_growth": "fishsim.assessment.fitting",
    "length_at_age": "fishsim.assessment.growth",
    "phi_prime": "fishsim.assessment.growth",
    "read_lengths": "fishsim.assessment.reading",
    "restructure": "fishsim.assessment.restructuring",
    "score_surface": "fishsim.assessment.surface",
}
__getattr__ = lazy_exports(__name__, _HOMES)
