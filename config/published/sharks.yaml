paper: Choi & Yuan (2024)
citation: COMP90083 Computational Modelling and Simulation, Project 2 report, on whitetip sharks.
claims:
  shark_calibration:
    - {kind: value, claim: Share left after ten years, source: Figure 2c, where: {outcome: share_remaining}, value: sharks_figure_2c.csv, tolerance: 0.005, replicates: 20}
    - kind: value
      claim: The chosen setting leaves 31% after ten years
      source: Section 4.1
      where: {outcome: share_remaining, capture_chance: 0.035, sharks_per_patch: 100}
      value: 0.31
      tolerance: 0.005
      replicates: 20
  shark_breeding_season:
    - {kind: bound, claim: Litters peak in May or June, source: "Section 3.3, Figure 2b", table: season, column: maximum_at, at_least: 5, at_most: 6}
    - kind: order
      claim: May and June both have more litters than any other month
      source: "Section 3.3, Figure 2b"
      table: litters
      where: {outcome: litter_share}
      higher: {month: [5, 6]}
      lower: {month: {at_least: 1}}
      note: April, May and June are nearly level.
    - {kind: order, claim: Females are longer than males at every age, source: Section 3.3, table: growth, higher: {sex: female}, lower: {sex: male}, within: age}
  shark_enforcement:
    - {kind: label, claim: Full cooperation is best, source: Table 2, table: best, where: {case: cooperation}, column: cooperator_share, equals: 1}
    - {kind: label, claim: Full cooperation is best with local harvesting too, source: Table 2, table: best, where: {case: local_cooperation}, column: cooperator_share, equals: 1}
    - {kind: label, claim: A length limit of 170 is best, source: Table 2, table: best, where: {case: min_length}, column: min_length, equals: 170}
    - {kind: label, claim: A quota of 3 is best, source: Table 2, table: best, where: {case: quota}, column: monthly_quota, equals: 3}
    - kind: order
      claim: Cooperation shows from 40%, where more runs survive than with none
      source: Section 4.2.1
      where: {case: cooperation, outcome: extinct}
      higher: {cooperator_share: 0}
      lower: {cooperator_share: 0.4}
    - {kind: bound, claim: "Cooperation is stable from 60%, in that most runs survive", source: Section 4.2.1, where: {case: cooperation, outcome: extinct, cooperator_share: {at_least: 0.6}}, at_most: 0.5}
    - {kind: bound, claim: "A limit of 140 keeps the stock stable, in that it ends no lower than it began", source: Section 4.2.2, where: {case: min_length, min_length: 140, outcome: share_remaining}, at_least: 1}
    - kind: order
      claim: A limit of 150 returns most in year 50
      source: Section 4.2.2
      table: series
      where: &year_50 {case: min_length, outcome: return, time: 588}
      higher: {min_length: 150}
      lower: {min_length: {other_than: 150}}
    - {kind: order, claim: "A limit of 170 is third in year 50, behind 150 and 160", source: Section 4.2.2, table: series, where: *year_50, higher: {min_length: [150, 160]}, lower: {min_length: 170}}
    - {kind: order, claim: A limit of 170 returns more in year 50 than any below 150, source: Section 4.2.2, table: series, where: *year_50, higher: {min_length: 170}, lower: {min_length: {at_most: 140}}}
    - kind: order
      claim: Quotas of 2 or less boom near year 18 and bust near year 33
      source: Section 4.2.3
      table: series
      where: {case: quota, outcome: sharks, monthly_quota: {at_most: 2}}
      higher: {time: 216}
      lower: {time: [0, 396]}
      within: monthly_quota
  shark_strategies:
    - {kind: bound, claim: Open access dies out within 25 years (300 months), source: Section 4.3, where: {case: open_access, outcome: months_run}, at_most: 300}
    - {kind: label, claim: The length limit is the most sustainable strategy, source: Section 4.3, table: best, column: case, equals: min_length}
    - {kind: order, claim: The length limit returns most, source: "Section 4.3, Figure 7a", where: {outcome: january_return}, higher: {case: min_length}, lower: {case: {other_than: min_length}}}
    - {kind: order, claim: The quota is the second most sustainable, source: Section 5, where: {outcome: sustainability}, higher: {case: quota}, lower: {case: {other_than: min_length}}}
    - kind: value
      claim: The length limit has 3 times the sustainability of open access
      source: Section 4.3
      table: pairs
      where: {case: min_length, against: open_access, outcome: sustainability}
      column: ratio
      value: 3
      tolerance: 0.5
      replicates: 20
    - kind: value
      claim: The length limit has 6 times the return of open access
      source: Section 4.3
      table: pairs
      where: {case: min_length, against: open_access, outcome: january_return}
      column: ratio
      value: 6
      tolerance: 0.5
      replicates: 20
      note: The report's own Figure 7a shows about 4.7 times.
    - {kind: bound, claim: Local harvesting returns more than cooperation, source: Section 4.3, table: pairs, where: {case: cooperation, against: local, outcome: january_return}, at_most: 0, strict: true}
    - {kind: order, claim: Local cooperation keeps more sharks than cooperation, source: Section 4.3, where: {outcome: final_sharks}, higher: {case: local_cooperation}, lower: {case: cooperation}}
    - {kind: bound, claim: "The stock first rises, by 1% or more, in every case", source: "Section 4.3, Figure 6a", where: {outcome: peak_share}, at_least: 1.01}
  shark_sensitivity:
    - kind: value
      claim: Mean sensitivity
      source: Table 3
      table: sensitivity
      where: {direction: mean}
      value: sharks_table_3.csv
      tolerance: 0.00005
      replicates: 30
      rests_on: &formula a formula for S that is inferred, with divisors for litter and maturity that were chosen because they fit
    - kind: value
      claim: One-sided sensitivity under the quota
      source: Section 4.4.1
      table: sensitivity
      where: {case: quota}
      value:
        - {parameter: fishers, direction: upper, value: 1.3806}
        - {parameter: lifespan_months, direction: lower, value: 2.3853}
        - {parameter: maturity, direction: upper, value: 1.5889}
      tolerance: 0.00005
      replicates: 30
      rests_on: *formula
    - &falls_below
      kind: order
      claim: With more fishers the quota falls below cooperation
      source: Section 4.4.1
      where: {outcome: sustainability, parameter: fishers, direction: upper}
      higher: {case: cooperation}
      lower: {case: quota}
    - {<<: *falls_below, claim: With a shorter life the quota falls below cooperation, where: {outcome: sustainability, parameter: lifespan_months, direction: lower}}
    - {<<: *falls_below, claim: With later maturity the quota falls below cooperation, where: {outcome: sustainability, parameter: maturity, direction: upper}}
    - kind: order
      claim: The length limit stays the most sustainable at all three capture chances
      source: Figure 8
      where: {outcome: sustainability, parameter: [none, capture_chance]}
      higher: {case: min_length}
      lower: {case: {other_than: min_length}}
      within: capture_chance
  shark_length_sensitivity:
    - kind: order
      claim: Growth matters more at limits of 110 to 130 than at 60 or 170
      source: "Section 4.4.2, Figure 9a"
      table: sensitivity
      where: {parameter: asymptotic_length, direction: mean}
      higher: {min_length: [110, 120, 130]}
      lower: {min_length: [60, 170]}
      rests_on: &inferred a formula for S that is inferred
  shark_cooperation_sensitivity:
    - {kind: bound, claim: The sensitivity to the protected sharks stays below 1, source: "Section 4.4.3, Figure 9b", table: sensitivity, where: {direction: [lower, upper]}, at_most: 1, rests_on: *inferred}
