#pragma once

/**
 * @file
 * Assemble once, solve for many loads.
 */

#include <arcwave/load.h>
#include <arcwave/solution.h>
#include <arcwave/surface.h>

#include <mpi.h>

#include <map>
#include <optional>

/** @cond */
namespace Teuchos
{
  class ParameterList;
}

namespace arcwave::internal
{
  class Solver;
}

/** @endcond */

namespace arcwave
{
  /**
   * Arcs in an unbounded solid, a half-plane or a plate, at one frequency.
   *
   * @code
   * ScatteringProblem problem(arcs, material, omega);
   * for (const Load &load : loads)
   *   std::cout << problem.solve(load).tips()[0].K_I << '\n';
   * @endcode
   *
   * The operator and its preconditioner are assembled at their first use and serve every load. With
   * automatic degrees, a load that needs more modes raises the degrees, and blocks that do not
   * change are kept.
   *
   * At frequency 0 the material has no loss, and each rigid arc is free of net force: it translates
   * with the solid, but does not rotate.
   */
  class ScatteringProblem
  {
  public:
    /** How the interactions between arcs are stored. */
    enum class Storage
    {
      /** Hierarchical wherever that is cheaper than the blocks that it replaces. */
      automatic,
      /** One block for each pair of smooth arcs, or of parts of networks. */
      pairwise,
      /** Such blocks for close pairs, and the nested bases of an H2-matrix for all others. */
      hierarchical
    };

    /** The settings. */
    struct AdditionalData
    {
      /** The defaults. */
      AdditionalData();

      /**
       * Governs sampling, compression, the linear solver and automatic degrees. It lies between
       * 1e-14 and 0.1.
       */
      double tolerance = 1e-8;

      /**
       * None for automatic degrees, one for all arcs, or one each. Degree N has N + 1 modes. The
       * panels of a network get the highest degree among its arcs, between 2 and 27.
       */
      std::vector<unsigned int> degrees;

      /**
       * Points at which you will read the field. The tolerance and the error estimate then also
       * refer to the largest stress among them, down to 0.1% of that elsewhere, as in a shadow.
       * Panels are refined for them.
       */
      std::vector<dealii::Point<2>> probe_points;

      /** P and S waves, or SH waves. */
      Polarization polarization = Polarization::in_plane;

      /** See Storage. */
      Storage storage = Storage::automatic;

      /**
       * The ranks that share the storage and the work. All of them must make the same calls with
       * the same data. With the default, MPI need not be running.
       */
      MPI_Comm mpi_communicator = MPI_COMM_SELF;

      /**
       * Entries that override those of Belos's pseudo-block GMRES, wherever the solver iterates. If
       * they keep it from converging, solve() throws dealii::SolverControl::NoConvergence.
       */
      std::shared_ptr<const Teuchos::ParameterList> belos_parameters;

      /** Told the phase of the work and the fraction that is done, by one thread at a time. */
      std::function<void(const std::string &phase, double fraction)> progress;

      /**
       * Whether arcs may meet, as Arrangement describes. They may unless this is false.
       */
      std::optional<bool> junctions;

      /** Makes the solid a half-plane or a plate, which may also be without arcs. */
      std::optional<Surface> surface;
    };

    /** What the work has cost so far on this rank. */
    struct Statistics
    {
      /** The number of complex unknowns. */
      std::size_t n_unknowns = 0;
      /** The storage of the operator. */
      std::size_t operator_bytes = 0;
      /** The storage of the preconditioner. */
      std::size_t preconditioner_bytes = 0;
      /** The share of all entries that lie in the near field and that the tolerance does not drop.
       */
      double nonzero_share = 0;
      /** The wall time of each phase. */
      std::map<std::string, double> seconds;
    };

    /**
     * Throws ExcInvalidInput for arcs that meet and may not, a negative frequency, settings out of
     * range, or a problem beyond the limits or the machine's memory.
     */
    ScatteringProblem(const std::vector<Arc> &arcs,
                      const Material         &material,
                      double                  omega,
                      const AdditionalData   &data = AdditionalData());

    /** Copies would share one operator, so there are none. */
    ScatteringProblem(const ScatteringProblem &) = delete;

    /** Takes over the operator of @p other. */
    ScatteringProblem(ScatteringProblem &&other) noexcept;

    /** Solutions and operators stay valid. */
    ~ScatteringProblem();

    /** There is no copy assignment. */
    ScatteringProblem &
    operator=(const ScatteringProblem &) = delete;

    /** Takes over the operator of @p other. */
    ScatteringProblem &
    operator=(ScatteringProblem &&other) noexcept;

    /** Solves with Belos on Tpetra. Solution::converged() says if the tolerance was reached. */
    Solution
    solve(const Load &load);

    /** Much quicker than one load at a time. */
    std::vector<Solution>
    solve(const std::vector<Load> &loads);

    /** The arcs. */
    const std::vector<Arc> &
    arcs() const;

    /** Those of the present bases: see Solution::degrees(). */
    std::vector<unsigned int>
    degrees() const;

    /** The number of components of the displacement: 2 in the plane, 1 out of it. */
    unsigned int
    n_components() const;

    /** See Statistics. */
    Statistics
    statistics() const;

  private:
    friend struct internal::Access;

    std::unique_ptr<internal::Solver> solver;
  };
} // namespace arcwave
