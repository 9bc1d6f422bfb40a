question: How should the manager split the budget between surveys and patrols?
model: household
replicates: 100
cases: [single_consume, juvenile_10]
design:
  kind: grid
  axes:
    monitoring_share: {start: 0, stop: 1, step: 0.05}
series_replicates: 0
analyses:
  best: {kind: best_level, title: The share for surveys that keeps the largest stock, outcome: population}
default_figures: false
figures:
  outcomes: {kind: lines, x: monitoring_share, y: [population, actual_harvest, illegal_harvest, utility], hue: case, title: What the share of the budget spent on surveys does}
