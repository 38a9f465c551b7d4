rules: [kernel.rules, rest.rules]
reference: [routes.csv, plant.facts]

datasets:
  scenario-1: {reference: [forward.facts, inputs-1.facts], subject: [outputs-1.facts]}
  scenario-2: {reference: [forward.facts, inputs-2.facts], subject: [outputs-2.facts]}
  scenario-3: {reference: [forward.facts, inputs-2.facts], subject: [outputs-3.facts]}
  scenario-4: {reference: [backward.facts, inputs-2.facts], subject: [outputs-4.facts]}
  inputs-1: {reference: [forward.facts, inputs-1.facts], partial: true}
  inputs-2: {reference: [forward.facts, inputs-2.facts], partial: true}

types:
  Section: [sba_1, sba_2, sba_3, sba_4, sba_5, sba_6]
  Route: open
  EndPoint: [pf4_5, pf6]
  Switch: [sw_3]
  Speed: [0, 15, 30, 45, 65, 77]
  Direction: [normal, reverse]
  Occupancy: [free, reserved, occupied]
  Lie: [locked_normal, locked_reverse, unlocked]
  Aspect: [stop, dark, permissive, clear]

tables:
  routes.csv:
    key: Route
    columns:
      path: {type: Section, cell: list, kind: [total, no-repeats]}
      remainder: {type: Route, cell: one}
      end_point: {type: EndPoint, cell: one, kind: [total]}

history:
  fixed:
    limit: Section -> Speed
    precedes: Section * Section -> BOOL
    lies_in: Switch -> Section
  inputs:
    state: Section -> Occupancy
    requested: Route -> BOOL
    end_locked: EndPoint -> BOOL
    lie: Switch -> Lie
    aspect: Section * Direction -> Aspect
  outputs:
    entry: Section -> Speed
    exit: Section -> Speed
    running: Section -> Direction
  internal:
    formed: Route -> BOOL
    released: Route -> BOOL
    abnormal: Route -> BOOL
    heading: Route -> Direction
    train_ahead: Route -> BOOL
