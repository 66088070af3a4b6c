#pragma once

#include "base/nodes.h"
#include "kernels/radial_table.h"
#include <memory>

namespace arcwave::internal
{
  /// Turns a density into a displacement, or into a strain if it is a force on a unit length.
  inline double
  compliance_of(const SourceKind kind, const Medium &medium)
  {
    return kind == SourceKind::force ? 1 / magnitude(medium.mu) : 1;
  }

  /// A displacement with its gradient. Out of the plane, only the first component is used.
  struct FieldValue
  {
    std::array<Complex, 2> displacement;
    /// The derivative of component k in direction q is gradient[k][q].
    std::array<std::array<Complex, 2>, 2> gradient;
    /// Lambda times the divergence.
    Complex pressure;

    FieldValue &
    operator+=(const FieldValue &other);

    FieldValue &
    operator*=(double factor);

    /// xx, yy and xy in the plane; xz and yz out of it.
    std::array<Complex, 3>
    stress(const Medium &medium) const;

    std::array<Complex, 2>
    traction(const Medium &medium, Planar normal) const;

    /// What a target of that kind feels.
    std::array<Complex, 2>
    felt_by(const SourceKind kind, const Medium &medium, const Planar normal) const
    {
      return kind == SourceKind::opening ? traction(medium, normal) : displacement;
    }

    /// All that a target of that kind feels while it moves and turns. For an opening that is the
    /// tractions for the normals x and y, and for a force the derivatives of the displacement along
    /// x and y. The last is the displacement.
    static constexpr Index n_traction_components = 3;

    std::array<std::array<Complex, 2>, n_traction_components>
    traction_components(SourceKind kind, const Medium &medium) const;
  };

  /// Point forces or point openings, quadrature weights included.
  struct Sources
  {
    Nodes                               nodes;
    std::array<std::vector<Complex>, 2> density;
    /// The derivative of an opening along the crack. Needed for gradients only.
    std::array<std::vector<Complex>, 2> slope;

    /// Appends others, moved by `shift`.
    void
    append(const Sources &others, Planar shift);

    /// Keeps the memory.
    void
    clear();
  };

  /// One target against a row of sources on the same arc, at the parameters s and t_j.
  struct SelfRow
  {
    Planar       target_normal;
    const Nodes *sources;
    /// How many of them are wanted, from the first on. The planes have room for all.
    Index n_wanted;
    /// r(s) - r(t_j), but r'(s) at `diagonal`, where t_j = s.
    const double *chord_x, *chord_y;
    /// The multiple of the log factor that is taken off. For the smooth part it is log|s - t_j|,
    /// but 0 at `diagonal`.
    const double *log_distance;
    Index         diagonal;
  };

  /// Green's tensor and its derivatives, evaluated in SIMD with the best instruction set that the
  /// processor has. It sees points and normals, never curves, and may be used from many threads.
  ///
  /// Tensors come in planes: with c components, entry (a, b) of the tensor for pair number k is
  /// out[(a c + b) n_pairs + k], where a is the target's component and b the source's.
  class Kernel
  {
  public:
    explicit Kernel(const Medium &medium);

    const Medium &
    medium() const
    {
      return physics;
    }

    Index
    n_components() const
    {
      return physics.n_components();
    }

    /// What each target, moved by `shift`, feels of a unit source. Pair number i * n_sources + j
    /// has the target i.
    void
    interact(SourceKind   target_kind,
             const Nodes &targets,
             Planar       shift,
             SourceKind   source_kind,
             const Nodes &sources,
             Complex     *out) const;

    /// After integration by parts, the interaction of two sources of one kind is a sum of terms.
    /// Each has a symmetric kernel log_factor log|s - t| + smooth.
    enum class Term
    {
      single_layer,
      /// It alone acts between the derivatives of the bases.
      derivatives,
      values
    };

    /// Whether its tensor is its own transpose, and not only that of the exchanged pair.
    static bool
    has_symmetric_tensor(const Term term)
    {
      return term != Term::values;
    }

    const std::vector<Term> &
    terms(const SourceKind kind) const
    {
      return terms_by_kind[static_cast<Index>(kind)];
    }

    /// The same for any two kinds. A force and an opening never touch, and meet in the plain kernel
    /// between their values.
    const std::vector<Term> &
    terms_between(const SourceKind target_kind, const SourceKind source_kind) const
    {
      return terms(target_kind == source_kind ? target_kind : SourceKind::force);
    }

    /// Writes the planes of one of terms() after another, with pairs as in interact().
    /// If there are `log_corrections`, each pair gets that multiple of its log factor added.
    void
    weak_form(SourceKind    kind,
              const Nodes  &targets,
              Planar        shift,
              const Nodes  &sources,
              const double *log_corrections,
              Complex      *out) const;

    /// The same for both parts of the kernel. `log_factor` may be null.
    void
    split(SourceKind kind, const SelfRow &row, Complex *log_factor, Complex *smooth) const;

    /// The field of the sources at a point.
    FieldValue
    radiate(SourceKind kind, const Sources &sources, Planar target, bool with_gradient) const;

    const RadialTable &
    table(const RadialSet set) const
    {
      return tables[static_cast<Index>(set)];
    }

    const RadialLimit &
    limit() const
    {
      return at_zero;
    }

  private:
    Medium                           physics;
    std::array<RadialTable, 4>       tables;
    RadialLimit                      at_zero;
    std::array<std::vector<Term>, 2> terms_by_kind;
  };

  /// out[j] = exp(i (wavevector . point j)) for a real wavevector, in SIMD.
  void
  plane_wave_phases(Planar wavevector, const Nodes &nodes, Complex *out);

  /// The name of the instruction set in use.
  const char *
  instruction_set();
} // namespace arcwave::internal
