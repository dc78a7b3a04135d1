#include "python/guest_reader.hpp"

#include <IGESControl_Controller.hxx>
#include <Interface_Static.hxx>
#include <OSD.hxx>
#include <STEPControl_Controller.hxx>
#include <UnitsMethods.hxx>
#include <csignal>
#include <map>
#include <mutex>

#include "interval/floating_point_scope.hpp"

namespace rootbox::python {
namespace {

class UnitScope {
 public:
  UnitScope() {
    STEPControl_Controller::Init();
    IGESControl_Controller::Init();
    for (const char* name : {"xstep.cascade.unit", "write.step.unit"})
      saved_.emplace(name, Interface_Static::CVal(name));
  }
  ~UnitScope() {
    for (const auto& [name, value] : saved_) Interface_Static::SetCVal(name.c_str(), value.c_str());
    UnitsMethods::SetCasCadeLengthUnit(length_unit_);
  }
  UnitScope(const UnitScope&) = delete;
  UnitScope& operator=(const UnitScope&) = delete;

 private:
  double length_unit_ = UnitsMethods::GetCasCadeLengthUnit();
  std::map<std::string, std::string> saved_;
};

// While it lives, OCCT handles the signals of a crash, and makes them exceptions.
class FaultScope {
#if !defined(_WIN32)
 public:
  FaultScope() {
    static const Handlers of_occt = handlers_of_occt();
    install(of_occt);
  }
  ~FaultScope() { install(saved_); }
  FaultScope(const FaultScope&) = delete;
  FaultScope& operator=(const FaultScope&) = delete;

 private:
  using Handlers = std::map<int, struct sigaction>;

  static Handlers current(std::initializer_list<int> numbers = {SIGSEGV, SIGBUS, SIGFPE}) {
    Handlers handlers;
    for (const int number : numbers) sigaction(number, nullptr, &handlers[number]);
    return handlers;
  }

  static void install(const Handlers& handlers) {
    for (const auto& [number, action] : handlers) sigaction(number, &action, nullptr);
  }

  // OSD::SetSignal also takes signals that must stay the host's.
  static Handlers handlers_of_occt() {
    const Handlers others = current({SIGINT, SIGHUP, SIGQUIT, SIGILL, SIGSYS});
    OSD::SetSignal(false);
    install(others);
    return current();
  }

  Handlers saved_ = current();
#endif
};

}  // namespace

plugin::Selection read_as_guest(const std::string& text, const plugin::Unit& unit,
                                plugin::Unreadable unreadable) {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  const solver::FloatingPointScope arithmetic;
  const UnitScope units;
  [[maybe_unused]] const FaultScope faults;
  return read_selection(text, unit, unreadable);
}

}  // namespace rootbox::python
