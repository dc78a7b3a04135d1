# rbclosest: least distances, continua and clearances, against closed forms.
source [file join [file dirname [info script]] claims.tcl]

# Both ways round. Each distance is a closed form.
proc expect_closest {a b distance places continuum} {
  foreach {one other} [list $a $b $b $a] {
    set result [uplevel #0 [list rbclosest r $one $other -time-limit 600]]
    expect [dict get $result complete] 1
    expect_near [dict get $result distance] [expr $distance]
    set gap [expr "$distance - [dict get $result lower_bound]"]
    if {$gap < -1e-14 || $gap > 1e-7} { error "the lower bound is off by $gap" }
    expect [list [llength [dict get $result pairs]] [dict get $result continuum]] [list $places $continuum]
  }
}

claim "two spheres have one closest pair" {
  sphere a 0 0 0 2; sphere b 3 4 12 1
  expect_closest a b 10 1 0
  expect [lrange [whatis r_1] 3 4] {shape EDGE}
}
claim "concentric spheres are a continuum" {
  sphere a 0 0 0 2; sphere b 0 0 0 1 2 3 5
  expect_closest a b 3 1 1
}
claim "coaxial cylinders are a continuum" {
  pcylinder a 2 10; cylinder c 0 0 0 0 0 1 1 1 0 3; mkface b c 0 2*pi 2 8
  expect_closest a b 1 1 1
}
claim "parallel cylinders are closest along a line" {
  cylinder c 0 0 0 0 0 1 1; trimv a c 0 5; cylinder c 3 4 0 0 0 1 2; trimv b c 1 9
  expect_closest a b 2 1 1
}
claim "a ball in a tube is closest along a circle" {
  sphere a 0 0 1 1 2 3 2; cylinder b 0 0 0 0 0 1 3
  expect_closest a b 1 1 1
}
claim "coaxial tori and cones are a continuum" {
  torus a 5 1; torus b 5 2
  expect_closest a b 1 1 1
  cone c 0 0 0 0 0 1 30 1; trimv a c 0 5; cone c 0 0 0 0 0 1 1 1 0 30 2; trimv b c 0 5
  expect_closest a b {sqrt(3)/2} 1 1
}
claim "a circle round the core of another keeps its distance" {
  circle a 0 0 0 0 0 1 10; circle b 10 0 0 0 1 0 3
  expect_closest a b 3 1 1
}
claim "a circle and a torus keep their distance from their axis" {
  line a 0 0 0 0 0 1; circle b 0 0 0 0 0 1 2
  expect_closest a b 2 1 1
  ptorus b 5 2
  expect_closest a b 3 1 1
}
claim "spheres and cylinders that are nearly concentric have isolated pairs" {
  psphere a 5; psphere b 4; ttranslate b 0.001 0 0
  expect_closest a b 0.999 1 0
  # The pin comes nearest to each circular edge of the hole.
  box plate -10 -10 0 20 20 5; pcylinder hole 3 5; bcut a plate hole
  pcylinder b 2.95 20; ttranslate b 0 0 -7.5; trotate b 0 0 2.5 1 0 0 0.1
  set tilt [expr {acos(-1) / 1800}]
  expect_closest a b "3*cos($tilt) - 2.5*sin($tilt) - 2.95" 2 0
}
claim "solids that touch or cut each other have one place of contact" {
  pcylinder a 2 10; pcylinder b 3 10; ttranslate b 0 5 0
  expect_closest a b 0 1 1
  pcone a 5 0 10; pcone b 5 0 10; ttranslate b 0 0 1
  expect_closest a b 0 1 1
}
claim "separate continua stay separate, however they lie" {
  box a -5 -5 0 10 10 20; pcylinder b 4.75 16; ttranslate b 0 0 2
  foreach shape {a b} { trotate $shape 0 0 0 1 2 3 37 }
  expect_closest a b 0.25 4 1
  box a 10 10 10; box b 2 2 2 6 6 6
  foreach shape {a b} { trotate $shape 0 0 0 1 2 3 37 }
  expect_closest a b 2 6 1
  foreach shape {a b} { tscale $shape 0 0 0 0.01 -copy }
  expect_closest a b 0.02 6 1
  box a -5 -5 -1 40 30 1; box whole 0 0 1 30 10 5; box hollow 2 0 1 26 10 3; bcut b whole hollow
  expect_closest a b 1 2 1
}
claim "lines that cross far out have no distance" {
  expect_closest line:0,7,0:1,0,0 line:0,9,0:1,1e-5,0 0 1 0
}
claim "a box in a box is closest at six faces, and inside" {
  box a 10 10 10; box b 2 2 2 6 6 6
  expect_closest a b 2 6 1
  expect [dict get [rbclosest r a b] inside] 1
}
claim "boxes are closest at a vertex or along an edge" {
  box a 1 1 1; box b 2 3 3 1 1 1
  expect_closest a b 3 1 0
  expect [lindex [dict get [lindex [dict get [rbclosest r a b] pairs] 0] a support] 0] vertex
  box b 4 5 0.5 1 1 1
  expect_closest a b 5 1 1
}
claim "skew and parallel lines are endless" {
  line a 0 0 0 1 0 0; line b 500 7 3 1 1 0
  expect_closest a b 3 1 0
  line b 0 3 4 1 0 0
  expect_closest a b 5 1 1
}
claim "an ellipse is closest to a circle round it at two places" {
  ellipse a 0 0 5 3; circle b 0 0 7
  expect_closest a b 2 2 0
}
claim "curves that cross have a pair at each crossing" {
  ellipse a 0 0 5 3; circle b 0 0 4
  expect_closest a b 0 4 0
}
claim "a formula is an operand" {
  line b 0 -3 1 0
  expect_closest {curve:t,sin(t):0,18} b 2 3 0
  expect_closest point:0,0,5 {surface:u,v,-u^2-v^2:-1,1:-1,1} 5 1 0
}
claim "a closer pair that is trimmed away does not hold up the search" {
  set models $env(ROOTBOX_MODELS)/occ
  restore $models/Pump_Nut.brep a; restore $models/Pump_TopCover.brep b
  distmini d a b
  set result [rbclosest r a b -time-limit 600]
  expect [dict get $result complete] 1
  expect_near [dict get $result distance] [dval d_val]
}
claim "a clearance is a yes or a no" {
  box a 1 1 1; sphere b 5 0.5 0.5 1
  expect [dict get [rbclosest r a b -closer-than 3.001] closer] 1
  expect [dict get [rbclosest r a b -closer-than 2.999] closer] 0
}
claim "bad input is a Tcl error that names the cause" {
  expect_error {rbclosest r a} "*expected RESULT A B*"
  expect_error {rbclosest r a nothing} "*nothing: it is not a point*"
  expect_error {rbclosest r a b -closer-than -1} "*positive*"
  expect_error {rbclosest r point:0,0 {curve:t,1/t:-1,1}} "*curve:t,1/t*"
}

finish
