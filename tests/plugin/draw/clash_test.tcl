# rbclash: its dict, variables, options and errors.
source [file join [file dirname [info script]] claims.tcl]

proc relations {result} { lmap pair [dict get $result pairs] { dict get $pair relation } }
foreach name {p q s t} x {0 10 20.5 30.4} { box $name $x 0 0 10 10 10 }
compound p q s t row

claim "the dict has the fields of the result" {
  set result [rbclash r row -gap 1]
  expect [dict keys $result] {complete solids pairs open stats}
  expect [relations $result] {interfering near touching}
  set pair [lindex [dict get $result pairs] 1]
  expect [dict keys $pair] {relation a b distance depth point on_a on_b low high}
  expect [list [dict get $pair a shape] [dict get $pair b shape]] {{solid 2} {solid 3}}
  expect_near [dict get $pair distance] 0.5
}
claim "each pair has a point, and those of an earlier call are gone" {
  rbclash r row -gap 1
  coord r_2 x y z
  expect_near [dval x] 20.25
  rbclash r p q
  expect [list [isdraw r_1] [isdraw r_2]] {1 0}
}
claim "a press fit may be allowed" {
  expect [relations [rbclash r s t -allow 0.1]] touching
  expect [relations [rbclash r s t -allow 0.01]] interfering
}
claim "the volume is OCCT's, and marked so" {
  expect_near [dict get [lindex [dict get [rbclash r s t -volume] pairs] 0] unproved_volume] 10
}
claim "a closed shell counts as a solid" {
  explode t Sh
  expect [dict get [lindex [dict get [rbclash r s t_1] pairs] 0] b shape] {shell 1}
  expect [dict get [rbclassify point:35,5,5 t_1] state] inside
}
claim "the parts of an XCAF document have their names, which stay text" {
  pload OCAF XDE
  XNewDoc doc
  box cube 10 10 10
  foreach name {left right} x {0 9} { copy cube $name; ttranslate $name $x 0 0 }
  compound left right inner
  ttranslate inner 0 0 50
  compound inner outer
  set text "a \{\"<b> \[error\] \$x \u00e4\u8ef8\n\\"
  SetName doc [XAddShape doc outer 1] $text
  SetName doc [XFindShape doc cube] cube
  SetName doc 0:1:1:1:1 row
  set pair [lindex [dict get [rbclash r doc] pairs] 0]
  expect [dict get $pair a name] $text/row/cube#1
  expect [dict get $pair b shape] {solid 2}
  expect [expr {round([lindex [dict get $pair low] 2])}] 50
  expect [relations [rbclash r doc left]] {}
  point dot 0 0 0
  expect_error {rbclash r dot} "*dot: it is not a shape or an XCAF document"
}
claim "bad input is an error" {
  explode p F
  expect_error {rbclash r} "*expected RESULT A*"
  expect_error {rbclash r nothing} "*nothing: it is not a shape*"
  expect_error {rbclash r p_1 q} "*loose surfaces*"
  expect_error {rbclassify point:0,0,0 p_1} "*loose surfaces*"
  expect_error {rbclash r row -gap wide} "*-gap needs a number*"
  expect_error {rbclash r row -allow} "*-allow needs a value"
}
finish
