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

file delete $path
finish
