subject: [station.xml]
rules: [pack:routes]

define:
  route_entry: entry
  route_exit: exit
  route_path: sections
  route_normal: left
  route_reverse: right
  route_conflicts: conflicts

types: {Route: open, Signal: open, Section: open, Switch: open}

tables:
  station.xml#routes:
    records: "**/routes/route"
    key: {path: id, type: Route}
    columns:
      entry: {path: routeEntry/refersTo/ref, type: Signal, cell: one}
      exit: {path: routeExit/refersTo/ref, type: Signal, cell: one}
      sections: {path: hasTvdSection/ref, type: Section}
      left: {path: "facingSwitchInPosition[inPosition=left]/refersToSwitch/ref", type: Switch}
      right: {path: "facingSwitchInPosition[inPosition=right]/refersToSwitch/ref", type: Switch}
  station.xml#conflicts:
    records: "**/conflictingRoute"
    key: {path: refersToRoute/ref, type: Route}
    merge: true
    columns:
      conflicts: {path: conflictsWithRoute/ref, type: Route}
