#include "sketch/relaxation/polar_relaxation.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "limits/interruption.hpp"
#include "sketch/model/rigid_motion.hpp"
#include "sketch/relaxation/arc_set.hpp"

namespace rootbox::solver {
namespace {

using Case = PolarRelaxation::Case;
using Coordinates = std::array<AffineForm, 2>;
using Kind = Operation::Kind;

// Of the points on one line, or symmetric about it, since each pair of them is tried.
constexpr std::size_t kMostPaired = 24;

// A vector of the relaxation, turned by a multiple of a right angle.
struct Turned {
  Index vector = 0;
  double degrees = 0;
};

// The coefficients of the vector's first unknown, or else its constants.
std::array<Interval, 2> leading_of(const Coordinates& v) {
  const auto first = [](const AffineForm& form) {
    return form.terms.empty() ? kNoGroup : form.terms[0].index;
  };
  const Index unknown = std::min(first(v[0]), first(v[1]));
  if (unknown == kNoGroup) return {v[0].constant, v[1].constant};
  return {first(v[0]) == unknown ? v[0].terms[0].value : 0,
          first(v[1]) == unknown ? v[1].terms[0].value : 0};
}

// Turns v back by right angles until its leading coefficients lie in the first quadrant, and
// returns that angle.
double normalize(Coordinates& v) {
  constexpr int kQuadrants = 4;
  int turns = 0;
  for (; turns < kQuadrants; ++turns) {
    const auto [x, y] = leading_of(v);
    if (x.low > 0 && y.low >= 0) break;
    v = {std::move(v[1]), scaled(-1, v[0])};
  }
  return turns * kRightAngle;
}

std::vector<double> key_of(const Coordinates& v) {
  std::vector<double> key;
  key.reserve(4 + 3 * (v[0].terms.size() + v[1].terms.size()) + 2);
  for (const AffineForm& form : v) {
    key.insert(key.end(),
               {static_cast<double>(form.terms.size()), form.constant.low, form.constant.high});
    for (const auto& [unknown, coefficient] : form.terms)
      key.insert(key.end(), {static_cast<double>(unknown), coefficient.low, coefficient.high});
  }
  return key;
}

class Relaxer {
 public:
  Relaxer(const ConstraintSystem& system, Point drawing, const SearchSpace& space, Reasons& reasons)
      : system_(system),
        space_(space),
        reasons_(reasons),
        x_(std::move(drawing)),
        links_(x_.size()) {}

  PolarRelaxation run(std::span<const Index> rows) && {
    model_.may_rotate = symmetry_of(system_, rows) == Symmetry::rigid &&
                        has_whole_points(system_, system_.unknowns_of(rows));
    model_.unknown_of.assign(x_.size(), kNoGroup);
    for (std::size_t k = 1; k < rows.size(); ++k) merge_coincident(rows[k - 1], rows[k]);
    for (const Index i : system_.unknowns_of(rows))
      model_.unknown_of[i] = unknown_for(root_of(i).first);
    for (const Index row : rows) add_cases(row);
    for (const auto& [line, list] : parallels_) {
      add_collinear({line.first, line.second}, list);
      const auto normals = parallels_.find({line.first, kRightAngle - line.second});
      if (normals != parallels_.end())
        add_mirrors({line.first, line.second}, list, normals->second);
    }
    return std::move(model_);
  }

 private:
  // Coincident coordinates form trees, whose edges have reasons.
  struct Link {
    Index parent = kNoGroup;
    Index reason = Reasons::kNone;
  };

  struct Parallel {
    Coordinates vector;
    Index reason = Reasons::kNone;
    Index row = kNoGroup;
  };

  // The root of a variable's tree, and why the two are equal.
  std::pair<Index, Index> root_of(Index i) {
    Index reason = Reasons::kNone;
    for (; links_[i].parent != kNoGroup; i = links_[i].parent)
      reason = reasons_.both(reason, links_[i].reason);
    return {i, reason};
  }

