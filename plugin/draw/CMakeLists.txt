# TKDraw's own target would ask for the development files of Tk, X11 and the viewer's libraries.
find_package(TCL QUIET)
find_library(ROOTBOX_TKDRAW TKDraw HINTS ${OpenCASCADE_LIBRARY_DIR} REQUIRED)
if(NOT TCL_FOUND)
  message(FATAL_ERROR "The Draw plugin needs Tcl's headers and library (Debian: tcl-dev)")
endif()

add_library(rootbox_draw MODULE commands.cpp document.cpp values.cpp)
rootbox_configure(rootbox_draw)
target_include_directories(rootbox_draw SYSTEM PRIVATE ${TCL_INCLUDE_PATH})
target_link_libraries(rootbox_draw PRIVATE rootbox_report ${ROOTBOX_TKDRAW} ${TCL_LIBRARY})
# A host may have loaded another version of librootbox, so the layers in here are not exported.
target_link_options(rootbox_draw PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

# The launcher finds the plugin relative to itself, in the build tree and once installed.
set(built_plugin_dir ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/rootbox)
set_target_properties(rootbox_draw PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${built_plugin_dir})
configure_file(RootboxPlugin ${built_plugin_dir}/RootboxPlugin COPYONLY)
configure_file(init.tcl ${built_plugin_dir}/init.tcl COPYONLY)
file(RELATIVE_PATH plugin_from_bin ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${built_plugin_dir})
configure_file(rootbox-draw.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/rootbox-draw @ONLY)

file(RELATIVE_PATH plugin_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/rootbox)
configure_file(rootbox-draw.in rootbox-draw @ONLY)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/rootbox-draw TYPE BIN)
install(TARGETS rootbox_draw DESTINATION ${CMAKE_INSTALL_LIBDIR}/rootbox)
install(FILES RootboxPlugin init.tcl DESTINATION ${CMAKE_INSTALL_LIBDIR}/rootbox)
