#pragma once

#include <mutex>

namespace arcwave::io::hdf5
{
  /// The HDF5 that goes with MPI is not thread-safe, and matio calls HDF5 too. So whatever uses
  /// either holds one of these, from before its first call until its last object is closed.
  class Lock
  {
    static inline std::recursive_mutex mutex;

    std::lock_guard<std::recursive_mutex> guard{mutex};
  };
} // namespace arcwave::io::hdf5
