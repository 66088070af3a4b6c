#include "program/read/meshes/grid_arguments.h"

#include "program/limits.h"

#include <cmath>

namespace arcwave::io
{
  namespace
  {
    enum Kind
    {
      number,
      /// A number above the argument before it.
      larger,
      length,
      length_or_zero,
      /// Of the cells around the cylinder in a channel.
      shell_width,
      flag,
      id,
      count,
      /// 0 leaves the choice to deal.II.
      count_or_zero,
      cells_in_ring,
      holes,
      arms,
      /// Two counts, or two lists of step sizes.
      subdivisions,
      point,
      /// A point that differs from the argument before it in both coordinates.
      opposite_corner,
      three_points,
      four_points
    };

    using Signature = std::vector<std::pair<std::string, Kind>>;

    const std::map<std::string, Signature> &
    signatures()
    {
      const Signature::value_type centre{"centre", point}, radius{"radius", length},
        inner{"inner radius", length}, outer{"outer radius", larger}, left{"left", number},
        right{"right", larger}, corner{"corner", point},
        opposite{"opposite corner", opposite_corner}, half_length{"half length", length},
        ring{"cells", cells_in_ring}, sector{"cells", count_or_zero},
        skewness{"skewness", length_or_zero}, colorize{"colorize", flag};
      static const std::map<std::string, Signature> table{
        {"channel_with_cylinder",
         {{"shell width", shell_width}, {"shells", count_or_zero}, skewness, colorize}},
        {"cheese", {{"holes", holes}}},
        {"concentric_hyper_shells",
         {centre, inner, outer, {"shells", count}, skewness, ring, colorize}},
        {"cylinder", {radius, half_length}},
        {"eccentric_hyper_shell",
         {{"inner centre", point}, {"outer centre", point}, inner, outer, ring}},
        {"enclosed_hyper_cube", {left, right, {"thickness", length}, colorize}},
        {"general_cell", {{"vertices", four_points}, colorize}},
        {"half_hyper_ball", {centre, radius}},
        {"half_hyper_shell", {centre, inner, outer, sector, colorize}},
        {"hyper_L", {left, right, colorize}},
        {"hyper_ball", {centre, radius, {"spherical manifold", flag}}},
        {"hyper_ball_balanced", {centre, radius}},
        {"hyper_cross", {{"arms", arms}, colorize}},
        {"hyper_cube", {left, right, colorize}},
        {"hyper_cube_slit", {left, right, colorize}},
        {"hyper_cube_with_cylindrical_hole",
         {inner, outer, {"depth", number}, {"layers", id}, colorize}},
        {"hyper_rectangle", {corner, opposite, colorize}},
        {"hyper_shell", {centre, inner, outer, ring, colorize}},
        {"plate_with_a_hole",
         {inner,
          outer,
          {"bottom pad", length_or_zero},
          {"top pad", length_or_zero},
          {"left pad", length_or_zero},
          {"right pad", length_or_zero},
          centre,
          {"polar manifold id", id},
          {"transfinite manifold id", id},
          {"depth", number},
          {"slices", id},
          colorize}},
        {"quarter_hyper_ball", {centre, radius}},
        {"quarter_hyper_shell", {centre, inner, outer, sector, colorize}},
        {"simplex", {{"vertices", three_points}}},
        {"subdivided_hyper_cube", {{"repetitions", count}, left, right, colorize}},
        {"subdivided_hyper_rectangle", {{"repetitions", subdivisions}, corner, opposite, colorize}},
        {"truncated_cone", {{"left radius", length}, {"right radius", length}, half_length}}};
      return table;
    }

    constexpr std::size_t most_cells = limits::body_unknowns / 2;

    std::vector<Entry>
    exactly(const std::size_t n, const Entry &list, const char separator)
    {
      std::vector<Entry> items = list.items(separator);
      if (items.size() != n)
        list.reject("there must be ", n, " items, separated by '", separator, "'");
      return items;
    }

    /// The number of steps, which must add up to the sides of the rectangle.
    double
    check_steps(const std::vector<Entry> &arguments)
    {
      const std::vector<double> from = arguments[1].tuple("x, y"), to = arguments[2].tuple("x, y");
      const std::vector<Entry>  axes    = exactly(2, arguments[0], ';');
      double                    n_cells = 1;
      for (const std::size_t axis : {0, 1})
        {
          const std::vector<Entry> steps = axes[axis].items(',');
          const double             side  = std::abs(to[axis] - from[axis]);
          double                   sum   = 0;
          for (const Entry &step : steps)
            sum += step.positive_number();
          if (std::abs(sum - side) > 1e-12 * side)
            axes[axis].reject("the steps add up to ", to_text(sum), ", and the side is ",
                              to_text(side));
          n_cells *= static_cast<double>(steps.size());
        }
      return n_cells;
    }

