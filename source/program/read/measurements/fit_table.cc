// Measurements in the columns of far_field.csv, probes.csv or array.csv.

#include "program/read/measurements/fit_data.h"
#include "program/read/tables/table.h"

#include <map>
#include <utility>

namespace arcwave::io
{
  namespace
  {
    using Column = Table::Column;

    /// A frequency or an angle that was written with six digits is still that of the problem.
    constexpr double same_within = 1e-5;

    /// Statics that is solved in complex numbers leaves imaginary parts below this share.
    constexpr double rounded_phase = 1e-9;

    /// A complex number, in the columns NAME_re and NAME_im.
    struct Quantity
    {
      const char *name;
      bool        is_anti_plane;
      /// From the numbers that place a row.
      std::function<Reading(const XY &)> reading;
    };

    /// The columns of a table besides omega.
    struct TableLayout
    {
      /// Those that place a row.
      std::vector<std::string> places;
      std::vector<Quantity>    quantities;
      bool                     has_loads;

      std::vector<std::string>
      required() const
      {
        std::vector<std::string> names{"omega"};
        names.insert(names.end(), places.begin(), places.end());
        if (has_loads)
          names.emplace_back("load");
        return names;
      }

      std::size_t
      count_missing(const Headings &headings) const
      {
        const std::vector<std::string> names = required();
        return std::count_if(names.begin(), names.end(), [&](const std::string &name) {
          return find_column(headings, {name}) == no_column;
        });
      }
    };

    std::vector<TableLayout>
    layouts()
    {
      const auto wave = [](const Wave type) {
        return
          [=](const XY &at) { return Reading::far_field(type, std::fmod(at[0], 360) * degree); };
      };
      const auto u = [](const unsigned int i) {
        return [=](const XY &at) { return Reading::displacement({at[0], at[1]}, i); };
      };
      const auto s = [](const unsigned int i, const unsigned int j) {
        return [=](const XY &at) { return Reading::stress({at[0], at[1]}, i, j); };
      };
      return {
        {{"angle"},
         {{"P", false, wave(Wave::P)}, {"S", false, wave(Wave::S)}, {"SH", true, wave(Wave::SH)}},
         true},
        {{"x", "y"},
         {{"ux", false, u(0)},
          {"uy", false, u(1)},
          {"uz", true, u(2)},
          {"sxx", false, s(0, 0)},
          {"syy", false, s(1, 1)},
          {"sxy", false, s(0, 1)},
          {"sxz", true, s(0, 2)},
          {"syz", true, s(1, 2)}},
         true},
        {{"sender", "receiver"}, {{"scattered", false, {}}, {"total", false, {}}}, false}};
    }

    /// Gathers the rows of a table by frequency, and by polarization or an array's part of the
    /// field.
    class MeasurementRows
    {
    public:
      MeasurementRows(Table &table, const TableLayout &layout, Problem &problem)
        : table(table)
        , layout(layout)
        , problem(problem)
      {
        std::vector<Column> used;
        const auto use = [&](const std::string &name, const Column::Type type = Column::number) {
          return used.emplace_back(Column{name, find_column(table.head.headings, {name}), type})
            .position;
        };
        omega_column = use("omega");
        for (const std::string &name : layout.places)
          place_columns.push_back(
            use(name, name.size() == 1 ? Column::coordinate : Column::number));
        for (const Quantity &quantity : layout.quantities)
          value_columns.push_back(
            {{use(concatenate(quantity.name, "_re")), use(concatenate(quantity.name, "_im"))}});
        if (layout.has_loads)
          {
            load_column     = use("load", Column::text);
            angle_column    = use("load_angle");
            solution_column = use("solution");
          }
        problem.remarks.push_back(table.select(used));
        for (const Column &column : used)
          if (column.position != no_column)
            check_unit(column, table.head.headings[column.position].unit);

        for (const double omega : problem.omegas)
          for (std::size_t k = 0; k < problem.loads.size(); ++k)
            if (problem.loads[k].applies_at(omega))
              load_of_solution.push_back(k);
      }

      void
      add(const std::size_t row)
      {
        const double                        omega = omega_of(row);
        std::vector<std::optional<Complex>> values;
        for (std::size_t k = 0; k < layout.quantities.size(); ++k)
          values.push_back(value_of(row, k, omega));
        if (std::count(values.begin(), values.end(), std::nullopt) ==
            static_cast<std::ptrdiff_t>(values.size()))
          reject(table.place(row), ": the row has no value, such as ", layout.quantities[0].name,
                 "_re and ", layout.quantities[0].name, "_im");
        if (omega == 0)
          check_static(row, values);
        const XY at{
          {table.number(row, place_columns.front()), table.number(row, place_columns.back())}};
        located([&] { return table.place(row); },
                [&] {
                  layout.has_loads ? add_readings(row, omega, at, values) :
                                     add_pair(omega, at, values);
                });
      }

