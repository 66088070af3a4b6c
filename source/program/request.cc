#include "program/request.h"

#include "program/text.h"

namespace arcwave::io
{
  const char *
  LoadCase::type_name() const
  {
    constexpr std::array names{"P",
                               "S",
                               "SH",
                               "R",
                               "point force",
                               "anti-plane force",
                               "remote stress",
                               "face pressure",
                               "remote anti-plane stress",
                               "body"};
    return names[type];
  }

  void
  Grid::divide(const unsigned int along_longer_side)
  {
    const XY size{{upper[0] - lower[0], upper[1] - lower[1]}};
    for (const int k : {0, 1})
      n_cells[k] = tile * static_cast<unsigned int>(std::ceil(size[k] / std::max(size[0], size[1]) *
                                                              along_longer_side / tile));
  }

  XY
  Grid::point(const std::size_t index) const
  {
    const std::array steps{index % (n_cells[0] + 1), index / (n_cells[0] + 1)};
    XY               result;
    for (const int k : {0, 1})
      result[k] = lower[k] + (upper[k] - lower[k]) * static_cast<double>(steps[k]) / n_cells[k];
    return result;
  }

  std::string
  Request::arc_title(const std::size_t arc) const
  {
    return concatenate("arc ", arc,
                       labels[arc].name.empty() ? "" : " " + excerpt(labels[arc].name));
  }

  double
  Request::opening_parameter(const unsigned int sample) const
  {
    return n_opening_samples == 1 ?
             0 :
             (2. * sample - (n_opening_samples - 1)) / (n_opening_samples - 1);
  }
} // namespace arcwave::io
