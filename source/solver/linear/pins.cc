#include "solver/linear/pins.h"

#include "base/invariant.h"

#include <queue>
#include <unordered_map>

namespace arcwave::internal
{
  namespace
  {
    /// Pins one block after another to the solid or to blocks that are pinned already, always the
    /// one that can be pinned best.
    class Pinning
    {
    public:
      explicit Pinning(const std::vector<RigidModeConstraint> &constraints)
      {
        for (const RigidModeConstraint &constraint : constraints)
          {
            if (blocks.empty() || blocks.back().front()->region != constraint.region)
              blocks.emplace_back();
            blocks.back().push_back(&constraint);
            for (const RigidModeConstraint::Entry &entry : constraint.entries)
              if (std::vector<Index> &own = movers[entry.unknown];
                  entry.motion != 0 && (own.empty() || own.back() + 1 != blocks.size()))
                own.push_back(blocks.size() - 1);
          }
        is_pinned.resize(blocks.size());
      }

      std::vector<Index>
      run()
      {
        std::priority_queue<std::pair<double, Index>> queue;
        for (Index block = 0; block < blocks.size(); ++block)
          queue.emplace(best_pins(block).firmness, block);
        std::vector<Index> pins;
        while (!queue.empty())
          {
            const auto [firmness, block] = queue.top();
            queue.pop();
            if (is_pinned[block])
              continue;
            ARCWAVE_ASSERT(firmness > 0);
            const std::vector<Index> own = best_pins(block).unknowns;
            pins.insert(pins.end(), own.begin(), own.end());
            is_pinned[block] = true;
            for (const Index neighbour : loose_neighbours(block))
              queue.emplace(best_pins(neighbour).firmness, neighbour);
          }
        return pins;
      }

    private:
      struct Pins
      {
        std::vector<Index> unknowns;
        /// The least share of a motion that they feel.
        double firmness = 1;
      };

      std::vector<Index>
      loose_neighbours(const Index block) const
      {
        std::vector<Index> found;
        for (const RigidModeConstraint::Entry &entry : blocks[block][0]->entries)
          for (const Index other : movers.at(entry.unknown))
            if (!is_pinned[other] && std::count(found.begin(), found.end(), other) == 0)
              found.push_back(other);
        return found;
      }

      /// By elimination with pivoting, among the unknowns that no other loose block moves.
      Pins
      best_pins(const Index block) const
      {
        const std::vector<RigidModeConstraint::Entry> &entries = blocks[block][0]->entries;
        RealMatrix motions(entries.size(), blocks[block].size());
        for (Index k = 0; k < motions.n_columns(); ++k)
          {
            double largest = 0;
            for (const RigidModeConstraint::Entry &entry : blocks[block][k]->entries)
              largest = std::max(largest, std::abs(entry.motion));
            for (Index i = 0; i < entries.size(); ++i)
              if (const std::vector<Index> &all = movers.at(entries[i].unknown);
                  std::all_of(all.begin(), all.end(), [&](const Index other) {
                    return other == block || is_pinned[other];
                  }))
                motions(i, k) = blocks[block][k]->entries[i].motion / largest;
          }

        Pins pins;
        for (Index k = 0; k < motions.n_columns() && pins.firmness > 0; ++k)
          {
            const double *own   = &motions(0, k);
            const Index   pivot = std::max_element(own, own + entries.size(),
                                                   [](const double a, const double b) {
                                                   return std::abs(a) < std::abs(b);
                                                 }) -
                                own;
            pins.unknowns.push_back(entries[pivot].unknown);
            pins.firmness = std::min(pins.firmness, std::abs(own[pivot]));
            for (Index later = k + 1; later < motions.n_columns() && pins.firmness > 0; ++later)
              {
                const double factor = motions(pivot, later) / own[pivot];
                for (Index i = 0; i < entries.size(); ++i)
                  motions(i, later) -= factor * own[i];
              }
          }
        return pins;
      }

      std::vector<std::vector<const RigidModeConstraint *>> blocks;
      /// For each unknown, the blocks that move it.
      std::unordered_map<Index, std::vector<Index>> movers;
      std::vector<bool>                             is_pinned;
    };
  } // namespace

  std::vector<Index>
  choose_pins(const std::vector<RigidModeConstraint> &constraints)
  {
    return Pinning(constraints).run();
  }
} // namespace arcwave::internal
