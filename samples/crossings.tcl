# build/bin/rootbox-draw -b -f samples/crossings.tcl
pload MODELING XSDRAW
testreadstep /usr/share/opencascade/data/step/linkrods.step part
set helix {curve:2.9+t/12,3.25+0.7*cos(t),0.95+0.36*sin(t):0,66}

set result [rbintersect hit $helix part]
set hits [dict get $result hits]
set entries [llength [lsearch -all -glob $hits {*passage enters*}]]
set exits [llength [lsearch -all -glob $hits {*passage leaves*}]]
puts "complete [dict get $result complete], $entries entries, [expr {$entries - $exits}] more than exits"
