question: Which shark strategy has the least regret when capture chance, maturity, lifespan and the number of fishers are uncertain, and in which futures does the quota fail?
model: sharks
replicates: 300
series_replicates: 0
cases: [open_access, local, cooperation, local_cooperation, min_length, quota]
uncertainty: # assumed ranges around the report's values
  capture_chance: {low: 0.02, high: 0.05}
  maturity_shift_years: {low: -2, high: 2}
  lifespan_months: {low: 144, high: 240}
  fishers: {low: 10, high: 30}
analyses:
  regret:
    kind: regret
    outcome: catch_per_fisher
    require:
      stock_remains: {outcome: share_remaining, at_least: 0.2}
  quota_fails:
    kind: scenario_discovery
    title: The futures in which the quota leaves under a fifth of the sharks
    where: {case: quota}
    of_interest: share_remaining < 0.2
answer: >-
  {% set least, mildest, safest = regret(best=true), regret|min(attribute="largest_regret"), regret|max(attribute="met_share") %}
  {% set box = quota_fails|first %}
  The {{ least.case|words }} has the least regret on average{{ ", in a tie" if least.tie }}
  {{- ", but " ~ mildest.case|words ~ " has the mildest worst case" if mildest.case != least.case }}.
  Regret is the catch that a fisher misses against the best strategy for the same future: on average {{ least|interval("mean_regret") }} sharks under the {{ least.case|words }}.
  It leaves at least a fifth of the stock in {{ least.met_share|percent }} of futures, and {{ safest.case|words }} in {{ safest.met_share|percent }}.
  The quota fails to in {{ box.overall|percent }} of all futures, but in {{ box|interval("density", "percent") }} of those where
  {% for limit in quota_fails %}{{ " and " if not loop.first }}{{ limit.parameter|words }} is {{ limit.allowed }}{% endfor %}.
