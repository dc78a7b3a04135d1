# build/bin/rootbox-draw -b -f samples/drilled_plate.tcl
pload MODELING
box plate -10 -10 0  20 20 2
pcylinder drill 3 2
bcut part plate drill
line probe 0 0 1  1 0.001 0

foreach hit [dict get [rbintersect point probe part] hits] {
  set x [lindex [dict get $hit a point] 0]
  puts [format "%s of %s at x = %.3f" [dict get $hit kind] [dict get $hit b support] $x]
}
