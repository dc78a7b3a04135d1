rootbox_add_layer(rootbox api/geometry.cpp api/queries.cpp api/sketch.cpp api/sketch_reader.cpp
  api/sketch_writer.cpp)
set_target_properties(rootbox_rootbox PROPERTIES OUTPUT_NAME rootbox)
target_link_libraries(rootbox_rootbox
  PUBLIC rootbox_adapters
  PRIVATE $<BUILD_INTERFACE:rootbox_adapters_internals> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The command line and the Draw plugin are clients of the public interface.
add_library(rootbox_report STATIC report/figures.cpp report/literal.cpp report/report.cpp
  report/sketch_job.cpp)
rootbox_configure(rootbox_report)
target_include_directories(rootbox_report PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(rootbox_report PUBLIC rootbox::rootbox nlohmann_json::nlohmann_json
  PRIVATE rootbox_adapters_internals)

add_subdirectory(cli)
add_subdirectory(draw)
