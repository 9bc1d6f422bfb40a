seed: 0
size: paper
model:
  surplus:
    fishing_effort: 0.1
experiment:
  experiment:
    question: Do these notes still open?
    model: surplus
    replicates: 3
    set: {}
    cases:
      default:
        set: {}
    design:
      kind: grid
      axes:
        fishing_effort:
        - 0.1
        - 0.11
    uncertainty: {}
    luck: own
    series_replicates: 100
    on_failure: stop
    derived: {}
    labels: {}
    precision: 0.05
    analyses:
      best:
        kind: best_level
        where: {}
        outcome: catch
        over: []
        goal: higher
      fit:
        kind: calibration
        where: {}
        table: summary
        outcome: catch
        target:
        - fishing_effort: 0.1
          value: 1
        - fishing_effort: 0.5
          value: 5
        relative: false
    published: []
