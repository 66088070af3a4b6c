#include "spaces/dealii/numbering.h"

#include <arcwave/finite_elements.h>
#include <arcwave/mapping.h>

#include <utility>

namespace arcwave
{
  using namespace dealii;
  using internal::concatenate;
  using internal::pi;
  using internal::reject;

  namespace
  {
    /// Far above any degree that can be solved, but it catches a negative one that wrapped around.
    constexpr unsigned int highest_degree = 1000000;

    unsigned int
    checked_n_modes(const unsigned int degree)
    {
      if (degree > highest_degree)
        reject("the degree of an element is at most ", highest_degree, ", and this one is ",
               degree);
      return degree + 1;
    }

    /// sqrt(1 - t^2) at the point x of the unit cell.
    double
    weight_at(const double x)
    {
      if (!(x >= 0 && x <= 1))
        reject("the elements on arcs live on the unit cell [0, 1], and ", x, " is outside it");
      return 2 * std::sqrt(x * (1 - x));
    }

    using Mode = FE_Arc::Mode;

    /// `divisor` stands for the weight wherever that is in a denominator.
    std::vector<Mode>
    evaluate_modes(const ArcKind kind, const unsigned int n, const double x, const double divisor)
    {
      const bool   rigid        = kind == ArcKind::rigid;
      const double t            = 2 * x - 1;
      const double factor       = rigid ? 1 / divisor : weight_at(x);
      const double factor_slope = rigid ? t / (divisor * divisor * divisor) : -t / divisor;

      // The recurrence for T_m or U_m and its derivative in t, begun at m = -1.
      Mode              previous = rigid ? Mode{t, 1} : Mode{0, 0};
      Mode              current{1, 0};
      std::vector<Mode> modes(n);
      for (Mode &mode : modes)
        {
          mode = {factor * current.value,
                  2 * (factor * current.slope + factor_slope * current.value)};
          previous =
            std::exchange(current, Mode{2 * t * current.value - previous.value,
                                        2 * (current.value + t * current.slope) - previous.slope});
        }
      return modes;
    }

    struct ModeTable : FiniteElement<1, 2>::InternalDataBase
    {
      /// By quadrature point, then mode.
      std::vector<std::vector<Mode>> modes;
    };

    /// Both rules are equally spaced in acos(t), and begin `margin` steps away from the tips.
    Quadrature<1>
    chebyshev_rule(const unsigned int n_points, const double margin)
    {
      if (n_points == 0)
        reject("a quadrature rule needs at least one point");
      const double          step = pi / (n_points - 1 + 2 * margin);
      std::vector<Point<1>> points;
      std::vector<double>   weights;
      for (unsigned int j = 0; j < n_points; ++j)
        {
          points.emplace_back(internal::square(std::sin((j + margin) * step / 2)));
          // Taken from the rounded point, so that it cancels a shape function's weight exactly.
          weights.push_back(step * weight_at(points.back()[0]) / 2);
        }
      return {points, weights};
    }
  } // namespace

  FE_Arc::FE_Arc(const ArcKind kind, const unsigned int degree, const unsigned int n_shapes)
    : FiniteElement<1, 2>(FiniteElementData<1>({0, n_shapes}, 1, degree, FiniteElementData<1>::L2),
                          std::vector<bool>(n_shapes, true),
                          std::vector<ComponentMask>(n_shapes, ComponentMask(1, true)))
    , arc_kind(kind)
  {}

  Mode
  FE_Arc::mode(const unsigned int i, const Point<1> &p, const unsigned int component) const
  {
    if (i >= n_dofs_per_cell() || component != 0)
      reject(get_name(), " has no shape function ", i, " with a component ", component);
    return modes(p[0], weight_at(p[0]))[i];
  }

  std::vector<Mode>
  FE_WeightedChebyshev::modes(const double x, const double divisor) const
  {
    return evaluate_modes(kind(), n_dofs_per_cell(), x, divisor);
  }

