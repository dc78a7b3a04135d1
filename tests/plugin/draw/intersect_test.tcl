# rbintersect: its supports, variables, options and errors.
source [file join [file dirname [info script]] claims.tcl]

claim "a support has the number that explode gives it" {
  box b 10 10 10
  line l 0 2 3  1 0 0
  set result [rbintersect r l b]
  expect [dict keys $result] {complete hits overlaps pending stats}
  expect [dict get $result complete] 1
  set hit [lindex [dict get $result hits] 1]
  expect [dict get $hit kind] crossing
  expect_near [dict get $hit b point] {10 2 3}
  expect [dict get $hit a support] {}
  lassign [dict get $hit b support] type number
  expect $type face
  explode b f
  mksurface s b_$number
  svalue s [dict get $hit b u] [dict get $hit b v] x y z
  expect_near [list [dval x] [dval y] [dval z]] {10 2 3}
}

claim "each hit becomes a point" {
  sphere s 0 0 0 5
  line l 0 3 0  1 0 0
  rbintersect r l s
  coord r_2 x y z
  expect_near [list [dval x] [dval y] [dval z]] {4 3 0}
}

claim "planar curves give planar points" {
  circle c 0 0 5
  line l 0 3  1 0
  rbintersect r l c
  expect [string match -nocase "*2d*" [dump r_1]] 1
  coord r_1 x y
  expect_near [list [dval x] [dval y]] {-4 3}
}

claim "one operand gives its self-intersections, and an overlap two points" {
  2dbeziercurve loop 4  -1 0  2 1  -2 1  1 0
  expect [llength [dict get [rbintersect r loop] hits]] 1
  box b 10 10 10
  line l 0 2 0  1 0 0
  expect [llength [dict get [rbintersect r l b] overlaps]] 1
  coord r_2 x y z
  expect_near [list [dval x] [dval y] [dval z]] {10 2 0}
}

claim "a solid has an inside" {
  box b 10 10 10
  line l 0 2 3  1 0 0
  expect [lmap hit [dict get [rbintersect r l b -first] hits] { dict get $hit passage }] enters
  point p 1 2 3
  expect [dict get [rbclassify p b] state] inside
}

claim "options reach the search" {
  circle c 0 0 0 5
  point p 5.001 0 0
  expect [llength [dict get [rbintersect r p c] hits]] 0
  expect [llength [dict get [rbintersect r p c -tolerance 0.01 -threads 2] hits]] 1
  expect [dict get [rbintersect r c c -time-limit 0] complete] 0
}

claim "bad input is a Tcl error that names the cause" {
  box b 1 1 1
  expect_error {rbintersect r nothing b} "*nothing: it is not a point*"
  expect_error {rbintersect r b b} "*both operands have faces*"
  expect_error {rbintersect} "*expected RESULT*"
  expect_error {rbintersect r l b -tolerance} "*-tolerance needs a number*"
  expect_error {rbintersect r l b -fast} "*unknown option -fast*"
}

claim "a call removes the results of the one before" {
  box b 1 1 1
  rbintersect again line:0,0.5,0.5:1,0,0 b
  rbintersect again line:0,0.5,0.5:1,0,0 b -first
  expect [list [isdraw again_1] [isdraw again_2]] {1 0}
}

finish
