# Where a ball of radius 2 rests against three faces: the corner of a rolling-ball fillet.
#   build/bin/rootbox-draw -b -f samples/rolling_ball.tcl
pload MODELING
box floor 0 -9 -1  20 18 1
box wall -1 -9 0  1 18 8
pcylinder boss 3 8
ttranslate boss 6 0 0
foreach solid {floor wall boss} { explode $solid f }

# The centre lies 2 from each face, along the normal.
foreach face {floor_6 wall_2 boss_1} u {u1 u2 u3} v {v1 v2 v3} {
  set radius "((x; y; z) - $face\($u, $v))"
  lappend conditions "$radius' * $radius = 2^2" \
    "$radius' * diff($face\($u, $v), $u) = 0" "$radius' * diff($face\($u, $v), $v) = 0"
}
set result [rbsolve -geometry {floor_6 wall_2 boss_1} -vars {x 0 20 y -9 9 z 0 8 u1 v1 u2 v2 u3 v3} {*}$conditions]
foreach root [dict get $result roots] {
  puts [format "centre %.3f %.3f %.3f, which touches the boss at %.3f %.3f %.3f" \
          {*}[lrange [dict get $root point] 0 2] {*}[dict get [lindex [dict get $root locations] 2] point]]
}
