# What an application may expect of a library that runs inside it.
rootbox_add_tests(host_tests SOURCES guest_test.cpp queries.cpp
                  LIBRARIES rootbox::rootbox TKGeomBase TKPrim Threads::Threads)

# A locale with a decimal comma, which few machines have installed.
set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
add_custom_command(OUTPUT ${locales}/de_DE.UTF-8
  COMMAND ${CMAKE_COMMAND} -E make_directory ${locales}
  COMMAND localedef -i de_DE -f UTF-8 ${locales}/de_DE.UTF-8)
target_sources(host_tests PRIVATE ${locales}/de_DE.UTF-8)
target_compile_definitions(host_tests PRIVATE ROOTBOX_LOCALES="${locales}"
                           ROOTBOX_SAMPLES="${PROJECT_SOURCE_DIR}/samples")
