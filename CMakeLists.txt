cmake_minimum_required(VERSION 3.22)
project(rootbox VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Certified geometric solvers for Open CASCADE Technology")

option(ROOTBOX_BUILD_TESTS "Build the tests, the benchmarks and the samples" ${PROJECT_IS_TOP_LEVEL})
option(ROOTBOX_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

include(GNUInstallDirs)
include(cmake/targets.cmake)

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
include(cmake/glpk.cmake)
find_package(Threads REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(TBB REQUIRED)
find_package(OpenCASCADE REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

add_subdirectory(solver)
add_subdirectory(adapters)
add_subdirectory(plugin)
include(cmake/package.cmake)

if(ROOTBOX_BUILD_TESTS)
  set(ROOTBOX_MODELS /usr/share/opencascade/data CACHE PATH "The sample models of OCCT")
  enable_testing()
  add_subdirectory(samples)
  add_subdirectory(tests)
endif()
