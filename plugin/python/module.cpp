// The module's entry point, its errors, and the running of a query beside the interpreter.
#include "python/module.hpp"

#include <Standard_Failure.hxx>
#include <atomic>
#include <chrono>
#include <future>
#include <thread>

#include "geometry/read/failure.hpp"
#include "io/read/utf8.hpp"

namespace rootbox::python {
namespace {

using Clock = std::chrono::steady_clock;

// Short enough for Ctrl-C to be heard within 100 ms, and long beside the 5 ms that it may take to
// get the GIL from a busy thread.
constexpr std::chrono::milliseconds kPollPeriod{25};

// Asks Python whether to stop. Only the thread that called the query does, since Python handles
// signals on its main thread alone.
class Watch {
 public:
  explicit Watch(py::handle cancelled) : cancelled_(cancelled) {}

  [[nodiscard]] bool is_stopped() const { return is_stopped_; }

  [[nodiscard]] bool has_raised() const { return is_stopped_ && raised_; }

  void poll() {
    if (is_stopped_) return;
    const py::gil_scoped_acquire gil;
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      is_stopped_ = !cancelled_.is_none() && py::bool_(cancelled_());
    } catch (const py::error_already_set&) {
      raised_ = std::current_exception();
      is_stopped_ = true;
    }
    next_ = Clock::now() + kPollPeriod;
  }

  void poll_if_due() {
    if (std::this_thread::get_id() == caller_ && Clock::now() >= next_) poll();
  }

  void rethrow() const {
    if (raised_) std::rethrow_exception(raised_);
  }

 private:
  py::handle cancelled_;
  std::thread::id caller_ = std::this_thread::get_id();
  Clock::time_point next_;
  std::atomic<bool> is_stopped_ = false;
  std::exception_ptr raised_;  // Written before `is_stopped_` is set, and never after.
};

class Abandoned : public std::exception {};

// It lives as long as the process does, like the module.
py::handle error_class;

void translate(std::exception_ptr thrown) {
  const auto raise = [](const std::string& message) {
    PyErr_SetString(error_class.ptr(), plugin::as_utf8(message).c_str());
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const Error& error) {
    raise(error.what());
  } catch (const Standard_Failure& failure) {
    raise("OCCT failed: " + adapters::message_of(failure));
  }
}

Request request_of(std::optional<double> tolerance, std::optional<double> time_limit, int threads,
                   bool first, py::object cancelled) {
  Request request{{}, std::move(cancelled)};
  request.options.tolerance = tolerance;
  request.options.time_limit = time_limit;
  request.options.threads = threads;
  request.options.first = first;
  return request;
}

}  // namespace

void run_interruptibly(const Request& request, Options& options,
                       const std::function<void()>& work) {
  Watch watch(request.cancelled);
  watch.poll();
  watch.rethrow();
  options.cancelled = [&] {
    watch.poll_if_due();
    if (request.may_unwind && watch.has_raised()) throw Abandoned();
    return watch.is_stopped();
  };
  std::future<void> outcome;
  {
    const py::gil_scoped_release no_gil;
    // Among several workers, the caller could sit idle and poll nothing. So it only watches them.
    outcome = std::async(options.threads > 1 ? std::launch::async : std::launch::deferred, work);
    while (outcome.wait_for(kPollPeriod) == std::future_status::timeout) watch.poll();
    outcome.wait();
  }
  watch.rethrow();
  outcome.get();
}

py::object to_python(const plugin::Document& document) {
  if (document.is_number_float()) return py::float_(document.get<double>());
  if (document.is_number()) return py::int_(document.get<std::int64_t>());
  if (document.is_boolean()) return py::bool_(document.get<bool>());
  if (document.is_string()) return py::str(plugin::as_utf8(document.get_ref<const std::string&>()));
  if (document.is_array()) {
    py::list list;
    for (const plugin::Document& item : document) list.append(to_python(item));
    return list;
  }
  if (document.is_null()) return py::none();
  py::dict dict;
  for (const auto& [key, value] : document.get_ref<const plugin::Document::object_t&>())
    dict[py::str(key)] = to_python(value);
  return dict;
}

// OCP is made with pybind11 too, and wraps classes of the same names as ours. So all classes and
// the translator of exceptions are local to this module.
PYBIND11_MODULE(_core, module) {
  error_class = PyErr_NewExceptionWithDoc(
      "rootbox.Error", "Bad or unsupported input. A numerical outcome is never an Error.",
      PyExc_ValueError, nullptr);
  module.attr("Error") = error_class;
  module.attr("version") = ROOTBOX_VERSION;
  py::register_local_exception_translator(translate);
  py::class_<Request>(module, "Request", py::module_local()).def(py::init(&request_of));
  bind_geometry(module);
  bind_queries(module);
  bind_systems(module);
  bind_sketches(module);
}

}  // namespace rootbox::python
