# What the Draw tests share. A script states claims, and ends with `finish`.
pload MODELING
set broken 0

proc claim {name body} {
  if {[catch {uplevel #0 $body} why]} {
    puts "BROKEN: $name: $why"
    incr ::broken
  }
}
proc finish {} { puts [expr {$::broken ? "$::broken claims are broken" : "All claims hold"}] }

proc expect {got wanted} { if {$got ne $wanted} { error "got \"$got\", wanted \"$wanted\"" } }
proc expect_near {got wanted} {
  expect [llength $got] [llength $wanted]
  foreach x $got y $wanted { if {!(abs($x - $y) < 1e-9)} { error "got $got, wanted $wanted" } }
}
proc expect_error {command pattern} {
  if {![catch {uplevel #0 $command} why]} { error "$command did not fail" }
  if {![string match $pattern $why]} { error "$command failed with \"$why\"" }
}
