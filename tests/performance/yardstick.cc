#include "performance/yardstick.h"

#include "base/dense/blas.h"
#include "base/dense/lapack.h"

#include <chrono>
#include <cstdio>

namespace arcwave::testing
{
  using namespace internal;

  namespace
  {
    double
    time_factorization()
    {
      constexpr Index size = 4000;
      double          best = infinity;
      for (Index repeat = 0; repeat < 3; ++repeat)
        {
          Matrix           a = random_phases(size, size, repeat);
          std::vector<int> pivots(size);
          int              info   = 0;
          const auto       factor = [&] {
            zgetrf_(Fortran(size), Fortran(size), a.data(), Fortran(size), pivots.data(), &info);
          };
          best = std::min(best, best_seconds(1, factor));
        }
      std::printf("LU(4000) takes %.2f s\n", best);
      return best;
    }

    void
    report(const std::string &name,
           const double       figure,
           const char        *relation,
           const double       aim,
           const bool         met)
    {
      std::printf("%-66s %9.3g  (%s %g)%s\n", name.c_str(), figure, relation, aim,
                  met ? "" : "  MISSED");
      std::fflush(stdout);
    }
  } // namespace

  double
  best_seconds(const int repeats, const std::function<void()> &function)
  {
    double best = infinity;
    for (int repeat = 0; repeat < repeats; ++repeat)
      {
        const auto start = std::chrono::steady_clock::now();
        function();
        best = std::min(
          best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
      }
    return best;
  }

  double
  lu_seconds(const double n)
  {
    static const double at_4000 = time_factorization();
    return at_4000 * std::pow(n / 4000, 3);
  }

  void
  report_at_least(const std::string &name, const double figure, const double aim)
  {
    report(name, figure, "at least", aim, figure >= aim);
  }

  void
  report_at_most(const std::string &name, const double figure, const double aim)
  {
    report(name, figure, "at most", aim, figure <= aim);
  }
} // namespace arcwave::testing
