#include "program/read/measurements/hdf5_group.h"

#include "program/limits.h"
#include "program/text.h"

#include <set>

namespace arcwave::io::hdf5
{
  namespace
  {
    /// A compressed file may hold more than its size suggests.
    constexpr std::size_t most_numbers = limits::file_bytes;

    std::size_t
    size_of(const Handle &space)
    {
      const auto size = static_cast<std::size_t>(checked(H5Sget_select_npoints(space.id)));
      if (size > most_numbers)
        reject("it holds more numbers than the limit of ", most_numbers);
      return size;
    }

    Handle
    space_of(const hid_t group, const char *field)
    {
      return Handle(H5Aexists(group, field) > 0 ?
                      H5Aget_space(Handle(H5Aopen(group, field, H5P_DEFAULT)).id) :
                      H5Dget_space(Handle(H5Dopen2(group, field, H5P_DEFAULT)).id));
    }
  } // namespace

  GroupReader
  GroupReader::open(const std::string &path) const
  {
    return GroupReader(H5Oopen(handle.id, path.c_str(), H5P_DEFAULT));
  }

  GroupReader
  GroupReader::follow(const hobj_ref_t reference) const
  {
    return GroupReader(H5Rdereference2(handle.id, H5P_DEFAULT, H5R_OBJECT, &reference));
  }

  std::vector<std::string>
  GroupReader::find(const std::string &type) const
  {
    std::vector<std::string> all, paths;
    const auto note = [](hid_t /*group*/, const char *path, const H5L_info_t *link, void *list) {
      if (link->type == H5L_TYPE_HARD)
        static_cast<std::vector<std::string> *>(list)->emplace_back(path);
      return 0;
    };
    checked(H5Lvisit(handle.id, H5_INDEX_NAME, H5_ITER_INC, note, &all));
    std::set<hobj_ref_t> seen;
    for (const std::string &path : all)
      if (open(path).type() == type)
        {
          hobj_ref_t reference{};
          checked(H5Rcreate(&reference, handle.id, path.c_str(), H5R_OBJECT, -1));
          if (seen.insert(reference).second)
            paths.push_back(path);
        }
    return paths;
  }

  std::string
  GroupReader::type() const
  {
    if (H5Aexists(handle.id, "TYPE") <= 0)
      return {};
    const Handle attribute(H5Aopen(handle.id, "TYPE", H5P_DEFAULT)),
      stored(H5Aget_type(attribute.id));
    if (H5Tget_class(stored.id) != H5T_STRING || size_of(Handle(H5Aget_space(attribute.id))) != 1)
      return {};
    std::string text(H5Tget_size(stored.id), '\0');
    char       *variable = nullptr;
    checked(
      H5Aread(attribute.id, stored.id,
              H5Tis_variable_str(stored.id) > 0 ? static_cast<void *>(&variable) : text.data()));
    if (variable != nullptr)
      text = variable;
    H5free_memory(variable);
    return std::string(trim(text.c_str()));
  }

  bool
  GroupReader::has(const char *field) const
  {
    return H5Aexists(handle.id, field) > 0 || H5Lexists(handle.id, field, H5P_DEFAULT) > 0;
  }

  std::vector<hsize_t>
  GroupReader::sizes(const char *field) const
  {
    if (!has(field))
      reject("a group of the type ", type(), " lacks ", field);
    const Handle         space = space_of(handle.id, field);
    std::vector<hsize_t> result(checked(H5Sget_simple_extent_ndims(space.id)));
    checked(H5Sget_simple_extent_dims(space.id, result.data(), nullptr));
    return result;
  }

  template <typename Value>
  std::vector<Value>
  GroupReader::read(const char *field, const hid_t type, const std::optional<hsize_t> slice) const
  {
    std::vector<hsize_t> counts       = sizes(field), starts(counts.size());
    const Handle         space        = space_of(handle.id, field);
    const bool           is_attribute = H5Aexists(handle.id, field) > 0;
    if (slice)
      {
        if (is_attribute || counts.empty() || *slice >= counts[0])
          reject(field, " is no dataset with ", *slice + 1, " or more rows");
        starts[0] = *slice;
        counts[0] = 1;
        checked(H5Sselect_hyperslab(space.id, H5S_SELECT_SET, starts.data(), nullptr, counts.data(),
                                    nullptr));
      }
    const hsize_t      size = size_of(space);
    std::vector<Value> result(size);
    if (result.empty() ||
        (is_attribute ?
           H5Aread(Handle(H5Aopen(handle.id, field, H5P_DEFAULT)).id, type, result.data()) :
           H5Dread(Handle(H5Dopen2(handle.id, field, H5P_DEFAULT)).id, type,
                   Handle(H5Screate_simple(1, &size, nullptr)).id, space.id, H5P_DEFAULT,
                   result.data())) < 0)
      reject(field, " is empty or damaged, or has values of the wrong type");
    return result;
  }

  std::vector<double>
  GroupReader::numbers(const char *field, const std::optional<hsize_t> slice) const
  {
    return read<double>(field, H5T_NATIVE_DOUBLE, slice);
  }

  std::vector<hobj_ref_t>
  GroupReader::references(const char *field) const
  {
    return read<hobj_ref_t>(field, H5T_STD_REF_OBJ, {});
  }
} // namespace arcwave::io::hdf5
