#pragma once

#include "base/dense/matrix.h"

#include <array>
#include <memory>

namespace arcwave::internal
{
  /// Many matrices in one allocation. An allocator would round each of them up by a fifth or so,
  /// and keep their memory after they are gone.
  template <typename Number>
  class BlockStore
  {
  public:
    BlockStore() = default;

    /// `shape_of(k)` gives the rows and columns of block k. The entries are left unset.
    template <typename Shape>
    BlockStore(const Index n_blocks, const Shape &shape_of)
    {
      for (Index k = 0; k < n_blocks; ++k)
        {
          const std::array<Index, 2> shape = shape_of(k);
          places.push_back({n_entries, shape[0], shape[1]});
          n_entries += shape[0] * shape[1];
        }
      entries.reset(new Number[n_entries]);
    }

    Index
    size() const
    {
      return places.size();
    }

    Index
    n_bytes() const
    {
      return n_entries * sizeof(Number);
    }

    BasicView<const Number>
    operator[](const Index k) const
    {
      return view(k);
    }

    BasicView<Number>
    operator[](const Index k)
    {
      return view(k);
    }

    /// Takes the real parts if `Number` is real. Threads may set different blocks.
    void
    set(const Index k, Matrix block)
    {
      copy(held_as<Number>(std::move(block)).view(), view(k));
    }

  private:
    struct Place
    {
      Index first, n_rows, n_columns;
    };

    BasicView<Number>
    view(const Index k) const
    {
      const auto [first, n_rows, n_columns] = places[k];
      return {entries.get() + first, n_rows, n_columns, n_rows};
    }

    std::vector<Place>        places;
    Index                     n_entries = 0;
    std::unique_ptr<Number[]> entries;
  };
} // namespace arcwave::internal
