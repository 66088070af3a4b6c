#include "boundaries/layered/mode_sum.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"

namespace arcwave::internal
{
  namespace
  {
    /// These keep the terms of a batch in the cache.
    constexpr Index modes_at_once = 128, points_at_once = 8;

    /// The displacement comes first.
    constexpr Index n_numbers = 7;

    template <typename Value>
    auto &
    number(Value &value, const Index k)
    {
      return k < 2 ? value.displacement[k] :
             k < 6 ? value.gradient[k / 2 - 1][k % 2] :
                     value.pressure;
    }

    std::vector<double>
    distinct(std::vector<double> values)
    {
      std::sort(values.begin(), values.end());
      values.erase(std::unique(values.begin(), values.end()), values.end());
      return values;
    }
  } // namespace

  ModeSum::ModeSum(const LayeredMedium &layered_medium, const double centre)
    : layered_medium(layered_medium)
    , centre(centre)
  {}

  void
  ModeSum::add(const Mode &mode, const std::array<FaceAmplitudes, 2> &amplitudes)
  {
    modes.push_back(mode);
    for (Index face = 0; face < layered_medium.faces.size(); ++face)
      for (const Index s : {0, 1})
        fields[face].push_back(mode.field(layered_medium.medium, layered_medium.faces[face],
                                          signs[s], amplitudes[s][face]));
  }

  void
  ModeSum::write_terms(const Index  first,
                       const Index  n,
                       const Planar origin,
                       const Planar point,
                       const View   terms) const
  {
    std::array<Complex, 2 * modes_at_once> along, shear, mixed;
    std::array<Profile, modes_at_once>     down;
    phases(&modes[first], n, origin.real() - centre + point.real(), along.data());
    set_zero(terms);
    for (Index face = 0; face < layered_medium.faces.size(); ++face)
      {
        profiles(&modes[first], n, std::max(layered_medium.faces[face].depth(origin, point), 0.),
                 down.data());
        for (Index j = 0; j < 2 * n; ++j)
          {
            shear[j] = along[j] * down[j / 2].shear;
            mixed[j] = along[j] * down[j / 2].mixed;
          }
        const ModeField *field = &fields[face][2 * first];
        for (Index k = 0; k < terms.n_columns; ++k)
          for (Index j = 0; j < 2 * n; ++j)
            terms(j, k) +=
              shear[j] * number(field[j].of_shear, k) + mixed[j] * number(field[j].of_mixed, k);
      }
  }

  std::vector<FieldValue>
  ModeSum::evaluate(const Planar               origin,
                    const std::vector<Planar> &points,
                    const std::vector<double> &shifts,
                    const bool                 with_gradient) const
  {
    const Index width = with_gradient ? n_numbers : 2;
    Matrix      sums(shifts.size(), width * points.size());
    for (Index first = 0; first < modes.size(); first += modes_at_once)
      {
        const Index n = std::min(modes_at_once, modes.size() - first);
        Matrix      moves(2 * n, shifts.size());
        for (Index j = 0; j < shifts.size(); ++j)
          phases(&modes[first], n, -shifts[j], &moves(0, j));
        parallel_for_ranges(points.size(), points_at_once, [&](const Index begin, const Index end) {
          Matrix terms(2 * n, width * (end - begin));
          for (Index i = begin; i < end; ++i)
            write_terms(first, n, origin, points[i],
                        terms.view().columns(width * (i - begin), width));
          multiply(1, moves, Op::transpose, terms, Op::none, 1,
                   sums.view().columns(width * begin, terms.n_columns()));
        });
      }

    std::vector<FieldValue> values(points.size() * shifts.size());
    for (Index j = 0; j < shifts.size(); ++j)
      for (Index i = 0; i < points.size(); ++i)
        for (Index k = 0; k < width; ++k)
          number(values[j * points.size() + i], k) = sums(j, width * i + k);
    return values;
  }

  std::vector<FieldValue>
  ModeSum::evaluate(const Planar               origin,
                    const std::vector<Planar> &points,
                    const bool                 with_gradient) const
  {
    // A point of a grid costs about this share of one by itself.
    constexpr Index grid_saving = 4;

    std::vector<double> shifts(points.size()), heights(points.size());
    const double        start = centre - origin.real();
    for (Index i = 0; i < points.size(); ++i)
      {
        shifts[i]  = start - points[i].real();
        heights[i] = points[i].imag();
      }
    const std::vector<double> columns = distinct(shifts), rows = distinct(heights);
    if (columns.size() * rows.size() >= grid_saving * points.size())
      return evaluate(origin, points, {0}, with_gradient);

    std::vector<Planar> first_column(rows.size());
    std::transform(rows.begin(), rows.end(), first_column.begin(),
                   [&](const double y) { return Planar(start, y); });
    const std::vector<FieldValue> grid = evaluate(origin, first_column, columns, with_gradient);
    const auto place = [](const std::vector<double> &list, const double value) -> Index {
      return std::lower_bound(list.begin(), list.end(), value) - list.begin();
    };
    std::vector<FieldValue> values(points.size());
    for (Index i = 0; i < points.size(); ++i)
      values[i] = grid[place(columns, shifts[i]) * rows.size() + place(rows, heights[i])];
    return values;
  }
} // namespace arcwave::internal
