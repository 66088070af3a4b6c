// The layers of the formats that GDAL reads.

#include "program/read/maps/layers.h"

#include "program/read/maps/formats.h"
#include "program/read/maps/geometry.h"

#include <cpl_conv.h>

#include <utility>

namespace arcwave::io
{
  namespace
  {
    /// Other drivers could run commands, or open further files that a file names.
    constexpr std::array<const char *, 8> drivers{
      {"ESRI Shapefile", "GPKG", "DXF", "LIBKML", "KML", "OGR_GMT", "GeoJSON", nullptr}};

    constexpr const char *advice_on_curves =
      "circles, arcs and splines are not read; turn them into polylines, or ";

    class LayerReader
    {
    public:
      LayerReader(const std::string &path, TraceMap &map)
        : map(map)
        , format(map.file.format)
      {
        [[maybe_unused]] static const bool has_drivers = (ARCWAVE_GDAL(GDALAllRegister)(), true);
        const std::string                  encoding    = "ENCODING=" + format.encoding;
        const std::array<const char *, 2>  options{
          {format.encoding == FileFormat().encoding ? nullptr : encoding.c_str(), nullptr}};
        guard.take_message();
        const gdal::Handle dataset =
          gdal::own(ARCWAVE_GDAL(GDALOpenEx)(path.c_str(), GDAL_OF_VECTOR, drivers.data(),
                                             options.data(), nullptr),
                    ARCWAVE_GDAL(GDALClose));
        const std::string message = guard.take_message();
        if (!dataset)
          reject(map.file.name(), ": GDAL cannot read this as a map", message.empty() ? "" : ": ",
                 message.substr(0, message.find(" Set SHAPE_RESTORE_SHX")));
        driver =
          ARCWAVE_GDAL(GDALGetDriverShortName)(ARCWAVE_GDAL(GDALGetDatasetDriver)(dataset.get()));
        for (int k = 0; k < ARCWAVE_GDAL(GDALDatasetGetLayerCount)(dataset.get()); ++k)
          if (OGRLayerH layer = ARCWAVE_GDAL(GDALDatasetGetLayer)(dataset.get(), k);
              ARCWAVE_GDAL(OGR_L_GetGeomType)(layer) != wkbNone)
            read_layer(layer);
        check_layers();
        map.remarks.push_back(
          concatenate(decode(map.file.path.filename().string()), ": ", map.features.size(),
                      map.features.size() == 1 ? " feature" : " features", " in the format ",
                      driver, unused.empty() ? "" : "; not used: " + excerpt(joined(unused))));
      }

      std::vector<std::size_t> n_points;

    private:
      static void
      add_once(const std::string &name, std::vector<std::string> &names)
      {
        if (names.size() < limits::table_columns &&
            std::find(names.begin(), names.end(), name) == names.end())
          names.push_back(name);
      }

      bool
      is_wanted(const std::string &layer) const
      {
        return format.layers.empty() ||
               std::any_of(format.layers.begin(), format.layers.end(),
                           [&](const std::string &name) {
                             return lower_case(name) == lower_case(layer) || name == "all";
                           });
      }

      static std::string
      value_of(OGRFeatureH feature, const int field)
      {
        if (field < 0 || ARCWAVE_GDAL(OGR_F_IsFieldSetAndNotNull)(feature, field) == 0)
          return {};
        if (ARCWAVE_GDAL(OGR_Fld_GetType)(ARCWAVE_GDAL(OGR_F_GetFieldDefnRef)(feature, field)) ==
            OFTReal)
          return to_text(ARCWAVE_GDAL(OGR_F_GetFieldAsDouble)(feature, field));
        return std::string(trim(decode(ARCWAVE_GDAL(OGR_F_GetFieldAsString)(feature, field))));
      }

      /// A field that only a DXF drawing has.
      std::string
      drawing_field(OGRFeatureH feature, const char *name) const
      {
        return driver == "DXF" ?
                 value_of(feature, ARCWAVE_GDAL(OGR_F_GetFieldIndex)(feature, name)) :
                 "";
      }

      void
      take_system(OGRLayerH layer)
      {
        OGRSpatialReferenceH system = ARCWAVE_GDAL(OGR_L_GetSpatialRef)(layer);
        std::string          description;
        // A GeoPackage names a system even if it has none, and GDAL gives one to all GeoJSON.
        if (driver == "GeoJSON")
          return;
        if (system != nullptr &&
            lower_case(ARCWAVE_GDAL(OSRGetName)(system)).find("undefined") != 0)
          {
            char                             *text = nullptr;
            const std::array<const char *, 2> options{{"FORMAT=WKT2", nullptr}};
            ARCWAVE_GDAL(OSRExportToWktEx)(system, &text, options.data());
            const gdal::Handle owner = gdal::own(text, ARCWAVE_GDAL(VSIFree));
            description              = owner ? text : "unnamed";
          }
        if (!map.lines.empty() && description != map.reference_system)
          reject("the layers differ in their reference systems; ", format.advice("Layers"));
        map.reference_system = description;
      }

