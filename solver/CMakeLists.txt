rootbox_add_layer(solver
  algebra/matrix.cpp
  certify/krawczyk_certificate.cpp
  certify/preconditioner.cpp
  contract/contractor.cpp
  contract/preconditioned.cpp
  contract/propagation.cpp
  expression/band.cpp
  expression/bezier_leaf.cpp
  expression/evaluator.cpp
  expression/graph.cpp
  expression/linear_bounds.cpp
  expression/piecewise.cpp
  expression/powers.cpp
  expression/tape.cpp
  expression/tape_writer.cpp
  expression/trigonometry.cpp
  interval/elementary.cpp
  polynomial/patch.cpp
  polynomial/sparse.cpp
  polynomial/tensor.cpp
  search/budget.cpp
  search/hierarchy.cpp
  search/region.cpp
  system/findings.cpp
  system/problem.cpp
  system/recipe.cpp
  system/solve.cpp
  system/splitter.cpp
  system/statement.cpp
  tuned/flat_model.cpp
  tuned/meeting.cpp)
target_link_libraries(rootbox_solver PRIVATE hwy::hwy $<BUILD_INTERFACE:Eigen3::Eigen>)
# A Quad needs registers of a fixed size, and SSSE3 adds nothing to the portable code.
target_compile_definitions(rootbox_solver PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
