"""The fishers' part of a monthly step: moving, setting catch limits, catching and recording the catch.

On the hot paths, `&` and arithmetic on booleans replace branches that a processor could not predict, and indices are
unsigned so that numba skips its check for negative ones.
"""

import math

from numpy import uint64 as unsigned

from fishsim.kernels.discrete import failures, pick
from fishsim.kernels.jit import inline, step
from fishsim.kernels.random import State, below, bits, normal, uniform
from fishsim.models.sharks.parameters import OPEN_ACCESS_QUOTA
from fishsim.models.sharks.state import Fleet, Records, Rules, Sea
from fishsim.models.sharks.stock import cohort

DEFECTORS_LIMIT = 10_000


@step
def initialise_fleet(rules: Rules, fleet: Fleet, characters: State) -> None:
    """Initialise the fishers for a run: draw each one's home ground, and whether it cooperates and complies."""
    grounds = rules.grounds
    for index in range(len(fleet.fishers)):
        fisher = fleet.fishers[index]
        # Always make both draws, so that every policy gets the same fishers (common random numbers).
        ground = below(characters, grounds)
        fisher["ground"] = index % grounds if rules.even_home_rows else ground
        fisher["cooperates"] = uniform(characters) < rules.cooperator_share
        fisher["catch"] = fisher["rewarded_months"] = fisher["rewarded_step_sum"] = 0
    for index in range(len(fleet.fishers)):
        fleet.fishers[index]["cheats"] = rules.compliance < 1 and uniform(characters) >= rules.compliance


@inline
def move(rules: Rules, sea: Sea, fleet: Fleet, moves: State, strays: State) -> None:
    """Send each fisher to a random occupied patch or, under communication, to the one that looks fullest.

    Under local harvesting a fisher chooses within its home row, unless it strays this month.
    """
    noisy = rules.communication and rules.sensing_cv > 0
    fullest_only, width = rules.communication and not noisy, len(sea.patches) // rules.grounds
    for row in range(rules.grounds):
        _find_candidates(sea, fleet, row, row * width, (row + 1) * width, fullest_only)
    if rules.stray_chance > 0:
        _find_candidates(sea, fleet, rules.grounds, 0, len(sea.patches), fullest_only)
    for patch in range(len(sea.patches)):
        here = sea.patches[patch]
        here["fishers"] = here["active"] = here["cheats"] = 0
    for index in range(len(fleet.fishers)):
        fisher = fleet.fishers[index]
        ground = fisher["ground"]
        if rules.stray_chance > 0 and uniform(strays) < rules.stray_chance:
            ground = unsigned(rules.grounds)
        patch = fleet.candidates[ground, pick(bits(moves), fleet.candidate_counts[ground])[0]]
        fisher["patch"] = patch
        fisher["seen"] = 0 if noisy else sea.patches[patch]["stock"]
        if noisy:
            # The uniform choice stands if every patch looks empty, which is the only tie.
            for patch in fleet.candidates[ground, : fleet.candidate_counts[ground]]:
                seen = sea.patches[patch]["stock"] * (1 + rules.sensing_cv * normal(moves))
                if seen > fisher["seen"]:
                    fisher["patch"], fisher["seen"] = patch, seen
        sea.patches[fisher["patch"]]["fishers"] += 1


@step
def review_quota(rules: Rules, sea: Sea, fleet: Fleet) -> int:
    """Return the new monthly quota per fisher: `quota_share` of all living sharks, divided among the fishers."""
    alive = 0
    for patch in range(len(sea.patches)):
        alive += sea.patches[patch]["stock"]
    return math.ceil(rules.quota_share * alive / len(fleet.fishers))


@inline
def set_limits(rules: Rules, sea: Sea, fleet: Fleet, lapses: State, quota: int) -> None:
    """Set each fisher's catch limit for the month, and add each fisher with a positive limit to its patch's crew."""
    for index in range(len(fleet.fishers)):
        fisher = fleet.fishers[index]
        here, crew = sea.patches[fisher["patch"]], fleet.crews[fisher["patch"]]
        if not rules.communication:
            fisher["limit"] = max(quota, int(OPEN_ACCESS_QUOTA)) if fisher["cheats"] else quota
        elif fisher["cooperates"] and not _cooperator_cheats(rules, lapses):
            fisher["limit"] = math.ceil((fisher["seen"] - rules.protected_sharks) / here["fishers"])
        else:
            fisher["limit"] = DEFECTORS_LIMIT
        if fisher["limit"] <= 0:
            continue
        place = here["active"]
        here["active"] += 1
        if fisher["cheats"]:
            crew[place] = crew[here["cheats"]]
            place = here["cheats"]
            here["cheats"] += 1
        crew[unsigned(place)] = index


