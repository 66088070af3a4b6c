#include "hmatrix/far_field.h"

#include "base/parallel/mailbox.h"
#include "base/parallel/threads.h"

namespace arcwave::internal::hmatrix
{
  namespace
  {
    /// An earlier skeleton's sources count as so much larger than they are. So they are chosen
    /// again while they serve, and all that was built on them stays.
    constexpr double preference_for_earlier = 30;
    /// The size of a stored block shows only when it is made. So many are made between two counts.
    constexpr Index pairs_in_batch = 512;

    void
    scale_rows(const std::vector<double> &factors, const View a)
    {
      for (Index j = 0; j < a.n_columns; ++j)
        for (Index i = 0; i < a.n_rows; ++i)
          a(i, j) *= factors[i];
    }

    Fingerprint
    version_of(const Sources &sources)
    {
      Fingerprint version = 0;
      for (const Source &source : sources)
        version = fingerprint(version, source);
      return version;
    }
  } // namespace

  FarField::FarField(const Partition &partition,
                     const Generator &generator,
                     const Settings  &settings,
                     const FarField  *previous)
    : partition(partition)
    , generator(generator)
    , settings(settings)
    , bases(partition.tree.size())
    , skeletons(bases.size())
    , couplings(partition.blocks.pairs.size())
    , of_pairs(partition.ranks)
  {
    for (Index pair = 0; pair < couplings.size(); ++pair)
      if (const BlockTree::Pair &own = partition.blocks.pairs[pair];
          own.is_admissible && own.holder == partition.ranks.rank())
        held.push_back(pair);

    if (previous == nullptr || previous->settings.precision != settings.precision)
      return;
    for (Index k = 0; k < bases.size(); ++k)
      if (const std::optional<Index> known = previous->partition.tree.find(partition.tree[k].key);
          known && previous->bases[*known] && partition.owns(k) &&
          partition.blocks.has_far_field[k])
        {
          bases[k]     = previous->bases[*known];
          skeletons[k] = previous->skeletons[*known];
        }
    for (const Index pair : previous->held)
      if (previous->couplings[pair])
        earlier_couplings.emplace(previous->version_of_pair(pair), previous->couplings[pair]);
  }

  void
  FarField::assemble()
  {
    const ClusterTree              &tree = partition.tree;
    std::vector<std::vector<Index>> users(tree.size());
    for (const BlockTree::Pair &pair : partition.blocks.pairs)
      for (const Index k : pair.clusters)
        if (pair.is_admissible && pair.holder != tree[k].owner)
          users[k].push_back(pair.holder);

    for (Index depth = tree.n_levels(); depth-- > 0;)
      {
        partition.ranks.together([&] {
          parallel_for(tree.first_at(depth + 1) - tree.first_at(depth), [&](const Index i) {
            if (const Index k = tree.first_at(depth) + i;
                partition.owns(k) && partition.blocks.has_far_field[k])
              choose_basis(k);
          });
        });
        share_skeletons(depth, users);
      }

    std::vector<Index> sizes(tree.size());
    std::vector<bool>  is_known(tree.size());
    for (Index k = 0; k < tree.size(); ++k)
      {
        is_known[k] = skeletons[k] != nullptr;
        sizes[k]    = is_known[k] ? skeletons[k]->sources.size() : 0;
      }
    layout = {partition, sizes, is_known};
    for (Index k = 0; k < tree.size(); ++k)
      for (const Index user : users[k])
        of_pairs.share(layout.offset(k), layout.size(k), tree[k].owner, user);

    partition.ranks.together(
      [&] { store_couplings(settings.most_bytes / partition.ranks.size()); });
  }

