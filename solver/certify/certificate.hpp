// Existence and uniqueness tests: proofs that a box holds exactly one root of a system F = 0. Each
// works on the preconditioned system G = Y F of certify/preconditioner.hpp.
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
  /// Proves that `region`, which may be enlarged, holds exactly one root of G, and returns a small
  /// box round that root. x is an approximate root in the region, and Y must have been computed at
  /// x.
  virtual std::optional<Box> prove(Preconditioner& system, const Point& x, Box& region) = 0;

 protected:
  Preconditioner::Rows deviation_;  // Bounds |I - G'| on the box last examined.
};

/// Krawczyk's test (1969), with epsilon-inflation.
std::unique_ptr<Certificate> krawczyk_certificate();
/// The Newton-Kantorovich theorem, on the second derivatives of the statement's equations.
std::unique_ptr<Certificate> kantorovich_certificate(const Statement& statement);
/// Miranda's theorem for existence. Uniqueness holds if x - G(x) is a contraction.
std::unique_ptr<Certificate> miranda_certificate();
/// Miranda's theorem for existence, and for uniqueness the single-solution test on normal cones.
std::unique_ptr<Certificate> cone_certificate();

}  // namespace rootbox::solver
