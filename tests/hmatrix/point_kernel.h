#pragma once

// A generator that knows nothing of elasticity, arcs or the plane.

#include "hmatrix/cluster_tree.h"
#include "hmatrix/generator.h"

#include <atomic>

namespace arcwave::testing
{
  using internal::Complex;
  using internal::Index;
  using internal::Matrix;

  /// The identity plus a Green's function between points: Laplace's in the plane, and in space that
  /// of Helmholtz, whose wavenumber may be 0.
  struct PointCloud
  {
    /// n points on a wavy spiral in the plane, or on a wavy sheet in space.
    PointCloud(Index dimension, Index n, double wavenumber);

    Complex
    green(const internal::hmatrix::Point &x, const internal::hmatrix::Point &y) const;

    /// Between these points.
    Matrix
    entries(const std::vector<Index> &rows, const std::vector<Index> &columns) const;

    Index                                 dimension;
    double                                wavenumber, weight;
    std::vector<internal::hmatrix::Point> points;
  };

  /// Each leaf of the tree is one patch.
  class PointKernel : public internal::hmatrix::Generator
  {
  public:
    PointKernel(PointCloud cloud, double accuracy, Index n_ranks, const PointKernel *previous);

    const std::vector<internal::hmatrix::Patch> &
    patches() const override
    {
      return descriptions;
    }

    bool
    is_real() const override
    {
      return cloud.wavenumber == 0;
    }

    std::shared_ptr<const DiagonalBlock>
    diagonal_block(Index patch, const std::shared_ptr<const DiagonalBlock> &earlier) const override;

    std::shared_ptr<const internal::hmatrix::Block>
    block(Index                                                  rows,
          Index                                                  columns,
          const std::shared_ptr<const internal::hmatrix::Block> &earlier) const override;

    bool
    repays_skeleton(Index /*begin*/,
                    Index /*end*/,
                    const internal::hmatrix::Box & /*box*/) const override
    {
      return true;
    }

    Expansion
    expansion(Index                         patch,
              const internal::hmatrix::Box &proxy_surface,
              double                        accuracy) const override;

    Matrix
    proxy_fields(const internal::hmatrix::Sources &sources,
                 const internal::hmatrix::Box     &proxy_surface,
                 double                            margin,
                 double                            accuracy) const override;

    Matrix
    interactions(const internal::hmatrix::Sources &rows,
                 const internal::hmatrix::Sources &columns) const override;

    const PointCloud                     cloud;
    const internal::hmatrix::ClusterTree tree;
    /// The blocks of the near field that this rank was asked for.
    mutable std::atomic<Index> n_blocks{0};

  private:
    std::vector<internal::hmatrix::Patch> descriptions;
    std::vector<std::vector<Index>>       members;
  };
} // namespace arcwave::testing
