#include "operators/terms/stored_map.h"

namespace arcwave::internal
{
  StoredMap::StoredMap(std::shared_ptr<const Discretization> discretization, Communicator ranks)
    : space(std::move(discretization))
    , communicator(std::move(ranks))
  {}

  void
  StoredMap::own(const hmatrix::Partition &partition, const std::vector<Index> &order)
  {
    rows.assign(order.data() + partition.own_rows[0], order.data() + partition.own_rows[1]);
  }

  std::optional<std::vector<Index>>
  StoredMap::own_rows() const
  {
    return has_other_parts() ? std::nullopt : std::optional(rows);
  }

  void
  StoredMap::in_pairs(const ConstView                             x,
                      const View                                  y,
                      const std::function<void(ConstView, View)> &product) const
  {
    if (!space->domain().medium().is_static() || x.n_columns == 1 ||
        communicator.max(has_real_entries(x) ? 0. : 1.) > 0)
      return product(x, y);

    Matrix pairs(x.n_rows, (x.n_columns + 1) / 2), products(x.n_rows, pairs.n_columns());
    for (Index j = 0; j < x.n_columns; ++j)
      add(j % 2 == 0 ? 1 : imaginary_unit, x.columns(j, 1), pairs.view().columns(j / 2, 1));
    product(pairs, products);
    for (Index j = 0; j < x.n_columns; ++j)
      for (Index i = 0; i < x.n_rows; ++i)
        y(i, j) = j % 2 == 0 ? products(i, j / 2).real() : products(i, j / 2).imag();
  }

  void
  StoredMap::apply_to_own_rows(const ConstView x, const View y, const bool /*transpose*/) const
  {
    in_pairs(x, y, [&](const ConstView given, const View products) {
      set_zero(products);
      main_product(given, products);
    });
  }

  void
  StoredMap::apply_main_part(const ConstView x, const View y) const
  {
    Matrix own(rows.size(), x.n_columns);
    main_product(selected_rows(x, rows), own);
    set_zero(y);
    add_to_rows(own, rows, y);
    communicator.sum(y);
  }
} // namespace arcwave::internal
