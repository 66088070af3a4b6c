#pragma once

#include "hmatrix/nested_layout.h"

namespace arcwave::internal::hmatrix
{
  /// The blocks of the admissible pairs, in nested bases. Each cluster has a skeleton: some of its
  /// children's point sources, which reproduce the field of all of them outside its proxy surface.
  /// So a block is the kernel between two skeletons (Martinsson and Rokhlin 2005).
  class FarField
  {
  public:
    struct Settings
    {
      /// Of what is stored. A near-null mode feels rounding far more than the errors of the
      /// skeletons.
      CompactMatrix::Precision precision;
      /// Short of single precision, rounding may still change an entry of a block by this share of
      /// the accuracy of its clusters.
      double rounding_share;
      /// The ranks store about so much of the blocks, and compute the others in each product.
      Index most_bytes;
    };

    /// Takes from `previous`, which may be null, whatever may still serve. Keeps the references.
    FarField(const Partition &partition,
             const Generator &generator,
             const Settings  &settings,
             const FarField  *previous);

    /// Collective.
    void
    assemble();

    /// The strengths of the skeleton of one of this rank's leaves (columns), for each unknown.
    template <typename Number>
    BasicMatrix<Number>
    leaf_basis(Index leaf) const;

    /// The strengths of the skeleton of one of this rank's other clusters (columns), for each
    /// source of its children's.
    template <typename Number>
    BasicMatrix<Number>
    transfer(Index cluster) const;

    /// Between the skeletons of an admissible pair that this rank holds.
    template <typename Number>
    BasicMatrix<Number>
    coupling(const Index pair) const
    {
      return couplings[pair] ? couplings[pair]->as<Number>() :
                               BasicMatrix<Number>(interactions(pair).view());
    }

    /// What rounding may do to the entries of a pair's block.
    double
    negligible_in(Index pair) const;

    /// Generator::proxy_fields() of a cluster's skeleton.
    Matrix
    proxy_fields(Index cluster, double aim) const;

    /// y += A x, for the rows that this rank owns. Collective.
    void
    add_product(ConstView x, View y) const;

    /// Of the vectors that a product makes.
    Index
    n_inner_rows() const
    {
      return layout.n_rows();
    }

    Index
    n_bytes() const;

  private:
    struct Basis
    {
      /// Of all that it was made from.
      Fingerprint version;
      /// A leaf has the first, with the leading rows for each of its patches, and others the
      /// second, followed by a factor for each source.
      std::vector<CompactMatrix> weights;
      CompactInterpolation       transfer;
      std::vector<double>        scales;
    };

    /// A skeleton, and its fingerprint. The fields of its sources have about the norm 1 on its
    /// proxy surface, so that all entries of a block count alike, in any units.
    struct Skeleton
    {
      Sources     sources;
      Fingerprint version;
    };

    /// Sets the basis and the skeleton of a cluster, unless those that it has still serve.
    void
    choose_basis(Index cluster);

    /// The skeleton, and the weights of each patch.
    std::pair<Sources, std::vector<CompactMatrix>>
    choose_leaf_basis(Index leaf) const;

    /// Of columns by some of them. Each is kept to the accuracy times its given norm.
    Interpolation<Complex>
    interpolate(const Matrix &fields, const std::vector<double> &norms, double accuracy) const;

    Matrix
    fields_of(const Sources &sources, Index cluster, double aim) const;

    /// Gives the skeletons of the clusters at a depth to the ranks that use them.
    void
    share_skeletons(Index depth, const std::vector<std::vector<Index>> &users);

    void
    store_couplings(Index most_bytes);

    Fingerprint
    version_of_pair(Index pair) const;

    Matrix
    interactions(Index pair) const;

    const Partition &partition;
    const Generator &generator;
    Settings         settings;
    /// By cluster. A basis is on its owner alone.
    std::vector<std::shared_ptr<const Basis>>    bases;
    std::vector<std::shared_ptr<const Skeleton>> skeletons;
    /// The admissible pairs of this rank, and by pair the blocks that are stored.
    std::vector<Index>                                held;
    std::vector<std::shared_ptr<const CompactMatrix>> couplings;
    /// The previous matrix's, by version_of_pair(), until assemble() has chosen among them.
    std::unordered_map<Fingerprint, std::shared_ptr<const CompactMatrix>> earlier_couplings;

    NestedLayout layout;
    Exchange     of_pairs;
  };
} // namespace arcwave::internal::hmatrix
