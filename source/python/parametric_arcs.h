#pragma once

#include "python/bindings.h"

#include <arcwave/velocity.h>

namespace arcwave::python
{
  /// A function of the user's, from an array of parameters to a list of arcs.
  using PythonArcs = py::function;

  /// Keeps the reference. The result takes the interpreter's lock for itself. A ValueError says
  /// that there are no arcs for those parameters.
  inline ParametricArcs
  to_parametric_arcs(const PythonArcs &shape)
  {
    return [&shape](const std::vector<double> &parameters) {
      const py::gil_scoped_acquire lock;
      try
        {
          return shape(to_array(parameters)).cast<std::vector<Arc>>();
        }
      catch (const py::cast_error &)
        {
          throw py::type_error("a shape must return a list of Arc");
        }
      catch (const py::error_already_set &error)
        {
          if (!error.matches(PyExc_ValueError))
            throw;
          throw ExcInvalidInput(py::str(error.value()));
        }
    };
  }
} // namespace arcwave::python
