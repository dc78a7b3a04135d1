file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(ROOTBOX_WITH_GLPK)
  set(glpk rootbox::glpk)
else()
  list(FILTER sources EXCLUDE REGEX glpk_test)
endif()
rootbox_add_tests(solver_tests SOURCES ${sources}
                  LIBRARIES rootbox_solver_internals hwy::hwy ${ROOTBOX_MPFR} ${glpk})
target_compile_definitions(solver_tests PRIVATE ROOTBOX_SYSTEMS="${PROJECT_SOURCE_DIR}/samples/systems")