  void
  FarField::share_skeletons(const Index depth, const std::vector<std::vector<Index>> &users)
  {
    const ClusterTree &tree = partition.tree;
    Mailbox            mail(partition.ranks);
    for (Index k = tree.first_at(depth); k < tree.first_at(depth + 1); ++k)
      if (bases[k])
        {
          if (depth > partition.blocks.top_depth)
            mail.send(tree[tree[k].parent].owner, k, skeletons[k]->sources, skeletons[k]->version);
          for (const Index user : users[k])
            mail.send(user, k, skeletons[k]->sources, skeletons[k]->version);
        }
    mail.deliver();
    for (const Index k : mail.keys())
      {
        Skeleton skeleton;
        mail.read(k, skeleton.sources, skeleton.version);
        skeletons[k] = std::make_shared<const Skeleton>(std::move(skeleton));
      }
  }

  void
  FarField::choose_basis(const Index k)
  {
    const ClusterTree::Cluster &cluster = partition.tree[k];
    const Partition::Extent    &extent  = partition.extents[k];
    Fingerprint                 version = fingerprint(0, extent.box, extent.accuracy);
    if (cluster.is_leaf())
      for (Index patch = extent.first_patch; patch < extent.end_patch; ++patch)
        version = fingerprint(version, partition.patches[patch].version);
    else
      for (const Index child : cluster.children())
        version = fingerprint(version, skeletons[child]->version);
    if (bases[k] && bases[k]->version == version)
      return;

    Basis   basis{version, {}, {}, {}};
    Sources sources;
    if (cluster.is_leaf())
      std::tie(sources, basis.weights) = choose_leaf_basis(k);
    else
      {
        for (const Index child : cluster.children())
          sources.insert(sources.end(), skeletons[child]->sources.begin(),
                         skeletons[child]->sources.end());
        const Matrix                 fields = fields_of(sources, k, extent.accuracy);
        const std::vector<double>    norms  = column_norms(fields);
        const Interpolation<Complex> found  = interpolate(fields, norms, extent.accuracy);
        sources                             = selected(sources, found.skeleton);
        basis.transfer                      = {found, settings.precision};
        // A power of 2 adds no rounding, and seldom changes with the box.
        for (Index i = 0; i < sources.size(); ++i)
          sources[i].weight /=
            basis.scales.emplace_back(std::exp2(std::round(std::log2(norms[found.skeleton[i]]))));
      }
    bases[k]     = std::make_shared<const Basis>(std::move(basis));
    version      = version_of(sources);
    skeletons[k] = std::make_shared<const Skeleton>(Skeleton{std::move(sources), version});
  }

  std::pair<Sources, std::vector<CompactMatrix>>
  FarField::choose_leaf_basis(const Index leaf) const
  {
    const Partition::Extent &extent    = partition.extents[leaf];
    Sources                  sources   = skeletons[leaf] ? skeletons[leaf]->sources : Sources();
    const Index              n_earlier = sources.size();
    std::vector<RealMatrix>  strengths;
    for (Index patch = extent.first_patch; patch < extent.end_patch; ++patch)
      {
        Generator::Expansion expansion = generator.expansion(
          patch, partition.admissibility.proxy_surface(extent.box), extent.accuracy);
        sources.insert(sources.end(), expansion.sources.begin(), expansion.sources.end());
        strengths.push_back(std::move(expansion.strengths));
      }

    const Matrix        fields = fields_of(sources, leaf, extent.accuracy);
    std::vector<double> norms  = column_norms(fields);
    for (Index j = 0; j < n_earlier; ++j)
      norms[j] /= preference_for_earlier;
    const Interpolation<Complex> found = interpolate(fields, norms, extent.accuracy);

    const bool   stays   = found.rank() > 0 && found.skeleton.back() < n_earlier;
    const Matrix by_rank = found.expanded();
    Matrix       weights(sources.size(), stays ? n_earlier : found.rank());
    for (Index i = 0; i < found.rank(); ++i)
      {
        const Index  j     = found.skeleton[i];
        const double scale = j < n_earlier ? 1 : norms[j];
        sources[j].weight /= scale;
        add(scale, by_rank.view().columns(i, 1), weights.view().columns(stays ? j : i, 1));
      }

    std::vector<CompactMatrix> by_patch;
    Index                      first = n_earlier;
    for (const RealMatrix &own : strengths)
      {
        Matrix of_unknowns(own.n_rows(), weights.n_columns());
        multiply_add(1, own.view(), Op::none, weights.view().rows(first, own.n_columns()),
                     of_unknowns);
        by_patch.emplace_back(of_unknowns.view(), settings.precision);
        first += own.n_columns();
      }
    return {stays ? skeletons[leaf]->sources : selected(sources, found.skeleton),
            std::move(by_patch)};
  }

