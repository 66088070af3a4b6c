#include "app/study.h"

#include "io/read/problem.h"

namespace arcwave::app
{
  std::vector<std::string>
  FrequencyStudy::steps() const
  {
    std::vector<std::string> names;
    for (std::size_t step = 0; step < problem.omegas.size(); ++step)
      names.push_back(io::concatenate("frequency-", step));
    return names;
  }

  void
  FrequencyStudy::report(const Source &source, const Sink &sink) const
  {
    for (std::size_t step = 0; step < problem.omegas.size(); ++step)
      sink(source(step));
  }
} // namespace arcwave::app
