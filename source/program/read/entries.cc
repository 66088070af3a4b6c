#include "program/read/entries.h"

#include <deal.II/base/parameter_handler.h>

#include "program/read/list_doubts.h"
#include "program/read/problem/declarations.h"

#include <nlohmann/json.hpp>

#include <set>

namespace arcwave::io
{
  namespace
  {
    using Json = nlohmann::ordered_json;

    std::vector<std::string>
    path_to(const std::string &subsection)
    {
      return subsection.empty() ? std::vector<std::string>() : std::vector{subsection};
    }

    std::string
    find_subsection(const std::string_view typed)
    {
      std::vector<std::string> names;
      for (const Declaration &entry : declarations())
        if (*entry.subsection != 0 && (names.empty() || names.back() != entry.subsection))
          names.emplace_back(entry.subsection);
      return names[choose(typed, names, "subsection")];
    }

    /// Also with a possessive, as in "Young's modulus", whatever stands for the apostrophe.
    bool
    is_name_of(const Declaration &entry, const std::string_view typed)
    {
      std::string word = simplified(typed), name = entry.name;
      if (word == simplified(name))
        return true;
      for (const std::string_view mark :
           {"'", "`", "\u00B4", "\u02BC", "\u2018", "\u2019", "\u2032"})
        if (const std::size_t at = word.find(mark); at != std::string::npos)
          word.erase(at, mark.size());
      return (name == "Young modulus" || name == "Poisson ratio") &&
             word == simplified(name.insert(name.find(' '), "s"));
    }

    const Declaration &
    find_entry(const std::string &subsection, const std::string_view typed)
    {
      std::vector<std::string> names;
      const Declaration       *elsewhere = nullptr;
      for (const Declaration &entry : declarations())
        {
          const bool matches = is_name_of(entry, typed);
          if (entry.subsection != subsection)
            elsewhere = matches ? &entry : elsewhere;
          else if (matches)
            return entry;
          else
            names.emplace_back(entry.name);
        }
      if (elsewhere != nullptr && *elsewhere->subsection != 0)
        reject("the entry '", elsewhere->name, "' belongs in subsection ", elsewhere->subsection,
               arcwave::common::nearest_name(typed, names).empty() ? "" : suggestion(typed, names));
      reject("unknown entry ", excerpt(typed), suggestion(typed, names));
    }

    /// ParameterHandler writes a space in a JSON key as _20, a hyphen as _2d and an apostrophe as
    /// _27.
    std::string
    demangled(std::string key)
    {
      for (const char *code : {"_20", "_2d", "_27"})
        for (std::size_t at = 0; (at = key.find(code)) != std::string::npos;)
          key.replace(at, 3, " ");
      return key;
    }

    /// The text that a .prm file would have. Arrays become lists, and arrays of arrays lists of
    /// lists.
    std::string
    as_value(const Json &node, const bool lists_rows)
    {
      if (node.is_object())
        {
          if (!node.contains("value"))
            reject("an entry is a text, a number or an array, not an object");
          return as_value(node["value"], lists_rows);
        }
      if (!node.is_array())
        return node.is_string() ? decode(node.get<std::string>()) :
               node.is_null()   ? "" :
                                  node.dump();
      std::string list;
      for (const Json &item : node)
        list +=
          as_value(item, false) + (item.is_array() || (lists_rows && item.is_string()) ? ';' : ',');
      return list.substr(0, list.size() - 1);
    }
  } // namespace

  Entries::Entries()
    : handler(std::make_unique<dealii::ParameterHandler>())
  {
    for (const Declaration &entry : declarations())
      {
        if (*entry.subsection != 0)
          handler->enter_subsection(entry.subsection);
        handler->declare_entry(entry.name, entry.default_value, dealii::Patterns::Anything(),
                               entry.documentation);
        if (*entry.subsection != 0)
          handler->leave_subsection();
      }
  }

  Entries::Entries(const std::filesystem::path &file)
    : Entries()
  {
    main_file = file;
    sources.push_back(file);
    const std::string text = read_text(file);
    if (trim(text).empty())
      reject(file.string(), ": the file is empty");
    if (lower_case(file.extension().string()) == ".json" || trim(text)[0] == '{')
      located([&] { return file.string(); }, [&] { read_json(text); });
    else
      {
        std::string subsection;
        read_prm(file, text, subsection);
        if (!subsection.empty())
          reject(file.string(), ": subsection ", subsection, " has no 'end'");
      }
  }

  Entries::~Entries() = default;

