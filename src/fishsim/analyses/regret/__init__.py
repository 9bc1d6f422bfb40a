"""Regret: what each policy loses against the best policy in the same future."""

from __future__ import annotations

from typing import Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import INTERVAL, FigureSpecs, Findings, OfRuns
from fishsim.analyses.regret.evpi import saving
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.stats.intervals import (
    LEVEL,
    Moments,
    bonferroni_level,
    quantile_interval,
    runs_for_quantile,
    zero_event_bound,
)
from fishsim.stats.noise import Noise
from fishsim.stats.ties import lead_over, mark_best_and_ties
from fishsim.tables.caveats import LEFT_OUT, left_out, skew_note
from fishsim.tables.columns import with_unit, within_sentence
from fishsim.tables.levels import Levels
from fishsim.tables.objectives import SIGN, Objective, goal_of
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.selection import first_by_name, groups, varying
from fishsim.tables.setting_types import Goal, Names
from fishsim.tables.study import Study
from fishsim.utils.arrays import Numbers
from fishsim.utils.formatting import number, percent, share_with_interval, with_interval
from fishsim.utils.notes import Note, info, warning
from fishsim.utils.validation import InvalidValueError
from fishsim.utils.wording import counted, listed, under

_MOST_SENTENCES = 3
_UPPER, _BEST, _MET = (
    (name, f"{name}_ci_low", f"{name}_ci_high") for name in ("upper_regret", "best_share", "met_share")
)