@inline
def catch(rules: Rules, sea: Sea, fleet: Fleet, catches: State, t: int) -> None:
    """Simulate a month's fishing on every patch that has a crew.

    In effect, the patch's listed sharks pass the crew in random order, and a geometric draw skips from one hooked shark
    to the next. The order itself is never drawn: the skipped sharks are not identified, so each hooked shark is a
    uniform choice among those not yet hooked.
    """
    count = 0
    for patch in range(len(sea.patches)):
        sea.shortlist[count] = patch
        count += sea.patches[patch]["active"] > 0

    for patch in sea.shortlist[:count]:
        here, sharks, crew = sea.patches[patch], sea.sharks[patch], fleet.crews[patch]
        active, cheats = here["active"], here["cheats"]
        listed = unhooked = to_pass = here["listed"]
        landed = 0
        while active > 0:
            to_pass -= failures(catches, fleet.spacing[unsigned(active)], to_pass) + 1
            if to_pass < 0:
                break
            slot, rest = pick(bits(catches), unhooked)
            shark = sharks[unsigned(slot)]
            allowed = t >= shark["legal_from"]
            takers = active
            if cheats > 0 and not allowed:
                # Only cheats take undersized sharks, so thin the whole crew's chance of hooking down to theirs.
                allowed, takers = uniform(catches) * fleet.chance[active] < fleet.chance[cheats], cheats
            dead = t - shark["born"] > rules.lifespan
            caught = allowed & (not dead)

            landed += caught
            sea.cohorts[cohort(sea, shark["born"]), patch] -= caught
            unhooked -= 1
            listed = _set_aside(sharks, slot, unhooked, listed, caught | dead)

            place = pick(rest, takers)[0]
            fisher = fleet.fishers[crew[unsigned(place)]]
            fisher["catch"] += caught
            if fisher["catch"] >= fisher["limit"]:
                if place < cheats:
                    cheats -= 1
                    crew[place], place = crew[cheats], cheats
                active -= 1
                crew[place] = crew[active]
        here["listed"] = listed
        here["stock"] -= landed


@inline
def record_catch(fleet: Fleet, t: int) -> int:
    """Record month `t` for each fisher that caught something, reset the catches, and return the fleet's total."""
    landed = 0
    for index in range(len(fleet.fishers)):
        fisher = fleet.fishers[index]
        rewarded = fisher["catch"] > 0
        fisher["rewarded_months"] += rewarded
        fisher["rewarded_step_sum"] += rewarded * t
        landed += fisher["catch"]
        fisher["catch"] = 0
    return landed


@step
def sustainability(fleet: Fleet) -> float:
    """Return the mean, over fishers, of the mean month in which each caught something (0 if it never did)."""
    total = 0.0
    for index in range(len(fleet.fishers)):
        fisher = fleet.fishers[index]
        total += fisher["rewarded_step_sum"] / max(fisher["rewarded_months"], 1)
    return total / len(fleet.fishers)


@inline
def _cooperator_cheats(rules: Rules, lapses: State) -> bool:
    """Draw whether a cooperator cheats this month."""
    return rules.cooperator_cheat_chance > 0 and uniform(lapses) < rules.cooperator_cheat_chance


@inline
def _find_candidates(sea: Sea, fleet: Fleet, ground: int, start: int, stop: int, fullest_only: bool) -> None:
    """List the patches in start..stop-1 that a ground's fishers may go to: all occupied ones, or only the fullest."""
    least, count = 1, 0
    for patch in range(start, stop):
        stock = sea.patches[unsigned(patch)]["stock"]
        if fullest_only and stock > least:
            least, count = stock, 0
        fleet.candidates[ground, unsigned(count)] = patch
        count += stock >= least
    # With no candidate the first slot holds an empty patch, where the ground's fishers catch nothing.
    fleet.candidate_counts[ground] = max(count, 1)


@inline
def _set_aside(sharks: Records, slot: int, unhooked: int, listed: int, gone: bool) -> int:
    """Move a hooked shark behind the unhooked ones, or off the list if it is `gone`. Return the list's new length."""
    sharks[unsigned(listed)] = sharks[unsigned(slot)]
    sharks[unsigned(slot)] = sharks[unsigned(unhooked)]
    sharks[unsigned(unhooked)] = sharks[unsigned(listed - gone)]
    return listed - gone
