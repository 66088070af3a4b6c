#pragma once

#include "boundaries/layered/echoes/support.h"

namespace arcwave::internal
{
  /// The integrals of a support's channels against the unit modes of a layered medium's faces. On
  /// an arc that is the work of their displacement or traction, and so the moments of the opposite
  /// wavenumber. On a collar it is the amplitude that its opening has there.
  class ModeMoments
  {
  public:
    /// Keeps the references. Phases count from x = `centre`.
    ModeMoments(const Support        &support,
                const LayeredMedium  &layered_medium,
                const WavenumberRule &rule,
                double                centre);

    /// Calls visit(first, moments) for all modes of the rule, a run at a time and from many
    /// threads. `moments` are by `signs`. They have a row for each mode, face and component of the
    /// amplitude, and a column for each channel and component.
    void
    for_each_run(const std::function<void(Index, std::array<Matrix, 2> &)> &visit) const;

  private:
    /// What a channel feels of a mode: by FieldValue::traction_components(), component, and
    /// function of the depth. A collar feels nothing but a traction for the normal y.
    using Response =
      std::array<std::array<std::array<Complex, 2>, 2>, FieldValue::n_traction_components>;

    /// The modes from `first` to `end` - 1, of one face.
    struct Run
    {
      Index first, end, face;
    };

    /// By mode, sign and component of the amplitude.
    std::vector<Response>
    responses(const Run &run, SourceKind kind) const;

    /// The integrals of the profiles times the phases. A row has a mode, a sign and a function of
    /// the depth, and a column is one of the group's `weights`.
    Matrix
    integrate(Index group, const Run &run) const;

    void
    add_group(Index                        group,
              const Run                   &run,
              const std::vector<Response> &felt,
              std::array<Matrix, 2>       &moments) const;

    const Support        &support;
    const LayeredMedium  &layered_medium;
    const WavenumberRule &rule;
    double                centre;
    /// Those of each group, times each component of the normal where that counts.
    std::vector<RealMatrix> weights;
  };

  /// From the rows that ModeMoments has for one mode.
  inline FaceAmplitudes
  read_amplitudes(const LayeredMedium &layered_medium, const Complex *rows)
  {
    const Index    c = layered_medium.medium.n_components();
    FaceAmplitudes amplitudes{};
    for (Index k = 0; k < layered_medium.n_amplitudes(); ++k)
      amplitudes[k / c][k % c] = rows[k];
    return amplitudes;
  }
} // namespace arcwave::internal
