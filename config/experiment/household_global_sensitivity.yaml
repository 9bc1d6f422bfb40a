question: Does the model's structure or do its parameters matter more?
model: household
replicates: 20
design:
  kind: sobol
  samples: 256
  ranges:
    # Structure
    reading: {choices: [published, listing, text, corrected]}
    stock: {choices: [single, age]}
    farm_produce: {choices: [consume, sell]}
    # Parameters: the thesis's own ranges for the first two, and a quarter either way for the rest
    penalty: {low: 0, high: 5}
    juvenile_mortality: {low: 0.1, high: 0.5}
    growth_rate: {low: 0.15, high: 0.25}
    birth_rate: {low: 0.075, high: 0.125}
    catchability: {low: 0.15, high: 0.25}
    process_sd: {low: 30, high: 50}
analyses:
  indices: {kind: sobol_indices, outcomes: [population, years_above_stock_limit]}
answer: >-
  {% set total = indices(outcome="population", order="total")|list %}
  {% set structure = total|selectattr("parameter", "in", ["reading", "stock", "farm_produce"])|sum(attribute="index") %}
  For the mean population, the total indices of the three structural choices sum to {{ structure|round(2) }} and those of the six parameters to
  {{ (total|sum(attribute="index") - structure)|round(2) }}; the largest is that of the {{ (total|max(attribute="index")).parameter|words }}.
  Chance alone is {{ indices_noise(outcome="population").noise_share|percent }} of the variance between runs.
default_figures: false
figures:
  indices:
    kind: bars
    title: Each choice's share of the variance in the mean outcome
    caption: The first-order index is a choice's effect alone, and the total index adds its interactions. Both depend on the ranges chosen.
    table: indices
    where: {order: [first, total]}
    x: parameter
    y: index
    hue: order
    panels: outcome
    sort: true
