"""`fishsim new --from-assessment`: an experiment that tests harvest rules on an assessed stock."""

import math
import textwrap
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from fishsim.errors import InputError
from fishsim.results import load_results
from fishsim.utils.wording import counted

_LEAST_DRAWS = 20
_STEPS_A_YEAR = (1, 2, 4, 12)
_MOST_K_A_STEP = 0.3
# ICES does not use the rfb rule from this K upwards.
_RFB_MOST_K = 0.32
# The model needs each 95% length above its 50% length, by more than rounding.
_LEAST_RISE = 1.001
_DRAWN = {
    "linf": "the assessment's Linf",
    "k": "its K",
    "natural_mortality": "its M",
    "selectivity_50": "LBSPR's fit with that life history",
    "selectivity_95": "the same",
    "current_f": "that fit's F/M times M",
}

_TEMPLATE = """\
# Written from the assessment in {folder}. It is a copy: if you assess again, write it again.
{status}
# Lengths cannot give the values marked ASSUMPTION. Replace them with what is known of this stock.
question: Which harvest rule keeps this stock safe and gives the most yield?
model: stock  # `fishsim describe stock` lists its parameters and outcomes

uncertainty:
  # Each replicate is one of the assessment's {draws} draws, so values that belong together stay together:
{ranges}
  draws: {draws_file}  # ASSUMPTION: the gear takes the largest fish. If it misses them, current_f is far too high
  steepness: {{low: 0.5, high: 0.9}}  # ASSUMPTION: the share of recruits left at a fifth of the unfished spawners
  recruitment_sd: {{low: 0.3, high: 0.8}}  # ASSUMPTION: how much the log of recruitment varies

set:
{from_assessment}
  max_age: {max_age}  # 4.6 / M, the age that 1% of unfished recruits reach
  max_f: {max_f:.3g}  # the larger of 3 and 5 M
  steps: {steps}  # a year, so that fish grow little within one
  depletion: null  # the stock starts where current_f has brought it
  t0: 0  # ASSUMPTION: lengths give only relative ages
  unfished_recruits: 1000  # ASSUMPTION: the stock's size is unknown, so read yields only as shares of MSY
  recruitment_autocorrelation: 0.4  # ASSUMPTION
  history_years: 50  # ASSUMPTION: effort rose for half of them, and has been steady since
  discard_mortality: 0  # ASSUMPTION: fish under a size limit survive being thrown back
  interval: 2  # ASSUMPTION: years from one advice to the next
  fish_measured: 200  # ASSUMPTION: the yearly sample of lengths
  catch_cv: 0.1  # ASSUMPTION: the error in reported catch
  index_cv: 0.2  # ASSUMPTION: the error in an index of abundance
  assessment_cv: 0.3  # ASSUMPTION: the error in an estimate of the stock's size
  implementation_cv: 0.1  # ASSUMPTION: how closely advice is followed

cases:  # Remove each rule whose data or control you will not have.
  # Yardsticks, which are never recommended. The second needs perfect knowledge.
  no_fishing: {{preset: no_fishing}}
  fmsy: {{preset: fmsy}}
  # These need no data but lengths, and control of effort or of size.
  constant_effort: {{preset: constant_effort}}
  half_effort: {{preset: constant_effort, set: {{multiple: 0.5}}, label: half effort, description: Fishing is halved.}}
  size_limit: {{preset: size_limit}}
  lbspr_effort: {{preset: lbspr_effort}}
  # These need the total catch and, but for the first, an index of abundance.
  constant_catch: {{preset: constant_catch}}
  index_target: {{preset: index_target}}
  index_slope: {{preset: index_slope}}
  two_over_three: {{preset: two_over_three}}
  {rfb}
  # This needs an estimate of the stock's size.
  hockey_stick: {{preset: hockey_stick}}

analyses:
  objectives:
    kind: objectives
    require:  # ASSUMPTION: what the fishery's managers want
      safe: {{outcome: above_half_ssbmsy, at_least: 0.8}}
      # steady: {{outcome: aavy, at_most: 0.3}}
  trade_off: {{kind: trade_off, outcomes: [above_half_ssbmsy, late_yield]}}

"""
_ANSWER_AND_FIGURES = """\
answer: >-
  {% set rules = trade_off|rejectattr("case", "in", ["no_fishing", "fmsy"])|list %}
  {% set passed = objectives|selectattr("all_met")|map(attribute="case")|list %}
  {% set ranked = rules|selectattr("case", "in", passed)|sort(attribute="late_yield", reverse=true) %}
  {% set rule = ranked[0] if ranked else rules|max(attribute="above_half_ssbmsy") %}
  {{ "Of the rules that meet every objective, the highest yield comes from" if ranked
  else "No rule meets every objective. The safest is" }} {{ rule.case|words }}:
  {{ rule.late_yield|percent }} of MSY in the last ten years,
  with the stock above half of SSBmsy in {{ rule.above_half_ssbmsy|percent }} of years.
  {% if ranked[1:] %}Next is {{ ranked[1].case|words }}, with {{ ranked[1].late_yield|percent }} of MSY.{% endif %}
  {% set by_lengths = ["constant_effort", "half_effort", "size_limit", "lbspr_effort"] %}
  {% set simple = rules|selectattr("case", "in", by_lengths)|list %}
  {% if simple and rule not in simple %}{% set safest = simple|max(attribute="above_half_ssbmsy") %}
  Of the rules that need only lengths, the safest is {{ safest.case|words }},
  with {{ safest.late_yield|percent }} of MSY and {{ safest.above_half_ssbmsy|percent }} of years.{% endif %}
  The table of objectives says where a pass is unsure. All of this rests on the assumptions
  that are marked in the experiment's file.

default_figures: false
figures:
  trade_off:
    kind: scatter
    title: Yield against safety under each rule
    table: trade_off
    x: above_half_ssbmsy
    y: late_yield
    hue: case
    style: case
  outcomes:
    kind: bars
    title: How each rule performs
    x: case
    y: [above_half_ssbmsy, kobe_green, late_yield, aavy]
"""


