#include "system/blocks.hpp"

#include <algorithm>
#include <optional>

namespace rootbox::solver {
namespace {

// Both searches recurse, at most once for each of the 4,000 unknowns that a system may have.
class Decomposition {
 public:
  explicit Decomposition(const Statement& statement)
      : statement_(statement), nodes_(statement.unknowns.size()) {
    for (const Condition& condition : statement.conditions) {
      std::vector<Index>& unknowns = incidence_.emplace_back();
      for (const Index node : statement.graph->below({condition.node})) {
        if ((*statement.graph)[node].kind == Graph::Kind::unknown)
          unknowns.push_back(statement.unknown_at(node));
      }
    }
  }

  std::vector<Part> blocks() && {
    for (std::size_t row = 0; row < incidence_.size(); ++row) {
      if (statement_.conditions[row].is_equation() && !match(row, row))
        return {Part::whole(statement_)};
    }
    for (Index unknown = 0; unknown < nodes_.size(); ++unknown) {
      if (nodes_[unknown].order == 0) connect(unknown);
    }
    for (std::size_t row = 0; row < incidence_.size(); ++row) {
      std::size_t last = 0;
      for (const Index unknown : incidence_[row]) last = std::max(last, *nodes_[unknown].block);
      blocks_[last].conditions.push_back(statement_.conditions[row]);
    }
    return std::move(blocks_);
  }

 private:
  struct Node {
    std::optional<std::size_t> equation;
    std::optional<std::size_t> visited_by;
    std::size_t order = 0;
    std::optional<std::size_t> block;
  };

  // Finds the equation an unknown, along an augmenting path if all of its own are taken.
  bool match(std::size_t row, std::size_t search) {
    for (const bool may_displace : {false, true}) {
      for (const Index unknown : incidence_[row]) {
        Node& node = nodes_[unknown];
        if (node.visited_by == search || (node.equation && !may_displace)) continue;
        node.visited_by = search;
        if (node.equation && !match(*node.equation, search)) continue;
        node.equation = row;
        return true;
      }
    }
    return false;
  }

  // Tarjan's algorithm, which finishes a component after all that it depends on. Returns the
  // earliest unfinished node that this one reaches.
  std::size_t connect(Index unknown) {
    std::size_t earliest = nodes_[unknown].order = ++visited_;
    const std::size_t height = stack_.size();
    stack_.push_back(unknown);
    for (const Index other : incidence_[*nodes_[unknown].equation]) {
      if (nodes_[other].block) continue;
      earliest =
          std::min(earliest, nodes_[other].order == 0 ? connect(other) : nodes_[other].order);
    }
    if (earliest == nodes_[unknown].order) {
      Part& block = blocks_.emplace_back();
      block.unknowns.assign(stack_.begin() + static_cast<std::ptrdiff_t>(height), stack_.end());
      std::ranges::sort(block.unknowns);
      stack_.resize(height);
      for (const Index member : block.unknowns) nodes_[member].block = blocks_.size() - 1;
    }
    return earliest;
  }

  const Statement& statement_;
  std::vector<std::vector<Index>> incidence_;  // The unknowns of each condition.
  std::vector<Node> nodes_;
  std::vector<Index> stack_;
  std::size_t visited_ = 0;
  std::vector<Part> blocks_;
};

}  // namespace

std::vector<Part> blocks_of(const Statement& statement) {
  if (statement.equation_count() != statement.unknowns.size()) return {Part::whole(statement)};
  return Decomposition(statement).blocks();
}

}  // namespace rootbox::solver
