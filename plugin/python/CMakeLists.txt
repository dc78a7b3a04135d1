# Outside pip, Debian's Python comes first: it has NumPy and pytest, which another on the path may lack.
if(NOT SKBUILD)
  find_program(Python_EXECUTABLE python3 HINTS /usr/bin REQUIRED)
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

set(bindings geometry.cpp module.cpp queries.cpp sketches.cpp systems.cpp)
Python_add_library(rootbox_python MODULE WITH_SOABI ${bindings} batches.cpp guest_reader.cpp)
rootbox_configure(rootbox_python)
target_link_libraries(rootbox_python PRIVATE rootbox_operands pybind11::headers ${ROOTBOX_OCCT_EXCHANGE})
target_compile_definitions(rootbox_python PRIVATE ROOTBOX_VERSION="${PROJECT_VERSION}")
rootbox_limit_exports(rootbox_python ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
if(NOT MSVC)
  # These only pass arguments on, and compile twice as fast like this.
  set_source_files_properties(${bindings} PROPERTIES COMPILE_OPTIONS -O1)
endif()

# With PYTHONPATH=build/python, the package runs from the build tree.
set(package ${PROJECT_BINARY_DIR}/python/rootbox)
set_target_properties(rootbox_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/rootbox rootbox/*.py rootbox/*.pyi rootbox/py.typed)
foreach(file ${files})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/rootbox/${file} ${package}/${file} SYMBOLIC COPY_ON_ERROR)
endforeach()

if(SKBUILD)
  install(TARGETS rootbox_python DESTINATION rootbox COMPONENT python)
endif()
