seed: 0
size: paper
model:
  household:
    reading: published
    years: 50
    noise: true
    stock: single
    initial_population: 500.0
    carrying_capacity: 500.0
    growth_rate: 0.2
    process_sd: 40.0
    birth_rate: 0.1
    adult_mortality: 0.0
    juvenile_mortality: 0.0
    household_decides: true
    farm_produce: consume
    land: 50.0
    goods_price: 1.0
    farm_price: 1.0
    hunted_price: 2.0
    hunting_cost: 0.2
    catchability: 0.2
    elasticity: 0.5
    hunting_exponent_rule: stock
    hunting_exponent: 0.8
    min_hunting_exponent: 0.4
    max_hunting_exponent: 1.2
    farm_exponent: 0.8
    perception_sd: 10.0
    labour_steps: 50
    penalty: 1.0
    rate_rule: fixed
    harvest_rate: 0.07
    budget: 100.0
    monitoring_rule: fixed
    monitoring_share: 0.5
    foresee_household: true
    detection: 0.03
    tolerated_excess: 0.1
    stock_limit: 0.3
    risk_limit: 0.1
    utility_limit: 0.5
experiment:
  kept:
    question: Does this still open?
    model: household
    replicates: 2
    set:
      noise: false
    cases:
      'NULL':
        set: {}
      =selling:
        preset: single_sell
        set: {}
    design:
      kind: grid
      axes:
        penalty:
          start: 0.0
          stop: 1.0
          step: 1.0
    series_replicates: 1
    derived:
      gap:
        formula: actual_harvest - legal_harvest
        unit: ''
        binary: false
    precision: 0.05
    analyses:
      best:
        where: {}
        kind: best_level
        outcome: population
        over: []
    answer: The best penalty is {{ best(case="NULL").penalty }}.
    published:
    - claim: The noise-free stock
      source: ''
      table: summary
      where:
        case: 'NULL'
        penalty: 1
        outcome: population
      rests_on: ''
      note: ''
      paper: kept
      kind: value
      value: 282.36
      tolerance: 0.005
      relative_tolerance: 0.0
