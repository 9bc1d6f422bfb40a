question: Does a reserve pay, in catch or in stock?
model: reserve
design:
  kind: grid
  axes:
    reserve_share: [0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95]
    effort: [25, 50, 95, 150, 200, 300, 400, 600, 800, 1200, 1600, 3200]
series_replicates: 0
analyses:
  best_share: {kind: best_level, title: The reserve share with the largest catch, outcome: total_catch, over: reserve_share}
  largest_catch: {kind: best_level, title: The largest catch of all, outcome: total_catch}
  trade_off: {kind: trade_off, outcomes: [total_catch, mean_stock]}
answer: >-
  At the paper's effort of 95 the catch is largest with a reserve share of {{ best_share(effort=95).reserve_share }}, and at
  an effort of 3,200 with {{ best_share(effort=3200).reserve_share }}. At 95, going from a share of 0.05 to 0.95 takes the catch from
  {{ trade_off(effort=95, reserve_share=0.05).total_catch }} to {{ trade_off(effort=95, reserve_share=0.95).total_catch }} and the mean stock from
  {{ trade_off(effort=95, reserve_share=0.05).mean_stock }} to {{ trade_off(effort=95, reserve_share=0.95).mean_stock }}.
default_figures: false
figures:
  effort: {kind: lines, x: effort, y: [total_catch, mean_stock], hue: reserve_share, log: x, title: Catch and stock as effort rises}
  trade_off:
    kind: scatter
    title: Catch against stock, for each reserve share and effort
    caption: At high effort much of the catch is the starting stock. No other policy gives both more catch and more stock than an outlined one.
    table: trade_off
    x: mean_stock
    y: total_catch
    hue: reserve_share
    mark: unbeaten
