"""The compiled loop over runs and months."""

import math

from fishsim.kernels.jit import lean_kernel
from fishsim.models.sharks.fleet import (
    catch,
    initialise_fleet,
    move,
    record_catch,
    review_quota,
    set_limits,
    sustainability,
)
from fishsim.models.sharks.state import Fleet, Logbook, Rules, Sea, StreamStates
from fishsim.models.sharks.stock import age, apply_predation, breed, initialise_stock


@lean_kernel
def run_all(rules: Rules, sea: Sea, fleet: Fleet, streams: StreamStates, logbook: Logbook) -> None:
    """Simulate every replicate month by month, and record the results in `logbook`."""
    for run in range(len(logbook.totals)):
        totals, censuses = logbook.totals[run], logbook.censuses[run]
        initialise_stock(rules, sea, streams.founders[run], streams.traits[run], streams.lengths[run])
        initialise_fleet(rules, fleet, streams.characters[run])
        quota = rules.quota
        for t in range(rules.months):
            age(rules, sea, streams.traits[run], streams.lengths[run], t)
            if rules.predation_spacing < math.inf:
                apply_predation(rules, sea, streams.predators[run], t)
            move(rules, sea, fleet, streams.moves[run], streams.strays[run])
            if rules.quota_review_months and t % rules.quota_review_months == 0:
                quota = review_quota(rules, sea, fleet)
            set_limits(rules, sea, fleet, streams.lapses[run], quota)
            catch(rules, sea, fleet, streams.catches[run], t)
            landed = record_catch(fleet, t)
            logbook.litters[run, t % 12] += breed(rules, sea, streams.births[run], t)
            logbook.yearly_catch[run, t // 12] += landed

            alive = occupied = 0
            for patch in range(len(sea.patches)):
                alive += sea.patches[patch]["stock"]
                occupied += sea.patches[patch]["stock"] > 0
            totals["months_run"] = t + 1
            totals["peak"] = max(totals["peak"], alive)
            if t % 12 == 0 or t == rules.months - 1:
                census = censuses[(t + 11) // 12]
                census["sharks"], census["occupied_patches"], census["catch"] = alive, occupied, landed
                census["sustainability"] = sustainability(fleet)
            if alive == 0:
                for row in range(t // 12 + 1, len(censuses)):
                    censuses[row]["sustainability"] = sustainability(fleet)
                break
