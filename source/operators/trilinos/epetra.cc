#include "base/errors.h"
#include "operators/trilinos/operator_access.h"

#include <arcwave/epetra.h>

DEAL_II_DISABLE_EXTRA_DIAGNOSTICS
#include <Epetra_MpiComm.h>
#include <Epetra_MultiVector.h>
#include <Epetra_SerialComm.h>
DEAL_II_ENABLE_EXTRA_DIAGNOSTICS

namespace arcwave
{
  using namespace internal;

  namespace
  {
    /// The same partition as that of the Tpetra view, with the integers that deal.II's vectors use.
    Epetra_Map
    real_map(const Index n, const Communicator &ranks)
    {
      using GlobalIndex = dealii::TrilinosWrappers::types::int_type;
      const auto first  = [&](const Index rank) { return 2 * (n * rank / ranks.size()); };
      const auto n_own  = static_cast<int>(first(ranks.rank() + 1) - first(ranks.rank()));
      const auto deal   = [&](const Epetra_Comm &communicator) {
        return Epetra_Map(static_cast<GlobalIndex>(2 * n), n_own, 0, communicator);
      };
      int started = 0;
      MPI_Initialized(&started);
      return started != 0 ? deal(Epetra_MpiComm(ranks.handle())) : deal(Epetra_SerialComm());
    }

    /// Compares this rank's entries, so that a user's map may have another communicator of the same
    /// ranks.
    bool
    fits(const Epetra_BlockMap &actual, const Epetra_Map &wanted)
    {
      if (actual.NumGlobalPoints64() != wanted.NumGlobalPoints64() ||
          actual.NumMyElements() != wanted.NumMyElements())
        return false;
      if (actual.LinearMap())
        return wanted.NumMyElements() == 0 || actual.MinMyGID64() == wanted.MinMyGID64();
      for (int i = 0; i < wanted.NumMyElements(); ++i)
        if (actual.GID64(i) != wanted.GID64(i))
          return false;
      return true;
    }

    /// Where this rank's entries of a column begin, in real form.
    double *
    own_part(Matrix &whole, const int column, const Epetra_Map &map)
    {
      return reinterpret_cast<double *>(whole.view().column(column)) +
             (map.NumMyElements() > 0 ? map.MinMyGID64() : 0);
    }

    class EpetraView : public Epetra_Operator
    {
    public:
      /// With `as_inverse`, the product is ApplyInverse() and not Apply().
      EpetraView(const Operator &op, const bool as_inverse)
        : map(OperatorAccess::map(op))
        , columns(real_map(op.n(), map->ranks()))
        , rows(real_map(op.m(), map->ranks()))
        , as_inverse(as_inverse)
      {}

      int
      SetUseTranspose(const bool use_transpose) override
      {
        transpose = use_transpose;
        return 0;
      }

      bool
      UseTranspose() const override
      {
        return transpose;
      }

      int
      Apply(const Epetra_MultiVector &x, Epetra_MultiVector &y) const override
      {
        return as_inverse ? not_supported : multiply(x, y);
      }

      int
      ApplyInverse(const Epetra_MultiVector &x, Epetra_MultiVector &y) const override
      {
        return as_inverse ? multiply(x, y) : not_supported;
      }

      bool
      HasNormInf() const override
      {
        return false;
      }

      double
      NormInf() const override
      {
        return not_supported;
      }

      const char *
      Label() const override
      {
        return as_inverse ? "arcwave preconditioner" : "arcwave operator";
      }

      const Epetra_Comm &
      Comm() const override
      {
        return rows.Comm();
      }

      /// As with Epetra's own matrices, transposing exchanges the maps.
      const Epetra_Map &
      OperatorDomainMap() const override
      {
        return transpose != as_inverse ? rows : columns;
      }

      const Epetra_Map &
      OperatorRangeMap() const override
      {
        return transpose != as_inverse ? columns : rows;
      }

    private:
      static constexpr int not_supported = -1;

      int
      multiply(const Epetra_MultiVector &x, Epetra_MultiVector &y) const
      {
        const Epetra_Map &from = transpose ? rows : columns;
        const Epetra_Map &to   = transpose ? columns : rows;
        if (map->ranks().max(fits(x.Map(), from) && fits(y.Map(), to) ? 0. : 1.) != 0)
          reject("an Epetra vector does not have the map of the operator's domain or range");
        if (x.NumVectors() != y.NumVectors())
          reject("there are ", x.NumVectors(), " Epetra vectors to multiply, and room for ",
                 y.NumVectors());

        Matrix argument(from.NumGlobalElements64() / 2, x.NumVectors());
        for (int j = 0; j < x.NumVectors(); ++j)
          std::copy_n(x[j], x.MyLength(), own_part(argument, j, from));
        map->ranks().sum(argument);
        Matrix result = real_form_product(*map, std::move(argument), transpose);
        for (int j = 0; j < y.NumVectors(); ++j)
          std::copy_n(own_part(result, j, to), y.MyLength(), y[j]);
        return 0;
      }

      std::shared_ptr<const LinearMap> map;
      Epetra_Map                       columns, rows;
      bool                             as_inverse;
      bool                             transpose = false;
    };
  } // namespace

  std::unique_ptr<Epetra_Operator>
  make_epetra_operator(const Operator &op)
  {
    return std::make_unique<EpetraView>(op, /*as_inverse=*/false);
  }

  std::unique_ptr<Epetra_Operator>
  make_epetra_preconditioner(const Operator &op)
  {
    return std::make_unique<EpetraView>(op, /*as_inverse=*/true);
  }

  dealii::LinearOperator<dealii::TrilinosWrappers::MPI::Vector>
  make_epetra_linear_operator(const Operator &op)
  {
    using Vector = dealii::TrilinosWrappers::MPI::Vector;
    using View   = std::shared_ptr<Epetra_Operator>;

    const View plain      = make_epetra_operator(op);
    const View transposed = make_epetra_operator(op);
    transposed->SetUseTranspose(true);

    const auto resizer = [ranks = OperatorAccess::map(op)->ranks()](const View &view) {
      return [ranks, own = dealii::IndexSet(view->OperatorRangeMap())](Vector &v, bool /*omit*/) {
        v.reinit(own, ranks.handle());
      };
    };
    const auto product = [](const View &view) {
      return [view](Vector &dst, const Vector &src) {
        view->Apply(src.trilinos_vector(), dst.trilinos_vector());
      };
    };
    const auto added_product = [](const View &view) {
      return [view](Vector &dst, const Vector &src) {
        Vector term(dst);
        view->Apply(src.trilinos_vector(), term.trilinos_vector());
        dst += term;
      };
    };

    dealii::LinearOperator<Vector> result;
    result.reinit_range_vector  = resizer(plain);
    result.reinit_domain_vector = resizer(transposed);
    result.vmult                = product(plain);
    result.vmult_add            = added_product(plain);
    result.Tvmult               = product(transposed);
    result.Tvmult_add           = added_product(transposed);
    return result;
  }
} // namespace arcwave
