#include "program/run/studies/study.h"

#include "program/read/problem/problem.h"

namespace arcwave::app
{
  std::vector<std::string>
  FrequencyStudy::steps(const std::vector<std::string> & /*saved*/) const
  {
    std::vector<std::string> names;
    for (std::size_t step = 0; step < problem.omegas.size(); ++step)
      names.push_back(io::concatenate("frequency-", step));
    return names;
  }

  double
  FrequencyStudy::frequency(const std::size_t step) const
  {
    return problem.omegas[step];
  }

  bool
  FrequencyStudy::allows_threads() const
  {
    // Bodies and derivatives evaluate formulas, and the memory is counted for one field at a time.
    return !problem.body && !problem.derivatives && !problem.grid;
  }

  void
  FrequencyStudy::report(const Source &source, const Sink &sink) const
  {
    for (std::size_t step = 0; step < problem.omegas.size(); ++step)
      sink(source(step));
  }
} // namespace arcwave::app
