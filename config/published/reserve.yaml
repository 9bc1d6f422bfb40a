paper: Nwachukwu, Ekaka-a & Atsu (2018)
citation: IJAEMS 4(1), doi 10.22161/ijaems.4.1.7, on a marine reserve.
rests_on: a reserve share of 0.95 and a predator ratio of 3 that were fitted to these tables, a corrected sign of migration, and 50 weekly samples
note: As printed, the model gives none of its numbers.
claims:
  reserve_growth_sweep:
    # The 5-norm is printed to three decimals, and the paper's own solver had a looser tolerance than that.
    - {kind: value, claim: Distance, source: Tables 1 and 2, table: distance, value: reserve_sound_columns.csv, tolerance: 0.001}
    - kind: value
      claim: The 2-norm column
      source: Tables 1 and 2
      table: distance
      value: reserve_norm_2.csv
      tolerance: 0.001
      note: The printed 2-norms are about three quarters of the true ones, and no slip that explains it was found.
    - kind: value
      claim: Range over Table 1
      source: Section IV
      table: ranges
      tolerance: 0.01 # differences of numbers rounded to two decimals
      value:
        [{norm: norm_1, value: 8.19}, {norm: norm_3, value: 4.53}, {norm: norm_4, value: 3.64},
         {norm: norm_5, value: 3.11}, {norm: norm_6, value: 2.78}, {norm: norm_inf, value: 1.49}]
    - kind: value
      claim: Range of the 2-norm over Table 1
      source: Section IV
      table: ranges
      where: {norm: norm_2}
      value: 3.33
      tolerance: 0.01
      note: By the paper's own table it would be 4.33.
    - kind: value
      claim: The least 2-norm in Table 1
      source: Section IV
      table: ranges
      where: {norm: norm_2}
      column: minimum
      value: 75.5
      tolerance: 0.005
      note: By the paper's own table it would be 74.50.
    - {kind: label, claim: The local minimum is at r = 0.303 under all seven norms, source: Section IV, table: distance_minimum, column: growth_rate, equals: 0.303}
    - {kind: order, claim: r = 0.003 lies further from the control than r = 0.03 under every norm, source: Section IV, table: distance, higher: {growth_rate: 0.003}, lower: {growth_rate: 0.03}, within: norm}
  reserve_calibration:
    - kind: label
      claim: The predator ratio is 0.95
      source: Section II
      table: fit_best
      column: predator_ratio
      equals: 0.95
      rests_on: ""
      note: The printed 0.95 is evidently the reserve share, which the paper does not give.
    - kind: bound
      claim: The equations as printed run for fifty weeks
      source: Equations 3.1 and 3.2
      where: {case: printed, outcome: stopped_at}
      at_least: 49
      rests_on: ""
      note: With the printed sign of migration a stock is driven through zero at every reserve share.
