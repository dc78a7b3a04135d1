# find_package(rootbox). The solver has an export of its own, so that it loads without OCCT.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/rootbox)

install(TARGETS rootbox_solver EXPORT rootbox-solver-targets)
install(TARGETS rootbox_adapters rootbox_rootbox EXPORT rootbox-targets)
install(EXPORT rootbox-solver-targets NAMESPACE rootbox:: DESTINATION ${package_dir})
install(EXPORT rootbox-targets NAMESPACE rootbox:: DESTINATION ${package_dir})

write_basic_package_version_file(rootbox-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/rootbox-config.cmake cmake/glpk.cmake ${PROJECT_BINARY_DIR}/rootbox-config-version.cmake
        DESTINATION ${package_dir})