  Interpolation<Complex>
  FarField::interpolate(const Matrix              &fields,
                        const std::vector<double> &norms,
                        const double               accuracy) const
  {
    const auto in_numbers = [&](auto scaled) {
      for (Index j = 0; j < scaled.n_columns(); ++j)
        for (Index i = 0; i < scaled.n_rows(); ++i)
          scaled(i, j) *= norms[j] > 0 ? 1 / norms[j] : 0;
      const auto found = interpolate_columns(std::move(scaled), accuracy);
      return Interpolation<Complex>{found.skeleton, found.rest, Matrix(found.of_rest.view())};
    };
    Interpolation<Complex> found =
      generator.is_real() ? in_numbers(RealMatrix(fields.view())) : in_numbers(fields);
    for (Index k = 0; k < found.rank(); ++k)
      for (Index i = 0; i < found.rest.size(); ++i)
        found.of_rest(i, k) *= norms[found.rest[i]] / norms[found.skeleton[k]];
    return found;
  }

  Matrix
  FarField::fields_of(const Sources &sources, const Index cluster, const double aim) const
  {
    const Box &box = partition.extents[cluster].box;
    return generator.proxy_fields(sources, partition.admissibility.proxy_surface(box),
                                  partition.admissibility.margin(box), aim);
  }

  Matrix
  FarField::proxy_fields(const Index cluster, const double aim) const
  {
    return fields_of(skeletons[cluster]->sources, cluster, aim);
  }

  double
  FarField::negligible_in(const Index pair) const
  {
    const auto [a, b] = partition.blocks.pairs[pair].clusters;
    return settings.rounding_share *
           std::min(partition.extents[a].accuracy, partition.extents[b].accuracy);
  }

  Fingerprint
  FarField::version_of_pair(const Index pair) const
  {
    const auto [a, b] = partition.blocks.pairs[pair].clusters;
    return fingerprint(skeletons[a]->version, skeletons[b]->version, negligible_in(pair));
  }

  Matrix
  FarField::interactions(const Index pair) const
  {
    const auto [a, b] = partition.blocks.pairs[pair].clusters;
    return generator.interactions(skeletons[a]->sources, skeletons[b]->sources);
  }

  void
  FarField::store_couplings(const Index most_bytes)
  {
    std::vector<std::shared_ptr<const CompactMatrix>> kept(held.size());
    for (Index k = 0; k < held.size(); ++k)
      if (const auto found = earlier_couplings.find(version_of_pair(held[k]));
          found != earlier_couplings.end())
        kept[k] = found->second;
    earlier_couplings = {};

    for (Index first = 0, n_bytes = 0; first < held.size() && n_bytes < most_bytes;
         first += pairs_in_batch)
      {
        const Index n = std::min(pairs_in_batch, held.size() - first);
        parallel_for(n, [&](const Index i) {
          const Index pair = held[first + i];
          if (kept[first + i])
            couplings[pair] = kept[first + i];
          else if (settings.precision == CompactMatrix::Precision::single)
            couplings[pair] =
              std::make_shared<const CompactMatrix>(interactions(pair).view(), settings.precision);
          else
            couplings[pair] =
              std::make_shared<const CompactMatrix>(interactions(pair), negligible_in(pair));
        });
        for (Index k = first; k < first + n; ++k)
          n_bytes += couplings[held[k]]->n_bytes();
      }
  }

