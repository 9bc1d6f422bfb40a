question: Would ELEFAN and the catch curve recover the true growth and mortality from this survey?
model: lengths
replicates: 60
set: {estimate: true, linf_range: [60, 110], k_range: [0.1, 2], catch_curve_first: 27}
cases: [single_pulse]
design:
  kind: grid
  axes:
    sample_size: [50, 200, 1000]
    sample_every: [1, 2, 4]
    window: [5, 9, 13]
series_replicates: 0
analyses:
  errors: {kind: risk, title: Quantiles of the errors (% of the truth), outcomes: [linf_error, k_error, phi_prime_error, z_error]}
  estimates: {kind: risk, title: Quantiles of the estimates, outcomes: [linf_estimate, k_estimate, phi_prime_estimate, z_estimate]}
  bias: {kind: pivot, title: Median error (% of the truth), table: errors, column: q50, rows: [window, sample_every, sample_size], across: outcome}
answer: >-
  {% macro medians(window) %}{% set rows = errors(sample_size=200, sample_every=1, window=window) %}
  {{ rows(outcome="linf_error").q50|round }}%, {{ rows(outcome="k_error").q50|round }}% and {{ rows(outcome="z_error").q50|round }}%{% endmacro %}
  {% set k = errors(outcome="k_error")|map(attribute="q50")|list %}
  With 200 fish a month, the median errors in Linf, K and Z are {{ medians(9) }} with a window of 9 bins, and {{ medians(5) }} with the usual 5.
  Over all the designs, the median error in K runs from {{ k|min|round }}% to {{ k|max|round }}%.
default_figures: false
figures:
  errors:
    kind: lines
    title: Median error of each estimate, by survey design and window
    caption: The dotted line is the truth.
    table: errors
    statistic: q50
    band: [q25, q75]
    x: sample_size
    y: [linf_error, k_error, phi_prime_error, z_error]
    hue: window
    panels: sample_every
    log: x
    reference: 0