    /// Returns about the factor by which the argument multiplies the cells.
    double
    check(const std::vector<Entry> &arguments, const std::size_t k, const Kind kind)
    {
      const Entry &argument = arguments[k];
      double       factor   = 1;
      switch (kind)
        {
          case number:
            argument.number();
            break;
          case larger:
            if (argument.number() <= arguments[k - 1].number())
              argument.reject(argument.value, " must be above ", arguments[k - 1].value);
            break;
          case length:
            argument.positive_number();
            break;
          case length_or_zero:
            if (argument.number() < 0)
              argument.reject(argument.value, " is negative");
            break;
          case shell_width:
            if (argument.number() < 0 || argument.number() >= 0.05)
              argument.reject(argument.value, " must be at least 0 and below 0.05");
            break;
          case flag:
            if (argument.value != "true" && argument.value != "false")
              argument.reject(excerpt(argument.value), " is neither true nor false");
            break;
          case id:
            argument.count(0, most_cells);
            break;
          case count:
            return argument.count(1, most_cells);
          case count_or_zero:
            return std::max(1U, argument.count(0, most_cells));
          case cells_in_ring:
            return argument.number() == 0 ? 1 : argument.count(3, most_cells);
          case holes:
            for (const Entry &item : exactly(2, argument, ','))
              factor *= 2 * item.count(1, most_cells) + 1;
            break;
          case arms:
            for (const Entry &item : exactly(4, argument, ','))
              factor += item.count(0, most_cells);
            break;
          case subdivisions:
            if (argument.value.find(';') != std::string::npos)
              return check_steps(arguments);
            for (const Entry &item : exactly(2, argument, ','))
              factor *= item.count(1, most_cells);
            break;
          case point:
            argument.tuple("x, y");
            break;
          case opposite_corner:
            for (const std::size_t axis : {0, 1})
              if (argument.tuple("x, y")[axis] == arguments[k - 1].tuple("x, y")[axis])
                argument.reject("the rectangle has no area");
            break;
          case three_points:
          case four_points:
            for (const Entry &item : exactly(kind == three_points ? 3 : 4, argument, ';'))
              item.tuple("x, y");
            break;
        }
      return factor;
    }
  } // namespace

  GridCall
  read_grid_call(const Entry &grid)
  {
    const std::size_t colon = grid.value.find(':');
    if (colon == std::string::npos)
      grid.reject(excerpt(grid.value), " is not of the form 'NAME: ARGUMENTS'");
    std::vector<std::string> names;
    for (const auto &[name, signature] : signatures())
      names.push_back(name);
    const std::string_view typed  = trim(std::string_view(grid.value).substr(0, colon));
    const std::size_t      chosen = grid.blame([&] { return choose(typed, names, "grid"); });
    GridCall               call{names[chosen], grid.value.substr(colon + 1)};
    const Signature       &signature = signatures().at(call.name);

    Entry list                   = grid;
    list.value                   = call.arguments;
    std::vector<Entry> arguments = list.items(':');
    std::string        form;
    for (const auto &[label, kind] : signature)
      form += (form.empty() ? "" : " : ") + label;
    if (arguments.size() != signature.size())
      grid.reject(call.name, " takes '", form, "'");

    for (std::size_t k = 0; k < arguments.size(); ++k)
      arguments[k].name += ", " + signature[k].first;
    double n_cells = 1;
    for (std::size_t k = 0; k < arguments.size(); ++k)
      n_cells *= check(arguments, k, signature[k].second);
    if (call.name == "subdivided_hyper_cube")
      n_cells *= n_cells;
    // Its cells are as large as the outer radius.
    if (call.name == "plate_with_a_hole")
      for (const std::size_t pad : {2, 4})
        n_cells *=
          2 + (arguments[pad].number() + arguments[pad + 1].number()) / arguments[1].number();
    if (n_cells > most_cells)
      grid.reject("the grid would have ", to_text(n_cells, 2), " cells, and the limit is ",
                  most_cells);
    return call;
  }
} // namespace arcwave::io
