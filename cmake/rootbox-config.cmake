# find_package(rootbox) gives rootbox::rootbox and rootbox::solver.
# find_package(rootbox COMPONENTS solver) gives only the second, and does not look for OCCT.
include(CMakeFindDependencyMacro)

find_dependency(Threads)
find_dependency(hwy)
find_dependency(TBB)
include(${CMAKE_CURRENT_LIST_DIR}/glpk.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/rootbox-solver-targets.cmake)

if(NOT "${rootbox_FIND_COMPONENTS}" STREQUAL "solver")
  find_dependency(OpenCASCADE)
  include(${CMAKE_CURRENT_LIST_DIR}/rootbox-targets.cmake)
  set_property(TARGET rootbox::adapters APPEND
               PROPERTY INTERFACE_INCLUDE_DIRECTORIES ${OpenCASCADE_INCLUDE_DIR})
endif()
