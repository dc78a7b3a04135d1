# The compiler settings of every target of ours. None of them reaches a host's targets.
function(rootbox_configure target)
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 20 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE
    # The error bounds count each rounding as the source shows it.
    -ffp-contract=off -fno-math-errno -fno-semantic-interposition
    -Wall -Wextra -Wconversion -Wshadow
    # GCC 12 sees overlapping copies in `"text" + std::string()`.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    $<$<BOOL:${ROOTBOX_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# A layer is a library with public headers in include/ and private ones beside its sources. Only
# a target that links rootbox_<name>_internals can include the private ones.
function(rootbox_add_layer name)
  add_library(rootbox_${name} STATIC ${ARGN})
  add_library(rootbox::${name} ALIAS rootbox_${name})
  rootbox_configure(rootbox_${name})
  set_target_properties(rootbox_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(rootbox_${name} INTERFACE cxx_std_17)
  target_include_directories(rootbox_${name}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  install(DIRECTORY include/ TYPE INCLUDE)

  add_library(rootbox_${name}_internals INTERFACE)
  target_include_directories(rootbox_${name}_internals INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(rootbox_${name}_internals INTERFACE rootbox_${name})
endfunction()
