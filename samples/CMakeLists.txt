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
rootbox_add_sample(shoot_models "Every search was complete"
  LIBRARIES rootbox::rootbox TKGeomAlgo TKTopAlgo TKXSBase TKSTEP TKIGES
  ARGUMENTS ${ROOTBOX_MODELS}/step/linkrods.step ${ROOTBOX_MODELS}/iges/bearing.iges)

add_test(NAME Sample.drilled_plate
         COMMAND ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/rootbox-draw -b
                 -f ${CMAKE_CURRENT_SOURCE_DIR}/drilled_plate.tcl)
set_tests_properties(Sample.drilled_plate PROPERTIES
  PASS_REGULAR_EXPRESSION "crossing of face [0-9]+ at x = 3.000\n.* at x = 10.000" LABELS host)
