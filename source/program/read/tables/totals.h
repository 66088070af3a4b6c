#pragma once

#include "program/read/tables/table.h"

namespace arcwave::io
{
  /// Refuses a row that may sum up the others, by its label or by its values in the `columns`.
  void
  require_no_totals(const Table &table, const std::vector<Table::Column> &columns);
} // namespace arcwave::io
