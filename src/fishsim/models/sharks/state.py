"""The shark kernel's data: the rules in whole months, and arrays that are allocated once per batch.

A shark's record is updated only when something happens to it:

- Each patch counts its living sharks by month of birth. Old age removes a whole cohort at once.
- A young shark that can neither breed nor be caught exists only in that count. At `listing_age` it draws its traits
  and gets an entry in its patch's list.
- One that dies of old age keeps its entry until it is hooked or preyed on, or the list is swept of dead sharks.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.random import State
from fishsim.models.sharks.growth import legal_age, length, listing_age
from fishsim.models.sharks.parameters import SharkParameters

Records = NDArray[Any]

# A time step that no run reaches, given the parameters' bounds. With 16-bit times, a shark fits in eight bytes.
NEVER = np.iinfo(np.int16).max

SHARK = np.dtype(
    [
        ("born", np.int16),  # its age at step t is t - born
        # The step at which a male is mature. A female stores NEVER minus her litter size, also never reached.
        ("sires_from", np.int16),
        ("due", np.int16),  # the first step at which a female can give birth; NEVER for a male
        ("legal_from", np.int16),  # the step at which it is longer than the limit
    ],
    align=True,
)
PATCH = np.dtype(
    [
        ("stock", np.int64),  # living sharks, listed or not
        ("listed", np.int64),  # entries in the patch's list, some of which may have died of old age
        ("next_due", np.int64),  # no listed female is due before this step
        ("next_sire", np.int64),  # no listed male is mature before this step
        ("sire", np.int64),  # the slot where a mature male was last found
        ("fishers", np.int64),  # fishers on the patch this month
        ("active", np.int64),  # those of them whose limit lets them fish: the crew
        ("cheats", np.int64),  # crew members who ignore the length limit and the quota
    ],
    align=True,
)
FISHER = np.dtype(
    [
        ("ground", np.uint64),  # its home row under local harvesting; otherwise the sea is one ground
        ("cooperates", np.bool_),
        ("cheats", np.bool_),
        ("patch", np.uint64),
        ("seen", np.float64),  # the number of sharks that it perceives on its patch
        ("limit", np.int64),
        ("catch", np.int64),
        ("rewarded_months", np.int64),  # months in which it caught something
        ("rewarded_step_sum", np.int64),  # the sum of those months' step numbers
    ],
    align=True,
)
# One for each row of the series.
CENSUS = np.dtype([(name, np.float64) for name in ("sharks", "occupied_patches", "catch", "sustainability")])
# One for each run.
TOTALS = np.dtype([("months_run", np.int64), ("peak", np.int64)])


class Rules(NamedTuple):
    """The parameters as the kernel uses them. Ages and intervals are whole months, and quotas whole sharks."""

    months: int
    founders_per_patch: int
    oldest_founder_years: int
    female_share: float
    capacity: float
    lifespan: int
    listing_age: int
    male_legal_age: int
    female_legal_age: int
    min_length: float
    length_cv: float  # 0 without a length limit
    predation_spacing: float  # 1 / the monthly rate; infinite without predators
    breeding_interval: int
    litter_min: int
    litter_max: int
    maturity_min_years: int
    maturity_max_years: int
    grounds: int
    stray_chance: float  # 0 without local harvesting
    communication: bool
    even_home_rows: bool
    cooperator_share: float
    cooperator_cheat_chance: float
    compliance: float
    sensing_cv: float
    protected_sharks: float
    quota: int
    quota_share: float
    quota_review_months: int  # 0 for a fixed quota


class Sea(NamedTuple):
    """The state of the shark population, with its lookup tables and working space."""

    patches: Records
    sharks: Records  # [patch, slot]; a patch's first `listed` slots are in use, in no order
    cohorts: NDArray[np.int32]  # [month of birth, patch], a ring buffer whose length is a power of two
    shortlist: NDArray[np.uint32]  # working space for the patches that `catch` or `breed` must visit
    birth_chances: NDArray[np.float64]  # by calendar month
    lengths: NDArray[np.float64]  # [female, age in months]; empty unless the legal age varies among sharks


class Fleet(NamedTuple):
    """The state of the fishers, with their lookup tables and working space."""

    fishers: Records
    candidates: NDArray[np.uint32]  # [ground, slot]: patches to choose from; an extra ground for strays has all rows
    candidate_counts: NDArray[np.int32]
    crews: NDArray[np.uint32]  # [patch, place]: the fishers that are still fishing there, cheats first
    chance: NDArray[np.float64]  # [k]: the probability that any of k fishers hooks a given shark
    spacing: NDArray[np.float64]  # [k]: -1 / log(1 - chance)


class StreamStates(NamedTuple):
    """The state of each process's random stream, with a row per run. The field names are the streams' names."""

    founders: State
    traits: State
    characters: State
    moves: State
    catches: State
    births: State
    predators: State
    lengths: State
    strays: State
    lapses: State


class Logbook(NamedTuple):
    """The results that the kernel records. Each array has a row per run, and starts at zero."""

    totals: Records
    censuses: Records
    yearly_catch: NDArray[np.int64]
    litters: NDArray[np.int64]  # by calendar month


def make_rules(parameters: SharkParameters) -> Rules:
    return Rules(
        months=parameters.months,
        founders_per_patch=parameters.sharks_per_patch,
        oldest_founder_years=parameters.oldest_founder_years,
        female_share=float(parameters.female_share),
        capacity=float(parameters.patch_capacity),
        lifespan=math.floor(parameters.lifespan_months),
        listing_age=listing_age(parameters),
        male_legal_age=legal_age(parameters, female=False),
        female_legal_age=legal_age(parameters, female=True),
        min_length=float(parameters.min_length),
        length_cv=float(parameters.length_cv * parameters.legal_age_varies),
        predation_spacing=12 / parameters.predation_rate if parameters.predation_rate else math.inf,
        breeding_interval=math.ceil(parameters.breeding_interval_months),
        litter_min=parameters.litter_range[0],
        litter_max=parameters.litter_range[1],
        maturity_min_years=parameters.maturity_range[0],
        maturity_max_years=parameters.maturity_range[1],
        grounds=_grounds(parameters),
        stray_chance=float(parameters.stray_chance * parameters.fishers_stray),
        communication=parameters.communication,
        even_home_rows=parameters.even_home_rows,
        cooperator_share=float(parameters.cooperator_share),
        cooperator_cheat_chance=float(parameters.cooperator_cheat_chance),
        compliance=float(parameters.compliance),
        sensing_cv=float(parameters.sensing_cv),
        protected_sharks=float(parameters.protected_sharks),
        quota=math.ceil(parameters.monthly_quota),
        quota_share=float(parameters.quota_share or 0),
        quota_review_months=0 if parameters.quota_share is None else parameters.quota_review_months,
    )


def make_sea(parameters: SharkParameters) -> Sea:
    oldest = max(int(parameters.lifespan_months), 12 * parameters.oldest_founder_years) + 1
    ages = range(int(parameters.lifespan_months) + 1 if parameters.legal_age_varies else 0)
    nearness = 10 - np.abs(np.arange(1, 13) - parameters.breeding_peak_month)
    return Sea(
        patches=np.empty(parameters.patches, PATCH),
        # A list is swept before it passes one and a half times the stock, and keeps one slot free.
        sharks=np.empty((parameters.patches, 3 * parameters.most_on_a_patch // 2 + 1), SHARK),
        cohorts=np.empty((2 ** oldest.bit_length(), parameters.patches), np.int32),
        shortlist=np.empty(parameters.patches, np.uint32),
        birth_chances=parameters.breeding_floor + nearness / parameters.breeding_divisor,
        lengths=np.array([[length(parameters, age, female) for age in ages] for female in (False, True)], float),
    )


def _grounds(parameters: SharkParameters) -> int:
    return parameters.rows if parameters.local_harvesting else 1


def make_fleet(parameters: SharkParameters) -> Fleet:
    grounds = _grounds(parameters) + parameters.fishers_stray
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        hazard = np.abs(np.arange(parameters.fishers + 1) * np.log1p(-parameters.capture_chance))
        hazard[0] = 0
        spacing = 1 / hazard
    return Fleet(
        fishers=np.empty(parameters.fishers, FISHER),
        candidates=np.empty((grounds, parameters.patches), np.uint32),
        candidate_counts=np.empty(grounds, np.int32),
        crews=np.zeros((parameters.patches, parameters.fishers), np.uint32),
        chance=-np.expm1(-hazard),
        spacing=spacing,
    )


def make_logbook(runs: int, months: int, censuses: int) -> Logbook:
    return Logbook(
        totals=np.zeros(runs, TOTALS),
        censuses=np.zeros((runs, censuses), CENSUS),
        yearly_catch=np.zeros((runs, math.ceil(months / 12)), np.int64),
        litters=np.zeros((runs, 12), np.int64),
    )
