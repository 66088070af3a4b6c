#pragma once

// Discretizations and their matrices, without the public classes.

#include "operators/terms/system_matrix.h"
#include "spaces/first_bases.h"

namespace arcwave::testing
{
  inline std::shared_ptr<const internal::Domain>
  domain_of(std::vector<internal::ArcDefinition> arcs, const internal::Medium &medium)
  {
    return std::make_shared<const internal::Domain>(
      std::make_shared<const internal::Geometry>(std::move(arcs)), medium, medium.is_static());
  }

  inline std::shared_ptr<const internal::Discretization>
  first_space(const std::shared_ptr<const internal::Domain> &domain)
  {
    return std::make_shared<const internal::Discretization>(domain,
                                                            internal::first_bases(*domain, 1e-3));
  }

  inline std::shared_ptr<const internal::SystemMatrix>
  matrix_of(const std::shared_ptr<const internal::Discretization> &space,
            const double                                           accuracy,
            const internal::LayerPotentials::Skeletons             skeletons =
              internal::LayerPotentials::Skeletons::all,
            std::shared_ptr<const internal::SystemMatrix> previous = nullptr)
  {
    internal::Monitor monitor;
    return std::make_shared<const internal::SystemMatrix>(
      space, internal::SystemMatrix::Settings{accuracy, skeletons, false}, internal::Communicator(),
      monitor, std::move(previous));
  }
} // namespace arcwave::testing
