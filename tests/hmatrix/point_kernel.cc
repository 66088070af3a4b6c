#include "hmatrix/point_kernel.h"

namespace arcwave::testing
{
  using namespace internal::hmatrix;
  using internal::pi;

  namespace
  {
    constexpr Index leaf_size = 48;

    std::vector<ClusterTree::Item>
    items_of(const PointCloud &cloud)
    {
      std::vector<ClusterTree::Item> items;
      items.reserve(cloud.points.size());
      for (const Point &point : cloud.points)
        items.push_back({point, 1});
      return items;
    }

    Source
    source_at(const Point &point, const double weight)
    {
      return {point, {}, {}, weight, 0, 0};
    }

    /// The nodes of a lattice with n steps along each axis that lie on the surface of a box.
    std::vector<Point>
    surface_nodes(const Box &box, const Index dimension, const Index n)
    {
      std::vector<Point> nodes;
      for (Index code = 0; code < (dimension == 3 ? n + 1 : 1) * (n + 1) * (n + 1); ++code)
        {
          Point node{};
          bool  is_outer = false;
          for (Index axis = 0, rest = code; axis < dimension; ++axis, rest /= n + 1)
            {
              const Index step = rest % (n + 1);
              is_outer         = is_outer || step == 0 || step == n;
              node[axis]       = box.low[axis] + (box.high[axis] - box.low[axis]) *
                                             static_cast<double>(step) / static_cast<double>(n);
            }
          if (is_outer)
            nodes.push_back(node);
        }
      return nodes;
    }
  } // namespace

  PointCloud::PointCloud(const Index dimension, const Index n, const double wavenumber)
    : dimension(dimension)
    , wavenumber(wavenumber)
    , weight((dimension == 2 ? 40 : 10) / static_cast<double>(n))
  {
    const double golden = (std::sqrt(5.) - 1) / 2;
    for (Index k = 0; k < n; ++k)
      {
        const double s      = static_cast<double>(k) / static_cast<double>(n),
                     t      = std::fmod(static_cast<double>(k) * golden, 1.);
        const double radius = 0.1 + 0.3 * s + 0.01 * std::sin(90 * s);
        points.push_back(dimension == 2 ?
                           Point{{radius * std::cos(20 * s), radius * std::sin(20 * s), 0}} :
                           Point{{2 * s, t, 0.3 * std::sin(5 * s) * std::cos(3 * t)}});
      }
  }

  Complex
  PointCloud::green(const Point &x, const Point &y) const
  {
    const double r = std::hypot(x[0] - y[0], x[1] - y[1], x[2] - y[2]);
    return weight * (dimension == 2 ? -std::log(r) / (2 * pi) :
                                      std::polar(1 / (4 * pi * r), wavenumber * r));
  }

  Matrix
  PointCloud::entries(const std::vector<Index> &rows, const std::vector<Index> &columns) const
  {
    Matrix block(rows.size(), columns.size());
    for (Index j = 0; j < columns.size(); ++j)
      for (Index i = 0; i < rows.size(); ++i)
        block(i, j) = rows[i] == columns[j] ? 1 : green(points[rows[i]], points[columns[j]]);
    return block;
  }

  PointKernel::PointKernel(PointCloud         given,
                           const double       accuracy,
                           const Index        n_ranks,
                           const PointKernel *previous)
    : cloud(std::move(given))
    , tree(items_of(cloud), leaf_size, n_ranks, previous != nullptr ? &previous->tree : nullptr)
  {
    for (const Index leaf : tree.leaves())
      {
        std::vector<Index> &own = members.emplace_back(&tree.order()[tree[leaf].begin],
                                                       tree.order().data() + tree[leaf].end);
        Patch               patch{tree[leaf].key, 0, leaf, own.size(), {}, false, accuracy, 1};
        for (const Index k : own)
          {
            patch.version = internal::fingerprint(patch.version, cloud.points[k]);
            patch.box.include({cloud.points[k], cloud.points[k]});
          }
        descriptions.push_back(patch);
      }
  }

  std::shared_ptr<const Generator::DiagonalBlock>
  PointKernel::diagonal_block(const Index patch,
                              const std::shared_ptr<const DiagonalBlock> & /*earlier*/) const
  {
    ++n_blocks;
    return std::make_shared<const DiagonalBlock>(
      DiagonalBlock{internal::SymmetricMatrix(cloud.entries(members[patch], members[patch])), 0});
  }

  std::shared_ptr<const Block>
  PointKernel::block(const Index rows,
                     const Index columns,
                     const std::shared_ptr<const Block> & /*earlier*/) const
  {
    ++n_blocks;
    return std::make_shared<const Block>(cloud.entries(members[rows], members[columns]), 0);
  }

  Generator::Expansion
  PointKernel::expansion(const Index patch,
                         const Box & /*proxy_surface*/,
                         const double /*accuracy*/) const
  {
    Expansion result{{}, internal::RealMatrix(members[patch].size(), members[patch].size())};
    for (Index k = 0; k < members[patch].size(); ++k)
      {
        result.sources.push_back(source_at(cloud.points[members[patch][k]], 1));
        result.strengths(k, k) = 1;
      }
    return result;
  }

  Matrix
  PointKernel::proxy_fields(const Sources &sources,
                            const Box     &proxy_surface,
                            const double   margin,
                            const double   accuracy) const
  {
    // A second surface keeps the first from missing a constant, or one of its own resonances.
    const auto n =
      static_cast<Index>(std::ceil(-std::log(accuracy) * (cloud.dimension == 2 ? 2 : 0.7)));
    Sources proxies;
    for (const auto &[box, steps] :
         {std::pair(proxy_surface, n), {proxy_surface.widened(margin), n / 2}})
      for (const Point &node : surface_nodes(box, cloud.dimension, steps))
        proxies.push_back(source_at(node, 1));
    for (Source &proxy : proxies)
      proxy.weight =
        std::sqrt(static_cast<double>(cloud.points.size()) / static_cast<double>(proxies.size()));
    return interactions(proxies, sources);
  }

  Matrix
  PointKernel::interactions(const Sources &rows, const Sources &columns) const
  {
    Matrix block(rows.size(), columns.size());
    for (Index j = 0; j < columns.size(); ++j)
      for (Index i = 0; i < rows.size(); ++i)
        block(i, j) =
          rows[i].weight * columns[j].weight * cloud.green(rows[i].origin, columns[j].origin);
    return block;
  }
} // namespace arcwave::testing
