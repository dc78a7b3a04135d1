find_package(GTest REQUIRED)
find_library(ROOTBOX_MPFR mpfr REQUIRED)
include(GoogleTest)

# One program for each layer, and one CTest test for each of its cases.
function(rootbox_add_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  rootbox_configure(${name})
  # The tests spend their time in the library, and compile twice as fast like this.
  target_compile_options(${name} PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O1>)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE GTest::gtest_main GTest::gmock ${arg_LIBRARIES})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 120)
endfunction()

add_test(NAME Layout.FoldersIncludeOnlyEarlierOnes COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layout/check)
add_subdirectory(solver)
if(NOT TARGET rootbox_cli)
  return()
endif()
add_subdirectory(adapters)
add_subdirectory(plugin)
add_subdirectory(host)
add_subdirectory(docs)
add_subdirectory(fuzz)
add_subdirectory(bench)

# Tests labelled "host" run our code inside a program that is not built with our flags.
add_test(NAME Package.ServesAnotherProjectWhenInstalledAndMoved
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/check ${PROJECT_BINARY_DIR} install)
set_tests_properties(Package.ServesAnotherProjectWhenInstalledAndMoved PROPERTIES LABELS host)
