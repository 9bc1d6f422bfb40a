paper: Aderinto, Ibiwoye, Oke & Jimoh (2021)
citation: Mathematical characterization of biological control of cassava pests model. Tanzania Journal of Science 47(5), doi 10.4314/tjs.v47i5.32.
rests_on: controls of 0.5 and 0.6, which the paper does not state but its matrix implies
note: Its arithmetic reproduces; its conclusions do not.
claims:
  pest_stability:
    - kind: value
      claim: Jacobian, pests' rows
      source: Equation 24
      table: jacobian
      where: &point {case: printed, mite_release_rate: 0.5, mealybug_release_rate: 0.6, state: paper}
      tolerance: 0.0005
      value: [{row: 1, column: 1, value: 0.153}, {row: 1, column: 2, value: -0.116}, {row: 2, column: 1, value: -0.17}, {row: 2, column: 2, value: 0.102}]
    - kind: value
      claim: Jacobian, enemies' rows
      source: Equation 24
      table: jacobian
      where: *point
      tolerance: 0.000005
      value:
        [{row: 3, column: 1, value: 0.00072}, {row: 3, column: 3, value: -0.00017}, {row: 3, column: 4, value: -0.0085},
         {row: 4, column: 2, value: 0.00059}, {row: 4, column: 3, value: -0.0085}, {row: 4, column: 4, value: -0.00017}]
    - kind: value
      claim: Eigenvalue
      source: After equation 26
      table: eigenvalues
      where: {<<: *point, outcome: real}
      tolerance: 0.0005 # they come from the matrix as rounded to three decimals
      value: [{rank: 1, value: 0.2702243847}, {rank: 2, value: 0.008329999996}, {rank: 3, value: -0.008669999987}, {rank: 4, value: -0.01522438475}]
    - kind: value
      claim: Coefficient of the characteristic polynomial
      source: Equation 26
      table: polynomial
      where: *point
      relative_tolerance: 0.03 # what that rounding can do to the pests' determinant
      value: [{power: 0, value: 2.97117605e-7}, {power: 1, value: 0.0000170176205}, {power: 2, value: -0.0042729211}, {power: 3, value: -0.25466}]
    - kind: label
      claim: The point (0, 0, u1 a, u2 b) is an equilibrium
      source: Theorem 2
      table: equilibria
      where: {<<: *point, outcome: is_equilibrium}
      equals: 1
      note: Both enemies are falling there.
    - kind: label
      claim: The equilibrium is stable
      source: Theorem 2
      table: equilibria
      where: {<<: *point, state: pest_free, outcome: stable}
      column: verdict
      equals: stable
      note: The paper tests for eigenvalues below 1, which is the test for maps. Two of its four are positive.
    - kind: value
      claim: The equilibrium is unique
      source: Theorem 1
      where: {case: printed, mite_release_rate: 0.5, mealybug_release_rate: 0.6, outcome: equilibrium_count}
      value: 1
      note: All are unstable, and each has a negative population.
    - kind: label
      claim: Releasing enemies can keep the pests out for good
      source: Discussion
      table: equilibria
      where: {<<: *point, case: release, state: pest_free, outcome: stable}
      column: verdict
      equals: stable
      rests_on: the reading 'release', which follows the paper's prose and not its equations
