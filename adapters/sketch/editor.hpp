// A sketch between edits. It solves only the components that have changed since they were last
// solved.
#pragma once

#include "sketch/component_solution.hpp"

namespace rootbox::adapters {

class Editor {
 public:
  using Values = std::map<std::string, SketchValue>;

  explicit Editor(const gp_Ax3& plane) : definition_(plane) {}

  [[nodiscard]] const SketchDefinition& definition() const { return definition_; }
  /// For a change after which everything is to be solved again.
  SketchDefinition& rebuild();

  /// Each changes the drawing only if all of it is solved.
  SketchResult solve(const SketchOptions& options);
  SketchResult set_values(const Values& parameters, const Values& dimensions,
                          const SketchOptions& options);
  SketchResult drag(const std::string& point, const Vec3& target, const SketchOptions& options);

  void adopt(const SketchSolution& solution);
  /// NaN if the drawing leaves it undefined.
  [[nodiscard]] double measure(const ResolvedConstraint& rule) const;

 private:
  struct Part {
    Component component;
    std::optional<ComponentSolution> outcome{};  // If it is solved as drawn.
  };
  // A drag goes on for many steps, so its part stays translated.
  struct Dragged {
    std::size_t part = 0;
    std::shared_ptr<const Formulation> formulation;
  };

  void divide();
  SketchResult update(const Indices& changed, const std::optional<Drag>& drag,
                      const SketchOptions& options);
  ComponentSolution solve_one(std::size_t part, const std::optional<Drag>& drag,
                              const solver::Scope& scope, const SketchOptions& options,
                              solver::Budget& budget);
  void summarize(const std::map<std::size_t, ComponentSolution>& fresh, SketchResult& result) const;
  void list(const std::map<std::size_t, ComponentSolution>& fresh, std::size_t count,
            solver::Budget& budget, SketchResult& result) const;

  SketchDefinition definition_;
  std::optional<std::vector<Part>> parts_;
  std::vector<std::size_t> part_of_entity_;
  std::vector<std::size_t> part_of_rule_;
  std::optional<Dragged> dragged_;
};

}  // namespace rootbox::adapters
