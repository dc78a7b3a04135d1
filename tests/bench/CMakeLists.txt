find_package(benchmark REQUIRED)
find_library(ROOTBOX_SLVS slvs REQUIRED)
find_library(ROOTBOX_SISL sisl REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *_bench.cpp)
add_executable(rootbox_bench ${sources} splines.cpp)
rootbox_configure(rootbox_bench)
target_include_directories(rootbox_bench PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(rootbox_bench PRIVATE
  ROOTBOX_MODELS="${ROOTBOX_MODELS}" ROOTBOX_SYSTEMS="${PROJECT_SOURCE_DIR}/samples/systems")
target_link_libraries(rootbox_bench PRIVATE
  benchmark::benchmark_main rootbox::rootbox rootbox_files TKGeomAlgo TKTopAlgo TKPrim TKBO
  ${ROOTBOX_SLVS} ${ROOTBOX_SISL})

# This checks that the benchmarks run, and nothing of their speed.
add_test(NAME Bench.Runs COMMAND rootbox_bench --benchmark_min_time=0 --benchmark_filter=curves_|stated/cones/curves|screw|fits|clash.*/bolts|/3/|truss.*/20|copies.*/1$)

add_executable(rootbox_sweep sweep.cpp)
rootbox_configure(rootbox_sweep)
target_include_directories(rootbox_sweep PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(rootbox_sweep PRIVATE ROOTBOX_MODELS="${ROOTBOX_MODELS}")
target_link_libraries(rootbox_sweep PRIVATE rootbox::rootbox rootbox_files TKGeomBase TKTopAlgo)
add_test(NAME Bench.SweepsTwoModels
         COMMAND rootbox_sweep ${ROOTBOX_MODELS}/step/screw.step ${ROOTBOX_MODELS}/occ/MODERN_Cooker_1.brep)