  template <typename Number>
  BasicMatrix<Number>
  FarField::leaf_basis(const Index leaf) const
  {
    BasicMatrix<Number> basis(partition.n_rows(leaf), layout.size(leaf));
    Index               patch = partition.extents[leaf].first_patch;
    for (const CompactMatrix &weights : bases[leaf]->weights)
      weights.copy_to(partition.part_of_leaf(basis.view(), patch++));
    return basis;
  }

  template <typename Number>
  BasicMatrix<Number>
  FarField::transfer(const Index cluster) const
  {
    BasicMatrix<Number> result = bases[cluster]->transfer.as<Number>().expanded();
    for (Index j = 0; j < result.n_columns(); ++j)
      for (Index i = 0; i < result.n_rows(); ++i)
        result(i, j) *= static_cast<RealPart<Number>>(bases[cluster]->scales[j]);
    return result;
  }

  void
  FarField::add_product(const ConstView x, const View y) const
  {
    Matrix outgoing(layout.n_rows(), x.n_columns), incoming = outgoing;
    // Calls visit(weights, rows) for each patch of a leaf.
    const auto for_each_patch = [&](const Index leaf, const auto vectors, const auto &visit) {
      Index patch = partition.extents[leaf].first_patch;
      for (const CompactMatrix &weights : bases[leaf]->weights)
        visit(weights, partition.part_of_leaf(partition.own_part(vectors, leaf), patch++));
    };

    layout.sweep_up(outgoing, [&](const Index k) {
      const View own = layout.part(outgoing.view(), k);
      if (bases[k] && partition.tree[k].is_leaf())
        for_each_patch(k, x, [&](const CompactMatrix &weights, const ConstView rows) {
          weights.add_product(1, Op::transpose, rows, own);
        });
      else if (bases[k])
        {
          bases[k]->transfer.add_restricted(
            layout.part(outgoing.view(), partition.tree[k].first_child, 2), own);
          scale_rows(bases[k]->scales, own);
        }
    });

    of_pairs.fetch(outgoing);
    parallel_accumulate(held.size(), incoming, [&](const Index k, const View sum) {
      const auto [a, b]   = partition.blocks.pairs[held[k]].clusters;
      const ConstView x_a = layout.part(outgoing.view(), a), x_b = layout.part(outgoing.view(), b);
      if (const auto &stored = couplings[held[k]])
        stored->add_symmetric_pair(x_a, x_b, layout.part(sum, a), layout.part(sum, b));
      else
        generator.add_interactions(skeletons[a]->sources, skeletons[b]->sources, x_a, x_b,
                                   layout.part(sum, a), layout.part(sum, b));
    });
    of_pairs.give_back(incoming);

    layout.sweep_down(incoming, [&](const Index k) {
      const View own = layout.part(incoming.view(), k);
      if (bases[k] && partition.tree[k].is_leaf())
        for_each_patch(k, y, [&](const CompactMatrix &weights, const View rows) {
          weights.add_product(1, Op::none, own, rows);
        });
      else if (bases[k])
        {
          scale_rows(bases[k]->scales, own);
          bases[k]->transfer.add_expanded(
            own, layout.part(incoming.view(), partition.tree[k].first_child, 2));
        }
    });
  }

  Index
  FarField::n_bytes() const
  {
    Index n = 0;
    for (const auto &coupling : couplings)
      n += coupling ? coupling->n_bytes() : 0;
    for (const auto &basis : bases)
      if (basis)
        {
          n += basis->transfer.n_bytes();
          for (const CompactMatrix &weights : basis->weights)
            n += weights.n_bytes();
        }
    return n;
  }

  template RealMatrix   FarField::leaf_basis(Index) const;
  template SingleMatrix FarField::leaf_basis(Index) const;
  template Matrix       FarField::leaf_basis(Index) const;
  template RealMatrix   FarField::transfer(Index) const;
  template SingleMatrix FarField::transfer(Index) const;
  template Matrix       FarField::transfer(Index) const;
} // namespace arcwave::internal::hmatrix