  void
  Entries::read_prm(const std::filesystem::path &file,
                    const std::string           &text,
                    std::string                 &subsection)
  {
    const std::vector<std::string_view> lines = split(text, '\n');
    for (std::size_t next = 0; next < lines.size();)
      {
        const std::size_t line = next + 1;
        std::string       statement;
        for (bool goes_on = true; goes_on && next < lines.size(); ++next)
          {
            const std::string_view code = trim(lines[next].substr(0, lines[next].find('#')));
            goes_on                     = !code.empty() && code.back() == '\\';
            statement += code.substr(0, code.size() - goes_on);
          }
        if (trim(statement).empty())
          continue;

        const std::string_view words   = trim(statement);
        const std::string_view keyword = words.substr(0, words.find_first_of(" \t"));
        const std::string_view rest    = trim(words.substr(keyword.size()));
        located(
          [&] { return concatenate(file.string(), ":", line); },
          [&] {
            const std::vector<std::string> keywords{"set", "subsection", "end", "include"};
            if (arcwave::common::nearest_name(keyword, keywords).empty())
              reject("cannot read ", excerpt(words),
                     "; a line begins with set, subsection or end, ",
                     "unless the one before ends in \\");
            const std::string &command = keywords[choose(keyword, keywords, "keyword")];
            if (command == "set")
              {
                const std::size_t equals = rest.find('=');
                if (equals == std::string_view::npos)
                  reject(excerpt(words), " has no '='");
                set(subsection, trim(rest.substr(0, equals)), rest.substr(equals + 1), file, line);
              }
            else if (command == "subsection")
              {
                if (!subsection.empty())
                  reject("subsection ", subsection, " needs an 'end' before this line");
                subsection = find_subsection(rest);
              }
            else if (command == "end")
              {
                if (subsection.empty() || !rest.empty())
                  reject(excerpt(words), " closes no subsection");
                subsection.clear();
              }
            else
              {
                const std::filesystem::path other = file.parent_path() / rest;
                if (std::error_code ignored; std::filesystem::equivalent(other, file, ignored))
                  reject("the file includes itself");
                sources.push_back(other);
                if (sources.size() > 17)
                  reject("more files are included than the limit of 16");
                read_prm(other, read_text(other), subsection);
              }
          });
      }
  }

  void
  Entries::read_json(const std::string &text)
  {
    Json root;
    try
      {
        const auto limit_depth = [](const int depth, Json::parse_event_t, Json &) {
          if (depth > 8)
            reject("the JSON is nested too deeply");
          return true;
        };
        root = Json::parse(text, limit_depth, true, true);
      }
    catch (const Json::exception &error)
      {
        const std::string message = error.what();
        const std::size_t begin   = message.find("] ") + 2;
        reject(
          message.substr(begin, std::min<std::size_t>(message.find("; last read") - begin, 160)));
      }
    if (!root.is_object())
      reject("the JSON must be an object of subsections");

    for (const auto &[key, node] : root.items())
      if (!node.is_object() || node.contains("value"))
        set("", demangled(key), as_value(node, false), main_file, 0);
      else
        for (const auto &[name, value] : node.items())
          set(find_subsection(key), demangled(name),
              as_value(value, simplified(key) == "arcs" || simplified(key) == "body" ||
                                simplified(demangled(name)) == "probepoints"),
              main_file, 0, (value.contains("value") ? value["value"] : value).is_array());
  }

  void
  Entries::set(const std::string           &subsection,
               const std::string_view       typed,
               const std::string_view       value,
               const std::filesystem::path &file,
               const std::size_t            line,
               const bool                   is_array)
  {
    const Declaration &declaration = find_entry(subsection, typed);
    const std::string  name        = declaration.name;
    const std::string  text(trim(value));
    if (name == "Format" && to_number(text) != 1.)
      reject("the file has format ", excerpt(text), ", and this version of arcwave reads format 1");

    const auto [origin, is_new] = origins.try_emplace(subsection + "/" + name);
    if (!is_new && origin->second.first == file && handler->get(path_to(subsection), name) != text)
      notes.push_back(concatenate(file.string(), ":", line, ": ", name,
                                  " replaces the value from line ", origin->second.second));
    origin->second = {file, line};

    if (!subsection.empty())
      handler->enter_subsection(subsection);
    handler->set(name, text);
    if (!subsection.empty())
      handler->leave_subsection();

    if (declaration.list != Declaration::none && !is_array)
      if (const std::string doubt = doubt_about_list(text, declaration.list); !doubt.empty())
        reject(name, ": ", doubt);
  }

  Entry
  Entries::operator()(const std::string &subsection, const std::string &name) const
  {
    Entry entry{name, handler->get(path_to(subsection), name), main_file.string(),
                main_file.parent_path()};
    if (const auto origin = origins.find(subsection + "/" + name); origin != origins.end())
      {
        const auto &[file, line] = origin->second;
        entry.place              = line > 0 ? concatenate(file.string(), ":", line) : file.string();
        entry.folder             = file.parent_path();
      }
    return entry;
  }

  std::optional<Entry>
  Entries::find(const std::string &subsection, const std::string &name) const
  {
    for (const Declaration &declaration : declarations())
      if (declaration.subsection == subsection && declaration.name == name)
        return (*this)(subsection, name);
    return {};
  }

  std::optional<Entry>
  Entries::first_in_use(const std::string &subsection) const
  {
    for (const Declaration &declaration : declarations())
      if (declaration.subsection == subsection)
        if (Entry entry = (*this)(subsection, declaration.name);
            entry.value != declaration.default_value)
          return entry;
    return {};
  }

  std::string
  Entries::digest() const
  {
    // A Snap distance of 0 only accepts the arcs as they are, so it leaves the results alone.
    std::set<std::string> lines;
    for (const Declaration &entry : declarations())
      if (const std::string value = (*this)(entry.subsection, entry.name).value;
          value != entry.default_value &&
          !(value == "0" && entry.name == std::string("Snap distance")))
        lines.insert(concatenate(entry.subsection, "/", entry.name, "=", value, "\n"));
    return std::accumulate(lines.begin(), lines.end(), std::string());
  }

  std::string
  Entries::print() const
  {
    std::ostringstream out;
    handler->print_parameters(out, dealii::ParameterHandler::PRM |
                                     dealii::ParameterHandler::KeepDeclarationOrder);
    return out.str();
  }
} // namespace arcwave::io
