#pragma once

#include "base/parallel/linear_map.h"

#include <Tpetra_Import.hpp>
#include <Tpetra_MultiVector.hpp>
#include <Tpetra_Operator.hpp>

namespace arcwave::internal
{
  /// A complex LinearMap as a real Tpetra operator. Entries 2k and 2k + 1 of a vector are the real
  /// and imaginary parts of unknown k, so the real transpose is the complex adjoint. The maps deal
  /// the unknowns to the ranks in contiguous runs. If the LinearMap has own_rows(), only those
  /// travel.
  class TpetraView : public Tpetra::Operator<double>
  {
  public:
    using Map         = Tpetra::Map<>;
    using MultiVector = Tpetra::MultiVector<double>;

    /// A square map may have another `layout` as its domain and range.
    explicit TpetraView(std::shared_ptr<const LinearMap> map,
                        const Teuchos::RCP<const Map>   &layout = {});

    /// The own_rows() of a map, or null if it has none or only one rank.
    static Teuchos::RCP<const Map>
    layout_of(const LinearMap &map);

    Teuchos::RCP<const Map>
    getDomainMap() const override
    {
      return domain;
    }

    Teuchos::RCP<const Map>
    getRangeMap() const override
    {
      return range;
    }

    bool
    hasTransposeApply() const override
    {
      return true;
    }

    void
    apply(const MultiVector &x, MultiVector &y, Teuchos::ETransp mode, double alpha, double beta)
      const override;

    /// The whole of a distributed vector, on every rank.
    Matrix
    gather(const MultiVector &x) const;

    /// y = alpha times this rank's part of `whole`, plus beta y.
    static void
    scatter(ConstView whole, double alpha, double beta, MultiVector &y);

  private:
    /// y = op(A) x, for a LinearMap that has own_rows().
    void
    apply_to_own_rows(const MultiVector &x, MultiVector &y, bool transpose) const;

    std::shared_ptr<const LinearMap> map;
    Teuchos::RCP<const Map>          domain, range;
    /// From the domain to own_rows(), or null.
    Teuchos::RCP<const Tpetra::Import<>> import;
  };
} // namespace arcwave::internal
