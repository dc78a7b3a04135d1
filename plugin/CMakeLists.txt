rootbox_add_layer(rootbox api/geometry.cpp api/intersect.cpp)
set_target_properties(rootbox_rootbox PROPERTIES OUTPUT_NAME rootbox)
target_link_libraries(rootbox_rootbox
  PUBLIC rootbox_adapters
  PRIVATE $<BUILD_INTERFACE:rootbox_adapters_internals>)
