"""The stock model for one replicate, in plain loops that share no code with the real one."""

import math
from statistics import fmean, linear_regression

from scipy.optimize import brentq, minimize_scalar


def logistic(x, at_50, at_95):
    return 1 / (1 + 19 ** (-(x - at_50) / (at_95 - at_50)))


def clip(x, low, high):
    return max(low, min(high, x))


def dot(first, second):
    return sum(a * b for a, b in zip(first, second, strict=True))


class PlainStock:
    def __init__(self, p):
        self.p, self.step, self.width = p, 1 / p.steps, 1.5 * p.linf / 60
        self.ages = [i / p.steps for i in range(p.max_age * p.steps + 1)]
        self.midpoints = [(i + 0.5) * self.width for i in range(60)]
        self.weight = [p.weight_scale * self.length(age) ** p.weight_exponent for age in self.ages]
        self.caught_ages = [age + p.fishing_time * self.step for age in self.ages]
        self.catch_weight = [p.weight_scale * self.length(age) ** p.weight_exponent for age in self.caught_ages]
        mature_at = [p.t0 - math.log(1 - length / p.linf) / p.k for length in (p.maturity_50, p.maturity_95)]
        self.eggs = [w * logistic(age, *mature_at) * (age > 0) for age, w in zip(self.ages, self.weight, strict=True)]
        self.divisor = 1
        self.set_limit(p.size_limit)
        self.divisor = max(self.dead)
        self.set_limit(p.size_limit)
        self.ssb0 = dot(self.survivorship(0), self.eggs)
        best = minimize_scalar(
            lambda f: -self.equilibrium(f)[1], bounds=(0, p.max_f), method="bounded", options={"xatol": 1e-12}
        )
        self.f_msy = best.x
        self.ssb_msy, self.msy = self.equilibrium(self.f_msy)

    def length(self, age):
        return max(self.p.linf * (1 - math.exp(-self.p.k * (age - self.p.t0))), 1e-7)

    def key(self, age):
        mean = self.length(age)
        logs = [-(((x - mean) / (self.p.length_cv * mean)) ** 2) / 2 for x in self.midpoints]
        densities = [math.exp(value - max(logs)) for value in logs]
        return [density / sum(densities) for density in densities]

    def selection(self, x):
        p = self.p
        if p.dome_peak is None:
            return logistic(x, p.selectivity_50, p.selectivity_95)
        if x < p.dome_peak:
            return 0.05 ** (((x - p.dome_peak) / (p.dome_peak - p.dome_5)) ** 2)
        return p.dome_at_linf ** (((x - p.dome_peak) / (p.linf - p.dome_peak)) ** 2)

    def set_limit(self, limit):
        legal = [clip((x + self.width / 2 - limit) / self.width, 0, 1) for x in self.midpoints]
        self.landed = [self.selection(x) * share for x, share in zip(self.midpoints, legal, strict=True)]
        killed = [
            self.selection(x) * (share + self.p.discard_mortality * (1 - share))
            for x, share in zip(self.midpoints, legal, strict=True)
        ]
        keys = [self.key(age) for age in self.caught_ages]
        self.kept = [dot(key, self.landed) / self.divisor for key in keys]
        self.dead = [dot(key, killed) / self.divisor for key in keys]

    def z(self, f):
        return [self.p.natural_mortality + f * dead for dead in self.dead]

    def catch(self, numbers, f, counted):
        rows = zip(numbers, self.catch_weight, counted, self.z(f), strict=True)
        return sum(n * w * f * share / z * (1 - math.exp(-z * self.step)) for n, w, share, z in rows)

    def survivorship(self, f):
        alive, z = [self.step], self.z(f)
        for rate in z[:-1]:
            alive.append(alive[-1] * math.exp(-rate * self.step))
        alive[-1] /= 1 - math.exp(-z[-1] * self.step)
        return alive

    def equilibrium(self, f):
        alive, h = self.survivorship(f), self.p.steepness
        spr = dot(alive, self.eggs) / self.ssb0
        recruits = (4 * h * spr - (1 - h)) / ((5 * h - 1) * spr)
        return recruits * spr * self.ssb0, recruits * self.catch(alive, f, self.dead) / self.step

    def f_for(self, limit):
        most = self.p.max_f / max(self.dead)
        if self.catch(self.numbers, most, self.dead) <= limit:
            return most
        return brentq(lambda f: self.catch(self.numbers, f, self.dead) - limit, 0, most, xtol=1e-14)

    def start(self, r0, deviations):
        """`deviations` maps a year, the first historical one being 1, to its recruitment multiplier."""
        self.r0, self.deviations, self.rows = r0, deviations, []
        born = [math.floor(1 - age + 1e-9) for age in self.ages]
        self.numbers = [r0 * alive * deviations[year] for alive, year in zip(self.survivorship(0), born, strict=True)]

    def run_year(self, f=None, limit=None):
        p, h, year = self.p, self.p.steepness, len(self.rows) + 1
        row = {"ssb": dot(self.numbers, self.eggs), "biomass": dot(self.numbers, self.weight)}
        row |= {"f": 0, "removals": 0, "landings": 0}
        starts = []
        for part in range(1, p.steps + 1):
            starts.append(self.numbers)
            now = min(f, p.max_f / max(self.dead)) if limit is None else self.f_for(limit / p.steps)
            row["f"] += now * max(self.dead) / p.steps
            row["removals"] += self.catch(self.numbers, now, self.dead)
            row["landings"] += self.catch(self.numbers, now, self.kept)
            left = [n * math.exp(-z * self.step) for n, z in zip(self.numbers, self.z(now), strict=True)]
            self.numbers = [0, *left[:-2], left[-2] + left[-1]]
            ssb = dot(self.numbers, self.eggs)
            recruits = 4 * h * self.r0 * ssb / ((1 - h) * self.r0 * self.ssb0 + (5 * h - 1) * ssb)
            self.numbers[0] = self.step * recruits * self.deviations.get(year + part // p.steps, 1)
        self.mean_numbers = [fmean(column) for column in zip(*starts, strict=True)]
        self.rows.append(row)

    def run_history(self, deviations):
        p = self.p

        def miss(value):
            self.start(value if p.catch_history else p.unfished_recruits, deviations)
            for year in range(1, p.past_years + 1):
                if p.catch_history:
                    self.run_year(limit=p.catch_history[year - 1])
                else:
                    self.run_year(f=value * min(1, 2 * year / p.past_years))
            return self.rows[-1]["ssb"] / (self.r0 * self.ssb0) - (p.depletion or 0)

        bounds = (1, 1e6) if p.catch_history else (0, p.max_f)
        miss(brentq(miss, *bounds, xtol=1e-12) if p.depletion else p.current_f)

    def landed_lengths(self):
        totals = [0] * 60
        z = self.z(self.rows[-1]["f"] / max(self.dead))
        for age, n, rate in zip(self.ages, self.mean_numbers, z, strict=True):
            for time in (eighths / 8 * self.step for eighths in (1, 3, 5, 7)):
                for i, share in enumerate(self.key(age + time)):
                    totals[i] += n * math.exp(-rate * time) * share * self.landed[i]
        return [total / sum(totals) for total in totals]

    def advise(self, catch, index, previous, assessment_error, sample, spr):
        """Returns the kind of advice and its amount."""
        p, past = self.p, self.p.past_years
        c3, c5 = fmean(catch[past - 3 : past]), fmean(catch[past - 5 : past])
        trend = fmean(index[-2:]) / fmean(index[-5:-2])
        match p.procedure:
            case "no_fishing":
                return "effort", 0
            case "constant_effort":
                return "effort", p.multiple
            case "fmsy":
                return "f", p.multiple * self.f_msy
            case "constant_catch":
                return "catch", p.multiple * c5
            case "hockey_stick":
                assessed = [n * assessment_error for n in self.numbers]
                f = self.f_msy * clip((dot(assessed, self.eggs) / (self.r0 * self.ssb0) - 0.1) / 0.3, 0, 1)
                return "catch", self.catch(assessed, f, self.dead) * p.steps
            case "index_target":
                x = fmean(index[-5:]) / fmean(index[past - 10 : past])
                return "catch", c5 / 2 * (1 + (x - 0.8) / (p.target - 0.8) if x > 0.8 else (x / 0.8) ** 2)
            case "index_slope":
                slope = linear_regression(range(5), [math.log(value) for value in index[-5:]]).slope
                return "catch", max(0, (0.8 * c5 if previous is None else previous) * (1 + 0.4 * slope))
            case "two_over_three":
                return "catch", (c3 if previous is None else previous) * clip(trend, 0.8, 1.2)
            case "rfb":
                rows = list(zip(self.midpoints, sample, strict=True))
                if previous is None:
                    assert any(sample), "this plain version needs fish in its first sample"
                    self.first_capture = min(x for x, n in rows if n >= max(sample) / 2)
                fish = [x for x, n in rows for _ in range(int(n)) if x >= self.first_capture] or [self.first_capture]
                ratio = 2 * p.natural_mortality / p.k
                f = fmean(fish) * (1 + ratio) / (p.linf + ratio * self.first_capture)
                b = min(1, index[-1] / (1.4 * min(index[:past])))
                change = trend * f * b * (0.95 if p.k < 0.2 else 0.9)
                return "catch", (c3 if previous is None else previous) * (clip(change, 0.7, 1.2) if b == 1 else change)
            case "lbspr_effort":
                v = spr / 0.4 - 1
                return "effort", (previous or 1) * (1 + clip(0.3 * v**3 + 0.05 * v, -0.3, 0.3))
            case "size_limit":
                self.set_limit(1.1 * p.maturity_50)
                return "effort", 1

    def run(self, draws, samples):
        """`draws` has a list for each process. `samples` has the counts and their SPR in each year of advice."""
        p = self.p
        self.run_history(dict(enumerate(draws["recruitment"], start=1 - p.max_age)))
        last_f, amount = self.rows[-1]["f"], None
        for year in range(p.years):
            if year % p.interval == 0:
                catch = [row["removals"] * draws["catch"][i] for i, row in enumerate(self.rows)]
                index = [row["biomass"] ** p.index_exponent * draws["index"][i] for i, row in enumerate(self.rows)]
                kind, amount = self.advise(catch, index, amount, draws["assessment"][year], *samples[year])
            taken = amount * p.implementation_bias * draws["implementation"][year]
            if kind == "catch":
                self.run_year(limit=taken)
            else:
                self.run_year(f=amount if kind == "f" else taken * last_f)

    def outcomes(self):
        rows, msy, ssb_msy = self.rows[self.p.past_years :], self.msy * self.r0, self.ssb_msy * self.r0
        landings = [row["landings"] for row in rows]
        changes = sum(abs(landings[i] - landings[i - 1]) for i in range(1, len(rows)))
        return {
            "above_half_ssbmsy": fmean(row["ssb"] > ssb_msy / 2 for row in rows),
            "above_ssbmsy": fmean(row["ssb"] > ssb_msy for row in rows),
            "not_overfishing": fmean(row["f"] <= self.f_msy + 1e-9 for row in rows),
            "kobe_green": fmean(row["ssb"] > ssb_msy and row["f"] <= self.f_msy + 1e-9 for row in rows),
            "early_yield": fmean(landings[:10]) / msy,
            "late_yield": fmean(landings[-10:]) / msy,
            "mean_yield": fmean(landings) / msy,
            "short_term_yield": fmean(value > msy / 2 for value in landings[:10]),
            "long_term_yield": fmean(value > msy / 2 for value in landings[-10:]),
            "aavy": changes / sum(landings[1:]) if any(landings[1:]) else math.nan,
            "lowest_depletion": min(row["ssb"] for row in rows) / (self.ssb0 * self.r0),
            "final_depletion": rows[-1]["ssb"] / (self.ssb0 * self.r0),
            "ssb0": self.ssb0 * self.r0,
            "msy": msy,
            "f_msy": self.f_msy,
            "ssb_msy": ssb_msy,
        }
