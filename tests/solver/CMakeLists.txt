file(GLOB sources CONFIGURE_DEPENDS *.cpp)
rootbox_add_tests(solver_tests SOURCES ${sources}
                  LIBRARIES rootbox_solver_internals hwy::hwy ${ROOTBOX_MPFR})
