// The module arcwave._core: its exceptions, its signals, and problem files.

#include <deal.II/lac/solver_control.h>

#include "program/run/failure.h"
#include "program/run/run.h"
#include "program/text.h"
#include "python/bindings.h"

#include <tbb/task_arena.h>

namespace arcwave::python
{
  namespace
  {
    /// Taking the interpreter's lock may wait for another thread, so it is not done more often.
    constexpr std::chrono::milliseconds signal_interval(50);

    /// Python handles signals on this thread alone.
    unsigned long main_thread = 0;

    /// The module keeps them alive.
    py::handle invalid_input, no_convergence, accuracy_warning;

    py::handle
    add_exception(py::module_ &module, const char *name, PyObject *base, const char *text)
    {
      module.add_object(name, PyErr_NewExceptionWithDoc((std::string("arcwave.") + name).c_str(),
                                                        text, base, nullptr));
      return module.attr(name);
    }

    void
    translate(
      std::exception_ptr thrown) // NOLINT(performance-unnecessary-value-param): pybind11's type
    {
      const auto raise = [] {
        const app::Failure failure = app::current_failure();
        PyErr_SetString(failure.code == app::bad_input        ? invalid_input.ptr() :
                        failure.code == app::tolerance_missed ? no_convergence.ptr() :
                                                                PyExc_RuntimeError,
                        failure.message.c_str());
      };
      try
        {
          std::rethrow_exception(std::move(thrown));
        }
      catch (const dealii::ExceptionBase &)
        {
          raise();
        }
      catch (const app::Failure &)
        {
          raise();
        }
      catch (const py::cast_error &)
        {
          PyErr_SetString(PyExc_TypeError, "a function of t must return two numbers, x and y");
        }
    }

    /// Objects print some of their properties. None changes, so each is its own copy. They cannot
    /// be pickled, and without a refusal pickle's oldest protocols would abort the interpreter.
    void
    add_protocols(const py::module_ &module)
    {
      const std::map<std::string, std::vector<const char *>> shown{
        {"Arc", {"kind", "length"}},
        {"Array", {"n_elements", "pitch", "width", "centre"}},
        {"Fit", {"parameters", "standard_deviations", "misfit", "converged"}},
        {"Material", {"lam", "mu", "density"}},
        {"Nuisance", {"values", "standard_deviations"}},
        {"Solution", {"omega", "error_estimate", "converged"}},
        {"Surface", {"level", "thickness"}}};
      const auto add = [](const py::handle type, const char *name, const auto &function) {
        type.attr(name) = py::cpp_function(function, py::is_method(type));
      };
      for (const auto &[name, type] : py::dict(module.attr("__dict__")))
        if (PyType_Check(type.ptr()) && !PyExceptionClass_Check(type.ptr()))
          {
            add(type, "__copy__", [](py::object self) { return self; });
            add(type, "__deepcopy__",
                [](py::object self, const py::handle /*memo*/) { return self; });
            add(type, "__reduce__", [](const py::handle /*self*/) {
              throw py::type_error("arcwave's objects cannot be pickled; pass their numbers");
            });
          }
      for (const auto &entry : shown)
        add(module.attr(entry.first.c_str()), "__repr__", [entry](const py::handle self) {
          std::string text = "<arcwave." + entry.first;
          for (const char *property : entry.second)
            text += io::concatenate(" ", property, "=", std::string(py::str(self.attr(property))));
          return text + ">";
        });
    }

    /// Results that have missed their tolerance are written, and say so themselves.
    void
    run_file(const std::string &problem, const std::string &output)
    {
      std::exception_ptr interrupt;
      app::Terminal      terminal([&] {
        try
          {
            check_signals();
          }
        catch (const py::error_already_set &)
          {
            interrupt = std::current_exception();
            throw;
          }
      });
      try
        {
          released([&] {
            // TBB knows nothing of a control group's quota, and its global limit is the host's.
            const app::Job job{problem, output, thread_limit()};
            tbb::task_arena(static_cast<int>(job.n_threads)).execute([&] {
              app::run(job, app::Ranks(), terminal);
            });
          });
        }
      catch (const app::Failure &failure)
        {
          if (interrupt)
            std::rethrow_exception(interrupt);
          if (!failure.has_results)
            throw;
        }
    }
  } // namespace

  void
  check_signals()
  {
    static std::chrono::steady_clock::time_point next;
    if (PyThread_get_thread_ident() != main_thread || std::chrono::steady_clock::now() < next)
      return;
    const py::gil_scoped_acquire lock;
    next = std::chrono::steady_clock::now() + signal_interval;
    if (PyErr_CheckSignals() != 0)
      throw py::error_already_set();
  }

  void
  warn(const std::string &message)
  {
    if (PyErr_WarnEx(accuracy_warning.ptr(), message.c_str(), 1) != 0)
      throw py::error_already_set();
  }

  void
  warn_unless(const bool         converged,
              const double       error_estimate,
              const unsigned int worst_arc,
              const std::string &obstacle)
  {
    if (!converged)
      warn(io::concatenate("the tolerance was not reached: the error estimate is ",
                           io::to_text(error_estimate, 2), " on arc ", worst_arc,
                           obstacle.empty() ? "" : ", because ", obstacle));
  }

  ScatteringProblem::AdditionalData
  make_settings(const double                  tolerance,
                const std::optional<Surface> &surface,
                const std::optional<bool>     junctions)
  {
    ScatteringProblem::AdditionalData data;
    data.tolerance = tolerance;
    data.surface   = surface;
    data.junctions = junctions;
    data.progress  = [](const std::string  &/*phase*/, double /*fraction*/) { check_signals(); };
    return data;
  }

  PYBIND11_MODULE(_core, module)
  {
    module.attr("__version__") = ARCWAVE_PROGRAM_VERSION;
    main_thread =
      py::module_::import("threading").attr("main_thread")().attr("ident").cast<unsigned long>();
    invalid_input    = add_exception(module, "InvalidInput", PyExc_ValueError,
                                     "The data describe no problem that can be solved.");
    no_convergence   = add_exception(module, "NoConvergence", PyExc_RuntimeError,
                                     "The linear solver found not one right digit.");
    accuracy_warning = add_exception(module, "AccuracyWarning", PyExc_UserWarning,
                                     "A result has missed its tolerance, or is doubtful.");
    py::register_local_exception_translator(translate);

    for (const auto bind : {bind_arcs, bind_loads, bind_solutions, bind_problems, bind_pulses,
                            bind_derivatives, bind_fits})
      bind(module);
    add_protocols(module);
    module.def("_run_file", run_file, "problem"_a, "output"_a,
               "Does what the program does, and prints nothing.");
  }
} // namespace arcwave::python
