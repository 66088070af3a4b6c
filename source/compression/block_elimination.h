#pragma once

#include "compression/coarse_space.h"

namespace arcwave::internal
{
  /// Solves the multiple scattering y = y0 - S z, z = C y by eliminating a few networks at a time.
  ///
  /// Once some networks are gone, the others see each other through C - C T C, where T = (I + S
  /// C)^-1 S is how the former answer a field. That is symmetric again, so the work and the storage
  /// are half of an LU factorisation's. No pivoting between networks is needed, since any part of
  /// the networks is a well-posed problem of its own. The factors are held in single precision, on
  /// every rank.
  class BlockElimination
  {
  public:
    /// `responses` are the diagonal blocks of S, one for each network.
    BlockElimination(const CoarseCoupling      &coupling,
                     const std::vector<Matrix> &responses,
                     const Communicator        &ranks);

    /// Turns y0 into z. That map is exactly symmetric.
    void
    solve(View y) const;

    Index
    n_bytes() const;

  private:
    /// Arcs that are eliminated together.
    struct Group
    {
      Index first_network = 0, end_network = 0;
      Index offset = 0, size = 0;
      /// Its columns of C, from the diagonal down, as they are when its turn comes.
      SingleMatrix columns;
      /// G = (I + S C)^-1, T = G S and H = C G, from the diagonal block.
      SingleMatrix G, T, H;

      BasicView<const Single>
      below() const
      {
        return columns.view().rows(size, columns.n_rows() - size);
      }
    };

    static void
    invert(Group &group, const std::vector<Matrix> &responses);

    /// Takes the scattering by `done` into the coupling of a later group.
    static void
    update(const Group &done, Group &later);

    std::vector<Group> groups;
  };
} // namespace arcwave::internal