  [[nodiscard]] bool equates_coordinates(Index row) const {
    const std::span<const Operation> formula = system_.operations_of(row);
    return system_.rows()[row].is_equation() && formula.size() == 3 &&
           formula[2].kind == Kind::difference && system_.rows()[row].variables.size() == 2 &&
           system_.variables()[formula[0].arguments[0]].kind == Variable::Kind::coordinate;
  }

  // Merging coincident points lets constraints on either of them share their vectors.
  void merge_coincident(Index first, Index second) {
    if (system_.rows()[first].group != system_.rows()[second].group ||
        !equates_coordinates(first) || !equates_coordinates(second))
      return;
    for (const Index row : {first, second}) {
      const auto [a, why_a] = root_of(system_.rows()[row].variables[0]);
      const auto [b, why_b] = root_of(system_.rows()[row].variables[1]);
      if (a != b) links_[b] = {a, reasons_.all(std::array{row, why_a, why_b})};
    }
  }

  Index add_unknown(Interval range, double drawn) {
    model_.box.push_back(range);
    model_.drawing.push_back(drawn);
    return static_cast<Index>(model_.box.size() - 1);
  }

  Index unknown_for(Index i) {
    if (model_.unknown_of[i] != kNoGroup) return model_.unknown_of[i];
    const Variable& variable = system_.variables()[i];
    const double diagonal = padded(length(widths(space_.region)));
    Interval range(0, diagonal);
    if (variable.kind == Variable::Kind::coordinate)
      range = widened(space_.region[variable.axis], model_.may_rotate ? diagonal : 0);
    return model_.unknown_of[i] = add_unknown(range, x_[i]);
  }

  // Finds or adds the vector.
  Turned vector_for(Coordinates v) {
    const double degrees = normalize(v);
    const auto [entry, is_new] = known_.emplace(key_of(v), model_.vectors.size());
    if (is_new) model_.vectors.push_back({std::move(v)});
    case_.vectors.push_back(entry->second);
    return {entry->second, degrees};
  }

  AffineForm length_of(Index index) {
    PolarRelaxation::Vector& vector = model_.vectors[index];
    const auto& [x, y] = vector.coordinates;
    if (!vector.length)
      vector.length = add_unknown(
          {0, padded(x.range_on(model_.box).magnitude() + y.range_on(model_.box).magnitude())},
          std::hypot(x.value_at(model_.drawing), y.value_at(model_.drawing)));
    return AffineForm::of(*vector.length);
  }

  std::optional<AffineForm> form_of(const Operation& operation, std::span<const AffineForm> forms) {
    const auto [a, b] = operation.arguments;
    switch (operation.kind) {
      case Kind::variable:
        if (!system_.variables()[a].is_unknown()) return AffineForm{{}, x_[a]};
        if (system_.variables()[a].kind == Variable::Kind::parameter) return std::nullopt;
        return AffineForm::of(model_.unknown_of[a]);
      case Kind::constant:
        return AffineForm{{}, operation.constant};
      case Kind::sum:
      case Kind::difference:
        return combination(1, forms[a], operation.kind == Kind::sum ? 1 : -1, forms[b]);
      case Kind::product:
        if (forms[a].terms.empty()) return scaled(forms[a].constant, forms[b]);
        if (forms[b].terms.empty()) return scaled(forms[b].constant, forms[a]);
        return std::nullopt;
      case Kind::norm:
        return length_of(vector_for({forms[a], forms[b]}).vector);
      default:
        return std::nullopt;
    }
  }

  // Evaluates the formula as affine forms into `forms_`. False if it is not affine.
  bool evaluate(std::span<const Operation> formula) {
    forms_.clear();
    for (const Operation& operation : formula) {
      std::optional<AffineForm> form = form_of(operation, forms_);
      if (!form) return false;
      forms_.push_back(std::move(*form));
    }
    return true;
  }

