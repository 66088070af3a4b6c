#pragma once

#include "base/dense/symmetric_matrix.h"
#include "base/fingerprint.h"
#include "hmatrix/block.h"
#include "hmatrix/box.h"

#include <memory>

namespace arcwave::internal::hmatrix
{
  /// Unknowns of one leaf whose entries are made together.
  struct Patch
  {
    /// The next matrix knows the patch by its `id`. Its entries are the same if `version` is.
    Fingerprint id, version;
    Index       leaf, size;
    /// Holds the supports of its functions.
    Box box;
    /// Whether each later version begins with the unknowns of the earlier ones, as a series does.
    bool only_grows;
    /// Of its far field, relative to the field of each source.
    double accuracy;
    /// About the least that the matrix makes of a unit vector which lies mostly on this patch,
    /// or 1.
    double least_energy;
  };

  /// One component of a weighted point source. Only the Generator knows what it means.
  struct Source
  {
    /// The position is origin + offset, kept apart so that differences keep their digits.
    Point         origin, offset;
    Point         direction;
    double        weight;
    std::uint32_t kind, component;

    bool
    operator==(const Source &other) const
    {
      return origin == other.origin && offset == other.offset && direction == other.direction &&
             weight == other.weight && kind == other.kind && component == other.component;
    }
  };

  using Sources = std::vector<Source>;

  /// All that an H2Matrix knows of its entries. They are those of a symmetric matrix whose diagonal
  /// is near 1 in size. All functions may be called from many threads.
  class Generator
  {
  public:
    struct DiagonalBlock
    {
      SymmetricMatrix entries;
      /// As Block::error.
      double error;
    };

    /// A patch as it is seen from afar.
    struct Expansion
    {
      Sources sources;
      /// Of each source (columns) for each of the leading unknowns (rows). The others have none.
      RealMatrix strengths;
    };

    virtual ~Generator() = default;

    /// In the order of the leaves. So are the unknowns.
    virtual const std::vector<Patch> &
    patches() const = 0;

    /// Whether all entries are real.
    virtual bool
    is_real() const = 0;

    /// `earlier` is null, or the block of the patch's last version.
    virtual std::shared_ptr<const DiagonalBlock>
    diagonal_block(Index patch, const std::shared_ptr<const DiagonalBlock> &earlier) const = 0;

    /// Likewise. It may return `earlier` if that still serves.
    virtual std::shared_ptr<const Block>
    block(Index rows, Index columns, const std::shared_ptr<const Block> &earlier) const = 0;

    /// Whether a skeleton would cost less than the blocks of the patches from `begin` to `end` - 1,
    /// which lie in that box.
    virtual bool
    repays_skeleton(Index begin, Index end, const Box &box) const = 0;

    /// It must hold outside the surface, to that accuracy.
    virtual Expansion
    expansion(Index patch, const Box &proxy_surface, double accuracy) const = 0;

    /// The fields of sources (columns) at proxies (rows), which stand for all that lies outside the
    /// surface, to that accuracy. The norm of a column is about the most that a unit vector of the
    /// unknowns out there can feel of it. The sources keep `margin` away.
    virtual Matrix
    proxy_fields(const Sources &sources,
                 const Box     &proxy_surface,
                 double         margin,
                 double         accuracy) const = 0;

    virtual Matrix
    interactions(const Sources &rows, const Sources &columns) const = 0;

    /// add_symmetric_pair() for that matrix, which need not be formed.
    virtual void
    add_interactions(const Sources  &rows,
                     const Sources  &columns,
                     const ConstView x_rows,
                     const ConstView x_columns,
                     const View      y_rows,
                     const View      y_columns) const
    {
      const Matrix entries = interactions(rows, columns);
      add_symmetric_pair(entries.view(), x_rows, x_columns, y_rows, y_columns);
    }
  };
} // namespace arcwave::internal::hmatrix
