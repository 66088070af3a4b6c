// Well-known text, as in ISO 19125, with PostGIS's prefix SRID=...;

#include "io/read/trace_map.h"

namespace arcwave::io
{
  namespace
  {
    bool
    is_among(const std::string &word, const std::initializer_list<std::string_view> words)
    {
      return std::find(words.begin(), words.end(), word) != words.end();
    }

    bool
    is_collection(const std::string &type)
    {
      return is_among(type,
                      {"multilinestring", "multicurve", "compoundcurve", "geometrycollection"});
    }

    bool
    is_no_line(const std::string &type)
    {
      return is_among(type, {"point", "multipoint", "polygon", "multipolygon", "curvepolygon",
                             "multisurface", "triangle", "tin", "polyhedralsurface"});
    }

    class WktReader
    {
    public:
      WktReader(const std::string_view text, TraceMap &map)
        : rest(text)
        , map(map)
      {}

      /// Goes past what may stand between the geometries of a file.
      bool
      find_next()
      {
        while (accept('"') || accept(',') || accept(';') || skip_comment())
          {}
        return !rest.empty();
      }

      /// Whether a type follows, and then its bracket or EMPTY.
      bool
      sees_geometry() const
      {
        WktReader         ahead = *this;
        const std::string type  = ahead.read_type().name;
        return type == "srid" ? ahead.accept('=') :
                                (is_collection(type) || is_no_line(type) ||
                                 is_among(type, {"linestring", "circularstring"})) &&
                                  (ahead.accept('(') || ahead.accept_word("empty"));
      }

      void
      read_geometry()
      {
        if (accept_word("srid"))
          {
            expect('=');
            if (const std::string code = to_text(read_number()); map.features.size() == 1)
              map.set_reference_system(code);
            expect(';');
          }
        read_body(read_type(), 0);
      }

      /// Reads a word if it is this one, in any letter case.
      bool
      accept_word(const std::string_view word)
      {
        if (next_word() != word)
          return false;
        rest.remove_prefix(word.size());
        return true;
      }

      /// What has not been read.
      std::string_view rest;
      std::size_t      line = 1;

    private:
      struct Type
      {
        std::string name;
        /// Whether a third number is a measure, and no height.
        bool has_only_measures = false;
      };

      void
      skip_blanks()
      {
        for (; !rest.empty() && trim(rest.substr(0, 1)).empty(); rest.remove_prefix(1))
          line += rest[0] == '\n';
      }

      bool
      skip_comment()
      {
        if (!accept('#'))
          return false;
        rest.remove_prefix(std::min(rest.find('\n'), rest.size()));
        return true;
      }

      bool
      accept(const char mark)
      {
        skip_blanks();
        if (rest.empty() || rest[0] != mark)
          return false;
        rest.remove_prefix(1);
        return true;
      }

      [[noreturn]] void
      complain(const std::string &wanted) const
      {
        reject("the well-known text has ",
               rest.empty() ? "ended" :
                              excerpt(rest.substr(0, std::min<std::size_t>(rest.find('\n'), 20))),
               " where ", wanted, " should be");
      }

      void
      expect(const char mark)
      {
        if (!accept(mark))
          complain(concatenate("'", mark, "'"));
      }

      std::string
      next_word()
      {
        skip_blanks();
        const auto end = std::find_if(rest.begin(), rest.end(),
                                      [](const unsigned char c) { return std::isalpha(c) == 0; });
        return lower_case(rest.substr(0, end - rest.begin()));
      }

      /// The letters for the dimensions may stand apart or not. No type ends in one of them.
      Type
      read_type()
      {
        std::string name = next_word();
        rest.remove_prefix(name.size());
        for (const char *dimensions : {"zm", "z", "m"})
          if (accept_word(dimensions))
            name += dimensions;
        const std::size_t length = name.find_last_not_of("zm") + 1;
        return {name.substr(0, length), name.substr(length) == "m"};
      }

      double
      read_number()
      {
        skip_blanks();
        const std::string_view      digits = rest.substr(0, rest.find_first_of(" \t\n,();"));
        const std::optional<double> number = to_number(digits);
        if (!number)
          complain("a finite number");
        rest.remove_prefix(digits.size());
        return *number;
      }

      void
      read_point(const Type &type)
      {
        const double          x = read_number(), y = read_number();
        std::array<double, 2> more{};
        for (double &value : more)
          if (skip_blanks();
              !rest.empty() && rest[0] != ',' && rest[0] != ')' && !accept_word("nan"))
            value = read_number();
        map.add_point(x, y, type.has_only_measures ? 0 : more[0]);
      }

      void
      read_body(const Type &type, const unsigned int level)
      {
        if (level == TraceMap::most_levels)
          reject("collections are nested deeper than the limit of ", TraceMap::most_levels);
        if (type.name == "circularstring")
          reject("circular arcs are not read; let the GIS turn them into segments");
        if (type.name != "linestring" && !is_collection(type.name) && !is_no_line(type.name))
          reject(type.name.empty() ? "the geometry" : excerpt(type.name),
                 " is no well-known text such as LINESTRING (0 0, 1 2)");
        if (accept_word("empty"))
          return map.leave_out("empty");
        expect('(');
        if (is_no_line(type.name))
          return skip_body(type.name);
        if (type.name == "linestring")
          map.begin_line();
        do
          if (type.name == "linestring")
            read_point(type);
          else if (const std::string word = next_word(); word.empty() || word == "empty")
            read_body({"linestring", type.has_only_measures}, level + 1);
          else
            read_body(read_type(), level + 1);
        while (accept(','));
        expect(')');
      }

      void
      skip_body(const std::string &type)
      {
        for (std::size_t depth = 1; depth > 0; rest.remove_prefix(1))
          {
            if (rest.empty())
              complain("')'");
            depth += (rest[0] == '(') - (rest[0] == ')');
            line += rest[0] == '\n';
          }
        map.leave_out(type);
      }

      TraceMap &map;
    };
  } // namespace

  bool
  read_wkt_file(const std::string_view text, TraceMap &map)
  {
    WktReader reader(text, map);
    reader.find_next();
    // A table of this one column need not quote its commas.
    if (const std::string_view header = reader.rest.substr(0, reader.rest.find('\n'));
        is_among(simplified(header), {"wkt", "wkt\"", "geometry", "geom"}))
      reader.rest.remove_prefix(header.size());
    if (!reader.find_next() || !reader.sees_geometry())
      return false;
    const auto place = [&] { return concatenate(map.file, ":", reader.line); };
    while (reader.find_next())
      located(place, [&] {
        map.begin_feature(place());
        reader.read_geometry();
      });
    return true;
  }

  void
  read_wkt(const std::string_view text, TraceMap &map)
  {
    WktReader reader(text, map);
    reader.read_geometry();
    if (!trim(reader.rest).empty())
      reject("the well-known text is followed by ", excerpt(trim(reader.rest)));
  }
} // namespace arcwave::io
