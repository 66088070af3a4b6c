#pragma once

#include "program/hdf5_lock.h"

#include <hdf5.h>

#include <stdexcept>

namespace arcwave::io::hdf5
{
  struct Error : std::runtime_error
  {
    Error()
      : std::runtime_error("HDF5 failed on an MFMC file")
    {}
  };

  template <typename Status>
  Status
  checked(const Status status)
  {
    if (status < 0)
      throw Error();
    return status;
  }

  /// Owns one of HDF5's identifiers. A Lock must outlive it.
  class Handle
  {
  public:
    explicit Handle(const hid_t id)
      : id(checked(id))
    {}

    Handle(const Handle &) = delete;
    Handle &
    operator=(const Handle &) = delete;

    ~Handle()
    {
      H5Idec_ref(id);
    }

    const hid_t id;
  };
} // namespace arcwave::io::hdf5
