# rbsketch: its variables, options and errors.
source [file join [file dirname [info script]] claims.tcl]

set channel [file tempfile path]
puts $channel {{"version": 1,
  "entities": [{"id": "O [x]", "type": "point", "at": [4, 1]},
               {"id": "c", "type": "circle", "center": "O [x]", "radius": 1},
               {"id": "rim", "type": "external", "shape": "rim"}],
  "constraints": [{"type": "tangent", "on": ["c", "rim"]},
                  {"type": "distance_y", "on": ["O [x]"], "value": 0},
                  {"id": "size", "type": "radius", "on": ["c"], "value": 1}]}}
close $channel
circle rim 0 0 3

claim "a sketch leans on Draw's variables, and gives faces and edges" {
  expect_near [dict get [lindex [dict get [rbsketch r $path -set size=2] solutions] 0] {O [x]} at] {5 0}
  expect [llength [explode r_1 f]] 1
  expect [lindex [whatis r_1_c] 4] EDGE
}
claim "all solutions become shapes" {
  expect [llength [dict get [rbsketch r $path -all] solutions]] 4
  expect [llength [explode r_4 e]] 1
}
claim "a conflict is a result, and bad input an error" {
  expect [dict get [rbsketch r $path -set size=0] conflicts] size
  expect [list [isdraw r_1] [isdraw r_1_c]] {0 0}
  expect_error {rbsketch r $path -set width=1} "*no parameter or constraint called 'width'*"
}

claim "an option needs its number, and edits add up" {
  expect_error {rbsketch r $path -region {}} "*not a number*"
  expect_error {rbsketch r $path -max-solutions {}} "*needs a number*"
  expect_error {rbsketch r $path -set} "*-set needs a value*"
  expect_near [dict get [lindex [dict get [rbsketch r $path -set size=010 -set {}] solutions] 0] c radius] 10
}

# Each id as JSON spells it, and its variable. Circle i has radius i.
set ids {
  edge r_1_edge  edge(2) r_1_edge_2__2  edge_2_ r_1_edge_2_  arc(1) r_1_arc(1)  a:b r_1_a_b_2  a_b r_1_a_b
  a::c r_1_a__c  {x y$} {r_1_x y$}  {\u00e9\u4e2d} r_1_\u00e9\u4e2d  {\ud83d\ude00} r_1_\ud83d\ude00
  n r_1_n  {n\u0000m} r_1_n\u0000m
}
set entities {{"id": "O", "type": "point", "at": [0, 0]}}
set radius 0
foreach {id name} $ids {
  append entities ", {\"id\": \"$id\", \"type\": \"circle\", \"center\": \"O\", \"radius\": [incr radius]}"
}
set channel [open $path w]
puts $channel "{\"version\": 1, \"entities\": \[$entities\]}"
close $channel

claim "every id gets a variable of its own, which the next call removes" {
  set variables [dict get [rbsketch r $path] variables]
  set radius 0
  foreach {id name} $ids {
    expect [dict get $variables [subst -novariables $id]] $name
    mkcurve round $name
    cvalue round 0 x y z
    expect_near [dval x] [incr radius]
  }
  rbextrema r point:9,1 rim
  foreach {id name} $ids { expect [isdraw $name] 0 }
}

file delete $path
finish
