find_package(ZLIB REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
rootbox_add_tests(cli_tests SOURCES ${sources} LIBRARIES nlohmann_json::nlohmann_json
                  rootbox::rootbox ${ROOTBOX_OCCT_EXCHANGE} ${ROOTBOX_OCCT_XCAF} TKPrim ZLIB::ZLIB)
target_include_directories(cli_tests SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
add_dependencies(cli_tests rootbox_cli)
target_compile_definitions(cli_tests PRIVATE
  ROOTBOX_MODELS="${ROOTBOX_MODELS}" ROOTBOX_SAMPLES="${PROJECT_SOURCE_DIR}/samples"
  ROOTBOX_PROGRAM="$<TARGET_FILE:rootbox_cli>")

# Debian's Python has the readers of DXF and SVG, which another on the path may lack.
find_program(ROOTBOX_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME SectionCommand.OtherReadersAcceptItsDrawings
         COMMAND ${ROOTBOX_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/cli/drawings_test.py $<TARGET_FILE_DIR:rootbox_cli>)

# One test for each file of the Python package's tests. They use each host that this Python finds.
if(TARGET rootbox_python)
  get_directory_property(python DIRECTORY ${PROJECT_SOURCE_DIR}/plugin/python DEFINITION Python_EXECUTABLE)
  file(GLOB files CONFIGURE_DEPENDS python/test_*.py)
  foreach(file ${files})
    get_filename_component(name ${file} NAME_WE)
    add_test(NAME Python.${name} COMMAND ${python} -B -m pytest -q ${file})
    set_tests_properties(Python.${name} PROPERTIES LABELS host TIMEOUT 300
      ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;ROOTBOX_MODELS=${ROOTBOX_MODELS}")
  endforeach()
endif()

if(NOT TARGET rootbox_draw)
  return()
endif()

# Draw exits with 0 after a Tcl error, so each script must print the verdict of `finish`.
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS *_test.tcl)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME Draw.${name} COMMAND ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/rootbox-draw -b -f ${script})
  set_tests_properties(Draw.${name} PROPERTIES PASS_REGULAR_EXPRESSION "All claims hold" LABELS host
                       ENVIRONMENT ROOTBOX_MODELS=${ROOTBOX_MODELS})
endforeach()

add_test(NAME Draw.StockDrawLoadsThePluginWithPload
         COMMAND occt-draw -b -c "pload -RootboxPlugin ROOTBOX; puts [info commands rbinter*]")
set(plugin_dir $<TARGET_FILE_DIR:rootbox_draw>)
set_tests_properties(Draw.StockDrawLoadsThePluginWithPload PROPERTIES
  ENVIRONMENT "CSF_RootboxPluginDefaults=${plugin_dir};LD_LIBRARY_PATH=${plugin_dir}"
  PASS_REGULAR_EXPRESSION "rbintersect" LABELS host)
