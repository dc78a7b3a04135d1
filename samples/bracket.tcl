# Solves a bracket's sketch, extrudes it, then widens it and extrudes it again.
#   build/bin/rootbox-draw -b -f samples/bracket.tcl
pload MODELING
set file [file join [file dirname [info script]] bracket.json]

foreach width {60 90} {
  set result [rbsketch profile $file -set width=$width]
  prism part profile_1 0 0 5
  regexp {Mass +: +(\S+)} [vprops part 1e-9] -> volume
  puts [format "width %d: %s with freedom %d, reach %.3f, volume %.1f" $width \
          [dict get $result status] [dict get $result freedom] [dict get $result measures reach] $volume]
}
