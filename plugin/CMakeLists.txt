rootbox_add_layer(plugin api/closed_shells.cpp api/constraints.cpp api/geometry.cpp api/queries.cpp api/sketch.cpp api/sketch_reader.cpp
  api/sketch_writer.cpp)
target_link_libraries(rootbox_plugin_layer
  PUBLIC rootbox_adapters_layer
  PRIVATE rootbox_adapters_internals nlohmann_json::nlohmann_json)

# The adapters call far more of the solver than it exports, so this library holds its own copy.
rootbox_add_library(rootbox rootbox plugin adapters solver)
target_include_directories(rootbox_rootbox SYSTEM INTERFACE $<BUILD_INTERFACE:${OpenCASCADE_INCLUDE_DIR}>)
target_link_libraries(rootbox_rootbox PUBLIC ${ROOTBOX_OCCT_MODELING})

# The command line, the Draw plugin and the Python module link the layers, since they need more
# than the public interface.
add_library(rootbox_report STATIC EXCLUDE_FROM_ALL report/polylines.cpp report/literal.cpp report/report.cpp
  report/clash_report.cpp report/locator.cpp report/overlap_volume.cpp report/sketch_job.cpp)
rootbox_configure(rootbox_report)
target_link_libraries(rootbox_report PUBLIC
  rootbox_plugin_internals rootbox_adapters_internals nlohmann_json::nlohmann_json
  PRIVATE TKBO TKShHealing TKTopAlgo)

if(ROOTBOX_BUILD_CLI OR ROOTBOX_BUILD_PYTHON)
  add_subdirectory(io)
endif()
if(ROOTBOX_BUILD_PYTHON)
  add_subdirectory(python)
endif()
if(ROOTBOX_BUILD_CLI)
  add_subdirectory(cli)
endif()
if(ROOTBOX_BUILD_DRAW)
  add_subdirectory(draw)
endif()
