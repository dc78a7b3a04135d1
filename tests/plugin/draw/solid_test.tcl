# A solid is what its faces enclose.
source [file join [file dirname [info script]] claims.tcl]

proc states {shape args} { lmap point $args { dict get [uplevel #0 rbclassify point:$point $shape] state } }
proc passages {shape} {
  lmap hit [dict get [uplevel #0 rbintersect r line:0,4.1,5.2:1,0,0 $shape] hits] { dict get $hit passage }
}
# A solid of these faces, as they are.
proc solid_of {name faces} {
  uplevel #0 "shape skin Sh; foreach f {$faces} { add \$f skin }; shape $name So; add skin $name"
}

claim "a face between two solids bounds both" {
  box p 10 10 10; psphere q 3; ttranslate q 5 5 5
  bclearobjects; bcleartools; baddobjects p q; bfillds; bbuild a
  expect [states a 5,5,5 1,1,1 8,5,5 11,5,5] {inside inside on outside}
  expect [passages a] {enters none none leaves}
  expect [dict get [rbclosest r point:5,5,6 a] inside] 1
}
claim "a solid that is stored inside out has the same inside" {
  box a 10 10 10; orientation a R
  expect [states a 5,5,5 15,5,5] {inside outside}
  expect [passages a] {enters leaves}
  expect [lmap point {5,5,4 15,5,5} { dict get [rbclosest r point:$point a] inside }] {1 0}
}
claim "so has one with a flipped face, or a cavity that points the wrong way" {
  box b 10 10 10; explode b f; orientation b_1 F; orientation b_2 R
  solid_of a {b_1 b_2 b_3 b_4 b_5 b_6}
  expect [passages a] {enters leaves}
  expect [dict get [rbclosest r point:1,5,5 a] inside] 1
  box c 3 3 3 4 4 4; explode c sh; explode b sh; shape a So; add b_1 a; add c_1 a
  expect [states a 1,1,1 5,5,5] {inside outside}
  expect [passages a] {enters leaves enters leaves}
}
claim "faces that were never sewn still enclose" {
  box b 10 10 10
  foreach face [explode b f] { tcopy $face $face }
  solid_of a {b_1 b_2 b_3 b_4 b_5 b_6}
  expect [states a 5,5,5 15,5,5] {inside outside}
}
claim "an open solid is named, and no result claims to know its inside" {
  box b 10 10 10; explode b f
  solid_of lidless {b_1 b_2 b_3 b_4 b_5}
  box whole 20 0 0 1 1 1; compound whole lidless a
  expect_error {rbclassify point:5,5,5 a} "*solid 2 is open at an edge through (*, 10)*"
  expect [states a 20.5,0.5,0.5 15,5,5] {inside outside}
  set result [rbclosest r point:5,5,1 a]
  expect_near [dict get $result distance] 1
  expect [dict get $result complete] 0
}
claim "a clearance says first that a part is buried" {
  box block 10 10 10; box pin 4 4 4 1 1 1; box free 20 0 0 1 1 1; compound pin free both
  expect [lrange [rbclosest r pin block -closer-than 1] 0 3] {buried 1 inside 1}
  expect [lrange [rbclosest r block both -closer-than 1] 0 3] {buried 1 inside 0}
  expect [dict get [rbclosest r block both -closer-than 1] closer] 0
  expect [dict get [rbclosest r block free -closer-than 1] buried] 0
}
finish
