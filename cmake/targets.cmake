include(CheckCXXSourceCompiles)
include(CheckLinkerFlag)

if(MSVC AND MSVC_VERSION LESS 1930)
  message(FATAL_ERROR "rootbox needs Visual Studio 2022 or later: earlier ones fuse a * b + c")
endif()

function(rootbox_find_from_chars)
  set(CMAKE_CXX_STANDARD 20)
  check_cxx_source_compiles("#include <charconv>
    int main(int, char** text) { double x; return std::from_chars(*text, *text, x).ptr != *text; }"
    ROOTBOX_HAS_FROM_CHARS)
  if(NOT ROOTBOX_HAS_FROM_CHARS)
    find_path(ROOTBOX_FAST_FLOAT fast_float/fast_float.h REQUIRED)
  endif()
endfunction()
rootbox_find_from_chars()

# The linkers of macOS and Windows take no version script. Visibility alone limits the exports there.
check_linker_flag(CXX LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map ROOTBOX_HAS_VERSION_SCRIPTS)
function(rootbox_limit_exports target script)
  if(ROOTBOX_HAS_VERSION_SCRIPTS)
    target_link_options(${target} PRIVATE LINKER:--version-script=${script})
    set_target_properties(${target} PROPERTIES LINK_DEPENDS ${script})
  endif()
endfunction()

# The compiler settings of every target of ours. None of them reaches a host's targets.
function(rootbox_configure target)
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 20 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  # The error bounds count each rounding as the source shows it, so no compiler may fuse a * b + c.
  if(MSVC)
    # From Visual Studio 2022 on, /fp:precise fuses nothing.
    target_compile_options(${target} PRIVATE /fp:precise /permissive- /utf-8 /bigobj /W3
      $<$<CXX_COMPILER_ID:Clang>:/clang:-ffp-contract=off>
      $<$<BOOL:${ROOTBOX_WARNINGS_AS_ERRORS}>:/WX>)
  else()
    target_compile_options(${target} PRIVATE
      -ffp-contract=off -fno-math-errno $<$<PLATFORM_ID:Linux>:-fno-semantic-interposition>
      -Wall -Wextra -Wconversion -Wshadow
      # GCC 12 sees overlapping copies in `"text" + std::string()`.
      $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
      $<$<BOOL:${ROOTBOX_WARNINGS_AS_ERRORS}>:-Werror>)
  endif()
  if(WIN32)
    target_compile_definitions(${target} PRIVATE NOMINMAX _CRT_SECURE_NO_WARNINGS)
  endif()
  if(NOT ROOTBOX_HAS_FROM_CHARS)
    target_compile_definitions(${target} PRIVATE ROOTBOX_USE_FAST_FLOAT)
    target_include_directories(${target} SYSTEM PRIVATE ${ROOTBOX_FAST_FLOAT})
  endif()
  if(ROOTBOX_BUILD_FUZZERS)
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link
      -fsanitize-coverage-allowlist=${PROJECT_SOURCE_DIR}/tests/fuzz/covered.txt)
  endif()
endfunction()

# A layer is a static library that is never installed. Its public headers are in include/, and only
# a target that links rootbox_<name>_internals can include those beside its sources.
function(rootbox_add_layer name)
  add_library(rootbox_${name}_layer STATIC ${ARGN})
  rootbox_configure(rootbox_${name}_layer)
  target_include_directories(rootbox_${name}_layer PUBLIC include PRIVATE .)
  target_compile_definitions(rootbox_${name}_layer PRIVATE $<$<BOOL:${WIN32}>:ROOTBOX_IS_BEING_BUILT>)
  install(DIRECTORY include/ TYPE INCLUDE)

  add_library(rootbox_${name}_internals INTERFACE)
  target_include_directories(rootbox_${name}_internals INTERFACE .)
  target_link_libraries(rootbox_${name}_internals INTERFACE rootbox_${name}_layer)
endfunction()

# rootbox::<name> is what users link: a shared library of these layers, which exports only what their
# public headers declare.
function(rootbox_add_library name file)
  set(target rootbox_${name})
  add_library(${target} SHARED)
  add_library(rootbox::${name} ALIAS ${target})
  foreach(layer ${ARGN})
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:rootbox_${layer}_layer>)
    target_link_libraries(${target} PRIVATE rootbox_${layer}_layer)
    target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/${layer}/include>)
  endforeach()
  target_include_directories(${target} INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_compile_features(${target} INTERFACE cxx_std_17)
  rootbox_limit_exports(${target} ${PROJECT_SOURCE_DIR}/cmake/exports.map)
  # Users' programs hold the layout of Options and of the results, so a new field is a new soname.
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} OUTPUT_NAME ${file}
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  install(TARGETS ${target} EXPORT rootbox-${name}-targets)
  install(EXPORT rootbox-${name}-targets NAMESPACE rootbox:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/rootbox)
endfunction()