      void
      read_layer(OGRLayerH layer)
      {
        OGRFeatureDefnH definition = ARCWAVE_GDAL(OGR_L_GetLayerDefn)(layer);
        Headings        headings;
        for (int k = 0; k < ARCWAVE_GDAL(OGR_FD_GetFieldCount)(definition); ++k)
          headings.emplace_back(format.renamed(decode(
            ARCWAVE_GDAL(OGR_Fld_GetNameRef)(ARCWAVE_GDAL(OGR_FD_GetFieldDefn)(definition, k)))));
        const AttributeColumns columns(headings, format);
        const std::string      own_name = decode(ARCWAVE_GDAL(OGR_L_GetName)(layer));
        ARCWAVE_GDAL(OGR_L_GetSpatialRef)(layer);
        if (const std::string message = guard.take_message();
            !message.empty() && format.reference_system.empty())
          reject(map.file.name(), ": its reference system is damaged (", message, "); ",
                 format.advice("Reference system"));

        for (bool has_system = false;;)
          {
            const gdal::Handle feature =
              gdal::own(ARCWAVE_GDAL(OGR_L_GetNextFeature)(layer), ARCWAVE_GDAL(OGR_F_Destroy));
            const std::string place =
              concatenate(map.file.name(), ", feature ", map.features.size());
            if (const std::string message = guard.take_message(); !message.empty())
              reject(place, ": ", message);
            if (!feature)
              return;
            OGRGeometryH      geometry = ARCWAVE_GDAL(OGR_F_GetGeometryRef)(feature.get());
            const std::string entity   = drawing_field(feature.get(), "SubClasses");
            const auto        is       = [&](const char *word) {
              return entity.find(word) != std::string::npos;
            };
            const bool        is_annotation = is("Dimension") || is("Leader");
            const bool        is_line       = has_lines(geometry) && !is_annotation;
            const std::string name =
              driver == "DXF" ? drawing_field(feature.get(), "Layer") : own_name;
            if (is_line)
              add_once(name, layers);
            if (!is_wanted(name) || (format.layers.empty() && layers.size() > 1))
              continue;
            located([&] { return std::string_view(place); },
                    [&] {
                      if (is("Spline"))
                        reject(advice_on_curves, format.advice("Layers"));
                      if (is_line && !std::exchange(has_system, true))
                        take_system(layer);
                      map.begin_feature(place, is_line ?
                                                 attributes_of(feature.get(), headings, columns) :
                                                 Attributes());
                      if (is_annotation)
                        map.leave_out("annotation");
                      else
                        n_points.push_back(add_geometry(geometry, map));
                    });
          }
      }

      Attributes
      attributes_of(OGRFeatureH feature, const Headings &headings, const AttributeColumns &columns)
      {
        std::vector<std::string> values;
        for (std::size_t k = 0; k < headings.size(); ++k)
          if (!values.emplace_back(value_of(feature, static_cast<int>(k))).empty() &&
              !columns.uses(k))
            add_once(headings[k].text, unused);
        return columns.read([&](const std::size_t k) { return std::string_view(values[k]); },
                            [&](const std::size_t k) {
                              if (const std::optional<double> number = to_number(values[k]))
                                return *number;
                              reject(excerpt(values[k]), " in ", excerpt(headings[k].text),
                                     " is not a finite number");
                            });
      }

      void
      check_layers() const
      {
        if (format.layers.empty() && layers.size() > 1)
          reject(map.file.name(), ": the layers ", excerpt(joined(layers)), " all have lines; ",
                 format.advice("Layers"), " to those with the traces, or to all");
        for (const std::string &name : format.layers)
          if (name != "all" &&
              std::none_of(layers.begin(), layers.end(), [&](const std::string &one) {
                return lower_case(one) == lower_case(name);
              }))
            reject(map.file.name(), ": no layer ", excerpt(name), " has lines",
                   suggestion(name, layers));
      }

      const gdal::Guard guard;
      TraceMap         &map;
      const FileFormat &format;
      std::string       driver;
      /// Those that have lines, and the fields that have values which are not used.
      std::vector<std::string> layers, unused;
    };
  } // namespace

  std::vector<std::size_t>
  read_layers(std::string text, const std::string &extension, TraceMap &map)
  {
    std::string path = concatenate("/vsimem/arcwave-", &map, extension);
    ARCWAVE_GDAL(VSIFCloseL)
    (ARCWAVE_GDAL(VSIFileFromMemBuffer)(path.c_str(), reinterpret_cast<GByte *>(text.data()),
                                        text.size(), 0));
    const std::unique_ptr<const char, int (*)(const char *)> in_use(path.c_str(),
                                                                    ARCWAVE_GDAL(VSIUnlink));
    return LayerReader(path, map).n_points;
  }

  void
  read_gis_file(TraceMap &map)
  {
    // GDAL gives a meaning of its own to a relative name such as "GPKG:a.gpkg".
    const std::string path = std::filesystem::absolute(map.file.path).string();
    const LayerReader reader(path, map);
    if (lower_case(map.file.path.extension().string()) != ".dxf")
      return;

    // GDAL turns the arcs of a drawing into segments without a word. Another step reveals them.
    const auto set_step = [](const char *degrees) {
      ARCWAVE_GDAL(CPLSetThreadLocalConfigOption)("OGR_ARC_STEPSIZE", degrees);
    };
    set_step("1");
    const gdal::Handle reset(&map, [&](void *) { set_step(nullptr); });
    TraceMap           finer(map.file, map.source);
    const LayerReader  again(path, finer);
    for (std::size_t k = 0; k < map.lines.size(); ++k)
      if (map.lines[k].points.size() != finer.lines.at(k).points.size())
        reject(map.features[map.lines[k].feature].place, ": ", advice_on_curves,
               map.file.format.advice("Layers"));
  }

  void
  read_gmt(TraceMap &map)
  {
    // GDAL passes over a line that holds no point.
    const Table table(map.file, [](const Headings &) { return false; });
    for (std::size_t row = 0; row < table.n_rows(); ++row)
      for (const std::size_t axis : {0, 1})
        table.number(row, axis);
    read_layers(map.file.text, ".gmt", map);
  }
} // namespace arcwave::io
