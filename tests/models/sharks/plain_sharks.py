"""The shark model written plainly: every shark is visited every month. It says what the fast kernel must do."""

import math
import random
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean


@dataclass(eq=False, slots=True)
class Shark:
    age: int
    last_litter: int
    female: bool
    maturity: int
    litter: int
    size: float


@dataclass(eq=False, slots=True)
class Fisher:
    home_row: int
    cooperates: bool
    complies: bool
    patch: int | None = None
    seen: float = 0
    limit: float = 0
    catch: int = 0
    rewarded_steps: list[int] = field(default_factory=list)


class World:
    def __init__(self, parameters, seed):
        self.parameters = parameters
        self.random = random.Random(seed)
        self.patches = [
            [
                self.new_shark(
                    12 * self.random.randint(1, parameters.oldest_founder_years), self.random.randint(-30, -6)
                )
                for _ in range(parameters.sharks_per_patch)
            ]
            for _ in range(parameters.rows * parameters.columns)
        ]
        self.fishers = [
            Fisher(
                home_row=(index if parameters.even_home_rows else self.random.randrange(parameters.rows))
                % parameters.rows,
                cooperates=self.random.random() < parameters.cooperator_share,
                complies=self.random.random() < parameters.compliance,
            )
            for index in range(parameters.fishers)
        ]
        self.litters = [0] * 12
        self.quota = parameters.monthly_quota

    def new_shark(self, age, last_litter):
        parameters = self.parameters
        maturity = self.random.randint(parameters.maturity_min_years, parameters.maturity_max_years)
        return Shark(
            age,
            last_litter,
            female=self.random.random() < parameters.female_share,
            maturity=12 * (maturity + parameters.maturity_shift_years),
            litter=self.random.randint(parameters.litter_min, parameters.litter_max) + parameters.litter_shift,
            size=max(0.1, self.random.gauss(1, parameters.length_cv)) if parameters.length_cv else 1,
        )

    def length(self, shark):
        parameters = self.parameters
        years = shark.age / 12 + parameters.age_offset_years
        length = parameters.asymptotic_length * (1 - math.exp(-parameters.growth_coefficient * years))
        return shark.size * (length + parameters.female_length_offset * shark.female)

    def step(self, t):
        self.age()
        self.prey()
        self.review_quota(t)
        for fisher in self.fishers:
            self.move(fisher)
        for patch, sharks in enumerate(self.patches):
            crew = [fisher for fisher in self.fishers if fisher.patch == patch]
            for fisher in crew:
                fisher.limit = self.limit(fisher, len(crew))
            self.catch(sharks, crew)
        for fisher in self.fishers:
            if fisher.catch:
                fisher.rewarded_steps.append(t)
        for sharks in self.patches:
            self.breed(sharks, t)

    def age(self):
        lifespan = self.parameters.lifespan_months
        for sharks in self.patches:
            for shark in sharks:
                shark.age += 1
            sharks[:] = [shark for shark in sharks if shark.age <= lifespan]

    def prey(self):
        if rate := self.parameters.predation_rate:
            for sharks in self.patches:
                sharks[:] = [shark for shark in sharks if self.random.random() < math.exp(-rate / 12)]

    def review_quota(self, t):
        parameters = self.parameters
        if parameters.quota_share is not None and t % parameters.quota_review_months == 0:
            self.quota = parameters.quota_share * sum(map(len, self.patches)) / parameters.fishers

    def happens(self, chance):
        return chance > 0 and self.random.random() < chance

    def move(self, fisher):
        parameters = self.parameters
        fisher.catch, fisher.patch = 0, None
        roams = not parameters.local_harvesting or self.happens(parameters.stray_chance)
        seen = {
            patch: len(sharks)
            for patch, sharks in enumerate(self.patches)
            if sharks and (roams or patch // parameters.columns == fisher.home_row)
        }
        if seen and parameters.communication:
            if parameters.sensing_cv:
                seen = {patch: n * max(0, self.random.gauss(1, parameters.sensing_cv)) for patch, n in seen.items()}
            most = max(seen.values())
            seen = {patch: count for patch, count in seen.items() if count == most}
        if seen:
            fisher.patch, fisher.seen = self.random.choice(list(seen.items()))

    def limit(self, fisher, fishers_there):
        parameters = self.parameters
        if not parameters.communication:
            return self.quota if fisher.complies else max(self.quota, 100)
        cooperates = fisher.cooperates and not self.happens(parameters.cooperator_cheat_chance)
        return (fisher.seen - parameters.protected_sharks) / fishers_there if cooperates else 10_000

    def catch(self, sharks, crew):
        if not crew:
            return
        min_length, escape = self.parameters.min_length, 1 - self.parameters.capture_chance
        self.random.shuffle(sharks)
        for shark in list(sharks):
            legal = self.length(shark) > min_length
            seekers = [fisher for fisher in crew if fisher.catch < fisher.limit and (legal or not fisher.complies)]
            if self.random.random() < 1 - escape ** len(seekers):
                self.random.choice(seekers).catch += 1
                sharks.remove(shark)

    def breed(self, sharks, t):
        adults = [shark for shark in sharks if shark.age > shark.maturity]
        if len(sharks) >= self.parameters.patch_capacity or all(shark.female for shark in adults):
            return
        parameters, month = self.parameters, t % 12 + 1
        nearness = 10 - abs(month - parameters.breeding_peak_month)
        for shark in adults:
            due = shark.female and t >= shark.last_litter + self.parameters.breeding_interval_months
            if due and self.random.random() < parameters.breeding_floor + nearness / parameters.breeding_divisor:
                shark.last_litter = t
                self.litters[month - 1] += 1
                sharks.extend(self.new_shark(0, -24) for _ in range(shark.litter))

    def census(self, founders):
        sharks = sum(map(len, self.patches))
        return {
            "sharks": sharks,
            "living_planet_index": sharks / founders,
            "occupied_patches": sum(map(bool, self.patches)),
            "return": sum(fisher.catch for fisher in self.fishers) / len(self.fishers),
            "sustainability": fmean([fmean(fisher.rewarded_steps or [0]) for fisher in self.fishers]),
        }


def run(parameters, seed):
    """The outcomes, the series and the litters by calendar month."""
    world = World(parameters, seed)
    founders = sum(map(len, world.patches))
    months = []
    while len(months) < parameters.months and (not months or months[-1]["sharks"]):
        world.step(len(months))
        months.append(world.census(founders))
    months_run, last = len(months), months[-1]
    months += [last | {"return": 0}] * (parameters.months - months_run)

    returns = [month["return"] for month in months]
    years = [sum(returns[12 * year : 12 * year + 12]) for year in range(parameters.months // 12)]
    changes = sum(abs(after - before) for before, after in pairwise(years))
    outcomes = {
        "sustainability": last["sustainability"],
        "final_sharks": last["sharks"],
        "catch_per_fisher": sum(returns),
        "extinct": last["sharks"] == 0,
        "share_remaining": last["living_planet_index"],
        "january_return": fmean(returns[::12]),
        "occupied_patches": last["occupied_patches"],
        "months_run": months_run,
        "catch_variability": changes / sum(years[1:]) if sum(years[1:]) else math.nan,
        "peak_share": max(month["living_planet_index"] for month in months),
    }
    recorded = [month for t, month in enumerate(months) if t % 12 == 0 or t == parameters.months - 1]
    return outcomes, {name: [month[name] for month in recorded] for name in last}, world.litters
