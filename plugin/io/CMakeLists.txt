# The readers and writers of files. They know nothing of the command line, and the tests read their
# models and tables with them too.
add_library(rootbox_files STATIC EXCLUDE_FROM_ALL read/files.cpp read/number_table.cpp read/shape_file.cpp
  read/table_fields.cpp read/table_layout.cpp read/unit.cpp)
rootbox_configure(rootbox_files)
target_include_directories(rootbox_files PUBLIC ..)
target_compile_definitions(rootbox_files PRIVATE OCC_CONVERT_SIGNALS)
target_link_libraries(rootbox_files PUBLIC rootbox_adapters_internals PRIVATE ${ROOTBOX_OCCT_EXCHANGE})

add_library(rootbox_io STATIC EXCLUDE_FROM_ALL write/csv.cpp write/drawing.cpp write/picture.cpp
  write/sketch_picture.cpp)
rootbox_configure(rootbox_io)
target_link_libraries(rootbox_io PUBLIC rootbox_report rootbox_files)
