"""Growth and mortality from length-frequency data."""

from typing import TYPE_CHECKING

import lazy_loader

# Type checkers, the import linter and the hashes of code all read these imports.
if TYPE_CHECKING:
    from fishsim.assessment.assessing import Assessment as Assessment
    from fishsim.assessment.assessing import assess as assess
    from fishsim.assessment.elefan.fitting import GrowthFit as GrowthFit
    from fishsim.assessment.elefan.fitting import fit_growth as fit_growth
    from fishsim.assessment.elefan.restructuring import restructure as restructure
    from fishsim.assessment.elefan.scoring import elefan_score as elefan_score
    from fishsim.assessment.elefan.surface import ScoreSurface as ScoreSurface
    from fishsim.assessment.elefan.surface import score_surface as score_surface
    from fishsim.assessment.example import example_lengths as example_lengths
    from fishsim.assessment.growth import length_at_age as length_at_age
    from fishsim.assessment.growth import phi_prime as phi_prime
    from fishsim.assessment.mixture.fit import CohortFit as CohortFit
    from fishsim.assessment.mixture.fit import fit_cohorts as fit_cohorts
    from fishsim.assessment.mortality import CatchCurve as CatchCurve
    from fishsim.assessment.mortality import catch_curve as catch_curve
    from fishsim.assessment.options import AssessmentOptions as AssessmentOptions
    from fishsim.assessment.reading import read_lengths as read_lengths
    from fishsim.assessment.status.indicators import LengthIndicators as LengthIndicators
    from fishsim.assessment.status.indicators import length_indicators as length_indicators
    from fishsim.assessment.status.lbspr import LbsprFit as LbsprFit
    from fishsim.assessment.status.lbspr import lbspr as lbspr
    from fishsim.assessment.status.mortality_estimators import NaturalMortality as NaturalMortality
    from fishsim.assessment.status.mortality_estimators import natural_mortality as natural_mortality
    from fishsim.assessment.status.per_recruit import PerRecruit as PerRecruit
    from fishsim.assessment.status.per_recruit import per_recruit as per_recruit
    from fishsim.assessment.status.selectivity import Selectivity as Selectivity
    from fishsim.assessment.status.selectivity import catch_curve_selectivity as catch_curve_selectivity
    from fishsim.assessment.table import LengthTable as LengthTable

# The planner and simulation jobs import parts of this package, so each name loads on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submod_attrs={
        "assessing": ["Assessment", "assess"],
        "elefan.fitting": ["GrowthFit", "fit_growth"],
        "elefan.restructuring": ["restructure"],
        "elefan.scoring": ["elefan_score"],
        "elefan.surface": ["ScoreSurface", "score_surface"],
        "example": ["example_lengths"],
        "growth": ["length_at_age", "phi_prime"],
        "mixture.fit": ["CohortFit", "fit_cohorts"],
        "mortality": ["CatchCurve", "catch_curve"],
        "options": ["AssessmentOptions"],
        "reading": ["read_lengths"],
        "status.indicators": ["LengthIndicators", "length_indicators"],
        "status.lbspr": ["LbsprFit", "lbspr"],
        "status.mortality_estimators": ["NaturalMortality", "natural_mortality"],
        "status.per_recruit": ["PerRecruit", "per_recruit"],
        "status.selectivity": ["Selectivity", "catch_curve_selectivity"],
        "table": ["LengthTable"],
    },
)
