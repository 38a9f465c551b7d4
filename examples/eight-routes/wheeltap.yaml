rules: [routes.rules]
reference: [sections.csv, boards.csv]
subject: [routes.csv]

types:
  Route: open
  Section: open
  Board: open
  Direction: [UP, DOWN]

tables:
  sections.csv:
    key: Section
    columns:
      up: Section
      stem: {type: Section, cell: one}
      plus_leg: {header: plus leg, type: Section, cell: one}
      minus_leg: {header: minus leg, type: Section, cell: one}
  boards.csv:
    key: Board
    columns:
      on: {type: Section, cell: one, kind: [total]}
      facing: {type: Direction, cell: one, kind: [total]}
  routes.csv:
    key: Route
    columns:
      src: {type: Board, cell: one, kind: [total]}
      dst: {type: Board, cell: one, kind: [total]}
      path: {type: Section, cell: list, kind: [total, no-repeats]}
      plus: Section
      minus: Section
      signals: Board
      conflicts: Route

controller:
  path: path
  entry: src
  normal: plus
  reverse: minus
  signals: signals
  conflicts: conflicts
