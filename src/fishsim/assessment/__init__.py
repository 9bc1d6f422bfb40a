"""Growth and mortality from length-frequency data."""

from typing import TYPE_CHECKING

from fishsim.lazy import lazy_exports

if TYPE_CHECKING:
    from fishsim.assessment.assessing import Assessment, assess
    from fishsim.assessment.elefan.fitting import GrowthFit, fit_growth
    from fishsim.assessment.elefan.restructuring import restructure
    from fishsim.assessment.elefan.scoring import elefan_score
    from fishsim.assessment.elefan.surface import ScoreSurface, score_surface
    from fishsim.assessment.example import example_lengths
    from fishsim.assessment.growth import length_at_age, phi_prime
    from fishsim.assessment.mixture.fit import CohortFit, fit_cohorts
    from fishsim.assessment.mortality import CatchCurve, catch_curve
    from fishsim.assessment.options import AssessmentOptions
    from fishsim.assessment.reading import read_lengths
    from fishsim.assessment.status.indicators import LengthIndicators, length_indicators
    from fishsim.assessment.status.lbspr import LbsprFit, lbspr
    from fishsim.assessment.status.mortality_estimators import NaturalMortality, natural_mortality
    from fishsim.assessment.status.per_recruit import PerRecruit, per_recruit
    from fishsim.assessment.status.selectivity import Selectivity, catch_curve_selectivity
    from fishsim.assessment.table import LengthTable

__all__ = [
    "Assessment",
    "AssessmentOptions",
    "CatchCurve",
    "CohortFit",
    "GrowthFit",
    "LbsprFit",
    "LengthIndicators",
    "LengthTable",
    "NaturalMortality",
    "PerRecruit",
    "ScoreSurface",
    "Selectivity",
    "assess",
    "catch_curve",
    "catch_curve_selectivity",
    "elefan_score",
    "example_lengths",
    "fit_cohorts",
    "fit_growth",
    "lbspr",
    "length_at_age",
    "length_indicators",
    "natural_mortality",
    "per_recruit",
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
    "CohortFit": "fishsim.assessment.mixture.fit",
    "GrowthFit": "fishsim.assessment.elefan.fitting",
    "LbsprFit": "fishsim.assessment.status.lbspr",
    "LengthIndicators": "fishsim.assessment.status.indicators",
    "LengthTable": "fishsim.assessment.table",
    "NaturalMortality": "fishsim.assessment.status.mortality_estimators",
    "PerRecruit": "fishsim.assessment.status.per_recruit",
    "ScoreSurface": "fishsim.assessment.elefan.surface",
    "Selectivity": "fishsim.assessment.status.selectivity",
    "assess": "fishsim.assessment.assessing",
    "catch_curve": "fishsim.assessment.mortality",
    "catch_curve_selectivity": "fishsim.assessment.status.selectivity",
    "elefan_score": "fishsim.assessment.elefan.scoring",
    "example_lengths": "fishsim.assessment.example",
    "fit_cohorts": "fishsim.assessment.mixture.fit",
    "fit_growth": "fishsim.assessment.elefan.fitting",
    "lbspr": "fishsim.assessment.status.lbspr",
    "length_at_age": "fishsim.assessment.growth",
    "length_indicators": "fishsim.assessment.status.indicators",
    "natural_mortality": "fishsim.assessment.status.mortality_estimators",
    "per_recruit": "fishsim.assessment.status.per_recruit",
    "phi_prime": "fishsim.assessment.growth",
    "read_lengths": "fishsim.assessment.reading",
    "restructure": "fishsim.assessment.elefan.restructuring",
    "score_surface": "fishsim.assessment.elefan.surface",
}
__getattr__ = lazy_exports(__name__, _HOMES)
