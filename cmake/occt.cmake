# Finds OCCT, and names the toolkits that differ between its versions. Its package accepts only an
# exact version, so the check is ours.
find_package(OpenCASCADE REQUIRED)
if(OpenCASCADE_VERSION VERSION_LESS 7.6)
  message(FATAL_ERROR "rootbox needs OCCT 7.6 or later, and found ${OpenCASCADE_VERSION}")
endif()
message(STATUS "Found OCCT ${OpenCASCADE_VERSION}: ${OpenCASCADE_DIR}")

set(ROOTBOX_OCCT_MODELING TKernel TKMath TKG2d TKG3d TKBRep TKTopAlgo)
if(OpenCASCADE_VERSION VERSION_LESS 7.8)
  set(ROOTBOX_OCCT_EXCHANGE TKXSBase TKSTEP TKSTEPBase TKIGES)
  set(ROOTBOX_OCCT_XCAF TKCDF TKLCAF TKXCAF TKXDESTEP TKXDEIGES)  # Only tests link these.
else()
  set(ROOTBOX_OCCT_EXCHANGE TKXSBase TKDESTEP TKDEIGES)
  set(ROOTBOX_OCCT_XCAF TKCDF TKLCAF TKXCAF)
endif()
