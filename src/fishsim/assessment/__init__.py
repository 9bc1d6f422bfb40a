"""Growth, mortality and a stock's status from length-frequency data.

`reading` turns a file into the `LengthTable` of `table`. The estimators that take it lie by topic in `growth`,
`mortality` and `status`, each with its own `options`. `methods` holds the steps that apply the estimators and put their
results into words, and `assessing` runs those steps in turn.
"""

from typing import TYPE_CHECKING

import lazy_loader

# Type checkers, the import linter and the hashes of code all read these imports.
if TYPE_CHECKING:
    from fishsim.assessment.assessing import Assessment as Assessment
    from fishsim.assessment.assessing import assess as assess
    from fishsim.assessment.example import example_lengths as example_lengths
    from fishsim.assessment.growth.elefan.fitting import GrowthFit as GrowthFit
    from fishsim.assessment.growth.elefan.fitting import fit_growth as fit_growth
    from fishsim.assessment.growth.elefan.restructuring import restructure as restructure
    from fishsim.assessment.growth.elefan.scoring import elefan_score as elefan_score
    from fishsim.assessment.growth.elefan.surface import ScoreSurface as ScoreSurface
    from fishsim.assessment.growth.elefan.surface import score_surface as score_surface
    from fishsim.assessment.growth.mixture.fitting import CohortFit as CohortFit
    from fishsim.assessment.growth.mixture.fitting import fit_cohorts as fit_cohorts
    from fishsim.assessment.growth.von_bertalanffy import length_at_age as length_at_age
    from fishsim.assessment.growth.von_bertalanffy import phi_prime as phi_prime
    from fishsim.assessment.methods.registry import AssessmentOptions as AssessmentOptions
    from fishsim.assessment.mortality.catch_curve import CatchCurve as CatchCurve
    from fishsim.assessment.mortality.catch_curve import catch_curve as catch_curve
    from fishsim.assessment.mortality.natural import NaturalMortality as NaturalMortality
    from fishsim.assessment.mortality.natural import natural_mortality as natural_mortality
    from fishsim.assessment.reading.reader import read_lengths as read_lengths
    from fishsim.assessment.status.indicators import LengthIndicators as LengthIndicators
    from fishsim.assessment.status.indicators import length_indicators as length_indicators
    from fishsim.assessment.status.lbspr import LbsprFit as LbsprFit
    from fishsim.assessment.status.lbspr import lbspr as lbspr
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
        "example": ["example_lengths"],
        "growth.elefan.fitting": ["GrowthFit", "fit_growth"],
        "growth.elefan.restructuring": ["restructure"],
        "growth.elefan.scoring": ["elefan_score"],
        "growth.elefan.surface": ["ScoreSurface", "score_surface"],
        "growth.mixture.fitting": ["CohortFit", "fit_cohorts"],
        "growth.von_bertalanffy": ["length_at_age", "phi_prime"],
        "methods.registry": ["AssessmentOptions"],
        "mortality.catch_curve": ["CatchCurve", "catch_curve"],
        "mortality.natural": ["NaturalMortality", "natural_mortality"],
        "reading.reader": ["read_lengths"],
        "status.indicators": ["LengthIndicators", "length_indicators"],
        "status.lbspr": ["LbsprFit", "lbspr"],
        "status.per_recruit": ["PerRecruit", "per_recruit"],
        "status.selectivity": ["Selectivity", "catch_curve_selectivity"],
        "table": ["LengthTable"],
    },
)
