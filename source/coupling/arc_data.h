#pragma once

#include "coupling/boundary.h"

#include <arcwave/load.h>

namespace arcwave::internal
{
  /// The space of what a smooth field does to the arcs: its traction on cracks and its displacement
  /// on rigid arcs, as moments against their bases. They are weighted to be strains, so that a norm
  /// of them means the same on every arc. The number of moments does not depend on the degrees.
  class ArcDataSpace
  {
  public:
    /// For fields whose sources keep the given distance from each arc.
    ArcDataSpace(std::shared_ptr<const Domain> domain,
                 const std::vector<double>    &clearances,
                 double                        accuracy);

    Index
    size() const
    {
      return moments.size();
    }

    /// Writes the data of the layers' field. Returns a strain below which data are negligible, as
    /// those of a crack along a tension are.
    double
    sample(const BoundaryRule::Layers &layers, View data) const;

    /// The scaled right-hand side with which the arcs cancel the data.
    Matrix
    right_hand_side(const Matrix &data, const Discretization &discretization) const;

    /// The same as a load.
    Load
    load(const Matrix &data) const;

    /// The size of the highest moments on each arc.
    std::vector<double>
    tails(const Matrix &data) const;

    /// Takes more moments on each arc whose tail exceeds the threshold, and pads the data. Rows
    /// beyond size() stay at the end. Returns false if nothing changed.
    bool
    refine(Matrix &data, double threshold);

  private:
    double
    weight(Index arc, Index mode) const;

    std::shared_ptr<const Domain> domain;
    std::vector<double>           clearances;
    Discretization                moments;
  };
} // namespace arcwave::internal
