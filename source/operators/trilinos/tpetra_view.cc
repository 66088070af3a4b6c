#include "operators/trilinos/tpetra_view.h"

#include <deal.II/base/exceptions.h>
#if DEAL_II_VERSION_GTE(9, 5, 0)
#  include <deal.II/base/kokkos.h>
#endif

#include <Teuchos_DefaultMpiComm.hpp>
#include <Teuchos_DefaultSerialComm.hpp>

namespace arcwave::internal
{
  namespace
  {
    /// A serial problem has MPI_COMM_SELF if MPI is running, as the user's own maps would, and
    /// needs no MPI otherwise.
    Teuchos::RCP<const Teuchos::Comm<int>>
    teuchos_communicator(const Communicator &ranks)
    {
#if DEAL_II_VERSION_GTE(9, 5, 0)
      // If Tpetra started Kokkos, deal.II would empty its pools at exit, after they are gone.
      dealii::internal::ensure_kokkos_initialized();
#endif
      int started  = 0;
      int finished = 0;
      MPI_Initialized(&started);
      MPI_Finalized(&finished);
      if (started == 0 || finished != 0)
        return Teuchos::rcp(new Teuchos::SerialComm<int>());
      // The maps may outlive the operator, so they hold on to its communicator.
      return Teuchos::rcpWithEmbeddedObjPostDestroy(new Teuchos::MpiComm<int>(ranks.handle()),
                                                    ranks);
    }

    Teuchos::RCP<const TpetraView::Map>
    real_map(const Index n, const Communicator &ranks)
    {
      const Index n_own = n * (ranks.rank() + 1) / ranks.size() - n * ranks.rank() / ranks.size();
      return Teuchos::rcp(new TpetraView::Map(2 * n, 2 * n_own, 0, teuchos_communicator(ranks)));
    }

    /// Calls visit(local number, global number) for this rank's entries.
    template <typename Visit>
    void
    for_each_entry(const TpetraView::Map &map, const Index n, const Visit &visit)
    {
      const bool  is_contiguous = map.isContiguous();
      const Index first         = n > 0 ? map.getMinGlobalIndex() : 0;
      for (Index i = 0; i < n; ++i)
        visit(i, is_contiguous ? first + i :
                                 static_cast<Index>(map.getGlobalElement(
                                   static_cast<TpetraView::Map::local_ordinal_type>(i))));
    }

    void
    conjugate(Matrix &a)
    {
      std::transform(a.data(), a.data() + a.size(), a.data(),
                     [](const Complex z) { return std::conj(z); });
    }

    /// Compares this rank's entries, so that a user's map may have another communicator of the same
    /// ranks.
    bool
    fits(const TpetraView::MultiVector &x, const TpetraView::Map &map)
    {
      const TpetraView::Map &own = *x.getMap();
      return &own == &map ||
             (own.getGlobalNumElements() == map.getGlobalNumElements() && own.locallySameAs(map));
    }
  } // namespace

  TpetraView::TpetraView(std::shared_ptr<const LinearMap> map,
                         const Teuchos::RCP<const Map>   &layout)
    : map(std::move(map))
    , domain(layout ? layout : real_map(this->map->n_columns(), this->map->ranks()))
    , range(this->map->n_rows() == this->map->n_columns() ?
              domain :
              real_map(this->map->n_rows(), this->map->ranks()))
  {
    if (const Teuchos::RCP<const Map> own = layout_of(*this->map))
      import = Teuchos::rcp(new Tpetra::Import<>(domain, own));
  }

  Teuchos::RCP<const TpetraView::Map>
  TpetraView::layout_of(const LinearMap &map)
  {
    const std::optional<std::vector<Index>> rows =
      map.ranks().size() > 1 ? map.own_rows() : std::nullopt;
    if (!rows)
      return {};
    Teuchos::Array<Map::global_ordinal_type> entries;
    for (const Index row : *rows)
      for (const Index part : {0, 1})
        entries.push_back(static_cast<Map::global_ordinal_type>(2 * row + part));
    return Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), entries(),
                                0, teuchos_communicator(map.ranks())));
  }

  void
  TpetraView::apply_to_own_rows(const MultiVector &x, MultiVector &y, const bool transpose) const
  {
    MultiVector own(import->getTargetMap(), x.getNumVectors());
    own.doImport(x, *import, Tpetra::INSERT);
    Matrix argument(own.getLocalLength() / 2, x.getNumVectors()), term = argument;
    for (Index j = 0; j < term.n_columns(); ++j)
      std::copy_n(own.getData(j).get(), own.getLocalLength(),
                  reinterpret_cast<double *>(argument.view().column(j)));
    if (transpose)
      conjugate(argument);
    map->apply_to_own_rows(argument, term, transpose);
    if (transpose)
      conjugate(term);
    for (Index j = 0; j < term.n_columns(); ++j)
      std::copy_n(reinterpret_cast<const double *>(term.view().column(j)), own.getLocalLength(),
                  own.getDataNonConst(j).get());
    y.doExport(own, *import, Tpetra::ADD);
  }

  Matrix
  TpetraView::gather(const MultiVector &x) const
  {
    Matrix whole(x.getGlobalLength() / 2, x.getNumVectors());
    for (Index j = 0; j < whole.n_columns(); ++j)
      {
        const Teuchos::ArrayRCP<const double> column = x.getData(j);
        const double                         *from   = column.get();
        auto *to = reinterpret_cast<double *>(whole.view().column(j));
        for_each_entry(*x.getMap(), x.getLocalLength(),
                       [&](const Index own, const Index i) { to[i] = from[own]; });
      }
    map->ranks().sum(whole);
    return whole;
  }

  void
  TpetraView::scatter(const ConstView whole, const double alpha, const double beta, MultiVector &y)
  {
    for (Index j = 0; j < whole.n_columns; ++j)
      {
        const auto                     *from   = reinterpret_cast<const double *>(whole.column(j));
        const Teuchos::ArrayRCP<double> column = y.getDataNonConst(j);
        double                         *to     = column.get();
        // With beta = 0, Tpetra's contract overwrites even a NaN.
        for_each_entry(*y.getMap(), y.getLocalLength(), [&](const Index own, const Index i) {
          to[own] = alpha * from[i] + (beta == 0 ? 0 : beta * to[own]);
        });
      }
  }

  void
  TpetraView::apply(const MultiVector     &x,
                    MultiVector           &y,
                    const Teuchos::ETransp mode,
                    const double           alpha,
                    const double           beta) const
  {
    const bool transpose = mode != Teuchos::NO_TRANS;
    const bool all_fit =
      fits(x, transpose ? *range : *domain) && fits(y, transpose ? *domain : *range);
    AssertThrow(
      map->ranks().max(all_fit ? 0. : 1.) == 0,
      dealii::ExcMessage("A vector does not have the map of the operator's domain or range."));
    AssertThrow(x.getNumVectors() == y.getNumVectors(),
                dealii::ExcDimensionMismatch(x.getNumVectors(), y.getNumVectors()));

    if (import && alpha != 0)
      {
        MultiVector sum(range, y.getNumVectors());
        apply_to_own_rows(x, sum, transpose);
        return y.update(alpha, sum, beta);
      }
    Matrix result(y.getGlobalLength() / 2, y.getNumVectors());
    if (alpha != 0)
      {
        Matrix argument = gather(x);
        if (transpose)
          conjugate(argument);
        map->apply(argument, result, transpose);
        if (transpose)
          conjugate(result);
      }
    scatter(result, alpha, beta, y);
  }
} // namespace arcwave::internal
