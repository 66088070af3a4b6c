#pragma once

#include "base/invariant.h"
#include "base/parallel/communicator.h"

#include <array>
#include <map>
#include <mutex>

namespace arcwave::internal
{
  /// One round of letters between ranks. A letter has a key, and consists of matrices, vectors and
  /// plain values. Only its sender needs to know of it.
  class Mailbox
  {
  public:
    explicit Mailbox(Communicator ranks);

    /// Threads may send side by side. A letter to this rank, or one with a key that has gone to
    /// that rank already, is dropped.
    template <typename... Parts>
    void
    send(const Index rank, const Index key, const Parts &...parts)
    {
      if (rank == ranks.rank())
        return;
      Letter letter;
      (write(letter, parts), ...);
      const std::lock_guard lock(mutex);
      outgoing[rank].emplace(key, std::move(letter));
    }

    /// Collective.
    void
    deliver();

    /// Of the letters that were delivered.
    std::vector<Index>
    keys() const;

    /// The parts must have the types of those that were sent.
    template <typename... Parts>
    void
    read(const Index key, Parts &...parts) const
    {
      const Letter &letter = incoming.at(key);
      const char   *next   = letter.data();
      (read_part(next, parts), ...);
      ARCWAVE_ASSERT(next == letter.data() + letter.size());
    }

  private:
    using Letter = std::vector<char>;

    template <typename Value>
    static void
    write_all(Letter &letter, const Value *values, const Index n)
    {
      static_assert(std::is_trivially_copyable_v<Value>);
      const auto *bytes = reinterpret_cast<const char *>(values);
      letter.insert(letter.end(), bytes, bytes + n * sizeof(Value));
    }

    template <typename Value>
    static void
    read_all(const char *&next, Value *values, const Index n)
    {
      std::copy_n(next, n * sizeof(Value), reinterpret_cast<char *>(values));
      next += n * sizeof(Value);
    }

    template <typename Value>
    static void
    write(Letter &letter, const Value &value)
    {
      write_all(letter, &value, 1);
    }

    template <typename Value>
    static void
    write(Letter &letter, const std::vector<Value> &values)
    {
      write(letter, values.size());
      write_all(letter, values.data(), values.size());
    }

    template <typename Number>
    static void
    write(Letter &letter, const BasicMatrix<Number> &matrix)
    {
      write(letter, std::array{matrix.n_rows(), matrix.n_columns()});
      write_all(letter, matrix.data(), matrix.size());
    }

    template <typename Value>
    static void
    read_part(const char *&next, Value &value)
    {
      read_all(next, &value, 1);
    }

    template <typename Value>
    static void
    read_part(const char *&next, std::vector<Value> &values)
    {
      Index n = 0;
      read_part(next, n);
      values.resize(n);
      read_all(next, values.data(), n);
    }

    template <typename Number>
    static void
    read_part(const char *&next, BasicMatrix<Number> &matrix)
    {
      std::array<Index, 2> shape{};
      read_part(next, shape);
      matrix = BasicMatrix<Number>(shape[0], shape[1]);
      read_all(next, matrix.data(), matrix.size());
    }

    Communicator                         ranks;
    std::mutex                           mutex;
    std::vector<std::map<Index, Letter>> outgoing;
    std::map<Index, Letter>              incoming;
  };
} // namespace arcwave::internal