      std::vector<Measurement>
      measurements() const
      {
        std::vector<Measurement> all;
        for (const auto &[key, group] : groups)
          {
            Measurement &own = all.emplace_back(group.measurement);
            for (std::vector<Complex> &row : own.values)
              row.resize(std::max(row.size(), own.readings.size()), missing);
          }
        return all;
      }

    private:
      static constexpr Complex missing{std::numeric_limits<double>::quiet_NaN(), 0};

      struct Group
      {
        Measurement measurement;
        /// By type, and then by the angle of a wave or the number of another load.
        std::map<std::pair<LoadCase::Type, double>, std::size_t> loads;
        /// By place and quantity. A reading that is repeated has several.
        std::map<std::pair<XY, std::size_t>, std::vector<std::size_t>> readings;
      };

      void
      check_unit(const Column &column, const std::string &unit) const
      {
        const std::string word = lower_case(unit);
        if ((column.name == "omega" && word.find("hz") != std::string::npos) ||
            (column.name.find("angle") != std::string::npos && word.find("rad") == 0))
          reject(table.file.name(), ": the column '", column.name, "' is in ", excerpt(unit),
                 ", but omega is an angular frequency, and angles are in degrees");
        if (!unit.empty() && word.find("deg") != 0)
          problem.warnings.push_back(
            concatenate(table.file.name(), ": the unit ", excerpt(unit), " of the column '",
                        column.name, "' is not converted; it must be that of the whole problem"));
      }

      double
      omega_of(const std::size_t row)
      {
        const double omega = table.number(row, omega_column);
        if (omega < 0)
          reject(table.place(row), ": the frequency ", omega, " is negative");
        const auto nearest = std::min_element(problem.omegas.begin(), problem.omegas.end(),
                                              [&](const double a, const double b) {
                                                return std::abs(a - omega) < std::abs(b - omega);
                                              });
        if (nearest != problem.omegas.end() && std::abs(*nearest - omega) <= same_within * omega)
          return *nearest;
        if (nearest != problem.omegas.end() && !std::exchange(has_other_frequency, true))
          problem.warnings.push_back(concatenate(
            table.place(row), ": subsection Excitation does not have the angular frequency ", omega,
            "; all rows are fitted at their own"));
        return omega;
      }

      std::optional<Complex>
      value_of(const std::size_t row, const std::size_t quantity, const double omega)
      {
        const std::optional<double> real = table.optional_number(row, value_columns[quantity][0]),
                                    imaginary =
                                      table.optional_number(row, value_columns[quantity][1]);
        const char *name = layout.quantities[quantity].name;
        if (!real && !imaginary)
          return {};
        if (!real || (!imaginary && omega > 0))
          reject(table.place(row), ": the row needs both ", name, "_re and ", name,
                 "_im, or neither");
        return Complex(*real, imaginary.value_or(0));
      }

      void
      check_static(const std::size_t row, const std::vector<std::optional<Complex>> &values)
      {
        double real = 0, imaginary = 0;
        for (const std::optional<Complex> &value : values)
          {
            real      = std::max(real, std::abs(value.value_or(0).real()));
            imaginary = std::max(imaginary, std::abs(value.value_or(0).imag()));
          }
        if (imaginary > rounded_phase * real && !std::exchange(has_static_phase, true))
          problem.warnings.push_back(
            table.place(row) +
            ": a static value is real, so the imaginary parts at the frequency 0 are not used");
      }

      /// With its key among the loads of a Group.
      std::pair<LoadCase, double>
      load_of(const std::size_t row) const
      {
        std::vector<std::string> names;
        for (int type = 0; type < LoadCase::body; ++type)
          names.emplace_back(LoadCase{static_cast<LoadCase::Type>(type)}.type_name());
        LoadCase load{
          static_cast<LoadCase::Type>(choose(table.cell(row, load_column), names, "load"))};
        if (load.is_wave())
          {
            if (table.cell(row, angle_column).empty())
              reject("a wave needs its load_angle");
            load.angle = table.number(row, angle_column);
            return {load, load.angle};
          }

        std::vector<std::size_t> candidates;
        for (std::size_t k = 0; k < problem.loads.size(); ++k)
          if (problem.loads[k].type == load.type)
            candidates.push_back(k);
        if (candidates.empty())
          reject("subsection Excitation has no ", load.type_name());
        if (candidates.size() > 1)
          {
            const double number = table.optional_number(row, solution_column).value_or(-1);
            if (!(number >= 0 && number < static_cast<double>(load_of_solution.size()) &&
                  number == std::round(number)) ||
                problem.loads[load_of_solution[static_cast<std::size_t>(number)]].type != load.type)
              reject("subsection Excitation has ", candidates.size(), " loads of the type ",
                     load.type_name(),
                     ", so the column 'solution' must say which, by its number in solutions.csv");
            candidates = {load_of_solution[static_cast<std::size_t>(number)]};
          }
        return {problem.loads[candidates[0]], candidates[0]};
      }

