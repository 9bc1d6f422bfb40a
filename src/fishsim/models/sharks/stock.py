"""The sharks' part of a monthly step: ageing, death from old age or predation, and breeding.

On the hot paths, `&` and arithmetic on booleans replace branches that a processor could not predict.
"""

import numpy as np

from fishsim.kernels.discrete import failures, pick
from fishsim.kernels.jit import inline, step
from fishsim.kernels.random import State, bits, normal, uniform
from fishsim.models.sharks.state import NEVER, Records, Rules, Sea

FOUNDERS_EARLIEST_LITTER = -30
FOUNDERS_LITTER_STEPS = 25
PUPS_LAST_LITTER = -24
LEAST_LENGTH_FACTOR = 0.1
_MORE_THAN_ALL_SHARKS = 2**40


@step
def initialise_stock(rules: Rules, sea: Sea, founders: State, traits: State, lengths: State) -> None:
    """Stock every patch with founders, as they are at step -1."""
    for patch in range(len(sea.patches)):
        here = sea.patches[patch]
        here["stock"], here["listed"], here["sire"] = rules.founders_per_patch, 0, 0
        here["next_due"] = here["next_sire"] = NEVER
        for row in range(len(sea.cohorts)):
            sea.cohorts[row, patch] = 0
        for _ in range(rules.founders_per_patch):
            years = 1 + pick(bits(founders), rules.oldest_founder_years)[0]
            sea.cohorts[cohort(sea, -1 - 12 * years), patch] += 1
    # List the oldest first, in the order that `age` continues, so that the length limit changes no founder's traits.
    for years in range(rules.oldest_founder_years, 0, -1):
        if 12 * years > rules.lifespan:
            _remove_cohort(sea, -1 - 12 * years)
        elif 12 * years >= rules.listing_age:
            _list_cohort(rules, sea, traits, lengths, -1 - 12 * years, -1 - rules.lifespan)


@inline
def age(rules: Rules, sea: Sea, traits: State, lengths: State, t: int) -> None:
    """Remove the cohort that dies of old age at step `t`, and list the cohort that reaches `listing_age`."""
    _remove_cohort(sea, t - rules.lifespan - 1)
    _list_cohort(rules, sea, traits, lengths, t - rules.listing_age, t - rules.lifespan)


@step
def apply_predation(rules: Rules, sea: Sea, predators: State, t: int) -> None:
    """Apply a month's predation.

    The unlisted young and then the listed sharks form one queue, and a geometric draw skips from victim to victim.
    """
    spared = failures(predators, rules.predation_spacing, _MORE_THAN_ALL_SHARKS)
    for born in range(t - rules.listing_age + 1, t):
        row = cohort(sea, born)
        for patch in range(len(sea.patches)):
            spared -= sea.cohorts[row, patch]
            while spared < 0:
                sea.cohorts[row, patch] -= 1
                sea.patches[patch]["stock"] -= 1
                spared += 1 + failures(predators, rules.predation_spacing, _MORE_THAN_ALL_SHARKS)
    for patch in range(len(sea.patches)):
        here, sharks = sea.patches[patch], sea.sharks[patch]
        spared -= here["listed"]
        while spared < 0:
            # From the end backwards, so that the shark which fills a victim's slot has already been passed.
            slot = -spared - 1
            born = sharks[slot]["born"]
            if born >= t - rules.lifespan:
                sea.cohorts[cohort(sea, born), patch] -= 1
                here["stock"] -= 1
            here["listed"] -= 1
            sharks[slot] = sharks[here["listed"]]
            spared += 1 + failures(predators, rules.predation_spacing, _MORE_THAN_ALL_SHARKS)


@inline
def breed(rules: Rules, sea: Sea, births: State, t: int) -> int:
    """Let due females give birth on patches that are below capacity and have a mature male. Return the litter count."""
    count = 0
    for patch in range(len(sea.patches)):
        here = sea.patches[patch]
        sea.shortlist[count] = patch
        count += (here["stock"] < rules.capacity) & (here["next_due"] <= t) & (here["next_sire"] <= t)

    chance = sea.birth_chances[t % 12]
    oldest = t - rules.lifespan
    litters = 0
    for patch in sea.shortlist[:count]:
        here = sea.patches[patch]
        sharks = sea.sharks[patch, : here["listed"]]
        first, last, later = _find_due(sharks, t)
        if first > last:
            here["next_due"] = later
            continue
        here["next_sire"], here["sire"] = _next_sire(sharks, here["sire"], oldest, t)
        if here["next_sire"] > t:
            continue
        pups = 0
        for slot in range(first, last + 1):
            shark = sharks[np.uint64(slot)]
            if shark["due"] > t:
                continue
            if shark["born"] < oldest:
                shark["due"] = NEVER
                continue
            gives_birth = uniform(births) < chance
            shark["due"] = t + gives_birth * rules.breeding_interval
            later = min(later, shark["due"])
            pups += gives_birth * (NEVER - shark["sires_from"])
            litters += gives_birth
        here["next_due"] = later
        here["stock"] += pups
        sea.cohorts[cohort(sea, t), patch] = pups
    return litters


