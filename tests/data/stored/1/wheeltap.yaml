rules: [repaired.rules]
reference: [layout.csv, points.csv]
subject: [routes.csv]

types:
  Route: open
  Signal: open
  Point: [P100, P101, P102, P104]
  Track: [TAA, TAB, TAC, TAD, TAE, TAF, TAG, TBE, TBF, TBG]

tables:
  layout.csv:
    key: Route
    columns:
      l_entry: {header: Entry, type: Signal, cell: one, kind: [total]}
      l_path: {header: Path, type: Track, cell: list}
      l_normal: {header: Needs normal, type: Point}
      l_reverse: {header: Needs reverse, type: Point}
  points.csv:
    key: Point
    columns:
      l_track: {header: Track, type: Track, cell: one, kind: [total]}
      ct_pmap: {header: Moves, type: Point}
  routes.csv:
    key: Route
    columns:
      ct_normal: {header: Points normal, type: Point, cell: list, kind: [no-repeats]}
      ct_reverse: {header: Points reverse, type: Point, cell: list, kind: [no-repeats]}
      ct_clear: {header: Tracks clear, type: Track}
