find_package(ZLIB REQUIRED)
find_library(ROOTBOX_MINIZIP minizip REQUIRED)

# The readers of files. The tests read their models and tables with them too.
add_library(rootbox_files STATIC EXCLUDE_FROM_ALL
  read/model/archive.cpp read/files.cpp read/unit.cpp read/utf8.cpp
  read/model/exchange.cpp read/model/iges.cpp read/model/iges_directory.cpp read/model/part_names.cpp
  read/model/shape_file.cpp read/model/step.cpp
  read/model/step_assembly.cpp  read/model/step_entities.cpp read/model/step_losses.cpp read/model/step_mesh.cpp read/model/step_records.cpp
  read/points/line_reader.cpp read/points/number_table.cpp read/points/row_file.cpp read/points/table_fields.cpp read/points/table_layout.cpp
  read/points/laser_scan.cpp read/points/obj.cpp read/points/off.cpp read/points/pcd.cpp read/points/ply.cpp read/points/scan_reader.cpp read/points/stl.cpp)
rootbox_configure(rootbox_files)
target_include_directories(rootbox_files PUBLIC ..)
target_compile_definitions(rootbox_files PRIVATE OCC_CONVERT_SIGNALS)
target_link_libraries(rootbox_files
  PUBLIC rootbox_adapters_internals
  PRIVATE ${ROOTBOX_OCCT_EXCHANGE} ${ROOTBOX_MINIZIP} ZLIB::ZLIB)

# The operands that name files.
add_library(rootbox_operands STATIC EXCLUDE_FROM_ALL read/model/part_selection.cpp read/model/selection.cpp)
rootbox_configure(rootbox_operands)
target_link_libraries(rootbox_operands PUBLIC rootbox_report rootbox_files)

# The writers, with the readers. Neither knows of the command line.
add_library(rootbox_io STATIC EXCLUDE_FROM_ALL write/clash_page.cpp write/clash_picture.cpp write/csv.cpp write/draft.cpp write/drawing.cpp
  write/output_file.cpp write/picture.cpp write/planar_section.cpp write/section_dxf.cpp write/section_svg.cpp
  write/shape_bytes.cpp write/sketch_picture.cpp)
rootbox_configure(rootbox_io)
target_link_libraries(rootbox_io PUBLIC rootbox_operands PRIVATE TKGeomBase ${ROOTBOX_OCCT_EXCHANGE})
