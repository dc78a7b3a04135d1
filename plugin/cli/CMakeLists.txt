find_package(CLI11 REQUIRED)

add_executable(rootbox_cli batches.cpp clash_command.cpp geometry_commands.cpp main.cpp operand.cpp output.cpp
  row_stream.cpp section_command.cpp sketch_command.cpp slices.cpp system_commands.cpp table.cpp table_text.cpp)
rootbox_configure(rootbox_cli)
set_target_properties(rootbox_cli PROPERTIES OUTPUT_NAME rootbox)
target_compile_definitions(rootbox_cli PRIVATE ROOTBOX_VERSION="${PROJECT_VERSION}")
target_link_libraries(rootbox_cli PRIVATE rootbox_io CLI11::CLI11)
install(TARGETS rootbox_cli)
