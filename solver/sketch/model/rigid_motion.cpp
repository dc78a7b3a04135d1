#include "sketch/model/rigid_motion.hpp"

#include "algebra/spectrum.hpp"
#include "interval/vector3.hpp"

namespace rootbox::solver {
namespace {

using Moments = std::array<std::array<double, 3>, 3>;

// A unit quaternion.
struct Rotation {
  double real = 1;
  Vec3 axis;

  [[nodiscard]] Vec3 operator()(const Vec3& p) const {
    return p + 2 * cross(axis, cross(axis, p) + real * p);
  }
};

// The rotation that best takes each p to its q, from the sums of p[i] q[j] (Horn, 1987).
Rotation best_rotation(const Moments& s, Index dimension) {
  if (dimension == 2) {
    const double half = std::atan2(s[0][1] - s[1][0], s[0][0] + s[1][1]) / 2;
    return {std::cos(half), {0, 0, std::sin(half)}};
  }
  const double trace = s[0][0] + s[1][1] + s[2][2];
  SmallMatrix<double> matrix;
  // Collinear points leave the rotation about their line open. This bias picks the smallest
  // rotation, and hardly changes one that is determined.
  constexpr double kIdentityBias = 1e-6;
  matrix[0][0] = trace + kIdentityBias * std::abs(trace);
  for (std::size_t i = 0; i < 3; ++i) {
    matrix[0][i + 1] = matrix[i + 1][0] = s[(i + 1) % 3][(i + 2) % 3] - s[(i + 2) % 3][(i + 1) % 3];
    for (std::size_t j = 0; j < 3; ++j)
      matrix[i + 1][j + 1] = s[i][j] + s[j][i] - (i == j ? trace : 0);
  }
  const Eigensystem eigensystem(matrix, 4);
  const SmallVector<double>& q = eigensystem.vectors[3];
  return trace == 0 ? Rotation{} : Rotation{q[0], {q[1], q[2], q[3]}};
}

// A least-squares fit of the drawn inputs to those in x: a translation, until `find_rotation` adds
// a rotation.
class RigidFit {
 public:
  RigidFit(const Linearization& rows, const Point& drawing, const Point& x)
      : variables_(rows.system().variables()), drawing_(drawing), x_(x) {
    std::array<double, 3> counts{};
    inputs_.reserve(rows.involved().size());
    for (const Index i : rows.involved()) {
      if (variables_[i].kind != Variable::Kind::coordinate || place_in(rows.unknowns(), i))
        continue;
      inputs_.push_back(i);
      const Index axis = variables_[i].axis;
      counts[axis] += 1;
      from_[axis] += (drawing[i] - from_[axis]) / counts[axis];
      to_[axis] += (x[i] - to_[axis]) / counts[axis];
    }
  }

  [[nodiscard]] bool has_moved() const {
    return std::ranges::any_of(inputs_, [&](Index i) { return x_[i] != drawing_[i]; });
  }

  void find_rotation() {
    Moments moments{};
    Index dimension = 2;
    for (const Index i : inputs_) {
      dimension = variables_[i].dimension;
      for (Index j = 0; j < dimension; ++j) {
        const Index other = i - variables_[i].axis + j;
        if (place_in(inputs_, other))
          moments[variables_[i].axis][j] +=
              (drawing_[i] - from_[variables_[i].axis]) * (x_[other] - to_[j]);
      }
    }
    rotation_ = best_rotation(moments, dimension);
  }

  [[nodiscard]] double value_of(Index i) const {
    const Variable& variable = variables_[i];
    if (variable.kind != Variable::Kind::coordinate) return drawing_[i];
    const auto offset = [&](Index j) {
      return j < variable.dimension ? drawing_[i - variable.axis + j] - from_[j] : 0;
    };
    return to_[variable.axis] + rotation_({offset(0), offset(1), offset(2)})[variable.axis];
  }

 private:
  std::span<const Variable> variables_;
  const Point& drawing_;
  const Point& x_;
  Indices inputs_;
  std::array<double, 3> from_{};  // The inputs' centroid in the drawing.
  std::array<double, 3> to_{};    // The inputs' centroid in x.
  Rotation rotation_;
};

}  // namespace

std::vector<double> moved_rigidly(const Linearization& rows, std::span<const Index> variables,
                                  const Point& drawing, const Point& x) {
  const ConstraintSystem& system = rows.system();
  const Symmetry symmetry = symmetry_of(system, rows.rows());
  RigidFit fit(rows, drawing, x);
  const bool may_move = symmetry != Symmetry::none && fit.has_moved();
  // A rotation would mix the coordinates of a point that is part unknown and part input.
  if (may_move && symmetry == Symmetry::rigid && has_whole_points(system, variables) &&
      has_whole_points(system, rows.unknowns()))
    fit.find_rotation();
  std::vector<double> values(variables.size());
  std::ranges::transform(variables, values.begin(),
                         [&](Index i) { return may_move ? fit.value_of(i) : drawing[i]; });
  return values;
}

Symmetry symmetry_of(const ConstraintSystem& system, std::span<const Index> rows) {
  Symmetry least = Symmetry::rigid;
  for (const Index row : rows) least = std::min(least, system.rows()[row].symmetry);
  return least;
}

bool has_whole_points(const ConstraintSystem& system, std::span<const Index> variables) {
  Index dimension = 0;
  return std::ranges::all_of(variables, [&](Index i) {
    const Variable& variable = system.variables()[i];
    if (variable.kind != Variable::Kind::coordinate) return true;
    if (dimension == 0) dimension = variable.dimension;
    return variable.dimension == dimension &&
           place_in(variables, i - variable.axis + (variable.axis + 1) % dimension);
  });
}

}  // namespace rootbox::solver
