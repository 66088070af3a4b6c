#pragma once

#include "program/hdf5_handle.h"

#include <optional>
#include <string>
#include <vector>

namespace arcwave::io::hdf5
{
  /// A group of an HDF5 file that is being read, or its root. A field is one of its attributes or
  /// datasets. Throws Error where the file is damaged.
  class GroupReader
  {
  public:
    /// Takes over the identifier.
    explicit GroupReader(const hid_t id)
      : handle(id)
    {}

    GroupReader
    open(const std::string &path) const;

    GroupReader
    follow(hobj_ref_t reference) const;

    /// The paths of the groups of that type below it, at any depth, each once.
    std::vector<std::string>
    find(const std::string &type) const;

    /// The attribute TYPE, or nothing.
    std::string
    type() const;

    bool
    has(const char *field) const;

    /// In C's order.
    std::vector<hsize_t>
    sizes(const char *field) const;

    /// There is at least one. A `slice` is an index along the first dimension of a dataset.
    std::vector<double>
    numbers(const char *field, std::optional<hsize_t> slice = {}) const;

    std::vector<double>
    numbers_or(const char *field, const std::vector<double> &usual) const
    {
      return has(field) ? numbers(field) : usual;
    }

    std::vector<hobj_ref_t>
    references(const char *field) const;

  private:
    template <typename Value>
    std::vector<Value>
    read(const char *field, hid_t type, std::optional<hsize_t> slice) const;

    Handle handle;
  };
} // namespace arcwave::io::hdf5
