// The public class System: unknowns and constraints, built by calls or read from text.
#include "rootbox/system.hpp"

#include <algorithm>

#include "format/formats.hpp"
#include "format/text.hpp"
#include "interval/floating_point_scope.hpp"
#include "rootbox/error.hpp"

namespace rootbox {

System::System() : statement_(std::make_unique<solver::Statement>()) {}
System::System(const System& other)
    : statement_(std::make_unique<solver::Statement>(*other.statement_)) {}
System::~System() = default;

System& System::operator=(const System& other) {
  if (this != &other) *statement_ = *other.statement_;
  return *this;
}

System System::parse(std::string_view text) {
  const solver::FloatingPointScope scope;
  const std::string plain = solver::as_plain_text(text);
  System system;
  (solver::is_phcpack(plain) ? solver::read_phcpack : solver::read_minibex)(plain,
                                                                            *system.statement_);
  return system;
}

System System::read(const std::filesystem::path& path) {
  // Far more than any system that can be solved; a wrong file is refused quickly.
  constexpr std::size_t kLargestFile = 16 * solver::kMegabyte;
  const std::string bytes = solver::read_bytes(path, kLargestFile);
  try {
    return parse(bytes);
  } catch (const Error& error) {
    throw Error(path.string() + ": " + error.what());
  }
}

Expression System::unknown(const std::string& name, double low, double high) {
  return statement_->add_unknown(name, low, high);
}

void System::set_domain(const std::string& name, double low, double high) {
  const auto found = std::ranges::find(statement_->unknowns, name, &solver::Unknown::name);
  if (found == statement_->unknowns.end()) throw Error("there is no unknown called " + name);
  found->set_domain(low, high);
}

void System::require(const Constraint& constraint) { statement_->add(constraint); }

void System::require(std::string_view constraints) {
  const solver::FloatingPointScope scope;
  solver::Statement extended = *statement_;
  read_constraints(constraints, extended);
  *statement_ = std::move(extended);
}

std::vector<std::string> System::names() const {
  std::vector<std::string> result;
  for (const solver::Unknown& unknown : statement_->unknowns) result.push_back(unknown.name);
  return result;
}

namespace solver {

Statement& ExpressionAccess::statement(System& system) { return *system.statement_; }
const Statement& ExpressionAccess::statement(const System& system) { return *system.statement_; }

}  // namespace solver
}  // namespace rootbox
