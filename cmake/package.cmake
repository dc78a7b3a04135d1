# What describes an installation: the CMake package, the pkg-config files and the Debian package.
include(CMakePackageConfigHelpers)
write_basic_package_version_file(rootbox-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/rootbox-config.cmake.in rootbox-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/rootbox-config.cmake ${PROJECT_BINARY_DIR}/rootbox-config-version.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/rootbox)

function(rootbox_add_pkg_config name library flags libraries)
  set(folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
  file(RELATIVE_PATH includes ${folder} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(cmake/rootbox.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
rootbox_add_pkg_config(rootbox-solver rootbox_solver "" "")
if(ROOTBOX_WITH_OCCT)
  list(JOIN ROOTBOX_OCCT_MODELING " -l" toolkits)
  rootbox_add_pkg_config(rootbox rootbox "-isystem ${OpenCASCADE_INCLUDE_DIR}"
                         "-L${OpenCASCADE_LIBRARY_DIR} -l${toolkits}")
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The rootbox developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Finds all intersections, closest points, ray traps and roots, and proves it.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# What no ELF file shows: OCCT's CMake package fails unless all of its modules are there.
set(needs)
if(ROOTBOX_WITH_OCCT)
  list(APPEND needs libocct-foundation-dev libocct-modeling-data-dev libocct-modeling-algorithms-dev
       libocct-data-exchange-dev libocct-ocaf-dev libocct-visualization-dev libocct-draw-dev libtbb-dev)
endif()
if(TARGET rootbox_draw)
  list(APPEND needs occt-draw)
endif()
list(JOIN needs ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
include(CPack)
