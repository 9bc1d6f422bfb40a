"""The household model in plain Python, straight from its equations. It says what the compiled one must do.

`p` is anything with the parameters as attributes. Random draws are handed in, as iterators of standard normals.
"""

from itertools import pairwise, repeat
from math import exp, floor, inf, log, nan, sqrt

ZEROS = repeat(0.0)


def starting_classes(p):
    if p.stock == "single":
        return [p.initial_population]
    if p.initial_classes:
        return list(p.initial_classes)
    return [p.initial_population / 3 if p.reading == "text" else floor(p.initial_population / 3)] * 3


def total(classes):
    return classes[0] if len(classes) == 1 else classes[0] + classes[1] + classes[2]


def chance_caught(p, share):
    return 1 - (1 - p.detection) ** ((1 - share) * p.budget)


def hunting_exponent(p, perceived):
    low, high = p.min_hunting_exponent, p.max_hunting_exponent
    if p.hunting_exponent_rule == "constant":
        return p.hunting_exponent
    if p.reading == "text":
        return high * perceived / ((high - low) * p.carrying_capacity)
    beta = high - (high - low) * perceived / p.carrying_capacity
    return min(max(beta, low), high) if p.reading == "corrected" else beta


def choose_labour(p, perceived, quota, caught):
    """The catch, utility and labour at the best step."""
    beta, alpha = hunting_exponent(p, perceived), p.elasticity
    sells, clean = p.farm_produce == "sell", p.reading in ("text", "corrected")
    least = 0 if clean else 1
    best_catch, best_utility, best_labour = 0.0, -inf if clean else 0.0, 0.0
    if clean and sells and p.farm_price * p.land / p.goods_price > 0:
        best_utility = alpha * log(p.farm_price * p.land / p.goods_price)
    utility = 0.0
    for step in range(1, p.labour_steps + 1):
        labour = step / p.labour_steps
        hunted = p.catchability * perceived * labour**beta
        farmed = p.land * (1 - labour) ** p.farm_exponent
        income = p.hunted_price * hunted - p.hunting_cost * labour - caught * p.penalty * max(hunted - quota, 0)
        goods = (income + p.farm_price * farmed if sells else income) / p.goods_price
        if sells and goods > least:
            utility = alpha * log(goods)
        elif not sells and goods > least and farmed > least:
            utility = alpha * log(goods) + (1 - alpha) * log(farmed)
        elif clean:
            continue
        if utility >= best_utility:
            best_catch, best_utility, best_labour = hunted, utility, labour
    return max(best_catch, 0), max(best_utility, 0), best_labour


def hunt(p, population, perceived, quota, share):
    catch, utility, labour = quota, nan, nan
    if p.household_decides:
        catch, utility, labour = choose_labour(p, perceived, quota, chance_caught(p, share))
    return min(catch, population) if p.reading == "corrected" else catch, utility, labour


def next_classes(p, classes, catch, process):
    n, k, r = total(classes), p.carrying_capacity, p.growth_rate
    if p.stock == "single":
        noise = p.process_sd * next(process)
        if n == 0 and p.reading == "corrected":
            return [0.0]
        grown = n * exp(r * (1 - n / k)) if p.reading == "text" else exp(r) * n * k / (k + (exp(r) - 1) * n)
        return [max(grown + noise - catch, 0)]
    if p.reading == "corrected":
        noises = [p.process_sd / sqrt(3) * next(process) for _ in classes]
    else:
        noises = [p.process_sd * next(process)] * 3
    if n == 0 and p.reading != "text":
        return [0.0] * 3
    juveniles, young, adults = classes
    mortality = p.harvest_rate if p.reading in ("published", "listing") else p.adult_mortality
    survivors = (1 - mortality) * (young + adults)
    births = (p.crowded_birth_share if n > k else 1) * p.birth_rate * survivors
    grown = [births, (1 - p.juvenile_mortality) * juveniles, survivors]
    losses = [catch * size / n if n > 0 else 0 for size in classes]
    if p.reading == "listing":
        losses[0] = catch
    return [max(size + noise - loss, 0) for size, noise, loss in zip(grown, noises, losses, strict=True)]


