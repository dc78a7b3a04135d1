rootbox_add_layer(adapters
  distance/bounded_search.cpp
  distance/closest_pairs.cpp
  distance/endless_search.cpp
  distance/places.cpp
  distance/primitive_search.cpp
  distance/primitive_target.cpp
  distance/stationary_operands.cpp
  geometry/as_primitive.cpp
  geometry/conic.cpp
  geometry/curve.cpp
  geometry/endless/generators.cpp
  geometry/endless/window.cpp
  geometry/formula.cpp
  geometry/offset.cpp
  geometry/parametric_geometry.cpp
  geometry/piece.cpp
  geometry/placement.cpp
  geometry/read/read_curve.cpp
  geometry/read/read_offset.cpp
  geometry/read/read_surface.cpp
  geometry/read/read_values.cpp
  geometry/spline.cpp
  geometry/sweeps.cpp
  geometry/uneven_weights.cpp
  intersection/contacts.cpp
  intersection/curve_result.cpp
  intersection/element_hits.cpp
  intersection/hit_recorder.cpp
  intersection/overlaps.cpp
  intersection/supports.cpp
  query/closest.cpp
  query/extrema.cpp
  query/intersect.cpp
  query/parallel.cpp
  query/self_intersection.cpp
  sketch/component_solution.cpp
  sketch/editor.cpp
  sketch/equations/constraint_equations.cpp
  sketch/equations/equation_writer.cpp
  sketch/equations/formulation.cpp
  sketch/equations/incidence.cpp
  sketch/equations/line_angles.cpp
  sketch/model/definition.cpp
  sketch/model/external.cpp
  sketch/model/sampling.cpp
  sketch/model/shapes.cpp
  sketch/model/spline_expression.cpp
  sketch/model/symbolic_entity.cpp
  sketch/model/vocabulary.cpp
  solid/inside.cpp
  solid/passages.cpp
  topology/edge_order.cpp
  topology/element.cpp
  topology/inversion.cpp
  topology/loops.cpp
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
