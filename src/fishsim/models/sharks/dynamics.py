"""The compiled loop over runs and months."""

import math

from fishsim.kernels.jit import lean_kernel
from fishsim.models.sharks.fleet import catch, launch, move, review_quota, score, set_limits, sustainability
from fishsim.models.sharks.state import Fleet, Logbook, Luck, Rules, Sea
from fishsim.models.sharks.stock import age, breed, found, prey


@lean_kernel
def run_all(rules: Rules, sea: Sea, fleet: Fleet, luck: Luck, logbook: Logbook) -> None:
    """Simulate every replicate month by month, and record the results in `logbook`."""
    for run in range(len(logbook.totals)):
        totals, censuses = logbook.totals[run], logbook.censuses[run]
        found(rules, sea, luck.founders[run], luck.traits[run], luck.lengths[run])
        launch(rules, fleet, luck.characters[run])
        quota = rules.quota
        for t in range(rules.months):
            age(rules, sea, luck.traits[run], luck.lengths[run], t)
            if rules.predation_spacing < math.inf:
                prey(rules, sea, luck.predators[run], t)
            move(rules, sea, fleet, luck.moves[run], luck.strays[run])
            if rules.quota_review_months and t % rules.quota_review_months == 0:
                quota = review_quota(rules, sea, fleet)
            set_limits(rules, sea, fleet, luck.lapses[run], quota)
            catch(rules, sea, fleet, luck.catches[run], t)
            landed = score(fleet, t)
            logbook.litters[run, t % 12] += breed(rules, sea, luck.births[run], t)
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
