# Each sample is a test too, and must print `expected`.
function(rootbox_add_sample name expected)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "LIBRARIES;ARGUMENTS")
  add_executable(${name} ${name}.cpp)
  rootbox_configure(${name})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES})
  add_test(NAME Sample.${name} COMMAND ${name} ${arg_ARGUMENTS})
  set_tests_properties(Sample.${name} PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

rootbox_add_sample(line_and_sphere "crossing at -4 3 0\ncrossing at 4 3 0" LIBRARIES rootbox::rootbox)
rootbox_add_sample(two_circles "2 roots\nx = 1, y = -1.73205 .proved." LIBRARIES rootbox::solver)
rootbox_add_sample(wavy_mirrors "[1-9][0-9]* traps, 0 invalid, complete" LIBRARIES rootbox::rootbox)
rootbox_add_sample(shoot_models "Every search was complete"
  LIBRARIES rootbox::rootbox TKGeomAlgo TKTopAlgo ${ROOTBOX_OCCT_EXCHANGE}
  ARGUMENTS ${ROOTBOX_MODELS}/step/linkrods.step ${ROOTBOX_MODELS}/iges/bearing.iges)
rootbox_add_sample(slice_part "a loop of [0-9.]+ mm;\nEvery slice is complete and closed"
  LIBRARIES rootbox::rootbox ${ROOTBOX_OCCT_EXCHANGE} ARGUMENTS ${ROOTBOX_MODELS}/step/linkrods.step 20)

# The heights are 1.8 - sqrt(0.7696) on the bend's first rim, and 5 * 0.6 + 1.
rootbox_add_sample(extreme_points "from 0.922732 to 4\n" LIBRARIES rootbox::rootbox TKPrim TKTopAlgo)
rootbox_add_sample(tangent_lines "12 lines, complete" LIBRARIES rootbox::rootbox)
# The counts are those of the systems below, which have the exact curves, but for one double root.
rootbox_add_sample(spline_examples ": 4 roots.*: 18 roots.*: 18 roots.*: 1[68] roots.*: 2 roots.*: 6 roots"
  LIBRARIES rootbox::rootbox TKGeomAlgo)

function(rootbox_add_script name expected)
  if(TARGET rootbox_draw)
    add_test(NAME Sample.${name}
             COMMAND ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/rootbox-draw -b -f ${CMAKE_CURRENT_SOURCE_DIR}/${name}.tcl)
    set_tests_properties(Sample.${name} PROPERTIES PASS_REGULAR_EXPRESSION "${expected}" LABELS host)
  endif()
endfunction()
rootbox_add_script(drilled_plate "crossing of face [0-9]+ at x = 3.000\n.* at x = 10.000")
rootbox_add_script(crossings "complete 1, [1-9][0-9]* entries, 0 more than exits")
rootbox_add_script(rolling_ball "centre 2.000 -3.000 2.000, [a-z ]* 3.600 -1.800 2.000\ncentre 2.000 3.000 2.000")
rootbox_add_script(gearbox "interfering 2 near 1 touching")
if(TARGET rootbox_draw)
  add_test(NAME Sample.gearbox.step COMMAND rootbox_cli clash gearbox.step --allow 0.02)
  set_tests_properties(Sample.gearbox PROPERTIES FIXTURES_SETUP gearbox)
  set_tests_properties(Sample.gearbox.step PROPERTIES FIXTURES_REQUIRED gearbox LABELS host
    PASS_REGULAR_EXPRESSION "gearbox/housing [^\n]* gearbox/lid/bolt#1 .*9 solids: 1 interfering")
endif()
# The volumes are 5 (14 (width + 29) + 64 - 90 - 18.5 pi), from the outline less the holes.
rootbox_add_script(bracket "volume 5809.4\n.*volume 7909.4")

# Each system, with its number of roots. The counts are the papers', or were proved by IBEX 2.9.1.
set(systems
  circle-packing-03=1 circle-packing-05=1 circle-packing-10=1 circle-packing-20=1 conics-1=1
  conics-2=2 conics-3=2 conics-4=2 conics-5=2 conics-6=2 curve-surface=2 curve-surface-as-printed=0 cycloid-circle=18
  cycloid-near-tangent=18 cycloid-tangent=9 hyperspheres-05=2 hyperspheres-10=2 hyperspheres-20=2
  hyperspheres-40=2 icosahedron=1 lines-tangent-4-spheres=12 quadratic=1 roots-on-boundary=2
  sin-inverse=101125 sin-inverse-strip=955 sparse-cubic-10=1 sparse-cubic-20=1 sparse-cubic-40=1
  spiral-parabola=4 square-on-conics=6 stewart-octahedron=8 two-cycloids=17)
function(rootbox_add_system file expected)
  add_test(NAME Sample.${file} COMMAND rootbox_cli solve ${CMAKE_CURRENT_SOURCE_DIR}/systems/${file} ${ARGN})
  set_tests_properties(Sample.${file} PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()
foreach(system ${systems})
  string(REGEX MATCH "(.*)=(.*)" _ ${system})
  rootbox_add_system(${CMAKE_MATCH_1}.mbx "(^|\n)${CMAKE_MATCH_2} roots?, complete")
endforeach()
rootbox_add_system(dodecahedron.mbx " unique .*\n1 root, complete")
rootbox_add_system(symmetric-3.phc "\n6 roots, complete" --box -10,10)
rootbox_add_system(ring.mbx "a cover of .*, complete")
# stewart-cayley-menger.mbx has a test of its own.
