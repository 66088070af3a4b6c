#pragma once

#include "base/matrix.h"
#include "kernels/kernel.h"

namespace arcwave::internal
{
  /// The factors by which the basis of an arc is scaled inside the operators. They bring the
  /// diagonal to the order of 1 in any units and at any frequency, so that thresholds and residuals
  /// mean the same everywhere. They do not depend on the degree.
  class ModeScale
  {
  public:
    ModeScale(const Scatterer &arc, const Medium &medium, const bool free_of_net_force)
      : rigid(arc.kind == ArcKind::rigid)
      , without_mean(rigid && free_of_net_force)
      , modulus(magnitude(medium.mu))
      , phase(medium.wavenumber() * arc.curve->length() / 2)
    {}

    double
    operator()(const Index mode) const
    {
      const double stiffness =
        std::sqrt(modulus * std::sqrt(square(static_cast<double>(mode + 1)) + square(phase)));
      return rigid ? stiffness : 1 / stiffness;
    }

    /// Whether mode 0, which alone carries a net force, is held at zero. Its equation goes with it,
    /// which leaves the arc free to translate.
    bool
    drops_mean() const
    {
      return without_mean;
    }

    /// The scale, but zero for a mode that is held at zero.
    double
    active(const Index mode) const
    {
      return mode == 0 && without_mean ? 0 : (*this)(mode);
    }

    /// The largest scale among the first n modes.
    double
    largest(const Index n) const
    {
      return (*this)(rigid ? n : 0);
    }

  private:
    bool   rigid;
    bool   without_mean;
    double modulus;
    double phase;
  };

  /// Arcs in a medium: all that the operators depend on, short of the degrees.
  struct Scene
  {
    Scene(std::vector<Scatterer> arcs, const Medium &medium, const bool free_of_net_force)
      : arcs(std::move(arcs))
      , kernel(medium)
      , free_of_net_force(free_of_net_force)
    {}

    const Medium &
    medium() const
    {
      return kernel.medium();
    }

    Index
    n_components() const
    {
      return kernel.n_components();
    }

    const Curve &
    curve(const Index arc) const
    {
      return *arcs[arc].curve;
    }

    ModeScale
    scale(const Index arc) const
    {
      return {arcs[arc], medium(), free_of_net_force};
    }

    std::vector<Scatterer> arcs;
    Kernel                 kernel;
    /// Whether rigid arcs translate freely, which is the condition of a static unbounded problem.
    bool free_of_net_force;
  };

  /// A scene with a number of modes for each arc. Unknowns are ordered by arc, then mode, then
  /// component, so that a lower degree is a leading part of a higher one.
  class Discretization
  {
  public:
    Discretization(std::shared_ptr<const Scene> scene, std::vector<Index> n_modes)
      : shared_scene(std::move(scene))
      , modes(std::move(n_modes))
      , offsets{0}
    {
      for (const Index n : modes)
        offsets.push_back(offsets.back() + n * shared_scene->n_components());
    }

    const Scene &
    scene() const
    {
      return *shared_scene;
    }

    Index
    n_arcs() const
    {
      return modes.size();
    }

    const std::vector<Index> &
    n_modes() const
    {
      return modes;
    }

    Index
    size() const
    {
      return offsets.back();
    }

    Index
    size(const Index arc) const
    {
      return offsets[arc + 1] - offsets[arc];
    }

    Index
    offset(const Index arc) const
    {
      return offsets[arc];
    }

    /// The rows of a set of vectors that belong to an arc, or the first `most` of them.
    template <typename Number>
    BasicView<Number>
    part(const BasicView<Number> vectors,
         const Index             arc,
         const Index             most = std::numeric_limits<Index>::max()) const
    {
      return vectors.rows(offsets[arc], std::min(most, size(arc)));
    }

    std::vector<unsigned int>
    degrees() const
    {
      std::vector<unsigned int> result(modes.size());
      std::transform(modes.begin(), modes.end(), result.begin(),
                     [](const Index n) { return n - 1; });
      return result;
    }

    /// The scale of each unknown.
    std::vector<double>
    scales() const
    {
      std::vector<double> result;
      for (Index arc = 0; arc < n_arcs(); ++arc)
        for (Index mode = 0; mode < modes[arc]; ++mode)
          result.insert(result.end(), scene().n_components(), scene().scale(arc)(mode));
      return result;
    }

  private:
    std::shared_ptr<const Scene> shared_scene;
    std::vector<Index>           modes;
    std::vector<Index>           offsets;
  };
} // namespace arcwave::internal
