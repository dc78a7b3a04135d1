#include "algebra/structure.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "algebra/disjoint_sets.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

constexpr Index kNone = std::numeric_limits<Index>::max();

// A maximum matching of equations to unknowns, and then its strongly connected components. No step
// is recursive, since a chain of blocks may be of any length.
class Decomposition {
 public:
  Decomposition(std::span<const Indices> rows, std::size_t equation_count,
                std::size_t unknown_count)
      : rows_(rows),
        equation_count_(equation_count),
        nodes_(unknown_count),
        matches_(rows.size(), kNone) {}

  std::vector<Block> blocks() && {
    for (Index row = 0; row < equation_count_; ++row) {
      match(row);
      constexpr std::size_t kNanosecondsPerVisit = 20;
      interruption_point(kNanosecondsPerVisit * queue_.size());
    }
    mark_underdetermined();
    for (Index unknown = 0; unknown < nodes_.size(); ++unknown) {
      if (!nodes_[unknown].is_underdetermined && nodes_[unknown].order == 0)
        find_components(unknown);
    }
    group_underdetermined();
    blocks_.resize(std::max<std::size_t>(blocks_.size(), rows_.empty() ? 0 : 1));
    for (Index unknown = 0; unknown < nodes_.size(); ++unknown)
      blocks_[nodes_[unknown].block].unknowns.push_back(unknown);
    for (Index row = 0; row < rows_.size(); ++row) {
      Index last = 0;
      for (const Index unknown : rows_[row]) last = std::max(last, nodes_[unknown].block);
      Block& block = blocks_[last];
      Indices& others = row < equation_count_ ? block.surplus_equations : block.inequalities;
      (matches_[row] == kNone ? others : block.equations).push_back(row);
    }
    return std::move(blocks_);
  }

 private:
  // The state of one unknown.
  struct Node {
    Index equation = kNone;      // The equation matched to this unknown.
    Index reached_from = kNone;  // The equation before it on an augmenting path.
    Index order = 0;             // Tarjan's visiting order, from 1; 0 if not yet visited.
    Index low_link = 0;
    Index block = kNone;
    bool is_underdetermined = false;
  };

  // Matches the equation `row` to an unknown, along the shortest augmenting path. The unknowns that
  // a failed search reached stay marked, since no later augmenting path can pass through them.
  void match(Index row) {
    queue_.clear();
    for (std::size_t next = 0;; row = nodes_[queue_[next++]].equation) {
      for (const Index unknown : rows_[row]) {
        Node& node = nodes_[unknown];
        if (node.reached_from != kNone) continue;
        node.reached_from = row;
        queue_.push_back(unknown);
        if (node.equation == kNone) return augment(unknown);
      }
      if (next == queue_.size()) return;
    }
  }

  void augment(Index unknown) {
    while (unknown != kNone) {
      const Index row = nodes_[unknown].equation = nodes_[unknown].reached_from;
      std::swap(unknown, matches_[row]);
    }
    for (const Index reached : queue_) nodes_[reached].reached_from = kNone;
  }

  // An unknown is underdetermined if it has no matched equation, or if its equation uses an
  // underdetermined unknown.
  void mark_underdetermined() {
    queue_.clear();
    for (Index unknown = 0; unknown < nodes_.size(); ++unknown) {
      nodes_[unknown].is_underdetermined = nodes_[unknown].equation == kNone;
      if (nodes_[unknown].is_underdetermined) queue_.push_back(unknown);
    }
    if (queue_.empty()) return;
    std::vector<Indices> dependants(nodes_.size());
    for (Index row = 0; row < equation_count_; ++row) {
      if (matches_[row] == kNone) continue;
      for (const Index unknown : rows_[row]) dependants[unknown].push_back(matches_[row]);
    }
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      for (const Index other : dependants[queue_[next]]) {
        if (!std::exchange(nodes_[other].is_underdetermined, true)) queue_.push_back(other);
      }
    }
  }

  // Makes one block of each set of underdetermined unknowns that rows connect.
  void group_underdetermined() {
    if (queue_.empty() || std::ranges::none_of(nodes_, &Node::is_underdetermined)) return;
    DisjointSets groups(nodes_.size());
    for (const Indices& row : rows_) {
      const auto first =
          std::ranges::find_if(row, [&](Index i) { return nodes_[i].is_underdetermined; });
      for (const Index unknown : row) {
        if (nodes_[unknown].is_underdetermined) groups.join(*first, unknown);
      }
    }
    for (Index unknown = 0; unknown < nodes_.size(); ++unknown) {
      if (!nodes_[unknown].is_underdetermined) continue;
      const std::size_t representative = groups.representative(unknown);
      nodes_[unknown].block =
          representative == unknown ? new_block() : nodes_[representative].block;
    }
  }

  Index new_block() {
    blocks_.emplace_back();
    return static_cast<Index>(blocks_.size() - 1);
  }

  // Tarjan's algorithm, which finishes each strongly connected component after those on which the
  // component depends.
  void find_components(Index root) {
    enter(root);
    while (!path_.empty()) {
      auto& [unknown, next] = path_.back();
      Node& node = nodes_[unknown];
      const Indices& others = rows_[node.equation];
      if (next == others.size()) {
        if (node.low_link == node.order) finish(unknown);
        path_.pop_back();
      } else if (const Node& other = nodes_[others[next]]; other.order == 0) {
        enter(others[next]);
      } else {
        if (other.block == kNone) node.low_link = std::min(node.low_link, other.low_link);
        ++next;
      }
    }
  }

  void enter(Index unknown) {
    nodes_[unknown].order = nodes_[unknown].low_link = ++visited_;
    unfinished_.push_back(unknown);
    path_.emplace_back(unknown, 0);
  }

  void finish(Index first) {
    const Index block = new_block();
    for (; nodes_[first].block == kNone; unfinished_.pop_back())
      nodes_[unfinished_.back()].block = block;
  }

  std::span<const Indices> rows_;
  std::size_t equation_count_;
  std::vector<Node> nodes_;
  Indices matches_;  // The unknown matched to each row.
  Indices queue_;
  Indices unfinished_;
  std::vector<std::pair<Index, std::size_t>> path_;
  Index visited_ = 0;
  std::vector<Block> blocks_;
};

}  // namespace

std::vector<Block> decompose(std::span<const Indices> rows, std::size_t equation_count,
                             std::size_t unknown_count) {
  return Decomposition(rows, equation_count, unknown_count).blocks();
}

}  // namespace rootbox::solver