class Regret(OfRuns):
    """Each policy's regret, and how often it meets the objectives.

    Regret is how far a policy's outcome falls short of the best policy's in the same future (replicate).
    """

    columns: ClassVar[dict[str, Quantity]] = {
        "mean_regret": Quantity("Mean regret", "", "How far the outcome falls short of the best policy's, on average."),
        "upper_regret": Quantity("Regret in a bad future", "", "The regret's upper quantile, by default the 90% one."),
        "largest_regret": Quantity("Largest regret", "", "The most in any future that was run; it grows with them."),
        "worse_share": Quantity(
            "Futures that may be worse", "", "With 95% confidence, at most this share exceed the largest regret."
        ),
        "best_share": Quantity("Futures in which it is best", "", "The share in which no policy does better."),
        "met_share": Quantity("Futures that meet the objectives", "", "The share in which its run meets them all."),
    }
    example: ClassVar[dict[str, Any]] = {"outcome": "x", "require": {"safe": {"outcome": "y", "at_least": 1}}}
    reads_means: ClassVar[bool] = False

    outcome: str = Field(description="The outcome in which regret is measured.")
    over: Names = Field((), description="What sets policies apart; by default the axes in each case, or the cases.")
    goal: Goal | None = Field(None, description="Which way is better, where the model does not say.")
    quantile: float = Field(0.9, ge=0.5, lt=1, description="The upper quantile of regret to give.")
    require: dict[str, Objective] = Field({}, description="Limits that a future must meet; `chance` plays no part.")

    def varied(self, scope: Scope) -> tuple[str, ...]:
        return self.over or scope.other_keys(["case"]) or ("case",)

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, self.outcomes_used(scope))
        require(self.over, scope.keys, "column", ("over",))
        goal_of(self.outcome, self.goal, scope)
        if "point" in scope.other_keys(self.varied(scope)):
            raise InvalidValueError(
                "the futures of this analysis are replicates, not a design's samples. Move the ranges from the design "
                "to `uncertainty`.",
                ("over",),
            )
        regrets = ("mean_regret", *INTERVAL, *_UPPER, "largest_regret", "worse_share")
        columns = (*scope.keys, *regrets, *_BEST, *(_MET if self.require else ()), "rank", "best", "tie")
        title = f"Regret in {within_sentence(with_unit(scope.outcomes[self.outcome]))}, against each future's best"
        return {"": Shape(title, columns, "mean_regret")}

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        drawn = ["mean_regret", "upper_regret", "largest_regret", "met_share" if self.require else "best_share"]
        if levels.are_plain:
            layout = levels.lay_out(levels.plain_keys)
            return {"": layout | {"y": drawn[:2] if layout["panels"] else drawn}}
        if not (numeric := [axis for axis in levels.varying(scope.axes) if levels.is_numeric(axis)]):
            return {}
        hue = next(iter(levels.varying(["case"])), None)
        return {"": {"kind": "scatter", "x": numeric[0], "y": drawn, "hue": hue, "mark": "best"}}

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        return tuple(dict.fromkeys([self.outcome, *(objective.outcome for objective in self.require.values())]))

    def compute(self, study: Study) -> Findings:
        over, label = self.varied(study.scope), study.label(self.outcome)
        tables, sentences, notes = [], [], []
        for labels, policies in groups(study.keyed(self.where), study.scope.other_keys(over)):
            subject = f"{label}{under(study.name(labels))}"
            has_runs = ~np.isnan(study.outcomes[self.outcome][policies.index]).all(axis=1)
            if has_runs.sum() < 2:
                notes.append(
                    warning(
                        "nothing_to_compare",
                        f"No regret in {subject}: it takes two or more policies that have a value. `over` says what "
                        "sets policies apart, such as `over: case`.",
                    )
                )
                continue
            regrets = self._regrets(study, policies)
            noise = Noise(regrets, exact=not study.stochastic)
            tables.append(self._table(study, policies, noise))
            sentences.append(
                self._in_words(study, tables[-1], subject, varying(policies, over))
                + _information_sentence(study, tables[-1], regrets)
            )
            notes += skew_note({"the regret": noise.runs_needed_for_skew(has_runs)}) + self._notes(study, policies)
        sentences = sorted(sentences) or [*notes[:1]]
        if more := len(sentences[_MOST_SENTENCES:]):
            sentences[_MOST_SENTENCES:] = [f"The table has the other {more:,}."]
        return Findings({"": pd.concat(tables) if tables else []}, " ".join(sentences), notes)

    def _sign(self, study: Study) -> int:
        return SIGN[goal_of(self.outcome, self.goal, study.scope)]

    def _regrets(self, study: Study, policies: pd.DataFrame) -> Numbers:
        """Return the regrets as policies x futures, with NaN in a future where fewer than two policies have a value."""
        gains = self._sign(study) * study.outcomes[self.outcome][policies.index]
        return np.where((~np.isnan(gains)).sum(axis=0) > 1, np.fmax.reduce(gains, axis=0) - gains, np.nan)

    def _table(self, study: Study, policies: pd.DataFrame, noise: Noise) -> pd.DataFrame:
        regrets, mean = noise.values, _mean(noise, slice(None))
        upper = pd.DataFrame(regrets).quantile(self.quantile, axis=1).to_numpy()
        ends = (upper, upper) if noise.exact else quantile_interval(regrets, self.quantile)
        table = policies.assign(mean_regret=mean.mean, ci_low=mean.ci_low, ci_high=mean.ci_high, n=mean.n)
        table[list(_UPPER)] = np.transpose([upper, *ends])
        table["largest_regret"] = np.fmax.reduce(regrets, axis=1)
        table["worse_share"] = 0.0 if noise.exact else 1 - (1 - LEVEL) ** (1 / table["n"].where(mean.n > 0))
        table[list(_BEST)] = _shares(study, regrets == 0)
        if self.require:
            table[list(_MET)] = _shares(study, self._met(study, policies))
        table[LEFT_OUT] = regrets.shape[1] - mean.n
        table["rank"] = table["mean_regret"].rank(method="min")
        if mean.n.any():
            self._mark_best(study, table, noise, first_by_name(table[table["rank"] == 1], list(policies)))
        return table.assign(ci_low=table["ci_low"].clip(lower=0))

    def _met(self, study: Study, policies: pd.DataFrame) -> Numbers:
        """Return a policies x futures mask of the runs that meet every objective. A missing outcome is a miss."""
        met = np.ones(study.failed[policies.index].shape, dtype=bool)
        for objective in self.require.values():
            values = study.outcomes[objective.outcome][policies.index]
            met &= (values >= objective.floor) & (values <= objective.ceiling)
        return met

    def _mark_best(self, study: Study, table: pd.DataFrame, noise: Noise, winner: Any) -> None:
        """Mark the best policy and its ties in the table, and widen its interval for the number tied.

        Two policies' regrets differ exactly as their outcomes do, so ties are judged as in `best_level`.
        """
        lead = lead_over(table.index, winner, study.noise(self.outcome), self._sign(study))
        mark_best_and_ties(table, winner, lead, has_value=table["n"] > 0)
        own = _mean(noise, table.index.get_loc(winner), bonferroni_level(int(table["tie"].sum())))
        table.loc[winner, ["ci_low", "ci_high"]] = [float(own.ci_low), float(own.ci_high)]

    def _notes(self, study: Study, policies: pd.DataFrame) -> list[Note]:
        notes, replicates = [], study.replicates
        if _futures_differ(study, policies):
            notes.append(
                warning(
                    "futures_not_shared",
                    "These policies each had their own luck, so they never met the same future, and every regret is "
                    "too large. Set `luck: shared`.",
                )
            )
        elif study.model.stochastic:
            notes.append(
                warning(
                    "noise_inflates_regret",
                    "The model has noise of its own, so the best policy in a future is partly the luckiest. Noise that "
                    "the policies do not share inflates every regret, though it leaves the gaps between their "
                    "means alone.",
                )
            )
        if not study.scope.drawn:
            notes.append(
                info(
                    "no_uncertain_parameters",
                    "No parameter is uncertain, so all futures have the same ones. `uncertainty` draws them.",
                )
            )
        if study.stochastic and replicates < (needed := runs_for_quantile(self.quantile)):
            notes.append(
                warning(
                    "open_quantile_interval",
                    f"The futures are too few to bound the {percent(self.quantile)} quantile of regret, so its "
                    f"interval is open at one end. It takes {needed:,} replicates.",
                )
            )
        if left_out(study, self.outcome, policies).any():
            notes.append(
                info(
                    "regret_among_the_rest",
                    "Where a policy has no value in a future, regret there is against the best of the others.",
                )
            )
        return notes

    def _in_words(self, study: Study, table: pd.DataFrame, subject: str, keys: list[str]) -> str:
        if "best" not in table:
            return f"No regret in {subject}: no two policies have a value in the same future."

        def name(row: Any) -> str:
            return study.words.name(row, keys)

        rows = table.to_dict("index")
        best = rows[table.index[table["best"]][0]]
        rivals = sorted(name(row) for row in rows.values() if row["tie"] and not row["best"])
        mean = with_interval(best["mean_regret"], best["ci_low"], best["ci_high"])
        if rivals:
            text = f"No one policy clearly has the least regret in {subject}: {name(best)}, with a mean of {mean}, "
            text += f"is tied with {listed(rivals)}."
        else:
            text = f"The least regret in {subject} is that of {name(best)}, with a mean of {mean}."
        text += f" Its {percent(self.quantile)} quantile is {with_interval(*(best[column] for column in _UPPER))}"
        text += f" and its largest {number(best['largest_regret'])}"
        if self.require:
            text += f", and it meets the objectives in {share_with_interval(*(best[each] for each in _MET))} of futures"
        text += "."
        safest = rows[first_by_name(table[table["upper_regret"] == table["upper_regret"].min()], keys)]
        if safest["upper_regret"] < best["upper_regret"]:
            upper = with_interval(*(safest[column] for column in _UPPER))
            text += f" In these runs the quantile is lowest for {name(safest)}: {upper}."
        if best[LEFT_OUT]:
            text += f" But {name(best)} has no regret to measure in {counted(best[LEFT_OUT], 'future')},"
            text += " where it may have done worst."
        if _futures_differ(study, table):
            text += " But the policies met different futures, so every regret is too large."
        return text


