rootbox_add_layer(adapters
  geometry/conic.cpp
  geometry/curve.cpp
  geometry/form.cpp
  geometry/formula.cpp
  geometry/generators.cpp
  geometry/offset.cpp
  geometry/piece.cpp
  geometry/placement.cpp
  geometry/read_curve.cpp
  geometry/read_offset.cpp
  geometry/read_surface.cpp
  geometry/read_values.cpp
  geometry/spline.cpp
  geometry/sweeps.cpp
  geometry/uneven_weights.cpp
  geometry/window.cpp
  problems/approach.cpp
  problems/closest.cpp
  problems/contacts.cpp
  problems/extrema.cpp
  problems/inside.cpp
  problems/intersect.cpp
  problems/operands.cpp
  problems/outcome.cpp
  problems/overlaps.cpp
  problems/parallel.cpp
  problems/placing.cpp
  problems/recorder.cpp
  problems/self.cpp
  problems/solids.cpp
  problems/trace.cpp
  sketch/bearings.cpp
  sketch/editor.cpp
  sketch/external.cpp
  sketch/figure.cpp
  sketch/incidence.cpp
  sketch/outline.cpp
  sketch/part.cpp
  sketch/plan.cpp
  sketch/rules.cpp
  sketch/shapes.cpp
  sketch/track.cpp
  sketch/translation.cpp
  sketch/vocabulary.cpp
  sketch/writer.cpp
  topology/edge_order.cpp
  topology/element.cpp
  topology/model.cpp
  topology/signed_area.cpp
  topology/solid_index.cpp
  topology/trim.cpp)
target_include_directories(rootbox_adapters_layer SYSTEM PUBLIC ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(rootbox_adapters_layer
  PUBLIC rootbox_solver_layer ${ROOTBOX_OCCT_MODELING}
  PRIVATE rootbox_solver_internals TBB::tbb)
target_link_libraries(rootbox_adapters_internals INTERFACE rootbox_solver_internals)
# GCC 12 takes a variant's other alternatives for uninitialised.
target_compile_options(rootbox_adapters_layer PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
