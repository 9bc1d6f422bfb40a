"""Sobol's indices (Saltelli et al. 2010) and Morris's measures (Campolongo et al. 2007), by SALib."""

import itertools
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from fishsim.analysis.findings import Findings, Records, listed, number, spoken, under
from fishsim.analysis.intervals import NORMAL_95, Numbers, moments
from fishsim.analysis.selection import groups
from fishsim.analysis.study import Study
from fishsim.experiments.sampling import unit_problem, unit_sample
from fishsim.schema.analyses import GlobalSensitivity, MorrisMeasures, SobolIndices
from fishsim.schema.designs import Morris, Sobol
from fishsim.seeds import stream_key

_RESAMPLES = 200
_FEW_SAMPLES = {"sobol": 64, "morris": 10}


def sobol_indices(study: Study, analysis: SobolIndices) -> Findings:
    return _analyse(study, analysis, Sobol, _sobol, "index")


def morris_measures(study: Study, analysis: MorrisMeasures) -> Findings:
    return _analyse(study, analysis, Morris, _morris, "mu_star")


def noise_share(values: Numbers) -> float:
    """From points x replicates: the variance within points, over that and the variance of their true means."""
    replicates = values.shape[1]
    within = values.var(axis=1, ddof=1).mean()
    # Luck that all points share shifts their means together, so only the rest of it inflates their variance.
    unshared = (values - values.mean(axis=0)).var(axis=1, ddof=1).mean()
    between = max(values.mean(axis=1).var() - unshared / replicates, 0)
    return float(within / (within + between))


def _analyse(
    study: Study,
    analysis: GlobalSensitivity,
    kind: type[Any],
    method: Callable[[Any, Numbers, int], Records],
    rank_by: str,
) -> Findings:
    records: Records = []
    noise: Records = []
    notes, leaders = [], []
    outcomes = analysis.chosen(study.scope)
    for labels, points in groups(study.keyed(analysis.where), ["case"]):
        design, case = study.plan.experiment.design_of(labels["case"]), under(study.name(labels))
        if not isinstance(design, kind):
            continue
        if design.samples < _FEW_SAMPLES[design.kind]:
            notes.append(f"{design.samples} samples are too few to trust; use {_FEW_SAMPLES[design.kind]} or more.")
        for outcome in outcomes:
            values, row = study.outcomes[outcome][points.index], labels | {"outcome": outcome}
            if problem := _problem(values):
                notes.append(f"No global sensitivity of {study.label(outcome)}{case}: {problem}.")
                noise.append(row | {"note": problem})
                continue
            with warnings.catch_warnings():
                # A bootstrap resample of a nearly constant outcome can be constant; that is reported below.
                warnings.simplefilter("ignore")
                found = method(design, values.mean(axis=1), study.plan.seed)
            if not all(np.isfinite(record["ci_high"]) for record in found):
                notes.append(f"Some intervals of {study.label(outcome)}{case} are missing: too few points differ.")
            records += [row | {"n": design.samples} | record for record in found]
            noise.append(row | _noise(study, values))
            if outcome == outcomes[0]:
                top = max(
                    (record for record in found if record.get("order", "total") == "total"), key=lambda r: r[rank_by]
                )
                leaders.append(f"{spoken(top['parameter'])} ({number(top[rank_by], 2)}){case}")
    measure = "total index" if kind is Sobol else "mean absolute effect"
    sentence = f"By its {measure}, what matters most for {study.label(outcomes[0])} is {listed(leaders)}."
    return Findings({"": records, "_noise": noise}, sentence if leaders else "", notes)


def _problem(values: Numbers) -> str:
    if missing := int(np.isnan(values).sum()):
        return f"it needs every run, and is missing in {missing:,} of {values.size:,}"
    means = values.mean(axis=1)
    return "it is the same at every point" if np.ptp(means) <= 1e-12 * np.abs(means).max() else ""


def _noise(study: Study, values: Numbers) -> dict[str, Any]:
    if not study.plan.model.stochastic:
        return {"noise_share": 0.0, "note": "the model has no randomness"}
    if values.shape[1] < 2:
        return {"note": "two or more replicates are needed to measure noise"}
    return {"noise_share": noise_share(values), "note": ""}


def _estimate(name: str, value: float, reach: float) -> dict[str, float]:
    return {name: float(value), "ci_low": float(value - reach), "ci_high": float(value + reach)}


def _sobol(design: Sobol, means: Numbers, seed: int) -> Records:
    from SALib.analyze import sobol

    names = list(design.ranges)
    # SALib takes a seed of 0 for none.
    options = {"num_resamples": _RESAMPLES, "seed": stream_key(seed, None, "bootstrap") | 1}
    # A row a base sample: A, then A with each factor from B, then (with interactions) B with each from A, then B.
    blocks = means.reshape(design.samples, -1)
    first_and_total = np.delete(blocks, slice(len(names) + 1, -1), axis=1).ravel()
    found = sobol.analyze(
        unit_problem(design), first_and_total, calc_second_order=False, keep_resamples=True, **options
    )
    found["SI"] = found["ST"] - found["S1"]
    found["SI_conf"] = NORMAL_95 * (found["ST_conf_all"] - found["S1_conf_all"]).std(axis=0, ddof=1)
    records: Records = [
        {"parameter": name, "order": order} | _estimate("index", found[key][index], found[f"{key}_conf"][index])
        for index, name in enumerate(names)
        for order, key in (("first", "S1"), ("total", "ST"), ("interactions", "SI"))
    ]
    return records + (_pairs(names, blocks / means.std()) if design.interactions else [])


def _pairs(names: list[str], blocks: Numbers) -> Records:
    """Second-order indices as E[(f(A with i from B) - f(A)) (f(B with j from A) - f(B))].

    Expanding the product gives the pair's closed variance less each factor's own, which is what SALib estimates term
    by term. As a product of differences it is far less noisy.
    """
    from_a = blocks[:, 1 : len(names) + 1] - blocks[:, :1]
    from_b = blocks[:, len(names) + 1 : -1] - blocks[:, -1:]
    records: Records = []
    for i, j in itertools.combinations(range(len(names)), 2):
        mean, _, _, high, _ = moments((from_a[:, i] * from_b[:, j] + from_a[:, j] * from_b[:, i]) / 2)
        records.append(
            {"parameter": f"{names[i]} x {names[j]}", "order": "pair"} | _estimate("index", mean, high - mean)
        )
    return records


def _morris(design: Morris, means: Numbers, seed: int) -> Records:
    from SALib.analyze import morris

    options = {"num_resamples": _RESAMPLES, "num_levels": design.levels, "seed": stream_key(seed, None, "bootstrap")}
    found = morris.analyze(unit_problem(design), unit_sample(design, seed), means, **options)
    return [
        {"parameter": name, "mu": float(found["mu"][index]), "sigma": float(found["sigma"][index])}
        | _estimate("mu_star", found["mu_star"][index], found["mu_star_conf"][index])
        for index, name in enumerate(design.ranges)
    ]
