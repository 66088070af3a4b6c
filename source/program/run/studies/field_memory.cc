#include "program/run/studies/field_memory.h"

#include "base/common/memory.h"
#include "program/read/problem/problem.h"
#include "program/run/failure.h"

namespace arcwave::app
{
  namespace
  {
    /// For a point of the grid: two samples, the values for ParaView, and their file. It measures
    /// 880 bytes.
    constexpr double field_bytes = 800;

    /// For a component at a point of a frame: the total and the scattered field, each as a complex
    /// sum and as its real part.
    constexpr double film_bytes = 48;

    double
    expected_bytes(const io::Problem &problem)
    {
      if (!problem.grid || problem.loads.empty())
        return 0;
      const auto n_points = static_cast<double>(problem.grid->n_points());
      if (problem.signal)
        return film_bytes * (problem.loads[0].is_anti_plane() ? 1 : 2) * n_points *
               static_cast<double>(problem.frame_times.size());
      if (problem.n_pictured == 0)
        return 0;
      // A body has only a picture, and chooses its window later.
      if (problem.body)
        return problem.has_automatic_window ? 0 : sizeof(FieldSample) * n_points;
      return field_bytes * n_points;
    }
  } // namespace

  void
  require_memory_for_fields(const io::Problem &problem)
  {
    const double bytes = expected_bytes(problem);
    if (const common::MemoryLimit limit = common::memory_limit(); bytes > limit.bytes)
      throw Failure{environment_failed,
                    io::concatenate("there is not enough memory: the ",
                                    problem.signal ? "film" : "field", " needs about ",
                                    io::to_text(bytes / 0x1p30, 3), " GiB, and ", limit.text(),
                                    "; lower Field resolution")};
  }
} // namespace arcwave::app