def _mean(noise: Noise, policies: Any, level: float = LEVEL) -> Moments:
    """Return the policies' mean regrets, with an upper limit above 0 even for a policy that was always best.

    Such a policy may yet lose in a rare future, by as much as the largest regret seen.
    """
    found = noise.mean(policies, level)
    if noise.exact or not found.n.any():
        return found
    upper_limit = zero_event_bound(found.n, level) * np.nanmax(noise.values)
    return found._replace(ci_high=np.where(found.ci_high == 0, upper_limit, found.ci_high))


def _information_sentence(study: Study, table: pd.DataFrame, regrets: Numbers) -> str:
    """Say how much of the least mean regret perfect information on the parameters would save.

    Return "" if the model has no noise of its own, the policies met different futures, or the least regret is 0.
    """
    if not study.model.stochastic or _futures_differ(study, table) or not table["mean_regret"].min() > 0:
        return ""
    if not study.draws:
        return " No parameter is uncertain, so that regret is all the model's own luck."
    draws = [values[table.index[0]] for values in study.draws.values()]
    saved = saving(regrets, int(table["best"].to_numpy().argmax()), draws)
    if saved is None or not saved.ci_low > 0:
        return " That regret may be all the model's own luck: knowing the parameters is not shown to save any."
    amount = with_interval(saved.mean, saved.ci_low, saved.ci_high)
    return f" Knowing each future's parameters would save {amount} of the least mean regret; the rest may be luck."


def _futures_differ(study: Study, policies: pd.DataFrame) -> bool:
    """Return whether the policies lack common random numbers, and so were run in different futures."""
    return study.stochastic and len(set(study.luck[policies.index])) > 1


def _shares(study: Study, happened: Numbers) -> Numbers:
    """Return, for each policy, the share of all futures in which `happened` is true, and its interval's ends."""
    found = study.moments(happened.astype(float), binary=True)
    return np.transpose([found.mean, found.ci_low, found.ci_high])


KIND = Regret
