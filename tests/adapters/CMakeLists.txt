file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
rootbox_add_tests(adapter_tests SOURCES ${sources}
                  LIBRARIES rootbox::rootbox rootbox_files TKGeomBase TKGeomAlgo TKTopAlgo TKPrim TKBO TKFeat TKFillet
                            ${ROOTBOX_OCCT_EXCHANGE} rootbox_adapters_internals rootbox_solver_internals)
target_compile_definitions(adapter_tests PRIVATE ROOTBOX_MODELS="${ROOTBOX_MODELS}")
