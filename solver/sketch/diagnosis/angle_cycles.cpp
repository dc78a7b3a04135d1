#include "sketch/diagnosis/angle_cycles.hpp"

#include <algorithm>
#include <map>

#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

// Each angle adds less than 1e-13 degrees of rounding error to a sum, so this slack covers a cycle
// of a million angles.
constexpr double kSlack = 1e-7;
// Each angle may double the number of sums. Past this limit, the cycle is assumed to close.
constexpr std::size_t kMostSums = 4096;
// In rough nanoseconds.
constexpr std::size_t kWorkPerSum = 100;
constexpr std::size_t kWorkPerRelation = 10;

// False only if no choice of signs makes the angles sum to a multiple of 180 degrees.
bool may_close(std::span<const AngleRelation* const> cycle) {
  std::vector<double> sums{0};
  for (const AngleRelation* relation : cycle) {
    const double degrees = std::remainder(relation->degrees, 180);
    std::vector<double> next;
    for (const double sum : sums)
      next.insert(next.end(), {std::abs(std::remainder(sum + degrees, 180)),
                               std::abs(std::remainder(sum - degrees, 180))});
    interruption_point(kWorkPerSum * next.size());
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
    for (const AngleRelation* relation : angle_relations) {
      for (const AngleRelation::Direction end : {relation->from, relation->to})
        nodes_[end].angle_relations.push_back(relation);
    }
    for (auto& [direction, root] : nodes_) {
      if (root.depth > 0) continue;
      root.depth = 1;
      std::vector<Node*> queue{&root};
      for (std::size_t next = 0; next < queue.size(); ++next) grow(*queue[next], queue);
    }
  }

  // The fundamental cycle: the relation, and the forest's path between its ends. A relation that is
  // an edge of the forest appears twice.
  [[nodiscard]] std::vector<const AngleRelation*> cycle_of(const AngleRelation* relation) const {
    std::vector cycle{relation};
    for (const Node *a = &nodes_.at(relation->from), *b = &nodes_.at(relation->to); a != b;
         a = a->parent) {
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
    for (const AngleRelation* relation : node.angle_relations) {
      for (const AngleRelation::Direction end : {relation->from, relation->to}) {
        Node& other = nodes_[end];
        if (other.depth > 0) continue;
        other.parent = &node;
        other.link = relation;
        other.depth = node.depth + 1;
        queue.push_back(&other);
      }
    }
  }

  std::map<AngleRelation::Direction, Node> nodes_;
};

}  // namespace

std::optional<Indices> impossible_cycle(const ConstraintSystem& system,
                                        std::span<const Index> groups) {
  std::vector<const AngleRelation*> angle_relations;
  for (const AngleRelation& relation : system.angle_relations()) {
    if (place_in(groups, relation.group)) angle_relations.push_back(&relation);
  }
  const Forest forest(angle_relations);
  std::optional<Indices> shortest;
  for (const AngleRelation* relation : angle_relations) {
    const std::vector<const AngleRelation*> cycle = forest.cycle_of(relation);
    interruption_point(kWorkPerRelation * cycle.size());
    if ((shortest && shortest->size() <= cycle.size()) || may_close(cycle)) continue;
    shortest.emplace();
    for (const AngleRelation* member : cycle) shortest->push_back(member->group);
    sort_and_merge(*shortest);
  }
  return shortest;
}

}  // namespace rootbox::solver
