controller:
  path: path
  entry: entry
  normal: normal \/ flank
  reverse: reverse
  signals: protect
  conflicts: conflicts
  point-sections: point_section
