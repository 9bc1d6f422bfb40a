"""The four interpretations ("readings") of the thesis, whose text, code listing and results disagree."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Reading:
    """A set of switches that selects one interpretation. The defaults reproduce the thesis's published numbers."""

    ricker_growth: bool = False
    adult_mortality_as_given: bool = False
    juveniles_lose_whole_catch: bool = False
    independent_class_noise: bool = False
    exact_thirds_at_start: bool = False
    single_stock_recovers: bool = True
    age_stock_recovers: bool = False
    exponent_rises_with_stock: bool = False
    exponent_held_in_range: bool = False
    # Skip labour steps that have no utility, where the thesis's code gives them that of the step before.
    clean_maximum: bool = False
    catch_capped: bool = False
    first_year_left_out: bool = False


_PUBLISHED = Reading()

READINGS = {
    "published": _PUBLISHED,
    "listing": replace(_PUBLISHED, juveniles_lose_whole_catch=True),
    "text": replace(
        _PUBLISHED,
        ricker_growth=True,
        exponent_rises_with_stock=True,
        adult_mortality_as_given=True,
        exact_thirds_at_start=True,
        age_stock_recovers=True,
        first_year_left_out=True,
        clean_maximum=True,
    ),
    "corrected": replace(
        _PUBLISHED,
        adult_mortality_as_given=True,
        independent_class_noise=True,
        exponent_held_in_range=True,
        catch_capped=True,
        single_stock_recovers=False,
        clean_maximum=True,
    ),
}
