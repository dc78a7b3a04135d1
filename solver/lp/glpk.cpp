// The Simplex interface over GLPK's sparse simplex method, for programs too large for a dense
// inverse. GLPK's errors and interruptions leave it by longjmp.
#include <glpk.h>

#include <csetjmp>
#include <exception>
#include <future>

#include "interval/floating_point_scope.hpp"
#include "limits/interruption.hpp"
#include "lp/simplex.hpp"

namespace rootbox::solver {
namespace {

// GLPK counts from 1.
int number_of(std::size_t index) { return static_cast<int>(index) + 1; }

class Glpk final : public Simplex {
 public:
  explicit Glpk(std::size_t columns) : columns_(columns) {
    // Without thread-local storage the environment may be the host's, which is not ours to reset.
    owns_environment_ = glp_init_env() == 0;
    if (owns_environment_) {
      glp_term_hook(
          [](auto* self, const char* /*text*/) {
            static_cast<Glpk*>(self)->leave_if_interrupted();
            return 1;  // Nothing is printed.
          },
          this);
      glp_error_hook([](auto* self) { std::longjmp(static_cast<Glpk*>(self)->escape_, 1); }, this);
    }
    guarded([&] {
      problem_ = glp_create_prob();
      glp_add_cols(problem_, static_cast<int>(columns));
      for (std::size_t j = 0; j < columns; ++j)
        glp_set_col_bnds(problem_, number_of(j), GLP_DB, -1, 1);
    });
  }
  ~Glpk() override {
    if (owns_environment_) {
      glp_free_env();
    } else {
      glp_delete_prob(problem_);
    }
  }
  Glpk(const Glpk&) = delete;
  Glpk& operator=(const Glpk&) = delete;

  void add_row(std::uint32_t id, const Slab& row) override {
    constexpr double kRowMargin = 1e-10;  // GLPK needs a row's two bounds to differ.
    constexpr std::size_t kWorkPerEntry = 100;
    interruption_point(kWorkPerEntry * row.entries.size());
    ids_.push_back(id);
    indices_.assign(1, 0);
    values_.assign(1, 0);
    for (const auto& [column, value] : row.entries) {
      indices_.push_back(number_of(column));
      values_.push_back(value);
    }
    guarded([&] {
      const int number = glp_add_rows(problem_, 1);
      glp_set_row_bnds(problem_, number, GLP_DB, row.range.low - kRowMargin,
                       row.range.high + kRowMargin);
      glp_set_mat_row(problem_, number, static_cast<int>(row.entries.size()), indices_.data(),
                      values_.data());
    });
    is_primal_feasible_ = false;
  }

  void minimise(std::span<const Entry<double>> objective, SimplexResult& result) override {
    result.kind = SimplexResult::Kind::none;
    result.point.resize(columns_);
    values_.assign(ids_.size() + 1, 0);
    guarded([&] {
      // New rows leave the last optimal basis dual feasible, and a new objective leaves it primal
      // feasible. So the dual method restores feasibility, and the primal method optimises.
      if (!is_primal_feasible_ && !run(GLP_DUAL)) return read_infeasibility(result);
      for (std::size_t j = 0; j < columns_; ++j) glp_set_obj_coef(problem_, number_of(j), 0);
      for (const auto& [column, value] : objective)
        glp_set_obj_coef(problem_, number_of(column), value);
      if (run(GLP_PRIMAL)) read_optimum(result);
    });
    result.multipliers.clear();
    for (std::size_t i = 0; i < ids_.size(); ++i) {
      if (values_[i + 1] != 0) result.multipliers.push_back({ids_[i], values_[i + 1]});
    }
  }

 private:
  // An error in GLPK jumps out of `calls` without running destructors, so `calls` may own nothing.
  // After an error, GLPK is not called again.
  template <class Calls>
  void guarded(Calls calls) {
    if (has_failed_) return;
    if (setjmp(escape_) == 0) {
      calls();
    } else {
      has_failed_ = true;
      if (interruption_) std::rethrow_exception(interruption_);
    }
  }

  // GLPK's simplex method has no callback but its progress report, so an interruption jumps out
  // from there, as an error does. Stopping and restarting on a time limit would make the pivots
  // depend on the clock.
  void leave_if_interrupted() {
    try {
      interruption_point(kWorkBetweenPolls);
      return;
    } catch (...) {  // No exception may pass through C.
      interruption_ = std::current_exception();
    }
    std::longjmp(escape_, 1);
  }

  bool run(int method) {
    glp_smcp settings;
    glp_init_smcp(&settings);
    // Each report is an interruption point, so this bounds the delay of a cancellation.
    constexpr int kMillisecondsBetweenReports = 5;
    settings.msg_lev = owns_environment_ ? GLP_MSG_ON : GLP_MSG_OFF;
    settings.out_frq = kMillisecondsBetweenReports;
    settings.meth = method;
    // The limit ends cycling. Giving up only loosens a bound.
    constexpr std::size_t kSparePivots = 100;
    constexpr std::size_t kPivotsPerVariable = 10;
    settings.it_lim =
        static_cast<int>(kSparePivots + kPivotsPerVariable * (ids_.size() + columns_));
    const int failure = glp_simplex(problem_, &settings);
    if (failure != 0) glp_std_basis(problem_);
    is_primal_feasible_ = failure == 0 && glp_get_status(problem_) == GLP_OPT;
    return is_primal_feasible_;
  }

  void read_optimum(SimplexResult& result) {
    for (std::size_t i = 0; i < ids_.size(); ++i)
      values_[i + 1] = glp_get_row_dual(problem_, number_of(i));
    for (std::size_t j = 0; j < columns_; ++j)
      result.point[j] = glp_get_col_prim(problem_, number_of(j));
    result.kind = SimplexResult::Kind::optimum;
  }

  // Reads a Farkas certificate: the row of the basis's inverse that belongs to the basic variable
  // which cannot reach its bounds.
  void read_infeasibility(SimplexResult& result) {
    const int rows = static_cast<int>(ids_.size());
    const int variable = glp_get_unbnd_ray(problem_);
    if (variable == 0 || (glp_bf_exists(problem_) == 0 && glp_factorize(problem_) != 0)) return;
    const int position = variable <= rows ? glp_get_row_bind(problem_, variable)
                                          : glp_get_col_bind(problem_, variable - rows);
    if (position == 0) return;
    values_[static_cast<std::size_t>(position)] = 1;
    glp_btran(problem_, values_.data());
    result.kind = SimplexResult::Kind::infeasible;
  }

  std::size_t columns_;
  glp_prob* problem_ = nullptr;
  std::jmp_buf escape_{};
  std::exception_ptr interruption_;
  bool owns_environment_ = false;
  bool has_failed_ = false;
  bool is_primal_feasible_ = false;
  std::vector<std::uint32_t> ids_;
  std::vector<int> indices_;
  std::vector<double> values_;
};

}  // namespace

bool has_glpk() { return true; }

void with_glpk(std::size_t columns, const std::function<void(Simplex&)>& work) {
  Budget* budget = InterruptionScope::watched();
  std::async(std::launch::async, [&] {
    const FloatingPointScope scope;
    const InterruptionScope watching(budget);
    Glpk simplex(columns);
    work(simplex);
  }).get();
}

}  // namespace rootbox::solver
