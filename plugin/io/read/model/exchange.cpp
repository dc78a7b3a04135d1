#include "io/read/model/exchange.hpp"

#include <IGESControl_Controller.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Controller.hxx>
#include <UnitsMethods.hxx>
#include <algorithm>

#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

bool holds_any(std::string_view message, std::span<const std::string_view> phrases) {
  return std::ranges::any_of(phrases, [&](std::string_view phrase) {
    return message.find(phrase) != std::string_view::npos;
  });
}

// OCCT's messages may start with blanks, and end with a full stop or a line break.
std::string trimmed(std::string message) {
  message.erase(0, message.find_first_not_of(' '));
  return message.erase(message.find_last_not_of(" .\n") + 1);
}

}  // namespace

void set_unit(const Unit& unit) {
  STEPControl_Controller::Init();
  IGESControl_Controller::Init();
  Interface_Static::SetCVal("xstep.cascade.unit", unit.occt_name);
  Interface_Static::SetCVal("write.step.unit", unit.occt_name);
}

double unit_in_millimetres() {
  return UnitsMethods::GetLengthFactorValue(Interface_Static::IVal("xstep.cascade.unit"));
}

std::optional<std::string> first_failure(const Handle(Interface_Check) & check,
                                         std::span<const std::string_view> harmless) {
  for (int i = 1; !check.IsNull() && i <= check->NbFails(); ++i) {
    if (!holds_any(check->CFail(i), harmless)) return trimmed(check->CFail(i));
  }
  return std::nullopt;
}

std::optional<std::string> first_warning(const Handle(Interface_Check) & check,
                                         std::span<const std::string_view> harmful) {
  for (int i = 1; !check.IsNull() && i <= check->NbWarnings(); ++i) {
    if (holds_any(check->CWarning(i), harmful)) return trimmed(check->CWarning(i));
  }
  return std::nullopt;
}

void refuse_unreadable(std::span<const std::string> parts) {
  if (parts.empty()) return;
  const std::string others =
      parts.size() > 1 ? " (and " + std::to_string(parts.size() - 1) + " more)" : "";
  throw Error(parts[0] + others + "; --skip-unreadable leaves out what cannot be read");
}

}  // namespace rootbox::plugin
