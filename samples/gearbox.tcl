# Writes gearbox.step: an assembly with named parts, and three faults for `rootbox clash` to find.
#   build/bin/rootbox-draw -b -f samples/gearbox.tcl
pload MODELING OCAF XDE

proc rod {name radius bottom top {x 0} {y 0}} {
  uplevel #0 "pcylinder $name $radius [expr {$top - $bottom}]; ttranslate $name $x $y $bottom -copy"
}
proc drill {name args} { rod bit {*}$args; uplevel #0 "bcut $name $name bit" }
set corners {{25 25} {-25 25} {-25 -25} {25 -25}}

box housing -30 -30 0 60 60 30
drill housing 22 8 30
drill housing 8 0 8
box cover -30 -30 30 60 60 4
drill cover 5 30 34
foreach corner $corners {
  # One of the holes is 1.5 too shallow for its bolt.
  drill housing 2 [expr {$corner eq {25 25} ? 21.5 : 18}] 30 {*}$corner
  drill cover 2.5 30 34 {*}$corner
}
rod bush 8.02 0 8 ;# A press fit: its hole has a radius of 8.
drill bush 5 0 8
rod shaft 5 -10 44
rod gear 21.7 12 22 ;# It clears the housing by only 0.3.
drill gear 5 12 22
rod shank 2 20 34
rod head 3.5 34 37
bfuse bolt shank head

XNewDoc doc
foreach name {housing cover bush shaft gear bolt} {
  uplevel #0 "explode $name So"
  set label($name) [XAddShape doc [expr {$name eq "shaft" ? $name : "${name}_1"}] 0]
  SetName doc $label($name) $name
}
set bolts {}
foreach corner $corners {
  lappend bolts [set copy bolt_at_[llength $bolts]]
  copy bolt_1 $copy
  ttranslate $copy {*}$corner 0
}
compound shaft gear_1 rotor
compound cover_1 {*}$bolts lid
compound housing_1 bush_1 rotor lid gearbox
XAddShape doc gearbox 1
foreach name {gearbox rotor lid} { SetName doc [XFindShape doc $name] $name }
WriteStep doc gearbox.step

foreach pair [dict get [rbclash r gearbox -gap 0.4] pairs] { dict incr count [dict get $pair relation] }
puts $count
