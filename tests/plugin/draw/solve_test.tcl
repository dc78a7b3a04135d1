# rbsolve: its constraints, files and errors.
source [file join [file dirname [info script]] claims.tcl]

claim "rbsolve takes constraints as words" {
  set result [rbsolve -vars {x -6 6 y -6 6} {x^2 + y^2 = 25} {-x + y - 1} {x >= 0}]
  expect [dict get $result complete] 1
  expect [llength [dict get $result roots]] 1
  set root [lindex [dict get $result roots] 0]
  expect [dict get $root status] unique
  expect_near [dict get $root point] {3 4}
}

claim "rbsolve reads a file, by any method" {
  set file [file dirname [info script]]/../../../samples/systems/quadratic.mbx
  expect_near [dict get [lindex [dict get [rbsolve -file $file -method cones] roots] 0] point] 0.75
  expect [llength [dict get [rbsolve -file $file -method hyperplane -lp dense] roots]] 1
  expect [llength [dict get [rbsolve -file $file -vars {x -Inf Inf}] roots]] 2
  expect [llength [dict get [rbsolve -file $file -vars {x -5 5} -first] roots]] 1
}

claim "rbsolve calls geometry, which brings its own domains" {
  circle c 0 0 5
  set roots [dict get [rbsolve -geometry c -vars t {(1, 0) * c(t) = 4}] roots]
  expect [llength $roots] 2
  expect_near [dict get [lindex [dict get [lindex $roots 1] locations] 0] point] {4 -3 0}
  expect_near [dict get [lindex [dict get [rbextrema r point:6,8 c -method cones] extrema] 0] distance] 5
  expect_error {rbsolve -geometry nothing -vars t {t = 0}} "*nothing*"
}

claim "bad input is a Tcl error that names the cause" {
  expect_error {rbsolve {x = 1}} "*expected -vars*"
  expect_error {rbsolve -vars {x 0} x} "*a name, a low end and a high end*"
  expect_error {rbsolve -vars {x 0 1} {x = z}} "*x = z: line 1, column 5: expected a declared name*"
  expect_error {rbsolve -vars {x 0 1} x -method fast} "*no method 'fast'*"
  expect_error {rbsolve -vars {x 0 1} x -lp fast} "*no LP engine 'fast'*"
}

finish
