# rbextrema and rbraytrap: stationary pairs and closed paths, against closed forms.
source [file join [file dirname [info script]] claims.tcl]

proc column {rows key} { lmap row $rows { dict get $row $key } }
proc answers {command key} {
  set result [uplevel #0 $command -time-limit 600]
  expect [dict get $result complete] 1
  dict get $result $key
}
# `wanted` has a kind and a closed form for each.
proc expect_extrema {a b wanted} {
  set found [answers [list rbextrema r $a $b] extrema]
  expect_near [column $found distance] [lmap {kind distance} $wanted { expr $distance }]
  expect [column $found kind] [lmap {kind distance} $wanted { set kind }]
}
proc expect_traps {mirrors lengths {continua ""}} {
  set found [answers [list rbraytrap r {*}$mirrors] traps]
  expect_near [column $found length] [lmap length $lengths { expr $length }]
  if {$continua ne ""} { expect [column $found continuum] $continua }
}

claim "an ellipse has four normals through its centre" {
  ellipse b 0 0 5 3
  expect_extrema point:0,0 b {minimum 3 minimum 3 maximum 5 maximum 5}
}
claim "a torus has a minimum, two saddles and a maximum" {
  torus b 5 1
  expect_extrema point:9,0,0 b {minimum 3 saddle 5 saddle 13 maximum 15}
}
claim "extrema at and beside the poles of a sphere are found once" {
  sphere s 0 0 0 100; convert b s
  foreach x {0 1e-9 1e-6 1e-5 1e-4 1e-3 0.01 0.1} {
    foreach surface {s b} {
      expect_extrema point:$x,[expr {2*$x}],150 $surface \
        [list minimum "sqrt(5*$x*$x + 150**2) - 100" maximum "sqrt(5*$x*$x + 150**2) + 100"]
    }
  }
}
claim "two spheres have four, also when their poles face each other" {
  sphere a 0 0 0 2
  foreach centre {{3 4 12} {0 0 13}} {
    sphere b {*}$centre 1
    expect_extrema a b {minimum 10 saddle 12 saddle 14 maximum 16}
  }
}
claim "two circles in a plane have four" {
  circle a 0 0 2; circle b 3 4 1
  expect_extrema a b {minimum 2 saddle 4 saddle 6 maximum 8}
}
claim "a line and a sphere have two" {
  line a 0 5 0 1 0 1; sphere b 0 0 0 2
  expect_extrema a b {minimum 3 saddle 7}
}
claim "a family is one degenerate extremum" {
  sphere b 0 0 0 2
  expect_extrema point:0,0,0 b {degenerate 2}
  circle a 0 0 1; circle b 0 0 3
  expect_extrema a b {degenerate 2 degenerate 4}
  sphere a 0 0 0 1; sphere b 0 0 0 3
  expect_extrema a b {degenerate 2 degenerate 4}
}
claim "a circle and its axis have one family" {
  circle a 0 0 0 0 0 1 2; line b 0 0 0 0 0 1
  expect_extrema a b {degenerate 2}
}
claim "a tangency is one extremum" {
  circle a 0 0 2; line b 0 2 1 0
  expect_extrema a b {degenerate 0 saddle 4}
  circle a 0 0 0 0 3 4 1 0 0 2; circle b 3 0 0 0 3 4 1
  expect_extrema a b {degenerate 0 saddle 2 saddle 4 maximum 6}
  sphere a 0 0 0 5; plane b 3 4 0 3 4 0
  expect_extrema a b {degenerate 0 saddle 10}
  line b 3 4 0 -4 3 1
  expect_extrema a b {degenerate 0 saddle 10}
}
claim "an extremum outside a face is none" {
  cylinder c 0 0 0 0 0 1 1 0 0 5; mkface b c -1 1 0 10
  expect_extrema point:7,0,5 b {minimum 2}
}

claim "three circles hold one trap that is not blocked" {
  circle a 0 0 1; circle b 6 0 1; circle c 3 3*sqrt(3) 1
  set open [lmap trap [answers {rbraytrap r a b c} traps] {
    if {[dict get $trap blocked]} continue
    dict get $trap length
  }]
  expect_near $open [expr {3*(6-sqrt(3))}]
}
claim "two circles hold four traps, and three of them are blocked" {
  circle a 0 0 2; circle b 3 4 1
  expect_traps {a b} {4 8 12 16}
  expect [column [dict get [rbraytrap r a b] traps] blocked] {0 1 1 1}
}
claim "an acute triangle holds its orthic triangle" {
  expect_traps {curve:t,0:0,4 curve:4-3*t,3*t:0,1 curve:t,3*t:0,1} {2*6/sqrt(5)}
}
claim "parallel mirrors hold one family" {
  plane p 0 0 0 0 0 1; mkface a p 0 5 0 5; plane p 0 0 3 0 0 1; mkface b p 1 7 1 7
  expect_traps {a b} 6 1
}
claim "a family that runs into a corner is listed once" {
  set found [dict get [rbraytrap r curve:t,0:0,4 curve:4,t:0,3 curve:t,3:0,4 curve:0,t:0,3] traps]
  expect_near [column $found length] 10
  expect [column $found continuum] 1
}
claim "a circle holds a family of diameters, and one of triangles" {
  circle a 0 0 2
  expect_traps {a a} 8 1
  expect_traps {a a a} {6*sqrt(3)} 1
}
claim "an ellipsoid holds its three axes" {
  sphere s 0 0 0 1; mkface f s; deform a f 2 3 4
  expect_traps {a a} {8 12 16} {0 0 0}
}
claim "mirrors that cannot be are refused" {
  circle a 0 0 0 0 0 1 1; circle b 5 0 0 0 1 0 1; sphere s 9 9 9 1
  expect_error {rbraytrap r a} "*two or more*"
  expect_error {rbraytrap r a b} "*one plane*"
  expect_error {rbraytrap r a s} "*all curves or all surfaces*"
  expect_error {rbraytrap r a point:4,4,0} "*a point is no mirror*"
}

finish
