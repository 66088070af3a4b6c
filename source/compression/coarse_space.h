#pragma once

#include "compression/network_matrix.h"

namespace arcwave::internal
{
  /// For each network, orthonormal columns U that span what the other networks do to it, down to
  /// `threshold`. They are found from products with random vectors. Every rank gets all of them.
  std::vector<Matrix>
  find_coarse_bases(const NetworkMatrix &matrix, double threshold);

  /// A column of a network's coarse basis.
  struct CoarseDof
  {
    Index network, column;
  };

  /// The entries of C, where the matrix without its self blocks is about U C U^T. Lists of dofs
  /// must keep those of one network together.
  class CoarseCoupling
  {
  public:
    /// The bases were found with this `threshold`.
    CoarseCoupling(const NetworkMatrix       &matrix,
                   const std::vector<Matrix> &bases,
                   bool                       with_points,
                   double                     threshold);

    /// The lists must have no network in common.
    void
    fill(const std::vector<CoarseDof> &rows,
         const std::vector<CoarseDof> &columns,
         BasicView<Single>             out) const;

    /// The symmetric matrix of a list with itself.
    void
    fill(const std::vector<CoarseDof> &dofs, BasicView<Single> out) const;

    /// Frees the memory, after the last call of fill().
    void
    release()
    {
      close_entries = std::vector<Single>();
    }

    /// The interactions of point sources (rows) with coarse dofs (columns).
    Matrix
    interact(const PointSet &sources, const std::vector<CoarseDof> &dofs) const;

  private:
    /// A close network, and where the block lies whose rows belong to the lower of the two numbers.
    struct Neighbour
    {
      Index network, offset;

      bool
      operator<(const Neighbour &other) const
      {
        return network < other.network;
      }
    };

    /// A network from afar, with the strength of each source (rows) for each coarse dof.
    struct Points
    {
      std::vector<PointDof> dofs;
      Matrix                strengths;
    };

    void
    fill_distant(const std::vector<CoarseDof> &rows,
                 const std::vector<CoarseDof> &columns,
                 BasicView<Single>             out) const;

    const Domain                       &domain;
    const std::vector<Matrix>          &bases;
    bool                                has_distant_pairs;
    std::vector<std::vector<Neighbour>> neighbours;
    std::vector<Single>                 close_entries;
    std::vector<Points>                 points;
  };
} // namespace arcwave::internal
