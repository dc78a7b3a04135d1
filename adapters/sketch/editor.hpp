// The state of a sketch between edits. Only the components that have changed since their last
// solution are solved again.
#pragma once

#include "sketch/component_solution.hpp"

namespace rootbox::adapters {

class Editor {
 public:
  using Values = std::map<std::string, SketchValue>;

  explicit Editor(const gp_Ax3& plane) : definition_(plane) {}

  [[nodiscard]] const SketchDefinition& definition() const { return definition_; }
  /// Gives the definition for changing, and discards all cached solutions.
  SketchDefinition& rebuild();

  /// These three change the drawing only if every component is solved.
  SketchResult solve(const SketchOptions& options);
  SketchResult set_values(const Values& parameters, const Values& dimensions,
                          const SketchOptions& options);
  SketchResult drag(const std::string& point, const Vec3& target, const SketchOptions& options);

  void adopt(const SketchSolution& solution);
  /// The constraint's value in the drawing, or NaN if that is undefined.
  [[nodiscard]] double measure(const ResolvedConstraint& constraint) const;

 private:
  struct CachedComponent {
    Component component;
    std::optional<ComponentSolution> outcome{};  // Set if the drawing solves it.
    bool is_final = false;  // Solving it again with the default options would give the same.
  };
  // A drag goes on for many steps, so its component's formulation is kept.
  struct DraggedComponent {
    std::size_t index = 0;
    std::shared_ptr<const Formulation> formulation;
    Vec3 target;  // The first one. The formulation's scale holds only near it.
  };

  // The components whose positions a result holds.
  enum class Listed : std::uint8_t { changed, all };

  void find_components();
  SketchResult update(const std::map<Index, double>& old_values, const std::optional<Drag>& drag,
                      const SketchOptions& options, Listed listed);
  ComponentSolution solve_one(std::size_t index, const std::optional<Drag>& drag,
                              const std::map<Index, double>& old_values,
                              const solver::SearchSpace& space, const SketchOptions& options,
                              solver::Budget& budget);
  void report_limit(const std::map<std::size_t, ComponentSolution>& fresh,
                    const std::map<Index, double>& old_values, SketchResult& result) const;
  void summarize(const std::map<std::size_t, ComponentSolution>& fresh, SketchResult& result) const;
  void list(const std::map<std::size_t, ComponentSolution>& fresh, std::size_t count,
            solver::Budget& budget, SketchResult& result) const;

  SketchDefinition definition_;
  std::optional<std::vector<CachedComponent>> components_;
  std::vector<std::size_t> component_of_entity_;
  std::vector<std::size_t> component_of_constraint_;
  std::optional<DraggedComponent> dragged_;
};

}  // namespace rootbox::adapters
