#include "program/read/tables/totals.h"

#include <cmath>
#include <set>

namespace arcwave::io
{
  namespace
  {
    /// Spreadsheets put their totals into so many rows at the end.
    constexpr std::size_t closing_rows = 4;

    /// As spreadsheets and their users write it. lower_case() changes ASCII letters only, so other
    /// capitals are listed.
    bool
    is_label_of_total(std::string_view cell)
    {
      const auto to_set = [](const std::string_view words) {
        const std::vector<std::string_view> list = split(words, ' ');
        return std::set<std::string_view, std::less<>>(list.begin(), list.end());
      };
      static const auto sums = to_set(
        "total totals subtotal grandtotal sum sums summe gesamt gesamtsumme zwischensumme ergebnis "
        "gesamtergebnis insgesamt somme totaux soustotal suma totales totale somma soma totaal "
        "summa totalt ialt yhteensä razem celkem összesen Összesen toplam σύνολο Σύνολο итого "
        "Итого "
        "ИТОГО Итог всего Всего сумма Сумма 合计 总计 小计 总和 合計 總計 総計 小計 합계 총계 Σ ∑");
      static const auto statistics = to_set(
        "mean average avg median min minimum max maximum std stdev stddev sd standarddeviation "
        "variance count mittel mittelwert durchschnitt standardabweichung anzahl moyenne médiane "
        "promedio media mediana média gemiddelde medel medelvärde gennemsnit gjennomsnitt "
        "keskiarvo "
        "średnia Średnia průměr átlag Átlag ortalama среднее Среднее Макс Максимум Мин Минимум "
        "平均 平均值 平均値 평균");
      cell                    = trim(cell.substr(0, cell.find_first_of(":=([.")));
      const std::string whole = simplified(cell);
      return sums.count(whole) + statistics.count(whole) +
               sums.count(lower_case(cell.substr(0, cell.find_first_of(" _")))) +
               sums.count(lower_case(cell.substr(cell.find_last_of(" _") + 1))) >
             0;
    }

    /// Whether the name in a cell is that of a row beside it too, as the points of an arc have it.
    bool
    is_shared(const Table &table, const std::size_t row, const std::size_t position)
    {
      const std::string_view name = table.cell(row, position);
      return !name.empty() && ((row > 0 && table.cell(row - 1, position) == name) ||
                               (row + 1 < table.n_rows() && table.cell(row + 1, position) == name));
    }

    /// Whether a row follows an empty one, or has text and numbers in other places than that above.
    bool
    stands_out(const Table &table, const std::size_t row)
    {
      const auto type = [](const std::string_view cell) {
        return cell.empty() ? 0 : number_in(cell) ? 1 : 2;
      };
      for (std::size_t k = 0; k < table.head.headings.size(); ++k)
        if (type(table.cell(row, k)) != type(table.cell(row - 1, k)))
          return true;
      return table.gap_before(row) == Table::empty_line && table.gap_before(row - 1) == Table::none;
    }

    /// "sums" or "means" if a row holds those of the rows above, as far as its digits show them.
    const char *
    statistic_in(const Table &table, const std::size_t row, const std::vector<std::size_t> &numbers)
    {
      const auto  n        = static_cast<double>(row);
      bool        has_sums = true, has_means = stands_out(table, row), goes_on_evenly = true;
      std::size_t n_filled = 0;
      for (const std::size_t position : numbers)
        {
          const auto value = [&](const std::size_t k) {
            return number_in(table.cell(k, position)).value_or(NAN);
          };
          double sum = 0, size = 0;
          for (std::size_t k = 0; k < row && (has_sums || has_means); ++k)
            {
              sum += value(k);
              size = std::max(size, std::abs(value(k)));
            }
          // A spreadsheet saves the digits that it shows, but sums all. Few digits are exact.
          const double rounding =
            std::min(last_place(table.cell(row, position), true) * (1 + std::sqrt(n)) / 2,
                     0.01 * size) +
            1e-14 * n * size;
          has_sums  = has_sums && std::abs(value(row) - sum) <= rounding;
          has_means = has_means && std::abs(value(row) - sum / n) <= rounding;
          n_filled += size > 0 ? 1 : 0;
          // 3 is the sum of 0, 1 and 2, and also the next of them.
          goes_on_evenly = goes_on_evenly &&
                           std::abs(value(row) - 2 * value(row - 1) + value(row - 2)) <= rounding;
        }
      // One column has its sum by chance.
      return goes_on_evenly || n_filled < 2 ? nullptr :
             has_sums                       ? "sums" :
             has_means                      ? "means" :
                                              nullptr;
    }
  } // namespace

  void
  require_no_totals(const Table &table, const std::vector<Table::Column> &columns)
  {
    std::vector<std::size_t> coordinates, names;
    for (const Table::Column &column : columns)
      if (column.position != no_column && column.type == Table::Column::coordinate &&
          !table.cell(0, column.position).empty())
        coordinates.push_back(column.position);
      else if (column.type == Table::Column::text && column.name != "kind")
        names.push_back(column.position);

    for (std::size_t row = 0; row < table.n_rows(); ++row)
      {
        const std::size_t line = table.line(row);
        if (table.file.format.kept.contains(line))
          continue;
        const auto check_label = [&](const std::size_t position) {
          if (const std::string_view label = table.cell(row, position);
              !label.empty() && !number_in(label) && !is_shared(table, row, position) &&
              is_label_of_total(label))
            reject(table.place(row), ": the row ", excerpt(label), " may sum up others",
                   table.skip_or_keep(line));
        };
        std::size_t first = 0;
        while (table.cell(row, first).empty())
          ++first;
        check_label(first);
        std::for_each(names.begin(), names.end(), check_label);

        if (row >= 2 && row + closing_rows >= table.n_rows() &&
            std::none_of(names.begin(), names.end(), [&](const std::size_t position) {
              return is_shared(table, row, position);
            }))
          if (const char *statistic = statistic_in(table, row, coordinates))
            reject(table.place(row), ": this row holds the ", statistic, " of those above",
                   table.skip_or_keep(line));
      }
  }
} // namespace arcwave::io
