# Shows what crossings.tcl has found: entries in green, and exits in red. `picture` runs it.
pload VISUALIZATION
vinit View1 -width 900 -height 400
vbackground -color WHITE
vrenderparams -msaa 4
incmesh part 0.002
vdisplay -dispMode 1 part
vaspects part -setColor LIGHTSTEELBLUE -setTransparency 0.65

set corners {}
for {set t 0} {$t <= 66} {set t [expr {$t + 0.0625}]} {
  lappend corners [expr {2.9 + $t / 12.}] [expr {3.25 + 0.7 * cos($t)}] [expr {0.95 + 0.36 * sin($t)}]
}
polyline wire {*}$corners
vdisplay wire
vaspects wire -setColor BLACK -setWidth 1.5

foreach hit $hits {
  set ball ball_[incr count]
  psphere $ball 0.05
  ttranslate $ball {*}[dict get $hit a point]
  vdisplay -dispMode 1 $ball
  vaspects $ball -setMaterial PLASTIC -setColor [expr {[dict get $hit passage] eq "enters" ? "GREEN3" : "RED"}]
}
vviewparams -proj 0.3 -1 0.8 -up 0 0 1
vfit
vdump docs/crossings.png
