#pragma once

#include "base/dense/matrix.h"
#include "boundaries/layered/layered_medium.h"

namespace arcwave::internal
{
  /// A field that is a sum of modes of the faces, whose phases count from x = `centre`.
  class ModeSum
  {
  public:
    /// Keeps the reference.
    ModeSum(const LayeredMedium &layered_medium, double centre);

    /// `amplitudes` are by `signs`.
    void
    add(const Mode &mode, const std::array<FaceAmplitudes, 2> &amplitudes);

    /// At origin + points[i], once for each copy of the field that is moved along x by shifts[j].
    /// That value has the number j * points.size() + i.
    std::vector<FieldValue>
    evaluate(Planar                     origin,
             const std::vector<Planar> &points,
             const std::vector<double> &shifts,
             bool                       with_gradient) const;

    /// The same without copies. It is far quicker where the points fill a grid.
    std::vector<FieldValue>
    evaluate(Planar origin, const std::vector<Planar> &points, bool with_gradient) const;

  private:
    /// Writes the terms of n modes at a point, with a row for each mode and sign, and a column for
    /// each number of a FieldValue.
    void
    write_terms(Index first, Index n, Planar origin, Planar point, View terms) const;

    const LayeredMedium &layered_medium;
    double               centre;
    std::vector<Mode>    modes;
    /// By face, then mode, then sign.
    std::array<std::vector<ModeField>, 2> fields;
  };
} // namespace arcwave::internal
