"""Length at age, and the ages at which a shark can first be caught or breed."""

import math
from bisect import bisect_right

from fishsim.models.sharks.parameters import SharkParameters


def length(parameters: SharkParameters, age_months: int, female: bool) -> float:
    """Return the von Bertalanffy length at an age, in cm."""
    years = age_months / 12 + parameters.age_offset_years
    male_length = parameters.asymptotic_length * (1 - math.exp(-parameters.growth_coefficient * years))
    return male_length + parameters.female_length_offset if female else male_length


def legal_age(parameters: SharkParameters, female: bool) -> int:
    """Return the first age in months at which a shark exceeds the length limit, or one past its lifespan if none."""
    ages = range(int(parameters.lifespan_months) + 1)
    return bisect_right(ages, parameters.min_length, key=lambda age: length(parameters, age, female))


def listing_age(parameters: SharkParameters) -> int:
    """Return the age in months from which sharks are tracked individually.

    No younger shark can be caught or be mature. It is at least 1, since a pup is a month old before either can happen.
    """
    if parameters.compliance < 1 or parameters.legal_age_varies:
        return 1
    first_mature = 12 * parameters.maturity_range[0] + 1
    return max(1, min(legal_age(parameters, female=True), legal_age(parameters, female=False), first_mature))