  FE_WeightedChebyshev::FE_WeightedChebyshev(const ArcKind kind, const unsigned int degree)
    : FE_Arc(kind, degree, checked_n_modes(degree))
  {
    generalized_support_points = kind == ArcKind::rigid ?
                                   QChebyshevFirstKind(degree + 1).get_points() :
                                   QChebyshevSecondKind(degree + 1).get_points();
  }

  ArcKind
  FE_Arc::kind() const
  {
    return arc_kind;
  }

  std::string
  FE_WeightedChebyshev::get_name() const
  {
    return concatenate(kind() == ArcKind::crack ? "FE_Crack(" : "FE_Rigid(", degree, ")");
  }

  std::unique_ptr<FiniteElement<1, 2>>
  FE_WeightedChebyshev::clone() const
  {
    if (kind() == ArcKind::crack)
      return std::make_unique<FE_Crack>(degree);
    return std::make_unique<FE_Rigid>(degree);
  }

  double
  FE_Arc::shape_value(const unsigned int i, const Point<1> &p) const
  {
    return shape_value_component(i, p, 0);
  }

  double
  FE_Arc::shape_value_component(const unsigned int i,
                                const Point<1>    &p,
                                const unsigned int component) const
  {
    return mode(i, p, component).value;
  }

  Tensor<1, 1>
  FE_Arc::shape_grad(const unsigned int i, const Point<1> &p) const
  {
    return shape_grad_component(i, p, 0);
  }

  Tensor<1, 1>
  FE_Arc::shape_grad_component(const unsigned int i,
                               const Point<1>    &p,
                               const unsigned int component) const
  {
    return Point<1>(mode(i, p, component).slope);
  }

  void
  FE_WeightedChebyshev::get_interpolation_matrix(const FiniteElement<1, 2> &source,
                                                 FullMatrix<double>        &matrix) const
  {
    const auto *other = dynamic_cast<const FE_WeightedChebyshev *>(&source);
    AssertThrow(other != nullptr && other->kind() == kind(), ExcInterpolationNotImplemented());
    matrix.reinit(n_dofs_per_cell(), source.n_dofs_per_cell());
    for (unsigned int i = 0; i <= std::min(degree, source.degree); ++i)
      matrix(i, i) = 1;
  }

  void
  FE_WeightedChebyshev::convert_generalized_support_point_values_to_dof_values(
    const std::vector<Vector<double>> &point_values, std::vector<double> &coefficients) const
  {
    if (kind() == ArcKind::rigid)
      reject(get_name(),
             " cannot interpolate, since its modes depend on the curve; use arcwave::project()");
    const unsigned int n = n_dofs_per_cell();
    internal::check_size(point_values.size(), n);

    // The modes are sines of multiples of acos(t), and so orthogonal over these points.
    coefficients.assign(n, 0);
    for (unsigned int q = 0; q < n; ++q)
      {
        const double            x   = generalized_support_points[q][0];
        const std::vector<Mode> all = modes(x, weight_at(x));
        for (unsigned int i = 0; i < n; ++i)
          coefficients[i] += 2 * all[i].value * point_values[q][0] / (n + 1);
      }
  }

  bool
  FE_Arc::hp_constraints_are_implemented() const
  {
    return true;
  }

  UpdateFlags
  FE_Arc::requires_update_flags(const UpdateFlags flags) const
  {
    if ((flags & (update_hessians | update_3rd_derivatives)) != 0)
      reject(get_name(), " has values and gradients, but no higher derivatives");
    return (flags & (update_values | update_gradients)) | update_jacobians |
           ((flags & update_gradients) != 0 ? update_jacobian_grads : update_default);
  }

