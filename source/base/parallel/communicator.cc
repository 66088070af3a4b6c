#include "base/parallel/communicator.h"

#include "base/errors.h"

#include <algorithm>
#include <array>
#include <exception>
#include <stdexcept>

namespace arcwave::internal
{
  namespace
  {
    /// MPI counts in int, and allocates a buffer of the size of each message.
    constexpr Index longest_message = Index(1) << 20U;

    void
    release(MPI_Comm *communicator)
    {
      int finalized = 0;
      MPI_Finalized(&finalized);
      if (finalized == 0)
        MPI_Comm_free(communicator);
      delete communicator;
    }
  } // namespace

  Communicator::Communicator(MPI_Comm communicator)
  {
    if (communicator == MPI_COMM_SELF)
      return;
    int running = 0;
    MPI_Initialized(&running);
    if (running == 0)
      reject("a communicator other than MPI_COMM_SELF was given, but MPI has not been started");
    int rank = 0;
    int size = 1;
    MPI_Comm_rank(communicator, &rank);
    MPI_Comm_size(communicator, &size);
    this_rank = rank;
    n_ranks   = size;
    if (size > 1)
      {
        duplicate.reset(new MPI_Comm(MPI_COMM_NULL), release);
        MPI_Comm_dup(communicator, duplicate.get());
        MPI_Comm machine = MPI_COMM_NULL;
        MPI_Comm_split_type(*duplicate, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
        MPI_Comm_size(machine, &size);
        MPI_Comm_free(&machine);
        n_neighbours = size;
      }
  }

  void
  Communicator::sum(double *values, const Index n) const
  {
    for (Index begin = 0; duplicate && begin < n; begin += longest_message)
      MPI_Allreduce(MPI_IN_PLACE, values + begin,
                    static_cast<int>(std::min(longest_message, n - begin)), MPI_DOUBLE, MPI_SUM,
                    *duplicate);
  }

  void
  Communicator::sum(Complex *values, const Index n) const
  {
    sum(reinterpret_cast<double *>(values), 2 * n);
  }

  void
  Communicator::sum(const View values) const
  {
    if (values.stride == values.n_rows)
      return sum(values.data, values.n_rows * values.n_columns);
    for (Index j = 0; j < values.n_columns; ++j)
      sum(values.column(j), values.n_rows);
  }

  double
  Communicator::sum(double value) const
  {
    sum(&value, 1);
    return value;
  }

  void
  Communicator::max(std::vector<double> &values) const
  {
    if (duplicate)
      MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE,
                    MPI_MAX, *duplicate);
  }

  void
  Communicator::max(std::vector<Index> &values) const
  {
    static_assert(sizeof(Index) == sizeof(std::uint64_t));
    if (duplicate)
      MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_UINT64_T,
                    MPI_MAX, *duplicate);
  }

  double
  Communicator::max(double value) const
  {
    if (duplicate)
      MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, *duplicate);
    return value;
  }

  void
  Communicator::broadcast(void *data, const Index n_bytes, const Index root) const
  {
    constexpr Index piece = 16 * longest_message;
    for (Index begin = 0; duplicate && begin < n_bytes; begin += piece)
      MPI_Bcast(static_cast<char *>(data) + begin,
                static_cast<int>(std::min(piece, n_bytes - begin)), MPI_BYTE,
                static_cast<int>(root), *duplicate);
  }

  void
  Communicator::broadcast(Matrix &matrix, const Index root) const
  {
    std::array<Index, 2> shape{{matrix.n_rows(), matrix.n_columns()}};
    broadcast(shape.data(), sizeof(shape), root);
    if (root != this_rank)
      matrix = Matrix(shape[0], shape[1]);
    broadcast(matrix.data(), matrix.n_bytes(), root);
  }

  void
  Communicator::require_same(std::vector<double> values,
                             const double        tolerance,
                             const char         *what) const
  {
    // The maxima of the values and of their negatives add up to their spread over the ranks.
    const auto agree = [&](std::vector<double> extremes, const double share) {
      const Index n = extremes.size();
      for (Index k = 0; k < n; ++k)
        extremes.push_back(-extremes[k]);
      max(extremes);
      double largest = 0, spread = 0;
      for (Index k = 0; k < n; ++k)
        {
          largest = std::max({largest, extremes[k], extremes[n + k]});
          spread  = std::max(spread, extremes[k] + extremes[n + k]);
        }
      return spread <= share * largest;
    };
    if (!agree({static_cast<double>(values.size())}, 0) || !agree(std::move(values), tolerance))
      reject("the ranks that share a problem have different ", what);
  }

  void
  Communicator::together(const std::function<void()> &work) const
  {
    if (!duplicate)
      return work();

    bool        failed = false;
    std::string input_error;
    std::string message;
    try
      {
        work();
      }
    catch (const std::exception &error)
      {
        failed      = true;
        input_error = current_input_error();
        message     = input_error.empty() ? error.what() : input_error;
      }
    const auto last_failed =
      static_cast<Index>(max(failed ? static_cast<double>(this_rank + 1) : 0.));
    if (last_failed == 0)
      return;

    const Index          root = last_failed - 1;
    std::array<Index, 2> header{{message.size(), input_error.size()}};
    broadcast(header.data(), sizeof(header), root);
    message.resize(header[0]);
    broadcast(message.data(), message.size(), root);
    if (header[1] > 0)
      throw_invalid_input(message);
    throw std::runtime_error(concatenate("rank ", root, " failed: ", message));
  }
} // namespace arcwave::internal
