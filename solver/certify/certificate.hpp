// Proofs that a box of the general problem holds exactly one root.
#pragma once

#include <memory>
#include <optional>

#include "certify/preconditioner.hpp"

namespace rootbox::solver {

class Certificate {
 public:
  virtual ~Certificate() = default;

  /// Whether Newton's method and a proof are worth trying on this box. This proves nothing.
  virtual bool is_promising(Preconditioner& system, const Box& box);
  /// Proves that `region`, which it may enlarge, holds exactly one root of G, and returns a small
  /// box round that. The preconditioner is aimed at x, which is in the region and close to a root.
  virtual std::optional<Box> prove(Preconditioner& system, const Point& x, Box& region) = 0;

 protected:
  Preconditioner::Rows deviation_;
};

std::unique_ptr<Certificate> krawczyk_certificate();
/// It takes the second derivatives of the statement's equations.
std::unique_ptr<Certificate> kantorovich_certificate(const Statement& statement);
/// Miranda's theorem for existence, and for uniqueness that Newton's map contracts.
std::unique_ptr<Certificate> miranda_certificate();
/// Miranda's theorem for existence, and for uniqueness the single-solution test on normal cones.
std::unique_ptr<Certificate> cone_certificate();

}  // namespace rootbox::solver
