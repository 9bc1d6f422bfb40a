question: Does the ranking of strategies survive cheating, noisy sensing and evenly spread fishers?
model: sharks
replicates: 50
cases: [open_access, local, cooperation, local_cooperation, min_length, quota]
design:
  kind: grid
  axes:
    compliance: [1, 0.9, 0.75]
    sensing_cv: [0, 0.3]
    even_home_rows: [false, true]
series_replicates: 0
analyses:
  best: {kind: best_level, title: The most sustainable strategy in each world, outcome: sustainability, over: case}
answer: >-
  {% macro leader(compliance, cv) %}{% set row = best(compliance=compliance, sensing_cv=cv, even_home_rows=false) %}
  {{ row.case|words }}{% if row.tie %} (tied with {{ row.tied_with|words }}){% endif %}{% endmacro %}
  The best strategy is {{ leader(1, 0) }} in the report's world, {{ leader(0.9, 0) }} when a tenth cheat, {{ leader(0.75, 0) }} when a quarter do,
  and {{ leader(0.75, 0.3) }} when sensing is noisy too. Spreading fishers evenly takes local harvesting's sustainability from
  {% set local = summary(case="local", outcome="sustainability", compliance=1, sensing_cv=0) %}
  {{ local(even_home_rows=false).mean }} to {{ local(even_home_rows=true).mean }}.
default_figures: false
figures:
  sustainability:
    kind: lines
    title: Sustainability of each strategy as compliance falls
    caption: Compliance is with the length limit and the quota. Sensing matters only to fishers who communicate.
    x: compliance
    y: sustainability
    hue: case
    panels: [sensing_cv, even_home_rows]
