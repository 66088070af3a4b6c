#include "io/read/table_summaries.h"

#include "io/read/csv_records.h"

#include <cmath>
#include <set>

namespace arcwave::io::csv
{
  namespace
  {
    /// In lower case as far as lower_case() goes, so other capitals are listed.
    bool
    is_summary_word(const std::string_view word)
    {
      static const std::set<std::string_view> words = [] {
        const std::vector<std::string_view> list = split(
          "total totals subtotal grandtotal sum sums mean average avg median min minimum max "
          "maximum std stdev stddev sd standarddeviation variance count "
          "summe gesamt gesamtsumme zwischensumme ergebnis gesamtergebnis insgesamt mittel "
          "mittelwert durchschnitt standardabweichung anzahl "
          "somme totaux soustotal totalgénéral moyenne médiane écarttype Écarttype "
          "suma totales totalgeneral promedio media mediana totale somma soma média "
          "totaal eindtotaal som gemiddelde summa totalt medel medelvärde gennemsnit ialt "
          "gjennomsnitt yhteensä keskiarvo razem średnia Średnia celkem součet průměr összesen "
          "Összesen átlag Átlag toplam ortalama σύνολο Σύνολο "
          "итого Итого ИТОГО итог Итог всего Всего ВСЕГО сумма Сумма среднее Среднее "
          "合计 总计 小计 总和 平均 平均值 合計 總計 総計 小計 平均値 합계 총계 평균 Σ ∑",
          ' ');
        return std::set(list.begin(), list.end());
      }();
      return words.count(word) > 0;
    }

    /// Of one column.
    struct Moments
    {
      void
      add(const double value)
      {
        const double before = n > 0 ? sum / n : value;
        sum += value;
        n += 1;
        squares += (value - before) * (value - sum / n);
        least = std::min(least, value);
        most  = std::max(most, value);
      }

      double n = 0, sum = 0, squares = 0, least = HUGE_VAL, most = -HUGE_VAL;
    };

    struct Statistic
    {
      const char *name;
      double (*of)(const Moments &);
    };

    constexpr Statistic statistics[] = {
      {"sums", [](const Moments &m) { return m.sum; }},
      {"means", [](const Moments &m) { return m.sum / m.n; }},
      {"least values", [](const Moments &m) { return m.least; }},
      {"largest values", [](const Moments &m) { return m.most; }},
      {"standard deviations", [](const Moments &m) { return std::sqrt(m.squares / (m.n - 1)); }},
      {"standard deviations", [](const Moments &m) { return std::sqrt(m.squares / m.n); }},
      {"variances", [](const Moments &m) { return m.squares / (m.n - 1); }},
      {"counts", [](const Moments &m) { return m.n; }}};

    /// The required numbers of a table.
    class Numbers
    {
    public:
      using Totals = std::vector<Moments>;

      Numbers(const Table &table, const std::vector<Table::Column> &all)
        : table(table)
      {
        for (std::size_t c = 0; c < all.size(); ++c)
          if (all[c].type == Table::Column::number)
            columns.push_back(c);
      }

      void
      add(const std::size_t row, Totals &totals) const
      {
        totals.resize(columns.size());
        for (std::size_t k = 0; k < columns.size(); ++k)
          if (const auto value = number_in(table.text(row, columns[k])))
            totals[k].add(*value);
      }

      /// The one among the first `n_statistics` that the row holds, or an empty name.
      std::string
      statistic_in(const std::size_t row,
                   const Totals     &totals,
                   const std::size_t n_statistics) const
      {
        for (std::size_t s = 0; s < n_statistics && !totals.empty(); ++s)
          {
            bool holds = true;
            for (std::size_t k = 0; k < columns.size(); ++k)
              holds = holds && agrees(table.text(row, columns[k]), statistics[s], totals[k]);
            if (holds)
              return statistics[s].name;
          }
        return {};
      }

      /// Whether the row is one more step like the last, as 3 is after 0, 1, 2.
      bool
      goes_on_evenly(const std::size_t row) const
      {
        return std::all_of(columns.begin(), columns.end(), [&](const std::size_t c) {
          const auto at = [&](const std::size_t back) {
            return number_in(table.text(row - back, c)).value_or(NAN);
          };
          return std::abs(at(0) - 2 * at(1) + at(2)) <= 1e-9 * std::abs(at(0));
        });
      }

    private:
      /// A spreadsheet saves the digits that it shows, but sums all. Few digits are taken as exact.
      static bool
      agrees(const std::string &cell, const Statistic &statistic, const Moments &moments)
      {
        const double size     = std::max(std::abs(moments.least), std::abs(moments.most));
        const double rounding = last_place(cell, true) *
                                (&statistic == &statistics[0] ? (1 + std::sqrt(moments.n)) / 2 : 1);
        return std::abs(number_in(cell).value_or(NAN) - statistic.of(moments)) <=
               std::min(rounding, 0.01 * size) + 1e-14 * moments.n * size;
      }

      const Table             &table;
      std::vector<std::size_t> columns;
    };
  } // namespace

  Label
  label_in(std::string_view cell)
  {
    cell = trim(cell.substr(0, cell.find_first_of(":=([.")));
    cell.remove_prefix(std::min(cell.find_first_not_of("# "), cell.size()));
    if (cell.empty() || (cell[0] >= '+' && cell[0] <= '9' && cell.find(' ') == std::string::npos))
      return Label::none;
    if (is_summary_word(simplified(cell)))
      return Label::alone;
    const std::size_t first = cell.find_first_of(" _"), last = cell.find_last_of(" _");
    return first != std::string_view::npos && (is_summary_word(lower_case(cell.substr(0, first))) ||
                                               is_summary_word(lower_case(cell.substr(last + 1)))) ?
             Label::among_other_words :
             Label::none;
  }

  std::vector<Summary>
  find_summaries(const Table                      &table,
                 const std::vector<Table::Column> &columns,
                 const std::vector<Label>         &labels)
  {
    const Numbers     numbers(table, columns);
    const std::size_t n                 = table.n_rows();
    const auto        is_named_as_above = [&](const std::size_t row) {
      for (std::size_t c = 0; c < columns.size(); ++c)
        if (!columns[c].is_number() && columns[c].name != "kind" && !table.text(row, c).empty())
          return table.text(row, c) == table.text(row - 1, c);
      return false;
    };

    // By its values alone, only one of the last rows is suspected, and only of a sum or a mean.
    constexpr std::size_t last_rows = 4, sum_and_mean = 2;
    std::vector<Summary>  summaries;
    Numbers::Totals       all, block;
    const bool            has_labels = std::any_of(labels.begin(), labels.end(),
                                                   [](const Label label) { return label != Label::none; });
    for (std::size_t row = 0; row < n; ++row)
      if (labels[row] != Label::none)
        {
          summaries.push_back({row, numbers.statistic_in(row, block, std::size(statistics))});
          if (row + 1 < n && labels[row + 1] == Label::none)
            block.clear();
        }
      else if (const std::string statistic = row >= 2 && row + last_rows >= n &&
                                                 !is_named_as_above(row) &&
                                                 !numbers.goes_on_evenly(row) ?
                                               numbers.statistic_in(row, all, sum_and_mean) :
                                               "";
               !statistic.empty())
        summaries.push_back({row, statistic});
      else
        {
          numbers.add(row, all);
          if (has_labels)
            numbers.add(row, block);
        }
    for (Summary &summary : summaries)
      if (summary.statistic.empty())
        summary.statistic = numbers.statistic_in(summary.row, all, std::size(statistics));
    return summaries;
  }
} // namespace arcwave::io::csv