  // A least length needs no unknown for the length.
  bool add_least_length(const ConstraintSystem::Row& row, std::span<const Operation> formula) {
    const Index size = formula.back().arguments[0];
    if (row.condition.kind != RowFormula::Kind::size || formula[size].kind != Kind::norm ||
        !evaluate(formula.first(size)))
      return false;
    const auto [x, y] = formula[size].arguments;
    case_.least_lengths.push_back(
        {vector_for({forms_[x], forms_[y]}).vector, x_[row.minimum_variable()]});
    return true;
  }

  void add_angle(Turned from, Turned to, Interval degrees, double period, bool is_mutual) {
    case_.angles.push_back(
        {from.vector, to.vector, exact_sum(degrees, from.degrees - to.degrees), period, is_mutual});
  }

  // b is split into a vector along a, and one across a whose length is the height.
  bool add_height(const Coordinates& base, Coordinates b, const AffineForm& height) {
    const Turned a = vector_for(base);
    const Interval range = height.range_on(model_.box);
    if (range.low < 0 && range.high > 0) return false;
    if (range == Interval(0) && case_.chiralities.empty()) {
      std::vector<Parallel>& list = parallels_[{a.vector, std::fmod(a.degrees, kHalfTurn)}];
      if (list.empty()) list.push_back({base, Reasons::kNone});
      list.push_back({b, case_.reason, case_.row});
    }
    if (range != Interval(0)) {
      const auto& [x, y] = model_.vectors[a.vector].coordinates;
      const double angle = std::atan2(y.value_at(model_.drawing), x.value_at(model_.drawing)) +
                           (a.degrees + kRightAngle) * kPi.low / kHalfTurn;
      Coordinates across;
      for (std::size_t k = 0; k < 2; ++k) {
        across[k] = AffineForm::of(add_unknown(
            hull(range, -range),
            height.value_at(model_.drawing) * (k == 0 ? std::cos(angle) : std::sin(angle))));
        b[k] = combination(1, b[k], -1, across[k]);
      }
      const double sign = range.high > 0 ? 1 : -1;
      const Turned normal = vector_for(std::move(across));
      case_.equations.push_back(combination(1, length_of(normal.vector), -sign, height));
      add_angle(a, normal, sign * kRightAngle, kFullTurn, false);
    }
    add_angle(a, vector_for(std::move(b)), 0, kHalfTurn, false);
    return true;
  }

  // The vector a + factor b, if some row uses it.
  [[nodiscard]] std::optional<Turned> find_sum(const Coordinates& a, double factor,
                                               const Coordinates& b) const {
    Coordinates sum{combination(1, a[0], factor, b[0]), combination(1, a[1], factor, b[1])};
    const double degrees = normalize(sum);
    const auto found = known_.find(key_of(sum));
    return found == known_.end() ? std::nullopt : std::optional(Turned{found->second, degrees});
  }

  // The vector between two points on a line is parallel to it.
  void add_collinear(Turned line, std::span<const Parallel> list) {
    for (std::size_t j = 1; j < std::min(list.size(), kMostPaired); ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        const std::optional<Turned> between = find_sum(list[j].vector, -1, list[i].vector);
        if (!between || between->vector == line.vector) continue;
        case_ = {kNoGroup, reasons_.both(list[i].reason, list[j].reason)};
        case_.vectors = {line.vector, between->vector};
        add_angle(line, *between, 0, kHalfTurn, false);
        model_.cases.push_back(std::move(case_));
      }
    }
  }

