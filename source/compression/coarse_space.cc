#include "compression/coarse_space.h"

#include "base/dense/blas.h"
#include "base/dense/low_rank.h"
#include "base/parallel/threads.h"

namespace arcwave::internal
{
  namespace
  {
    /// The parts of the blocks that lie this far below the threshold of the bases are left out.
    constexpr double negligible_share = 0.15;
    /// To skeletons, what is left out is noise that raises their ranks.
    constexpr double negligible_share_for_skeletons = 0.02;

    /// Where each network's dofs begin in a list, and then the list's size.
    std::vector<Index>
    runs_of(const std::vector<CoarseDof> &dofs)
    {
      std::vector<Index> starts;
      for (Index k = 0; k < dofs.size(); ++k)
        if (k == 0 || dofs[k].network != dofs[k - 1].network)
          starts.push_back(k);
      starts.push_back(dofs.size());
      return starts;
    }

    /// Their entries have the variance 1. They are real in statics, so that the preconditioner is
    /// real there too, and with it the answer to a real load.
    SingleMatrix
    random_vectors(const NetworkMatrix &matrix, const Index first, const Index n)
    {
      const Discretization    &space = matrix.discretization();
      const std::vector<Index> rows  = matrix.rows().in(space);
      SingleMatrix             vectors(rows.size(), n);
      parallel_for(n, [&](const Index j) {
        const Matrix whole = random_phases(space.size(), 1, first + j);
        for (Index k = 0; k < rows.size(); ++k)
          vectors(k, j) =
            Single(space.domain().medium().is_static() ? std::sqrt(2.) * whole(rows[k], 0).real() :
                                                         whole(rows[k], 0));
      });
      return vectors;
    }
  } // namespace

  std::vector<Matrix>
  find_coarse_bases(const NetworkMatrix &matrix, const double threshold)
  {
    const Discretization &space = matrix.discretization();
    const Communicator   &ranks = matrix.ranks();
    constexpr Index       spare = 5;
    // A network exchanges about as many waves with its surroundings as it has radians of half
    // length.
    Index n_vectors = 0;
    for (Index network = 0; network < space.n_networks(); ++network)
      n_vectors = std::max(
        n_vectors,
        std::min(space.size(network) + spare,
                 2 * spare + static_cast<Index>(0.7 * space.domain().medium().wavenumber() *
                                                space.domain().network(network).length)));

    std::vector<Matrix> bases(space.n_networks());
    std::vector<char>   found(space.n_networks(), 0);
    Matrix              sketch(matrix.rows().size(), 0);
    for (bool complete = false; !complete; n_vectors += n_vectors / 2)
      {
        const Index first = sketch.n_columns();
        Matrix      more  = matrix.apply_coupling(random_vectors(matrix, first, n_vectors - first),
                                                  negligible_share * threshold);
        if (first == 0)
          sketch = std::move(more);
        else
          {
            sketch.resize_columns(n_vectors);
            copy(more.view(), sketch.view().columns(first, n_vectors - first));
          }
        parallel_for(space.n_networks(), [&](const Index network) {
          if (found[network] == 0 && matrix.partition()->owns(network))
            bases[network] = dominant_range(matrix.rows().part(sketch.view(), network),
                                            threshold * std::sqrt(static_cast<double>(n_vectors)));
          found[network] = static_cast<char>(bases[network].n_columns() + spare <= n_vectors);
        });
        complete = ranks.max(std::count(found.begin(), found.end(), 0) > 0 ? 1. : 0.) == 0;
      }
    for (Index network = 0; network < space.n_networks(); ++network)
      ranks.broadcast(bases[network], matrix.partition()->owner(network));
    return bases;
  }

  CoarseCoupling::CoarseCoupling(const NetworkMatrix       &matrix,
                                 const std::vector<Matrix> &bases,
                                 const bool                 with_points,
                                 const double               threshold)
    : domain(matrix.discretization().domain())
    , bases(bases)
    , has_distant_pairs(!matrix.distant().empty())
    , neighbours(bases.size())
    , points(bases.size())
  {
    const auto        &pairs = matrix.distant().close_pairs();
    std::vector<Index> offsets{0};
    for (const auto &[i, j] : pairs)
      {
        neighbours[i].push_back({j, offsets.back()});
        neighbours[j].push_back({i, offsets.back()});
        offsets.push_back(offsets.back() + bases[i].n_columns() * bases[j].n_columns());
      }
    close_entries.resize(offsets.back());
    const double negligible =
      threshold * (with_points ? negligible_share_for_skeletons : negligible_share);
    std::vector<SingleMatrix> rough_bases;
    rough_bases.reserve(bases.size());
    for (const Matrix &basis : bases)
      rough_bases.emplace_back(basis.view());
    parallel_for_ranges(
      pairs.size(), pairs.size() / 256 + 1, [&](const Index begin, const Index end) {
        for (Index k = begin; k < end; ++k)
          if (const auto &block = matrix.cross_blocks()[k])
            {
              const SingleMatrix entries =
                block->rough(negligible)
                  .project(rough_bases[pairs[k][0]], rough_bases[pairs[k][1]]);
              std::copy_n(entries.data(), entries.size(), close_entries.data() + offsets[k]);
            }
      });
    matrix.ranks().sum(close_entries.data(), close_entries.size());

    parallel_for(bases.size(), [&](const Index network) {
      std::sort(neighbours[network].begin(), neighbours[network].end());
      if (!with_points && !has_distant_pairs)
        return;
      // A rough rule does, since the coarse dofs are mostly the lowest modes.
      const double  length = domain.network(network).length;
      NetworkPoints own(matrix.discretization(), network,
                        std::max(matrix.distant().clearance(network), 2 * length), 0.02, length);
      const Matrix &basis = bases[network];
      const Index   c     = domain.n_components();
      Matrix        strengths(own.dofs.size(), basis.n_columns());
      for (Index k = 0; k < basis.n_columns(); ++k)
        for (Index m = 0; m < std::min(basis.n_rows(), c * own.strengths.n_columns()); ++m)
          for (Index j = 0; j < own.strengths.n_rows(); ++j)
            strengths(j * c + m % c, k) += own.strengths(j, m / c) * std::conj(basis(m, k));
      points[network] = {std::move(own.dofs), std::move(strengths)};
    });
  }

