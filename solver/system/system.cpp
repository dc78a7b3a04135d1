// The public class System: unknowns and constraints, built by calls or read from text.
#include "rootbox/system.hpp"

#include <algorithm>

#include "expression/gradient.hpp"
#include "format/formats.hpp"
#include "format/text.hpp"
#include "interval/floating_point_scope.hpp"
#include "rootbox/error.hpp"

namespace rootbox {

Expression derivative(const Expression& f, const Expression& unknown) {
  using solver::ExpressionAccess;
  const solver::FloatingPointScope scope;
  const std::shared_ptr<solver::Graph>& graph = ExpressionAccess::graph(unknown);
  const solver::Index node = graph ? ExpressionAccess::node_in(*graph, unknown) : 0;
  if (!graph || (*graph)[node].kind != solver::Graph::Kind::unknown)
    throw Error("a derivative is taken by an unknown");
  static_cast<void>(ExpressionAccess::node_in(*graph, f));  // Refuses a formula of another system.
  return solver::gradient(f)[node] + 0 * f;  // The product keeps the formula's domain.
}

System::System() : statement_(std::make_unique<solver::Statement>()) {}
System::System(const System& other)
    : statement_(std::make_unique<solver::Statement>(*other.statement_)) {}
System::~System() = default;

System& System::operator=(const System& other) {
  if (this != &other) *statement_ = *other.statement_;
  return *this;
}

System System::parse(std::string_view text) {
  System system;
  solver::parse_system(text, *system.statement_);
  return system;
}

System System::read(const std::filesystem::path& path) {
  System system;
  solver::read_system(path, *system.statement_);
  return system;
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

void parse_system(std::string_view text, Statement& statement) {
  const FloatingPointScope scope;
  const std::string plain = as_plain_text(text);
  (is_phcpack(plain) ? read_phcpack : read_minibex)(plain, statement);
}

void read_system(const std::filesystem::path& path, Statement& statement) {
  // Far more than any system that can be solved; a wrong file is refused quickly.
  constexpr std::size_t kLargestFile = 16 * kMegabyte;
  const std::string bytes = read_bytes(path, kLargestFile);
  try {
    parse_system(bytes, statement);
  } catch (const Error& error) {
    throw Error(path.string() + ": " + error.what());
  }
}

Statement& ExpressionAccess::statement(System& system) { return *system.statement_; }
const Statement& ExpressionAccess::statement(const System& system) { return *system.statement_; }

}  // namespace solver
}  // namespace rootbox
