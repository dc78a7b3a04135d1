# GLPK comes without a CMake package. This makes rootbox::glpk, for our build and for our users'.
if(NOT TARGET rootbox::glpk)
  find_path(ROOTBOX_GLPK_INCLUDE_DIR glpk.h REQUIRED)
  find_library(ROOTBOX_GLPK_LIBRARY glpk REQUIRED)
  add_library(rootbox::glpk UNKNOWN IMPORTED GLOBAL)
  set_target_properties(rootbox::glpk PROPERTIES
    IMPORTED_LOCATION ${ROOTBOX_GLPK_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${ROOTBOX_GLPK_INCLUDE_DIR})
endif()
