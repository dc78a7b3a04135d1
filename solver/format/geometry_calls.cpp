// The members of FormulaReader that read calls of named curves and surfaces.
#include <string>

#include "expression/parametric_function.hpp"
#include "format/formula_reader.hpp"

namespace rootbox::solver {
namespace {

// Calls `work`, and puts the name before any error of the geometry.
template <class Work>
Value naming(std::string_view name, Work work) {
  try {
    return work();
  } catch (const Error& error) {
    throw Error(std::string(name) + ": " + error.what());
  }
}

// A column or a row counts as its entries.
void append(const Value& value, std::vector<Expression>& formulas) {
  for (const MatrixEntry& entry : value.entries) formulas.push_back(entry.formula());
}

}  // namespace

std::shared_ptr<const ParametricFunction> FormulaReader::geometry_called(
    std::string_view name) const {
  if (statement_ == nullptr) return nullptr;
  const auto found = statement_->functions.find(name);
  return found != statement_->functions.end() ? found->second : nullptr;
}

// NAME(t) or NAME(u, v), as a column.
Value FormulaReader::point(std::string_view name) {
  std::vector<Expression> parameters;
  for (const Value& argument : arguments()) append(argument, parameters);
  return naming(name, [&] {
    const std::vector<Expression> coordinates = point_of(geometry_called(name), parameters);
    return Value{coordinates.size(), 1, {coordinates.begin(), coordinates.end()}};
  });
}

// implicit(NAME, x, y, z), or implicit(NAME, column).
Value FormulaReader::implicit() {
  tokens_.expect("(");
  const std::string_view name = tokens_.peek().text;
  if (!geometry_called(name)) tokens_.fail_expecting("the name of a surface");
  tokens_.take();
  std::vector<Expression> point;
  while (tokens_.accept(",")) append(expression(), point);
  tokens_.expect(")");
  return naming(name, [&] {
    if (point.size() != 3)
      throw Error("implicit takes three coordinates, not " + std::to_string(point.size()));
    return Value::scalar(geometry_called(name)->implicit(std::span(point).first<3>()));
  });
}

}  // namespace rootbox::solver
