#include "studies/inversion/trust_region.h"

#include "base/dense/blas.h"

#if __has_include(<ROL_TypeU_TrustRegionAlgorithm.hpp>)

#  include <ROL_StdObjective.hpp>
#  include <ROL_TypeU_TrustRegionAlgorithm.hpp>

namespace arcwave::internal
{
  namespace
  {
    constexpr double first_radius = 0.5, largest_radius = 4;

    /// The value that an invalid trial is given. ROL then shortens the step
    /// by `shortening`, as it does for any that fails.
    constexpr double invalid_value = 1e6, shortening = 0.25;

    /// The sum of squares over twice that at the start. New weights do not make it jump, since only
    /// the changes under equal weights are added up.
    class Objective : public ROL::StdObjective<double>
    {
    public:
      Objective(const Quadratic &start, const LeastSquaresProblem &problem)
        : problem(problem)
        , unit(start.squares)
        , present(start)
        , point(start.gradient.n_rows())
      {}

      using ROL::StdObjective<double>::update;
      using ROL::StdObjective<double>::value;
      using ROL::StdObjective<double>::gradient;
      using ROL::StdObjective<double>::hessVec;

      void
      update(const std::vector<double> &x, const ROL::UpdateType type, int /*iteration*/) override
      {
        if (type == ROL::UpdateType::Trial)
          {
            RealMatrix step(x.size(), 1);
            std::transform(x.begin(), x.end(), point.begin(), step.data(), std::minus<>());
            const std::optional<double> sum = problem.evaluate(step);
            trial_value =
              sum ? present_value + (*sum - present.squares) / (2 * unit) : invalid_value;
          }
        else if (type == ROL::UpdateType::Accept)
          {
            present       = problem.accept();
            present_value = trial_value;
            point         = x;
          }
        last_update = type;
      }

      double
      value(const std::vector<double> & /*x*/, double & /*tolerance*/) override
      {
        return last_update == ROL::UpdateType::Trial ? trial_value : present_value;
      }

      void
      gradient(std::vector<double> &result,
               const std::vector<double> & /*x*/,
               double & /*tolerance*/) override
      {
        for (Index k = 0; k < result.size(); ++k)
          result[k] = present.gradient(k, 0) / unit;
      }

      void
      hessVec(std::vector<double>       &result,
              const std::vector<double> &v,
              const std::vector<double> & /*x*/,
              double & /*tolerance*/) override
      {
        const Index n = v.size();
        multiply(1 / unit, present.curvature, Op::none, {v.data(), n, 1, n}, Op::none, 0.,
                 {result.data(), n, 1, n});
      }

      const LeastSquaresProblem &problem;
      ROL::UpdateType            last_update = ROL::UpdateType::Initial;

    private:
      double              unit;
      Quadratic           present;
      std::vector<double> point;
      double              present_value = 0.5, trial_value = 0;
    };

    class Status : public ROL::StatusTest<double>
    {
    public:
      explicit Status(const Objective &objective)
        : objective(objective)
      {}

      bool
      check(ROL::AlgorithmState<double> &state) override
      {
        return state.iter == 0 || objective.problem.goes_on(
                                    objective.last_update == ROL::UpdateType::Accept, state.snorm);
      }

    private:
      const Objective &objective;
    };
  } // namespace

  void
  search_in_trust_region(const Quadratic &start, const LeastSquaresProblem &problem)
  {
    const Index         n = start.gradient.n_rows();
    ROL::ParameterList  options;
    ROL::ParameterList &region = options.sublist("Step").sublist("Trust Region");
    region.set("Subproblem Solver", "Truncated CG");
    region.set("Initial Radius", first_radius);
    region.set("Maximum Radius", largest_radius);
    region.set("Radius Shrinking Rate (Negative rho)", shortening);
    region.set("Radius Shrinking Rate (Positive rho)", shortening);
    // Products with the model cost nothing beside a trial, so its minimum is found in full.
    ROL::ParameterList &krylov = options.sublist("General").sublist("Krylov");
    krylov.set("Iteration Limit", static_cast<int>(10 * n));
    krylov.set("Absolute Tolerance", 1.);
    krylov.set("Relative Tolerance", 1e-8);

    Objective                                objective(start, problem);
    ROL::TypeU::TrustRegionAlgorithm<double> algorithm(options);
    algorithm.setStatusTest(ROL::makePtr<Status>(objective));
    ROL::StdVector<double> x(ROL::makePtr<std::vector<double>>(n));
    std::ostream           nowhere(nullptr);
    algorithm.run(x, x.dual(), objective, nowhere);
  }
} // namespace arcwave::internal

#else

#  include "base/errors.h"

// The rest of the library does without ROL.
void
arcwave::internal::search_in_trust_region(const Quadratic & /*start*/,
                                          const LeastSquaresProblem & /*problem*/)
{
  reject("a fit needs a deal.II whose Trilinos has ROL, in version 13.2 or later");
}

#endif
