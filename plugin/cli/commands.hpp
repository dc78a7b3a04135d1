// The subcommands. Each prints its report, returns the exit status, and throws Error on bad input.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/read/unit.hpp"
#include "report/sketch_job.hpp"

namespace rootbox::plugin {

/// The exit statuses.
inline constexpr int kComplete = 0;
inline constexpr int kConflict = 1;
inline constexpr int kBadInput = 2;
inline constexpr int kStopped = 3;

struct Arguments {
  std::string a;  ///< The first operand, or the system's file.
  std::string b;
  std::vector<std::string> mirrors;
  /// A file of points or rays in place of operand A. `a` is then the other operand.
  std::optional<std::string> table;
  std::optional<double> closer_than;
  /// AXIS:FROM,TO,STEP in place of operand B.
  std::optional<std::string> slices;
  Options options;
  std::optional<Unit> unit;
  bool skip_unreadable = false;
  bool json = false;
  std::optional<std::string> output;
  std::optional<Method> method;
  /// NAME=OPERAND for each curve or surface that a system calls.
  std::vector<std::string> geometries;

  std::string lp = "auto";
  std::vector<std::string> domains;
  std::string axes;
  SketchJob sketch;
  double gap = 0;
  std::optional<double> allow;
  std::optional<double> pair_time_limit;
  bool volume = false;
};

int run_intersect(const Arguments& arguments);
int run_section(const Arguments& arguments);
int run_clash(const Arguments& arguments);
int run_classify(const Arguments& arguments);
int run_closest(const Arguments& arguments);
int run_extrema(const Arguments& arguments);
int run_raytrap(const Arguments& arguments);
int run_points(const Arguments& arguments);
int run_rays(const Arguments& arguments);
int run_solve(const Arguments& arguments);
int run_range(const Arguments& arguments);
int run_sketch(const Arguments& arguments);

}  // namespace rootbox::plugin
