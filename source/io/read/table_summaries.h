#pragma once

// Rows of totals, means and the like, which spreadsheets put among the data.

#include "io/read/table.h"

namespace arcwave::io::csv
{
  /// How far a row's words call it a summary.
  enum class Label : unsigned char
  {
    none,
    /// As in "Set A total", which may be a name too.
    among_other_words,
    alone
  };

  Label
  label_in(std::string_view cell);

  struct Summary
  {
    std::size_t row;
    /// What its values are, such as "sums", or empty if they are nothing known.
    std::string statistic;
  };

  /// The rows that have a label, and the last rows if their values sum up those above.
  std::vector<Summary>
  find_summaries(const Table                      &table,
                 const std::vector<Table::Column> &columns,
                 const std::vector<Label>         &labels);
} // namespace arcwave::io::csv
