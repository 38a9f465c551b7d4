# The route controllers of Carlisle station. Name its two B machines with --reference and --subject.
controller:
  path: id_route_tracks
  entry: id_Route_signal
  normal: id_ct_route_normal
  reverse: id_ct_route_reverse
  conflicts: id_route_conflicting \/ id_route_opposing
  point-sections: id_point_tracks