@inline
def cohort(sea: Sea, born: int) -> np.uint64:
    """Return the row of `sea.cohorts` that counts the sharks born at step `born`."""
    return np.uint64(born & (len(sea.cohorts) - 1))


@inline
def _remove_cohort(sea: Sea, born: int) -> None:
    row = cohort(sea, born)
    for patch in range(len(sea.patches)):
        sea.patches[patch]["stock"] -= sea.cohorts[row, patch]
        sea.cohorts[row, patch] = 0


@inline
def _list_cohort(rules: Rules, sea: Sea, traits: State, lengths: State, born: int, oldest: int) -> None:
    """Draw the traits of the sharks born at step `born`, and add them to their patches' lists.

    `oldest` is the earliest step at which a shark that is still alive can have been born.
    """
    row = cohort(sea, born)
    for patch in range(len(sea.patches)):
        count = sea.cohorts[row, patch]
        if count == 0:
            continue
        here, sharks = sea.patches[patch], sea.sharks[patch]
        if 2 * (here["listed"] + count) > 3 * here["stock"]:
            here["listed"] = _drop_dead(sharks, here["listed"], oldest)
        for slot in range(here["listed"], here["listed"] + count):
            female, rest = pick(bits(traits), 2)
            if rules.female_share != 0.5:
                female = int(uniform(traits) < rules.female_share)
            years, rest = pick(rest, rules.maturity_max_years - rules.maturity_min_years + 1)
            pups, rest = pick(rest, rules.litter_max - rules.litter_min + 1)
            last_litter = PUPS_LAST_LITTER
            if born < 0:
                last_litter = FOUNDERS_EARLIEST_LITTER + pick(rest, FOUNDERS_LITTER_STEPS)[0]
            mature = born + 12 * (rules.maturity_min_years + years) + 1
            shark = sharks[np.uint64(slot)]
            shark["born"] = born
            shark["sires_from"] = mature + female * (NEVER - rules.litter_min - pups - mature)
            shark["due"] = NEVER + female * (max(mature, last_litter + rules.breeding_interval) - NEVER)
            shark["legal_from"] = born + rules.male_legal_age + female * (rules.female_legal_age - rules.male_legal_age)
        if rules.length_cv > 0:
            _vary_legal_ages(rules, sea, sharks[here["listed"] : here["listed"] + count], lengths)
        here["listed"] += count
        earliest_maturity = born + 12 * rules.maturity_min_years + 1
        here["next_due"] = min(here["next_due"], earliest_maturity)
        here["next_sire"] = min(here["next_sire"], earliest_maturity)


@step
def _vary_legal_ages(rules: Rules, sea: Sea, sharks: Records, lengths: State) -> None:
    """Draw each shark's lifelong length factor, and set the step at which it first exceeds the length limit."""
    for slot in range(len(sharks)):
        shark = sharks[slot]
        curve = sea.lengths[int(shark["due"] != NEVER)]
        factor = max(LEAST_LENGTH_FACTOR, 1 + rules.length_cv * normal(lengths))
        too_young, legal = -1, len(curve)
        while legal - too_young > 1:
            middle = (too_young + legal) // 2
            if factor * curve[middle] > rules.min_length:
                legal = middle
            else:
                too_young = middle
        shark["legal_from"] = shark["born"] + legal


@inline
def _drop_dead(sharks: Records, listed: int, oldest: int) -> int:
    """Drop the entries of sharks that died of old age, and return the list's new length."""
    survivors = 0
    for slot in range(listed):
        alive = sharks[slot]["born"] >= oldest
        sharks[np.uint64(survivors)] = sharks[slot]
        survivors += alive
    return survivors


@inline
def _find_due(sharks: Records, t: int) -> tuple[int, int, int]:
    """Return the first and last slots of females that are due, and the step at which the next of the others is due.

    The loop has no branches and uses only 32-bit integers, so that the compiler vectorises it.
    """
    none, now = np.int32(len(sharks)), np.int32(t)
    first, last, later = none, np.int32(-1), np.int32(NEVER)
    for slot in range(len(sharks)):
        due = np.int32(sharks[slot]["due"])
        first = min(first, np.int32(slot) if due <= now else none)
        last = max(last, np.int32(slot) if due <= now else np.int32(-1))
        later = min(later, np.int32(NEVER) if due <= now else due)
    return int(first), int(last), int(later)


@inline
def _next_sire(sharks: Records, last_found: int, oldest: int, t: int) -> tuple[int, int]:
    """Return the first step from `t` on at which a male now alive is mature, and the slot to try first next time."""
    if last_found < len(sharks) and _can_sire(sharks, last_found, oldest, t):
        return t, last_found
    first = NEVER
    for slot in range(len(sharks)):
        if _can_sire(sharks, slot, oldest, t):
            return t, slot
        first = min(first, sharks[slot]["sires_from"] if sharks[slot]["born"] >= oldest else NEVER)
    return first, 0


@inline
def _can_sire(sharks: Records, slot: int, oldest: int, t: int) -> bool:
    shark = sharks[np.uint64(slot)]
    return (shark["sires_from"] <= t) & (shark["born"] >= oldest)
