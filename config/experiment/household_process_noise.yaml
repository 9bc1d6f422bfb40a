question: What does noise in the stock's growth do to the stock and the harvest?
model: household
replicates: 100
cases: [single_consume, juvenile_10]
design:
  kind: grid
  axes:
    process_sd: {start: 0, stop: 200, step: 10}
series_replicates: 0
analyses:
  harvest: {kind: risk, outcomes: actual_harvest}
answer: >-
  {% macro change(case, outcome) %}{{ summary(case=case, outcome=outcome, process_sd=0).mean }} to {{ summary(case=case, outcome=outcome, process_sd=200).mean }}{% endmacro %}
  As the noise's sd goes from 0 to 200, the single stock's mean goes from {{ change("single_consume", "population") }} and the age stock's from
  {{ change("juvenile_10", "population") }}, while the age stock's chance of extinction goes from {{ change("juvenile_10", "extinct") }}.
default_figures: false
figures:
  harvest:
    kind: lines
    title: The median run's actual harvest
    caption: The mean is of no use here. Far above the carrying capacity, the thesis's household can catch more animals than exist.
    table: harvest
    statistic: q50
    band: [q25, q75]
    x: process_sd
    y: actual_harvest
    hue: case
  outcomes:
    kind: lines
    title: What noise in the stock's growth does
    caption: Stocks are cut off at zero, so strong noise adds animals on average. That is a fault of the model, not a finding about nature.
    x: process_sd
    y: [population, legal_harvest, extinct, population_cv]
    hue: case
