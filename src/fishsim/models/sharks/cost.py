"""Rough estimates of one run's time and memory, which are used to size the jobs."""

from fishsim.models.sharks.growth import legal_age, listing_age
from fishsim.models.sharks.parameters import SharkParameters


def seconds(parameters: SharkParameters) -> float:
    """Estimate one run's time. This assumes a stock near capacity, so it is too high for one that dies out early."""
    stock = parameters.patches * parameters.patch_capacity
    fished_share = min(1.0, parameters.capture_chance * parameters.fishers / parameters.patches)
    undersized_months = max(0, legal_age(parameters, female=False) - listing_age(parameters))
    releases = stock * fished_share * undersized_months / (1 + parameters.lifespan_months)
    sightings = parameters.fishers * parameters.patches if parameters.senses_with_error else 0
    nanoseconds_a_month = 20 * (parameters.patches + parameters.fishers) + 0.16 * stock + 30 * releases + 25 * sightings
    if parameters.predation_rate > 0:
        nanoseconds_a_month += 2 * parameters.patches * listing_age(parameters)
    return 1e-9 * (30 * parameters.founders + parameters.months * nanoseconds_a_month)


def megabytes(parameters: SharkParameters) -> float:
    """Estimate one run's memory, from the arrays of sharks at their longest, of crews and of cohorts."""
    cohorts = 2 * max(parameters.lifespan_months, 12 * parameters.oldest_founder_years, 256)
    return (
        1e-6
        * parameters.patches
        * (12 * parameters.most_on_a_patch + 4 * (parameters.fishers + cohorts + parameters.rows))
    )
