#include "operators/trilinos/operator_access.h"
#include "operators/trilinos/tpetra_view.h"
#include "spaces/dealii/numbering.h"

#include <arcwave/tpetra.h>

#include <Teuchos_CommHelpers.hpp>

namespace arcwave
{
  using namespace internal;

  namespace
  {
    /// The place in the whole vector of each entry that this rank holds.
    std::vector<Index>
    own_entries(const Tpetra::MultiVector<double> &vectors, const Index column)
    {
      if (column >= vectors.getNumVectors())
        reject("there is no column ", column, " in ", vectors.getNumVectors(), " Tpetra vectors");
      const auto &map = *vectors.getMap();
      if (map.getMinAllGlobalIndex() != 0 ||
          static_cast<Index>(map.getMaxAllGlobalIndex()) + 1 != map.getGlobalNumElements())
        reject("the map of a Tpetra vector must hold each index from 0 to its size once");
      std::vector<Index> entries(vectors.getLocalLength());
      for (Index i = 0; i < entries.size(); ++i)
        entries[i] = map.getGlobalElement(static_cast<Tpetra::Map<>::local_ordinal_type>(i));
      return entries;
    }
  } // namespace

  Teuchos::RCP<Tpetra::Operator<double>>
  make_tpetra_operator(const Operator &op)
  {
    return Teuchos::rcp(new TpetraView(OperatorAccess::map(op)));
  }

  void
  copy_to_tpetra(const ComplexVector         &vector,
                 Tpetra::MultiVector<double> &target,
                 const std::size_t            column)
  {
    check_size(target.getGlobalLength(), 2 * vector.size());
    const std::vector<Index>        entries = own_entries(target, column);
    const dealii::Vector<double>    whole   = real_form(vector);
    const Teuchos::ArrayRCP<double> own     = target.getDataNonConst(column);
    std::transform(entries.begin(), entries.end(), own.get(),
                   [&](const Index i) { return whole[i]; });
  }

  ComplexVector
  copy_from_tpetra(const Tpetra::MultiVector<double> &source, const std::size_t column)
  {
    const std::vector<Index>              entries = own_entries(source, column);
    const Teuchos::ArrayRCP<const double> own     = source.getData(column);
    dealii::Vector<double>                part(source.getGlobalLength());
    for (Index i = 0; i < entries.size(); ++i)
      part[entries[i]] = own.get()[i];

    dealii::Vector<double> whole = part;
    if (source.isDistributed())
      Teuchos::reduceAll(*source.getMap()->getComm(), Teuchos::REDUCE_SUM,
                         static_cast<int>(part.size()), part.data(), whole.data());
    return complex_form(whole);
  }
} // namespace arcwave
