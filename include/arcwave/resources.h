#pragma once

/**
 * @file
 * The processors and the memory that the library shares with its host and with other processes.
 */

namespace arcwave
{
  /**
   * The most threads that the library uses: those that TBB allows, and no more than the processors
   * that the control group grants, as in a container.
   */
  unsigned int
  thread_limit();

  /**
   * While it lives, OpenBLAS has at most the given number of threads. Limits may overlap, on any
   * threads, and the last one to end restores the host's setting. Another BLAS is left alone.
   */
  class BlasThreadLimit
  {
  public:
    /** Throws ExcInvalidInput if @p n_threads is 0. */
    explicit BlasThreadLimit(unsigned int n_threads);

    BlasThreadLimit(const BlasThreadLimit &) = delete;
    BlasThreadLimit &
    operator=(const BlasThreadLimit &) = delete;

    ~BlasThreadLimit();

  private:
    unsigned int n_threads;
  };

  /**
   * While it lives, new problems count on only a share of the memory of the machine and of the
   * control group. It is for ranks on one machine that each solve a problem of their own. Ranks
   * that share a problem find each other through its communicator.
   */
  class MemoryShare
  {
  public:
    /** The share is 1 / @p n_ranks. Throws ExcInvalidInput if that number is 0. */
    explicit MemoryShare(unsigned int n_ranks);

    MemoryShare(const MemoryShare &) = delete;
    MemoryShare &
    operator=(const MemoryShare &) = delete;

    ~MemoryShare();

    /** The largest number of ranks among the objects that live, or 1. */
    static unsigned int
    n_sharing_ranks();

  private:
    unsigned int n_ranks;
  };
} // namespace arcwave
