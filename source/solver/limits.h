#pragma once

#include "base/common/limits.h"
#include "base/common/memory.h"
#include "operators/terms/system_matrix.h"

namespace arcwave::internal
{
  using common::highest_degree;
  using common::most_arcs;

  constexpr double most_wavelengths_on_an_arc = 1000;

  /// Rejects a frequency or a tolerance out of range, and too many arcs or wavelengths.
  void
  check_limits(const std::vector<ArcDefinition> &arcs,
               const Material                   &material,
               double                            omega,
               double                            tolerance);

  /// For the Medium. The static single layer is singular for arcs about as large as that length.
  double
  reference_length_for(const std::vector<ArcDefinition> &arcs);

  /// Rejects anti-plane motion in plane stress.
  void
  check_polarization(const Material &material, Polarization polarization);

  /// The memory that the ranks of a problem have. All of them come to the same verdicts.
  class MemoryBudget
  {
  public:
    /// Collective.
    explicit MemoryBudget(const Communicator &ranks);

    /// Nothing, if the operator and its preconditioner fit.
    std::optional<common::MemoryShortage>
    shortage(const Discretization &discretization, const SystemMatrix::Settings &settings) const;

  private:
    Index n_ranks;
    /// The least that any rank has beside the others on its machine.
    common::MemoryLimit of_each;
  };
} // namespace arcwave::internal
