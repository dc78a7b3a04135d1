find_package(CLI11 REQUIRED)

# The tests read their models and tables with this too.
add_library(rootbox_files STATIC files.cpp number_table.cpp shape_file.cpp table_fields.cpp
  table_layout.cpp unit.cpp)
rootbox_configure(rootbox_files)
target_include_directories(rootbox_files PUBLIC ..)
target_compile_definitions(rootbox_files PRIVATE OCC_CONVERT_SIGNALS)
target_link_libraries(rootbox_files PUBLIC rootbox_adapters_internals PRIVATE ${ROOTBOX_OCCT_EXCHANGE})

add_executable(rootbox_cli batches.cpp csv.cpp drawing.cpp geometry_commands.cpp main.cpp operand.cpp
  output.cpp picture.cpp row_stream.cpp sketch_command.cpp sketch_picture.cpp system_commands.cpp table.cpp)
rootbox_configure(rootbox_cli)
set_target_properties(rootbox_cli PROPERTIES OUTPUT_NAME rootbox)
target_compile_definitions(rootbox_cli PRIVATE ROOTBOX_VERSION="${PROJECT_VERSION}")
target_link_libraries(rootbox_cli PRIVATE rootbox_report rootbox_files CLI11::CLI11)
install(TARGETS rootbox_cli)