  std::unique_ptr<FiniteElement<1, 2>::InternalDataBase>
  FE_Arc::get_data(const UpdateFlags    flags,
                   const Mapping<1, 2> &mapping,
                   const Quadrature<1> &quadrature,
                   ShapeData & /*output*/) const
  {
    // That is how deal.II asks for support points, and in a Release build it would then read them.
    if (quadrature.size() == 0)
      reject(get_name(),
             " has modes, and no support points; a quadrature rule needs at least one point");
    if (dynamic_cast<const MappingArc *>(&mapping) == nullptr)
      reject(get_name(), " needs a MappingArc, since no other mapping knows the arc's curve");

    double smallest_weight = 1;
    for (const Point<1> &point : quadrature.get_points())
      if (const double weight = weight_at(point[0]); weight > 0)
        smallest_weight = std::min(smallest_weight, weight);

    auto table         = std::make_unique<ModeTable>();
    table->update_each = requires_update_flags(flags);
    for (const Point<1> &point : quadrature.get_points())
      table->modes.push_back(modes(point[0], std::max(weight_at(point[0]), smallest_weight / 2)));
    return table;
  }

  void
  FE_Arc::fill_fe_values(const Triangulation<1, 2>::cell_iterator &cell,
                         const CellSimilarity::Similarity /*similarity*/,
                         const Quadrature<1> &quadrature,
                         const Mapping<1, 2> &mapping,
                         const Mapping<1, 2>::InternalDataBase & /*mapping_internal*/,
                         const MappingData      &geometry,
                         const InternalDataBase &data,
                         ShapeData              &output) const
  {
    internal::check_kind(arc_kind, dynamic_cast<const MappingArc &>(mapping).arc(cell).kind(),
                         cell->index());

    const auto &table  = static_cast<const ModeTable &>(data);
    const bool  rigid  = arc_kind == ArcKind::rigid;
    const bool  values = (table.update_each & update_values) != 0;
    const bool  slopes = (table.update_each & update_gradients) != 0;
    for (unsigned int q = 0; q < quadrature.size(); ++q)
      {
        // The Jacobian is dr/dx = 2 r'.
        const Tensor<1, 2> jacobian  = geometry.jacobians[q].transpose()[0];
        const Tensor<1, 2> covariant = jacobian / jacobian.norm_square();
        const double       factor    = rigid ? 2 / jacobian.norm() : 1;
        // The logarithmic derivative of |r'|.
        double stretch = 0;
        for (unsigned int d = 0; rigid && slopes && d < 2; ++d)
          stretch += covariant[d] * geometry.jacobian_grads[q][d][0][0];

        for (unsigned int i = 0; i < n_dofs_per_cell(); ++i)
          {
            const Mode &own = table.modes[q][i];
            if (values)
              output.shape_values(i, q) = factor * own.value;
            if (slopes)
              output.shape_gradients(i, q) = factor * (own.slope - stretch * own.value) * covariant;
          }
      }
  }

  void
  FE_Arc::fill_fe_subface_values(const Triangulation<1, 2>::cell_iterator &,
                                 unsigned int,
                                 unsigned int,
                                 const Quadrature<0> &,
                                 const Mapping<1, 2> &,
                                 const Mapping<1, 2>::InternalDataBase &,
                                 const MappingData &,
                                 const InternalDataBase &,
                                 ShapeData &) const
  {
    AssertThrow(false, ExcImpossibleInDim(1));
  }

  FE_Crack::FE_Crack(const unsigned int degree)
    : FE_WeightedChebyshev(ArcKind::crack, degree)
  {}

  FE_Rigid::FE_Rigid(const unsigned int degree)
    : FE_WeightedChebyshev(ArcKind::rigid, degree)
  {}

  QChebyshevFirstKind::QChebyshevFirstKind(const unsigned int n_points)
    : Quadrature<1>(chebyshev_rule(n_points, 0.5))
  {}

  QChebyshevSecondKind::QChebyshevSecondKind(const unsigned int n_points)
    : Quadrature<1>(chebyshev_rule(n_points, 1))
  {}
} // namespace arcwave
