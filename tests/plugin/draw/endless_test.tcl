# Two endless operands: an answer is right however far out it lies, or the result is not complete.
source [file join [file dirname [info script]] claims.tcl]

proc complete {args} {
  set result [uplevel #0 $args -time-limit 600]
  expect [dict get $result complete] 1
  return $result
}
proc distances {a b} { lmap e [dict get [complete rbextrema r $a $b] extrema] { dict get $e distance } }
proc expect_share {got wanted share} {
  expect [llength $got] [llength $wanted]
  foreach x $got y $wanted {
    if {!(abs($x - $y) <= $share * max(1, abs($y)))} { error "got $got, wanted $wanted" }
  }
}
proc parameters {a b} { lmap hit [dict get [complete rbintersect r $a $b] hits] { dict get $hit a u } }

claim "lines that cross at any distance have a lower bound of 0" {
  foreach slope {1e-3 1e-7 1e-10 1e-13 1e-16 1e-20} {
    foreach other [list line:0,1,0:1,-$slope,0 ray:0,1,0:1,-$slope,0] {
      expect [expr {[dict get [rbclosest r line:0,0,0:1,0,0 $other] lower_bound] == 0}] 1
    }
    plane p 0 0 0 0 1 0
    expect [expr {[dict get [rbclosest r p line:0,1,0:1,-$slope,0] lower_bound] == 0}] 1
    cylinder c 0 0 0 1 0 0 0.5
    expect [expr {[dict get [rbclosest r c line:0,1,0:1,-$slope,0] lower_bound] == 0}] 1
  }
}
claim "a far crossing is found or pending" {
  foreach slope {1e-3 1e-7 1e-10 1e-13 1e-16 1e-20} {
    set result [rbintersect r line:0,0,0:1,0,0 line:0,1,0:1,-$slope,0]
    set found 0
    foreach hit [dict get $result hits] { incr found [expr {abs([dict get $hit a u] * $slope - 1) < 0.01}] }
    foreach part [dict get $result pending] {
      incr found [expr {[dict get $part from u] <= 1 / $slope && 1 / $slope <= [dict get $part to u]}]
    }
    if {!$found} { error "the crossing at the slope $slope is lost" }
  }
  expect_share [parameters line:0,0,0:1,0,0 line:0,1,0:1,-1e-9,0] 1e9 1e-5
}
claim "a ray that draws away keeps the distance of its start" {
  expect_share [dict get [complete rbclosest r line:0,0,0:1,0,0 ray:0,1,0:1,1e-13,0] distance] 1 1e-7
}
claim "parallel operands keep their distance in any direction" {
  plane p 0 0 0 0 0 1; plane q 0 0 3 0 0 1; line l 0 0 2 1 2 0; cylinder c 0 0 9 1 2 0 4; parabola b 0 0 7 0 0 1 1
  foreach name {p q l c b} { rotate $name 1 2 3 4 5 6 37 }
  foreach {one other distance} {p q 3 p l 2 p c 5 l c 3 p b 7} {
    set result [complete rbclosest r $one $other]
    expect_near [dict get $result distance] $distance
    expect [dict get $result continuum] 1
  }
  foreach {one other} {l p l c b p} { expect [parameters $one $other] {} }
}
claim "a common normal is found far out" {
  foreach slope {1e-2 1e-5} { expect_near [distances line:0,0,0:1,0,0 line:0,1,2:1,-$slope,0] 2 }
  cylinder c 0 0 0 1 0 0 0.5
  expect_near [distances c line:0,1e4,2:1,-0.1,0] {1.5 2.5}
  set result [rbextrema r line:0,0,0:1,0,0 line:0,1,2:1,-1e-18,0]
  expect [dict get $result complete] 0
}
claim "a line meets a parabola, a hyperbola and a cone again far out" {
  # y^2 = 4x and y = x / 1000 meet at x = 4e6.
  parabola b 0 0 1
  line l 0 0 1 1e-3
  expect_share [parameters b l] {0 4000} 1e-9
  expect [llength [dict get [complete rbclosest r b l] pairs]] 2
  # x^2 - y^2 = 1 and y = k (x - 1) meet at x = 1, and at x = (k^2 + 1) / (k^2 - 1).
  hyperbola h 0 0 1 1
  line l 1 0 1 1.00001
  expect_share [parameters h l] [list 0 [expr {log(2.00001 / 0.00001)}]] 1e-6
  cone c 0 0 0 0 0 1 45 0
  expect_share [parameters line:1,0,0:0.999,0,1 c] [lmap z {{-1/1.999} 1000} { expr "($z) * hypot(0.999, 1)" }] 1e-9
}
claim "an asymptote leaves the result open" {
  hyperbola h 0 0 1 1; line l 0 0 1 1
  set result [rbclosest r h l]
  expect [list [dict get $result complete] [expr {[dict get $result lower_bound] == 0}]] {0 1}
  expect [dict get [rbintersect r h l] complete] 0
}
claim "a parabola is closest to a line where it runs along it" {
  # The tangent of y^2 = 4x has the slope 1/100 at (10000, 200).
  parabola b 0 0 1; line l 0 103 100 1
  set distance [expr {300 / hypot(100, 1)}]
  expect_near [dict get [complete rbclosest r b l] distance] $distance
  expect_near [distances b l] $distance
}
claim "a wide cone has its far normal" {
  cone c 0 0 0 0 0 1 45 1000
  expect_near [distances point:1500,0,0 c] [list [expr {500 / sqrt(2)}] [expr {2500 / sqrt(2)}]]
}
claim "three endless lines hold their orthic triangle" {
  line a 0 0 1 0; line b 4 0 -1 1; line c 0 0 1 3
  expect_near [dict get [lindex [dict get [complete rbraytrap r a b c] traps] 0] length] [expr {12 / sqrt(5)}]
}
finish