      void
      add_readings(const std::size_t                          row,
                   const double                               omega,
                   const XY                                  &at,
                   const std::vector<std::optional<Complex>> &values)
      {
        const auto [load, key] = load_of(row);
        if (!load.applies_at(omega))
          reject("the load ", load.type_name(), " does not act at the frequency ", omega);
        Group       &group          = groups[{omega, load.is_anti_plane()}];
        Measurement &own            = group.measurement;
        own.omega                   = omega;
        const auto [number, is_new] = group.loads.try_emplace({load.type, key}, own.loads.size());
        if (is_new)
          {
            own.loads.push_back(make_load(load));
            own.values.emplace_back();
          }
        std::vector<Complex> &given = own.values[number->second];
        for (std::size_t k = 0; k < values.size(); ++k)
          {
            const Quantity &quantity = layout.quantities[k];
            if (!values[k])
              continue;
            if (quantity.is_anti_plane != load.is_anti_plane())
              reject("the load ", load.type_name(), " causes no ", quantity.name,
                     "; leave those cells empty");
            std::vector<std::size_t> &places = group.readings[{at, k}];
            auto free = std::find_if(places.begin(), places.end(), [&](const std::size_t j) {
              return j >= given.size() || std::isnan(given[j].real());
            });
            if (free == places.end())
              {
                free = places.insert(free, own.readings.size());
                own.readings.push_back(quantity.reading(at));
              }
            given.resize(std::max(given.size(), *free + 1), missing);
            given[*free] = *values[k];
          }
      }

      /// The total is the same measurement as the scattered part, and serves only in its absence.
      void
      add_pair(const double omega, const XY &at, const std::vector<std::optional<Complex>> &values)
      {
        if (!problem.array)
          reject("these are the data of an array, which needs subsection Array");
        const unsigned int n = problem.array->n_elements;
        for (const double element : at)
          if (!(element >= 0 && element < n && element == std::round(element)))
            reject("there is no element ", element, "; they count from 0 to ", n - 1);
        const auto i = static_cast<std::size_t>(at[0]), j = static_cast<std::size_t>(at[1]);
        Group     &group = groups[{omega, !values[0]}];
        if (!group.measurement.array)
          group.measurement = {
            omega,         {},        {}, ReadingTable(n, std::vector<Complex>(n, missing)),
            problem.array, !values[0]};
        Complex &given = group.measurement.values[i][j];
        if (!std::isnan(given.real()))
          reject("the pair ", i, ", ", j, " is given twice at this frequency");
        given = values[0] ? *values[0] : *values[1];
      }

      const Table       &table;
      const TableLayout &layout;
      Problem           &problem;
      std::size_t        omega_column, load_column = no_column, angle_column = no_column,
                                solution_column = no_column;
      std::vector<std::size_t> place_columns;
      /// Of the real and the imaginary part of each quantity.
      std::vector<std::array<std::size_t, 2>>  value_columns;
      std::vector<std::size_t>                 load_of_solution;
      std::map<std::pair<double, bool>, Group> groups;
      bool                                     has_other_frequency = false;
      bool                                     has_static_phase    = false;
    };
  } // namespace

  std::vector<Measurement>
  read_measurements(const Entries &entries, Problem &problem)
  {
    const DataFile                 file = read_data_file(entries, "Fit", "Data file", problem);
    const std::vector<TableLayout> all  = layouts();
    const auto                     nearest_layout = [&](const Headings &headings) {
      return std::min_element(all.begin(), all.end(),
                                                  [&](const TableLayout &a, const TableLayout &b) {
                                return a.count_missing(headings) < b.count_missing(headings);
                              });
    };
    // A header that lacks a column is still found, so that the refusal can name that column.
    Table              table(file, [&](const Headings &headings) {
      const auto layout = nearest_layout(headings);
      return layout->count_missing(headings) + 2 <= layout->required().size();
    });
    const TableLayout &layout = *nearest_layout(table.head.headings);
    if (layout.count_missing(table.head.headings) > 0)
      table.reject_header(layout.required());

    MeasurementRows rows(table, layout, problem);
    for (std::size_t row = 0; row < table.n_rows(); ++row)
      rows.add(row);
    return rows.measurements();
  }
} // namespace arcwave::io
