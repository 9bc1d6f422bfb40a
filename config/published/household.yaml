paper: Daish (2011)
citation: Uncertainty in models for decision making in conservation. MSc thesis, Imperial College London.
rests_on: the reading 'published', which was inferred by fitting these numbers, since the thesis's text, code and results disagree
note: Its text, its code and its results describe different models.
claims:
  household_farm_produce:
    - &means
      kind: value
      claim: Mean at penalty 1
      source: "Section 5.2, Figure 4"
      tolerance: 1 # the decimals were apparently cut off, not rounded
      replicates: 100
      value:
        - {case: single_consume, outcome: population, value: 259}
        - {case: single_consume, outcome: actual_harvest, value: 26}
        - {case: single_sell, outcome: population, value: 210}
        - {case: age_consume, outcome: population, value: 199}
        - {case: age_consume, outcome: actual_harvest, value: 22}
        - {case: age_sell, outcome: population, value: 161}
        - {case: age_sell, outcome: actual_harvest, value: 24}
    - {kind: bound, claim: Selling lowers the single stock, source: Section 5.2, table: pairs, where: {case: single_sell, against: single_consume, outcome: population}, at_most: 0, strict: true}
    - {kind: bound, claim: Selling lowers the age stock, source: Section 5.2, table: pairs, where: {case: age_sell, against: age_consume, outcome: population}, at_most: 0, strict: true}
    - {kind: bound, claim: Selling raises the single stock's harvest, source: Section 5.2, table: pairs, where: {case: single_sell, against: single_consume, outcome: actual_harvest}, at_least: 0, strict: true}
    - {kind: bound, claim: Selling raises the age stock's harvest, source: Section 5.2, table: pairs, where: {case: age_sell, against: age_consume, outcome: actual_harvest}, at_least: 0, strict: true}
  household_juvenile_mortality:
    - <<: *means
      source: "Section 5.3, Figure 5"
      where: {penalty: 1}
      value:
        - {case: juvenile_10, outcome: population, value: 186}
        - {case: juvenile_10, outcome: actual_harvest, value: 20}
        - {case: juvenile_10, outcome: legal_harvest, value: 13}
        - {case: juvenile_50, outcome: population, value: 139}
        - {case: juvenile_50, outcome: actual_harvest, value: 15}
        - {case: juvenile_50, outcome: legal_harvest, value: 9}
    - {kind: bound, claim: More juvenile mortality lowers the stock and both harvests at every penalty, source: Section 5.3, table: pairs, at_most: 0, strict: true}
  household_penalty:
    - {kind: order, claim: A higher penalty raises the stock, source: "Section 5.1, Figure 3b", where: {outcome: population}, higher: {penalty: 5}, lower: {penalty: 0}, within: case}
    - {kind: order, claim: The age stock is below the single stock at every penalty, source: Section 5.1, where: {outcome: population}, higher: {case: single_consume}, lower: {case: age_consume}, within: penalty}
    - {kind: bound, claim: "The single stock's actual and legal harvests meet, within 5%, from penalty 3", source: "Section 5.1, Figure 3a", where: {case: single_consume, outcome: excess, penalty: {at_least: 3}}, at_least: -5, at_most: 5}
    - {kind: bound, claim: The age stock's harvests never meet within 5%, source: "Section 5.1, Figure 3a", where: {case: age_consume, outcome: excess}, at_least: 5}
  household_readings:
    - kind: bound
      claim: The age stock is below the single stock in the model that the text describes
      source: Sections 3.2 and 5.1
      table: pairs
      where: {reading: text, case: age_consume, against: single_consume, outcome: population}
      at_most: 0
      strict: true
      rests_on: ""
      note: The conclusion depends on the code's use of the harvest rate as adult mortality.
    - kind: bound
      claim: The age stock's harvests never meet within 5% in the model that the text describes
      source: Sections 3.2 and 5.1
      where: {reading: text, case: age_consume, outcome: excess}
      at_least: 5
      rests_on: ""
      note: There they meet from penalty 3, as the single stock's do.
