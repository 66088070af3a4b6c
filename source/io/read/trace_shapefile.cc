// Shapefiles, through shapelib. It reads them from memory, so that it sees the very bytes that are
// in the fingerprint, and its errors become ours.

#include "io/read/trace_map.h"

#include <shapefil.h>

#include <cstdio>
#include <cstring>
#include <memory>

namespace arcwave::io
{
  namespace
  {
    /// shapelib's hook for errors has no argument for it.
    struct Files
    {
      /// By extension.
      std::map<std::string, std::string> bytes;
      std::string                        error;
    };

    thread_local Files *open_files = nullptr;

    SAHooks
    memory_hooks()
    {
      SAHooks hooks;
      SASetupDefaultHooks(&hooks);
      // Since shapelib 1.6 it has a further argument.
      hooks.FOpen = [](const char *name, const char *, auto...) -> SAFile {
        const auto file = open_files->bytes.find(std::strrchr(name, '.') + 1);
        if (file == open_files->bytes.end() || file->second.empty())
          return nullptr;
        // The other hooks take this for a FILE.
        return reinterpret_cast<SAFile>(fmemopen(file->second.data(), file->second.size(), "rb"));
      };
      hooks.Error = [](const char *message) { open_files->error = message; };
      return hooks;
    }

    template <typename Object>
    using Owner = std::unique_ptr<Object, void (*)(Object *)>;

    Attributes
    read_attributes(DBFInfo *table, const int record)
    {
      std::vector<std::pair<std::string, std::string>> properties;
      for (int field = 0; field < DBFGetFieldCount(table); ++field)
        {
          std::array<char, XBASE_FLDNAME_LEN_READ + 1> name{};
          DBFGetFieldInfo(table, field, name.data(), nullptr, nullptr);
          if (DBFReadStringAttribute(table, record, field) == nullptr)
            reject("its row in the .dbf file is damaged");
          if (DBFIsAttributeNULL(table, record, field) == 0)
            properties.emplace_back(decode(name.data()),
                                    decode(DBFReadStringAttribute(table, record, field)));
        }
      return to_attributes(properties);
    }

    void
    read_shape(const SHPObject &shape, TraceMap &map)
    {
      if (shape.nSHPType == SHPT_NULL || shape.nVertices == 0)
        return map.leave_out("empty");
      if (shape.nSHPType != SHPT_ARC && shape.nSHPType != SHPT_ARCZ && shape.nSHPType != SHPT_ARCM)
        return map.leave_out(lower_case(SHPTypeName(shape.nSHPType)));
      if (shape.nParts < 1 || shape.panPartStart[0] != 0)
        reject("the shape is damaged: some of its points are in no part");
      for (int part = 0; part < shape.nParts; ++part)
        {
          map.begin_line();
          const int end = part + 1 < shape.nParts ? shape.panPartStart[part + 1] : shape.nVertices;
          for (int k = shape.panPartStart[part]; k < end; ++k)
            map.add_point(shape.padfX[k], shape.padfY[k], shape.padfZ[k]);
        }
    }

    /// shapelib takes memory and time for what the index claims.
    void
    check_index(const Files &files, const std::string &file)
    {
      constexpr std::size_t header_bytes = 100, length_at = 24, entry_bytes = 8;
      const std::string    &index = files.bytes.at("shx");
      // Lengths are big-endian, and count words of two bytes.
      const auto length = [&](const std::size_t at) {
        std::size_t words = 0;
        for (std::size_t k = at; k < at + 4; ++k)
          words = words << 8U | static_cast<unsigned char>(index[k]);
        return 2 * words;
      };
      std::size_t total = header_bytes;
      for (std::size_t at = header_bytes; at + entry_bytes <= index.size(); at += entry_bytes)
        total += entry_bytes + length(at + 4);
      if (index.size() < header_bytes || length(length_at) != index.size() ||
          total > files.bytes.at("shp").size())
        reject(file, ": the shapefile is cut short or damaged, or the .shx file is not its own");
    }
  } // namespace

  void
  read_shapefile(const std::function<std::optional<std::string>(const char *)> &sibling,
                 TraceMap                                                      &map)
  {
    Files files;
    for (const char *extension : {"shp", "shx", "dbf", "prj"})
      if (std::optional<std::string> bytes = sibling(extension))
        files.bytes[extension] = std::move(*bytes);
    if (files.bytes.count("shx") == 0)
      reject(map.file, ": the .shx file of the same name is missing; a shapefile needs it");
    check_index(files, map.file);
    map.set_reference_system(files.bytes["prj"]);

    const Owner<Files>   in_use(open_files = &files, [](Files *) { open_files = nullptr; });
    SAHooks              hooks = memory_hooks();
    const Owner<SHPInfo> shapes(SHPOpenLL("map.shp", "rb", &hooks), SHPClose);
    if (!shapes)
      reject(map.file, ": this is no shapefile: ", excerpt(files.error));
    int n_shapes = 0;
    SHPGetInfo(shapes.get(), &n_shapes, nullptr, nullptr, nullptr);
    const Owner<DBFInfo> table(DBFOpenLL("map.dbf", "rb", &hooks), DBFClose);
    if (files.bytes.count("dbf") == 0)
      map.warnings.push_back(map.file + ": the .dbf file of the same name is missing, so the "
                                        "traces have no names, kinds or stiffness of their own");
    else if (!table || DBFGetRecordCount(table.get()) != n_shapes)
      reject(map.file, ": the .dbf file is damaged, or has not one row for each of the ", n_shapes,
             " shapes");

    for (int record = 0; record < n_shapes; ++record)
      {
        const std::string place = concatenate(map.file, ", feature ", record);
        located(
          [&] { return std::string_view(place); },
          [&] {
            const bool is_deleted = table && DBFIsRecordDeleted(table.get(), record) != 0;
            map.begin_feature(place, table && !is_deleted ? read_attributes(table.get(), record) :
                                                            Attributes());
            if (is_deleted)
              return map.leave_out("deleted");
            const Owner<SHPObject> shape(SHPReadObject(shapes.get(), record), SHPDestroyObject);
            if (!shape)
              reject("the shape is damaged: ", excerpt(files.error));
            read_shape(*shape, map);
          });
      }
  }
} // namespace arcwave::io
