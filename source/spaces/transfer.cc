#include "spaces/transfer.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "base/spectral/legendre.h"

#include <Eigen/QR>

namespace arcwave::internal
{
  namespace
  {
    /// The opening of each shape (columns) at the parameters t, or its force on a unit length.
    RealMatrix
    densities_of_shapes(const Element &element, const std::vector<double> &t)
    {
      const Index         n = element.n_shapes();
      RealMatrix          result(t.size(), n);
      std::vector<double> values(n), slopes(n);
      for (Index j = 0; j < t.size(); ++j)
        {
          element.shapes(t[j], n, values.data(), slopes.data());
          const double weight = element.density_of_unit_value(t[j]);
          for (Index shape = 0; shape < n; ++shape)
            result(j, shape) = weight * values[shape];
        }
      return result;
    }

    /// Takes the coefficients of an element's shapes to those of a part of it.
    RealMatrix
    prolongation(const Element &whole, const Element &part)
    {
      const auto [begin, end]  = whole.placement().span;
      const auto [first, last] = part.placement().span;
      if (part.placement().span == whole.placement().span)
        {
          RealMatrix same(part.n_shapes(), whole.n_shapes());
          for (Index shape = 0; shape < std::min(same.n_rows(), same.n_columns()); ++shape)
            same(shape, shape) = 1;
          return same;
        }
      // An opening is interpolated at the ends too, which keeps it continuous.
      std::vector<double> t = GaussRule::of_size(part.n_shapes()).t;
      if (part.kind() == SourceKind::opening)
        std::tie(t.front(), t.back()) = std::pair(-1., 1.);
      std::vector<double> on_whole(t.size());
      for (Index j = 0; j < t.size(); ++j)
        on_whole[j] =
          std::clamp(2 * between(first - begin, last - begin, t[j]) / (end - begin) - 1, -1., 1.);
      return fit_shapes(part, t, densities_of_shapes(whole, on_whole));
    }

    /// For the vectors of one network.
    void
    transfer_by_members(const Basis &from, const ConstView x, const Basis &to, const View y)
    {
      const Index c        = y.n_rows / to.n_functions();
      auto        earlier  = from.members().begin();
      const auto  place_of = [](const Basis::Member &member) {
        return std::pair(member.element->placement().edge, member.element->placement().span[1]);
      };
      for (const Basis::Member &member : to.members())
        {
          while (place_of(*earlier) < place_of(member))
            ++earlier;
          const RealMatrix shapes = prolongation(*earlier->element, *member.element);
          for (const Basis::Link &link : member.links)
            if (member.is_alone_on_shape(link))
              {
                const View own = y.rows(c * link.function, c);
                set_zero(own);
                for (const auto &[shape, function, factor] : earlier->links)
                  if (const double share = shapes(link.shape, shape); share != 0)
                    add(share * factor * from.active_scale(function) /
                          (link.factor * to.scales()[link.function]),
                        x.rows(c * function, c), own);
              }
        }
    }
  } // namespace

  RealMatrix
  fit_shapes(const Element &element, const std::vector<double> &t, const RealMatrix &densities)
  {
    const auto mapped = [](auto &a) {
      using Plain = std::conditional_t<std::is_const_v<std::remove_reference_t<decltype(a)>>,
                                       const Eigen::MatrixXd, Eigen::MatrixXd>;
      return Eigen::Map<Plain>(a.data(), static_cast<Eigen::Index>(a.n_rows()),
                               static_cast<Eigen::Index>(a.n_columns()));
    };
    const RealMatrix shapes = densities_of_shapes(element, t);
    RealMatrix       result(shapes.n_columns(), densities.n_columns());
    // The hat of a tip is zero, which pivoting finds.
    mapped(result) = mapped(shapes).colPivHouseholderQr().solve(mapped(densities));
    return result;
  }

  Matrix
  transfer(const Discretization &from, const ConstView x, const Discretization &to)
  {
    Matrix y(to.size(), x.n_columns);
    parallel_for(to.n_networks(), [&](const Index network) {
      if (to.basis(network).extends(from.basis(network)))
        copy(from.part(x, network), to.part(y.view(), network));
      else
        transfer_by_members(from.basis(network), from.part(x, network), to.basis(network),
                            to.part(y.view(), network));
    });
    return y;
  }
} // namespace arcwave::internal
