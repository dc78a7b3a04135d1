// What the readers and the writer of STEP and IGES share.
#pragma once

#include <Interface_Check.hxx>
#include <iostream>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/read/unit.hpp"

namespace rootbox::plugin {

/// OCCT's readers print to the standard output, which is for our results.
class Silence {
 public:
  Silence() : saved_(std::cout.rdbuf(nullptr)) {}
  ~Silence() { std::cout.rdbuf(saved_); }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;

 private:
  std::streambuf* saved_;
};

/// Sets the unit that OCCT converts to and from. It keeps this for the whole process.
void set_unit(const Unit& unit);
/// The size of that unit. OCCT 7.8 passes it to no STEP model by itself.
double unit_in_millimetres();

/// The text of the first failure that holds none of these phrases. `check` may be null.
std::optional<std::string> first_failure(const Handle(Interface_Check) & check,
                                         std::span<const std::string_view> harmless);
/// The text of the first warning that holds one of them.
std::optional<std::string> first_warning(const Handle(Interface_Check) & check,
                                         std::span<const std::string_view> harmful);

/// Throws Error, naming the first of the parts that cannot be read, unless there is none.
void refuse_unreadable(std::span<const std::string> parts);

}  // namespace rootbox::plugin