def choose_share(p, start, rate):
    for step in range(p.share_steps - 1, -1, -1):
        share, classes, catches, quotas = step / p.share_steps, start, 0, 0
        for _ in range(p.forecast_years - 1):
            n = total(classes)
            catch = hunt(p, n, n, rate * n, share)[0] if p.foresee_household else rate * n
            catches, quotas = catches + catch, quotas + rate * n
            classes = next_classes(p, classes, catch, ZEROS)
        if catches <= (1 + p.tolerated_excess) * quotas:
            return share
    return 0.0


def score_rate(p, rate, projections):
    """The risk, yield and utility of a rate. `projections` has a list of draws for each."""
    below, removed, utility = [], [], []
    for draws in projections:
        classes, process = starting_classes(p), iter(draws)
        for year in range(2, p.projection_years + 1):
            grown = next_classes(p, classes, 0, process)
            spared = grown[:-1] if p.projection_takes == "adults" else []
            taken = grown[len(spared) :]
            classes = spared + [size * (1 - rate) for size in taken]
            if year > p.unscored_years:
                n = total(classes)
                below.append(n < p.stock_limit * p.carrying_capacity)
                removed.append(rate * sum(taken))
                utility.append(choose_labour(p, n, rate * n, chance_caught(p, p.monitoring_share))[1])
    return mean(below), mean(removed), mean(utility)


def choose_rate(p, projections):
    best_rate, best_score = 0.0, -inf
    for step in range(1, p.rate_steps + 1):
        rate = round(step / p.rate_steps * p.max_rate, 12)
        risk, mean_yield, utility = score_rate(p, rate, projections)
        score = mean_yield if p.rate_rule == "yield" else utility
        if risk < p.risk_limit and score > best_score:
            best_rate, best_score = rate, score
    return best_rate


def run(p, rate, perception, process, survey):
    """What happened each year. The lists of decisions are one shorter than those of the stock."""
    classes = starting_classes(p)
    n = estimate = total(classes)
    share = choose_share(p, classes, rate) if p.monitoring_rule == "prior" else p.monitoring_share
    populations, estimates, decisions = [n], [estimate], []
    for _ in range(p.years - 1):
        if p.monitoring_rule == "adaptive":
            share = choose_share(p, [size * (estimate / n) if n > 0 else 0 for size in classes], rate)
        quota = rate * estimate
        catch, utility, labour = hunt(p, n, n + p.perception_sd * next(perception), quota, share)
        classes = next_classes(p, classes, catch, process)
        n = total(classes)
        estimate = n * max(1 + 1 / (1 + exp(p.survey_intercept + p.survey_slope * share * p.budget)) * next(survey), 0)
        populations.append(n)
        estimates.append(estimate)
        decisions.append((catch, quota, utility, labour, share))
    names = ("actual_harvest", "legal_harvest", "utility", "labour", "yearly_monitoring_share")
    by_name = dict(zip(names, zip(*decisions, strict=True), strict=True))
    return {"population": populations, "estimate": estimates, **by_name}


def mean(values):
    return sum(values) / len(values) if values else nan


def cv(values):
    centre = mean(values)
    if len(values) < 2 or not centre > 0:
        return nan
    return 100 * sqrt(sum((value - centre) ** 2 for value in values) / (len(values) - 1)) / centre


def outcomes(p, rate, years):
    populations, catches, utilities = years["population"], years["actual_harvest"], years["utility"]
    averaged = {
        "population": populations[1:] if p.reading == "text" else populations,
        "mean_monitoring_share": years["yearly_monitoring_share"],
        **{name: years[name] for name in ("actual_harvest", "legal_harvest", "utility", "labour")},
    }
    least_utility = p.utility_limit * max(utilities)
    return {
        **{name: mean(values) for name, values in averaged.items()},
        **{f"{name}_cv": cv(values) for name, values in averaged.items()},
        "extinct": float(populations[-1] == 0),
        "illegal_harvest": mean([max(h - q, 0) for h, q in zip(catches, years["legal_harvest"], strict=True)]),
        "final_population": populations[-1],
        "chosen_harvest_rate": rate,
        "years_above_stock_limit": mean([n > p.stock_limit * p.carrying_capacity for n in populations]),
        "years_above_utility_limit": mean([u > least_utility for u in utilities]) if p.household_decides else nan,
        "harvest_change": mean([abs(after - before) for before, after in pairwise(catches)]),
    }