class Starter(NamedTuple):
    experiment: str
    draws: str


def stock_experiment(folder: Path, draws_file: str) -> Starter:
    """The experiment's text, and that of the file of draws which it names."""
    results = load_results(folder)
    life = _life_history(folder, results.tables, results.provenance)
    m, k = life["estimate"]["natural_mortality"], life["estimate"]["k"]
    max_f = float(f"{max(3, 5 * m):.3g}")
    draws, remarks = _usable_draws(folder, results.tables["status_draws"], life["estimate"]["maturity_95"], max_f)
    spr = results.tables["estimates"].set_index("quantity").loc["spr_fine"]
    steps = next((each for each in _STEPS_A_YEAR if draws["k"].max() / each <= _MOST_K_A_STEP), _STEPS_A_YEAR[-1])
    status = [f"It found an SPR of {spr['estimate']:.2f} ({spr['ci_low']:.2f} to {spr['ci_high']:.2f}).", *remarks]
    status += [f"It left a {'warning' if note in results.warnings else 'note'}: {note}" for note in results.notes]
    rfb = "rfb: {preset: rfb}"
    text = _TEMPLATE.format(
        folder=" ".join(folder.as_posix().splitlines()),
        status="\n".join(textwrap.fill(line, 118, initial_indent="# ", subsequent_indent="#   ") for line in status),
        draws=len(draws),
        ranges="\n".join(_range_comment(name, draws[name]) for name in _DRAWN),
        draws_file=draws_file,
        from_assessment="\n".join(_fixed_values(life)),
        max_age=math.ceil(4.6 / m),
        max_f=max_f,
        steps=steps,
        rfb=rfb if k < _RFB_MOST_K else f"# rfb is left out: ICES does not use it from a K of {_RFB_MOST_K:g} upwards",
    )
    return Starter(text + _ANSWER_AND_FIGURES, draws.to_csv(index=False, float_format="%.5g", lineterminator="\n"))


def _life_history(folder: Path, tables: dict[str, pd.DataFrame], provenance: dict[str, Any]) -> pd.DataFrame:
    if "assessment" not in provenance:
        raise InputError(f"{folder} holds an experiment, not an assessment. Give a folder that `fishsim assess` wrote.")
    if "status_draws" not in tables:
        raise InputError(f"{folder} was written before assessments gave a status. Run the assessment again.")
    if "spr_fine" not in set(tables["estimates"]["quantity"]):
        raise InputError(
            f"the assessment in {folder} has no spawning potential, so it does not say how hard the stock is fished. "
            "Its answer names what it needs, such as --maturity-50 and --maturity-95: assess again with that."
        )
    life = tables["life_history"].set_index("quantity")
    if "k" not in life.index:
        raise InputError(f"the assessment in {folder} has M/K but no K, which sets the pace. Assess again with --k.")
    return life


def _usable_draws(
    folder: Path, drawn: pd.DataFrame, maturity_95: float, max_f: float
) -> tuple[pd.DataFrame, list[str]]:
    """The draws that the model can run, and what was done to the others."""
    draws = drawn.assign(current_f=drawn["f_over_m"] * drawn["natural_mortality"])[list(_DRAWN)].dropna()
    draws = draws[(draws["linf"] > _LEAST_RISE * maturity_95) & (draws["selectivity_50"] < draws["linf"])]
    if len(draws) < _LEAST_DRAWS:
        raise InputError(
            f"the assessment in {folder} has {counted(len(draws), 'usable draw')}, too few to carry its uncertainty. "
            "Assess again with --bootstrap 200."
        )
    remarks = []
    if left_out := len(drawn) - len(draws):
        remarks.append(f"Draws left out, with no fit or with maturity or selection beyond Linf: {left_out}.")
    if capped := int((draws["current_f"] > max_f).sum()):
        remarks.append(f"Draws whose current_f was cut to max_f, which flatters the stock: {capped}.")
    return draws.assign(
        current_f=draws["current_f"].clip(upper=max_f),
        selectivity_95=draws["selectivity_95"].clip(lower=_LEAST_RISE * draws["selectivity_50"]),
    ), remarks


def _range_comment(name: str, draws: "pd.Series[float]") -> str:
    low, middle, high = (f"{round(value, 4):.3g}" for value in draws.quantile([0.025, 0.5, 0.975]))
    return f"  #   {name}: {middle}{f' ({low} to {high})' * (low != high)}, {_DRAWN[name]}"


def _fixed_values(life: pd.DataFrame) -> list[str]:
    values = life["estimate"].to_dict()
    values["maturity_50"] = min(values["maturity_50"], values["maturity_95"] / _LEAST_RISE)
    values["linf_cv"] = max(values["linf_cv"], 0.001)
    names = {"maturity_50": "", "maturity_95": "", "linf_cv": "length_cv", "weight_scale": "", "weight_exponent": ""}
    return [
        f"  {renamed or name}: {_yaml_number(values[name])}  # "
        + ("as given to the assessment" if life["source"][name] == "given" else "ASSUMPTION: the assessment's default")
        for name, renamed in names.items()
    ]


def _yaml_number(value: float) -> str:
    """YAML reads 1e-05 as text, and 1.0e-05 as a number."""
    text = f"{value:.6g}"
    return text if "." in text else text.replace("e", ".0e")
