# The manual's examples run as tests. `blocks` says which.
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md)
list(APPEND pages ${PROJECT_SOURCE_DIR}/README.md)
add_custom_command(OUTPUT examples.cpp
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/blocks cpp ${pages}
          | sed s:/usr/share/opencascade/data:${ROOTBOX_MODELS}: > examples.cpp
  DEPENDS blocks ${pages})
rootbox_add_tests(manual_tests SOURCES ${CMAKE_CURRENT_BINARY_DIR}/examples.cpp
  LIBRARIES rootbox::rootbox TKPrim ${ROOTBOX_OCCT_EXCHANGE} ${ROOTBOX_OCCT_XCAF})
target_compile_options(manual_tests PRIVATE -Wno-unused-variable -Wno-unused-but-set-variable)

if(TARGET rootbox_draw)
  add_test(NAME Manual.CommandsAndScriptsRun
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run-commands ${PROJECT_BINARY_DIR} ${ROOTBOX_MODELS})
  set_tests_properties(Manual.CommandsAndScriptsRun PROPERTIES LABELS host)
endif()