  Matrix
  CoarseCoupling::interact(const PointSet &sources, const std::vector<CoarseDof> &dofs) const
  {
    const std::vector<Index> runs = runs_of(dofs);
    Matrix                   result(sources.n_dofs(), dofs.size());
    for (Index run = 0; run + 1 < runs.size(); ++run)
      {
        const Points &network = points[dofs[runs[run]].network];
        const Matrix  fields  = PointSet::interact(domain.kernel, sources, PointSet(network.dofs));
        for (Index k = runs[run]; k < runs[run + 1]; ++k)
          multiply_add(1, fields, Op::none, network.strengths.view().columns(dofs[k].column, 1),
                       result.view().columns(k, 1));
      }
    return result;
  }

  void
  CoarseCoupling::fill_distant(const std::vector<CoarseDof> &rows,
                               const std::vector<CoarseDof> &columns,
                               const BasicView<Single>       out) const
  {
    // A few networks of the rows at a time, so that their fields stay in the cache.
    const std::vector<Index> runs       = runs_of(rows);
    constexpr Index          n_together = 32;
    parallel_for_ranges(runs.size() - 1, n_together, [&](const Index begin, const Index end) {
      std::vector<PointDof> sources;
      for (Index run = begin; run < end; ++run)
        {
          const std::vector<PointDof> &more = points[rows[runs[run]].network].dofs;
          sources.insert(sources.end(), more.begin(), more.end());
        }
      const Matrix fields = interact(PointSet(sources), columns);
      for (Index j = 0; j < columns.size(); ++j)
        for (Index run = begin, first = 0; run < end; ++run)
          {
            const Matrix &strengths = points[rows[runs[run]].network].strengths;
            for (Index i = runs[run]; i < runs[run + 1]; ++i)
              {
                Complex sum;
                for (Index k = 0; k < strengths.n_rows(); ++k)
                  sum += strengths(k, rows[i].column) * fields(first + k, j);
                out(i, j) = Single(sum);
              }
            first += strengths.n_rows();
          }
    });
  }

  void
  CoarseCoupling::fill(const std::vector<CoarseDof> &rows,
                       const std::vector<CoarseDof> &columns,
                       const BasicView<Single>       out) const
  {
    if (has_distant_pairs)
      fill_distant(rows, columns, out);

    const std::vector<Index> row_runs    = runs_of(rows);
    const std::vector<Index> column_runs = runs_of(columns);
    parallel_for_ranges(column_runs.size() - 1, 4, [&](const Index begin, const Index end) {
      for (Index q = begin; q < end; ++q)
        for (Index p = 0; p + 1 < row_runs.size(); ++p)
          {
            const Index a = rows[row_runs[p]].network;
            const Index b = columns[column_runs[q]].network;
            const auto  close =
              std::lower_bound(neighbours[b].begin(), neighbours[b].end(), Neighbour{a, 0});
            if (close == neighbours[b].end() || close->network != a)
              continue;
            const Index row_step    = a < b ? 1 : bases[b].n_columns();
            const Index column_step = a < b ? bases[a].n_columns() : 1;
            for (Index j = column_runs[q]; j < column_runs[q + 1]; ++j)
              for (Index i = row_runs[p]; i < row_runs[p + 1]; ++i)
                out(i, j) = close_entries[close->offset + rows[i].column * row_step +
                                          columns[j].column * column_step];
          }
    });
  }

  void
  CoarseCoupling::fill(const std::vector<CoarseDof> &dofs, const BasicView<Single> out) const
  {
    const std::vector<Index> runs = runs_of(dofs);
    if (runs.size() <= 2)
      return;
    const Index m = runs[runs.size() / 2];
    const Index n = dofs.size() - m;
    fill({dofs.data(), dofs.data() + m}, out.rows(0, m).columns(0, m));
    fill({dofs.data() + m, dofs.data() + m + n}, out.rows(m, n).columns(m, n));
    const BasicView<Single> upper = out.rows(0, m).columns(m, n);
    fill({dofs.data(), dofs.data() + m}, {dofs.data() + m, dofs.data() + m + n}, upper);
    transpose_into<Single>(upper, out.rows(m, n).columns(0, m));
  }
} // namespace arcwave::internal
