// What the parts of the extension module `rootbox._core` share. The module is private: the package
// in rootbox/ checks the arguments, talks to the hosts, and makes documents into result objects.
#pragma once

// pybind11/numpy.h is left out on purpose: a module built with version 2.10 of it fails under
// NumPy 2. Arrays come through the buffer protocol.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <functional>
#include <optional>

#include "io/read/model/selection.hpp"

namespace rootbox::python {

namespace py = pybind11;

/// The options that all queries take.
struct Request {
  Options options;
  py::object cancelled;  ///< None, or a callable.
  /// Whether Ctrl-C ends the query by an exception, which saves it the time to hand over a result
  /// that nobody will see. Only for a query that changes nothing.
  bool may_unwind = false;
};

/// Calls `work` without the GIL, having set `options.cancelled` to watch for signals and for the
/// request's callable. An exception of either, such as KeyboardInterrupt, stops the work and is
/// thrown from here.
void run_interruptibly(const Request& request, Options& options, const std::function<void()>& work);

/// `query(options)`, run in that way. The common part of `options` comes from the request.
template <class Query, class AllOptions = Options>
auto answer(const Request& request, Query query, AllOptions options = {}) {
  static_cast<Options&>(options) = request.options;
  std::optional<decltype(query(options))> result;
  run_interruptibly(request, options, [&] { result = query(options); });
  return std::move(*result);
}

/// The document as dicts, lists, numbers and strings.
py::object to_python(const plugin::Document& document);

/// The module's class `Shape`, for all of a shape.
plugin::Selection selection_of(const TopoDS_Shape& shape);
/// A compound, to be taken apart again by the package.
TopoDS_Shape compound_of(const std::vector<TopoDS_Shape>& shapes);

void bind_geometry(py::module_& module);
void bind_queries(py::module_& module);
void bind_systems(py::module_& module);
void bind_sketches(py::module_& module);

}  // namespace rootbox::python
