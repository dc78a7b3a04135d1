file(GLOB sources CONFIGURE_DEPENDS *.cpp)
rootbox_add_tests(solver_tests SOURCES ${sources}
                  LIBRARIES rootbox_solver_internals hwy::hwy ${ROOTBOX_MPFR})
target_link_libraries(solver_tests PRIVATE rootbox::glpk)
target_compile_definitions(solver_tests PRIVATE ROOTBOX_SYSTEMS="${PROJECT_SOURCE_DIR}/samples/systems")
