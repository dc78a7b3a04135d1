# rbsection: its dict, variables, options and errors.
source [file join [file dirname [info script]] claims.tcl]

proc count {shape type} {
  regexp "$type *: *(\[0-9\]+)" [uplevel #0 nbshapes $shape] -> number
  return $number
}

claim "the dict has the fields of the result" {
  box b 10 20 30
  set result [rbsection r b plane:0,0,5:0,0,1]
  expect [dict keys $result] {complete curves contours points overlaps pending stats}
  expect [dict get $result complete] 1
  set contour [lindex [dict get $result contours] 0]
  expect [dict get $contour closed] 1
  expect_near [dict get $contour length] 60
  expect [lsort [dict get $contour curves]] {0 1 2 3}
  foreach curve [dict get $result curves] {
    expect [dict keys $curve] {kind type tolerance from to a b}
    expect [list [dict get $curve kind] [dict get $curve type] [dict get $curve b]] {crossing line {}}
    expect_near [lindex [dict get $curve from] 2] 5
  }
  expect [lsort [lmap curve [dict get $result curves] {dict get $curve a}]] {{face 1} {face 2} {face 3} {face 4}}
}

claim "each contour is a wire that OCCT can go on with" {
  ptorus t 5 2
  rbsection r t plane:0,0,0:0,0,1
  expect [list [count r WIRE] [count r_1 WIRE] [count r_2 WIRE]] {2 1 1}
  set areas {}
  foreach wire {r_1 r_2} {
    mkplane disc $wire
    expect [string match "*seems to be valid*" [checkshape disc]] 1
    regexp {Mass *: *([-+.e0-9]+)} [sprops disc 1e-12 -full] -> area
    lappend areas [expr {$area / acos(-1)}]
  }
  expect_near [lsort -real $areas] {9 49}
}

claim "an isolated contact is a point, and a later call removes it" {
  psphere s 2
  rbsection r s plane:0,2,0:0,1,0
  coord r_point_1 x y z
  expect_near [list [dval x] [dval y] [dval z]] {0 2 0}
  expect [list [count r VERTEX] [isdraw r_1]] {1 0}
  rbsection r s plane:0,1,0:0,1,0
  expect [list [isdraw r_point_1] [isdraw r_1]] {0 1}
}

claim "an overlap names its faces" {
  box b 10 10 10
  expect [dict get [rbsection r b plane:0,0,10:0,0,1] overlaps] {{a {face 6} b {}}}
}

claim "an endless curve has no ends" {
  set result [rbsection r plane:0,0,0:0,0,1 plane:0,0,0:1,0,0]
  set curve [lindex [dict get $result curves] 0]
  expect [list [dict get $curve type] [dict get $curve from] [dict get $curve to]] {line {} {}}
  expect [dict get [lindex [dict get $result contours] 0] length] Inf
}

claim "a time limit leaves boxes pending" {
  set result [rbsection r {surface:u,v,sin(u)*sin(v):0,12:0,12} plane:0,0,0.5:0,0,1 -time-limit 1e-6]
  expect [dict get $result complete] 0
  expect [dict keys [lindex [dict get $result pending] 0]] {a b low high}
}

claim "bad input is an error that names the cause" {
  box b 1 1 1
  expect_error {rbsection r b} "*expected RESULT A B*"
  expect_error {rbsection r b line:0,0,0:1,0,0} "*has no face or surface*"
  expect_error {rbsection r b plane:0,0,0} "*expected plane:X,Y,Z:NX,NY,NZ*"
  expect_error {rbsection r b plane:0,0,0:0,0,0} "*the direction is zero*"
  expect_error {rbintersect r b plane:0,0,0:0,0,1} "*use section*"
}

finish