  // A symmetry has two rows: its middle m lies along the line, and its chord c is normal to it. So
  // m - c / 2 and m + c / 2 are mirror images, and so are their differences for two symmetries.
  void add_mirrors(Turned line, std::span<const Parallel> middles,
                   std::span<const Parallel> chords) {
    std::vector<std::array<Parallel, 2>> pairs;
    for (const Parallel& middle : middles) {
      const auto chord = std::ranges::find(chords, middle.row + 1, &Parallel::row);
      if (middle.row == kNoGroup || chord == chords.end() || pairs.size() == kMostPaired) continue;
      std::array<Parallel, 2> pair;
      for (std::size_t side = 0; side < 2; ++side) {
        for (std::size_t k = 0; k < 2; ++k)
          pair[side].vector[k] =
              combination(1, middle.vector[k], side == 0 ? -0.5 : 0.5, chord->vector[k]);
        pair[side].reason = reasons_.both(middle.reason, chord->reason);
      }
      for (const std::array<Parallel, 2>& other : pairs) {
        for (std::size_t side = 0; side < 2; ++side) {
          const std::optional<Turned> a = find_sum(pair[0].vector, -1, other[side].vector);
          const std::optional<Turned> b =
              a ? find_sum(pair[1].vector, -1, other[1 - side].vector) : a;
          if (a && b)
            model_.mirrors.push_back({{a->vector, b->vector},
                                      line.vector,
                                      a->degrees + b->degrees - 2 * line.degrees,
                                      reasons_.both(pair[0].reason, other[0].reason)});
        }
      }
      pairs.push_back(std::move(pair));
    }
  }

  bool add_directions(const DirectionCondition& condition) {
    std::vector<AffineForm> forms;
    for (const RowTape::Range range : condition.compiled) {
      if (!evaluate(system_.operations_of(range))) return false;
      forms.push_back(std::move(forms_.back()));
    }
    if (condition.kind == DirectionCondition::Kind::height)
      return add_height({forms[0], forms[1]}, {forms[2], forms[3]}, forms[4]);
    const Turned a = vector_for({forms[0], forms[1]});
    add_angle(a, vector_for({forms[2], forms[3]}), forms[4].constant,
              condition.kind == DirectionCondition::Kind::angle ? kFullTurn : kHalfTurn, true);
    return forms[4].terms.empty();
  }

  bool add_row(Index index) {
    const ConstraintSystem::Row& row = system_.rows()[index];
    if (row.condition.directions) return add_directions(*row.condition.directions);
    if (add_least_length(row, system_.operations_of(index))) return true;
    if (!evaluate(system_.operations_of(index))) return false;
    if (forms_.back().terms.empty() && forms_.back().constant == Interval(0)) return false;
    (row.is_equation() ? case_.equations : case_.inequalities).push_back(std::move(forms_.back()));
    return true;
  }

  void add_cases(Index row) {
    constexpr std::size_t kWorkPerRow = 2'000;  // Rough nanoseconds.
    interruption_point(kWorkPerRow);
    Indices open;
    Index reason = row;
    for (const Index i : system_.rows()[row].variables) {
      const Variable::Kind kind = system_.variables()[i].kind;
      if (kind == Variable::Kind::chirality ||
          (kind == Variable::Kind::kept_chirality && space_.has_all_chiralities))
        open.push_back(i);
      reason = reasons_.both(reason, root_of(i).second);
    }
    for (Index signs = 0; signs < (Index{1} << open.size()); ++signs) {
      case_ = {row, reason};
      for (std::size_t k = 0; k < open.size(); ++k) {
        x_[open[k]] = ((signs >> k) & 1U) != 0 ? 1 : -1;
        case_.chiralities.push_back({open[k], x_[open[k]]});
      }
      if (add_row(row)) model_.cases.push_back(std::move(case_));
    }
  }

  const ConstraintSystem& system_;
  const SearchSpace& space_;
  Reasons& reasons_;
  Point x_;  // The drawing, with the chiralities of the current case.
  std::vector<Link> links_;
  PolarRelaxation model_;
  std::map<std::vector<double>, Index> known_;  // The vectors, by their coefficients.
  // By a vector and an angle from it: the vectors along that line.
  std::map<std::pair<Index, double>, std::vector<Parallel>> parallels_;
  Case case_;
  std::vector<AffineForm> forms_;
};

}  // namespace

PolarRelaxation relax(const ConstraintSystem& system, std::span<const Index> rows,
                      const Point& drawing, const SearchSpace& space, Reasons& reasons) {
  return Relaxer(system, drawing, space, reasons).run(rows);
}

}  // namespace rootbox::solver
