# Inputs whose rounding, scale or parametrisation could hide an answer. Each is a closed form.
source [file join [file dirname [info script]] claims.tcl]

proc field {key args} {
  set result [uplevel #0 $args -time-limit 600]
  expect [dict get $result complete] 1
  dict get $result $key
}
proc coordinates {axis hits} { lmap hit $hits { lindex [dict get $hit a point] $axis } }
proc distances {a b} { lmap e [field extrema rbextrema r $a $b] { dict get $e distance } }

claim "an overlap with an edge that is askew takes no hit from beyond its ends" {
  foreach askew {1e-12 1e-10 1e-9 1e-8 5e-8} {
    polyline w 0 0 0 10 $askew 0 10 8 0 0 8 0 0 0 0; mkplane f w; prism rail f 0 0 5
    box near -3 -5 -3 1 10 6; psphere ball 1; ttranslate ball 30 0 1
    compound near rail ball b
    expect [llength [field overlaps rbintersect r line:0,0,0:1,0,0 b]] 1
    expect [lmap x [coordinates 0 [field hits rbintersect r line:0,0,0:1,0,0 b]] { expr round($x) }] {-3 -2 30}
  }
}
claim "a formula is precise where it is small" {
  foreach {curve level root} {t,exp(t):0,33 2 log(2) t,t^10:0,30 1024 2 t,sinh(t):-30,30 1 log(1+sqrt(2))} {
    line l 0 $level 1 0
    foreach other [list l curve:t,$level:-5,5] {
      expect_near [coordinates 0 [field hits rbintersect r curve:$curve $other]] [expr $root]
    }
  }
  expect_near [field distance rbclosest r {curve:t,exp(t):-1,33} point:1,0] [expr {sqrt(2)}]
  set hits [field hits rbintersect r line:0,0.5,2:1,0,0 {surface:u,v,exp(u):0,25:0,1}]
  expect_near [coordinates 0 $hits] [expr {log(2)}]
}
claim "a face may run over a pole" {
  sphere s 0 0 0 5
  foreach {low high v} {1 2 1.8 -2.5 0 -2.2 2 3 2.5} {
    mkface f s 0 1 $low $high
    svalue s 0.5 $v x y z
    set point [join [lmap c {x y z} { expr {1.2 * [dval $c]} }] ,]
    expect_near [field distance rbclosest r point:$point f] 1
    expect [llength [field hits rbintersect r ray:0,0,0:$point f]] 1
  }
}
claim "rings round each other, and slanted valleys side by side, are separate places" {
  plane p 0 0 1 0 0 1; mkface sheet p -9 9 -9 9
  foreach radius {3 5.9} {
    circle c 0 0 0 0 0 1 $radius; mkedge inner c; circle c 0 0 0 0 0 1 6; mkedge outer c
    compound inner outer rings
    expect [llength [field pairs rbclosest r rings sheet]] 2
    expect [llength [field pairs rbclosest r sheet rings]] 2
  }
  ptorus inner 3 0.5; ptorus outer 5 0.5; compound inner outer rings
  expect [llength [field pairs rbclosest r rings sheet]] 2
  polyline one 0 0 0 5 5 1e-6; polyline other 0.1 0 0 5.1 5 1e-6; compound one other rails
  expect [llength [field pairs rbclosest r rails sheet]] 2
}
claim "a repeated pole or a cusp is no extremum" {
  bsplinecurve doubled 2 3 0 3 1 1 2 3  0 0 0 1  5 0 0 1  5 0 0 1  10 0 0 1
  bsplinecurve tripled 3 3 0 4 1 1 2 4  0 0 0 1  5 0 0 1  5 0 0 1  5 0 0 1  10 0 0 1
  beziercurve end 3  0 0 0  0 0 0  10 0 0
  extsurf wall doubled 0 0 1; trimv wall wall -1 1
  foreach curve {doubled tripled end wall} { expect_near [distances point:2,3,0 $curve] 3 }
  expect_near [distances line:2,3,0:0,0,1 doubled] 3
  expect [distances point:-1,0.2 curve:t^2,t^3:-0.4,0.1] {}
}
claim "the bounds meet under heavy weights" {
  # With the weight w, the curve is within 5 / w of its control polygon.
  foreach weight {1e6 1e8} {
    beziercurve a 3 0 0 0 1 5 5 0 $weight 10 0 0 1
    set distance [field distance rbclosest r a point:2,3,0]
    expect [expr {abs($distance - sqrt(0.5)) < 5 / $weight}] 1
    expect [expr {$distance - [field lower_bound rbclosest r a point:2,3,0] <= 1e-7}] 1
    expect [lmap x [coordinates 0 [field hits rbintersect r a line:0,2,0:1,0,0]] { format %.4f $x }] {2.0000 8.0000}
  }
}
claim "bounds that rounding keeps apart are not complete" {
  sphere s 0 0 0 1e3
  set result [rbclosest r s point:2e3,1,1 -tolerance 1e-15]
  expect [dict get $result complete] 0
}
finish
