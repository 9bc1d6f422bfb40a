question: Does this still open?
model: household
replicates: 2
series_replicates: 1
set: {noise: false}
cases:
  NULL: {}
  =selling: {preset: single_sell}
design:
  kind: grid
  axes:
    penalty: {start: 0, stop: 1, step: 1}
derived:
  gap: {formula: actual_harvest - legal_harvest}
analyses:
  best: {kind: best_level, outcome: population}
answer: The best penalty is {{ best(case="NULL").penalty }}.
default_figures: false
figures:
  stock: {kind: lines, x: penalty, y: population, hue: case}
published:
  - {kind: value, claim: The noise-free stock, where: {case: "NULL", penalty: 1, outcome: population}, value: 282.36, tolerance: 0.005}
