find_package(ZLIB REQUIRED)
find_library(ROOTBOX_MINIZIP minizip REQUIRED)

# The readers of files. The tests read their models and tables with them too.
add_library(rootbox_files STATIC EXCLUDE_FROM_ALL
  read/archive.cpp read/files.cpp read/unit.cpp
  read/exchange.cpp read/iges.cpp read/iges_directory.cpp read/shape_file.cpp read/step.cpp
  read/step_assembly.cpp  read/step_entities.cpp read/step_losses.cpp read/step_mesh.cpp read/step_records.cpp
  read/line_reader.cpp read/number_table.cpp read/row_file.cpp read/table_fields.cpp read/table_layout.cpp
  read/laser_scan.cpp read/obj.cpp read/off.cpp read/pcd.cpp read/ply.cpp read/scan_reader.cpp read/stl.cpp)
rootbox_configure(rootbox_files)
target_include_directories(rootbox_files PUBLIC ..)
target_compile_definitions(rootbox_files PRIVATE OCC_CONVERT_SIGNALS)
target_link_libraries(rootbox_files
  PUBLIC rootbox_adapters_internals
  PRIVATE ${ROOTBOX_OCCT_EXCHANGE} ${ROOTBOX_MINIZIP} ZLIB::ZLIB)

# The writers, with the readers. Neither knows of the command line.
add_library(rootbox_io STATIC EXCLUDE_FROM_ALL write/csv.cpp write/draft.cpp write/drawing.cpp
  write/output_file.cpp write/picture.cpp write/shape_bytes.cpp write/sketch_picture.cpp)
rootbox_configure(rootbox_io)
target_link_libraries(rootbox_io PUBLIC rootbox_report rootbox_files PRIVATE ${ROOTBOX_OCCT_EXCHANGE})
