rootbox_add_layer(solver
  interval/elementary.cpp
  polynomial/patch.cpp
  search/budget.cpp
  search/hierarchy.cpp
  search/region.cpp
  tuned/flat_model.cpp
  tuned/meeting.cpp)
target_link_libraries(rootbox_solver PRIVATE hwy::hwy)
# A Quad needs registers of a fixed size, and SSSE3 adds nothing to the portable code.
target_compile_definitions(rootbox_solver PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
