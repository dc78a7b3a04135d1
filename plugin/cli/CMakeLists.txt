add_library(rootbox_files STATIC files.cpp shape_file.cpp)
rootbox_configure(rootbox_files)
target_include_directories(rootbox_files PUBLIC ..)
target_compile_definitions(rootbox_files PRIVATE OCC_CONVERT_SIGNALS)
target_link_libraries(rootbox_files PUBLIC rootbox::rootbox PRIVATE rootbox_solver_internals TKXSBase TKSTEP TKIGES)

add_executable(rootbox_cli batches.cpp csv.cpp drawing.cpp geometry_commands.cpp main.cpp number_table.cpp
  operand.cpp output.cpp picture.cpp row_stream.cpp sketch_command.cpp sketch_picture.cpp system_commands.cpp table.cpp)
rootbox_configure(rootbox_cli)
set_target_properties(rootbox_cli PROPERTIES OUTPUT_NAME rootbox)
target_compile_definitions(rootbox_cli PRIVATE ROOTBOX_VERSION="${PROJECT_VERSION}")
target_link_libraries(rootbox_cli PRIVATE rootbox_report rootbox_files rootbox_adapters_internals CLI11::CLI11)
install(TARGETS rootbox_cli)
