#include "sketch/diagnosis/angle_cycles.hpp"

#include <algorithm>
#include <map>

#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

// Each sum is off by less than 1e-13 for each turn, so a cycle of a million turns is within this.
constexpr double kSlack = 1e-7;
constexpr std::size_t kMostSums = 4096;

bool may_close(std::span<const AngleRelation* const> cycle) {
  std::vector<double> sums{0};
  for (const AngleRelation* turn : cycle) {
    const double degrees = std::remainder(turn->degrees, 180);
    std::vector<double> next;
    for (const double sum : sums)
      next.insert(next.end(), {std::abs(std::remainder(sum + degrees, 180)),
                               std::abs(std::remainder(sum - degrees, 180))});
    interruption_point(100 * next.size());
    sort_and_merge(next);
    if (next.size() > kMostSums) return true;
    sums = std::move(next);
  }
  return sums[0] <= kSlack;
}

// A spanning forest of the directions, by breadth-first search.
class Forest {
 public:
  explicit Forest(std::span<const AngleRelation* const> angle_relations) {
    for (const AngleRelation* turn : angle_relations) {
      for (const AngleRelation::Direction end : {turn->from, turn->to})
        nodes_[end].angle_relations.push_back(turn);
    }
    for (auto& [direction, root] : nodes_) {
      if (root.depth > 0) continue;
      root.depth = 1;
      std::vector<Node*> queue{&root};
      for (std::size_t next = 0; next < queue.size(); ++next) grow(*queue[next], queue);
    }
  }

  // The turn, and the path between its ends. A turn of the forest comes twice.
  [[nodiscard]] std::vector<const AngleRelation*> cycle_of(const AngleRelation* turn) const {
    std::vector cycle{turn};
    for (const Node *a = &nodes_.at(turn->from), *b = &nodes_.at(turn->to); a != b; a = a->parent) {
      if (a->depth < b->depth) std::swap(a, b);
      cycle.push_back(a->link);
    }
    return cycle;
  }

 private:
  struct Node {
    std::vector<const AngleRelation*> angle_relations;
    const Node* parent = nullptr;
    const AngleRelation* link = nullptr;
    std::size_t depth = 0;
  };

  void grow(const Node& node, std::vector<Node*>& queue) {
    for (const AngleRelation* turn : node.angle_relations) {
      for (const AngleRelation::Direction end : {turn->from, turn->to}) {
        Node& other = nodes_[end];
        if (other.depth > 0) continue;
        other.parent = &node;
        other.link = turn;
        other.depth = node.depth + 1;
        queue.push_back(&other);
      }
    }
  }

  std::map<AngleRelation::Direction, Node> nodes_;
};

}  // namespace

std::optional<Indices> impossible_cycle(const ConstraintSystem& constraints,
                                        std::span<const Index> groups) {
  std::vector<const AngleRelation*> angle_relations;
  for (const AngleRelation& turn : constraints.angle_relations()) {
    if (place_in(groups, turn.group)) angle_relations.push_back(&turn);
  }
  const Forest forest(angle_relations);
  std::optional<Indices> shortest;
  for (const AngleRelation* turn : angle_relations) {
    const std::vector<const AngleRelation*> cycle = forest.cycle_of(turn);
    interruption_point(10 * cycle.size());
    if ((shortest && shortest->size() <= cycle.size()) || may_close(cycle)) continue;
    shortest.emplace();
    for (const AngleRelation* member : cycle) shortest->push_back(member->group);
    sort_and_merge(*shortest);
  }
  return shortest;
}

}  // namespace rootbox::solver
