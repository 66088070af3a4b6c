#include "program/write/output_folder.h"

#include "program/text.h"

#include <fcntl.h>
#include <unistd.h>

#include <cstring>
#include <regex>
#include <set>

namespace arcwave::io
{
  namespace fs = std::filesystem;

  namespace
  {
    /// Lists the results, one to a line. In the staging folder it says that they are whole.
    const char *const manifest = ".arcwave-files";

    [[noreturn]] void
    fail(const char *action, const fs::path &path, const std::string &reason)
    {
      throw std::runtime_error(
        concatenate("cannot ", action, " ", path.string(), ": ", lower_case(reason)));
    }

    bool
    is_result_name(const std::string_view name)
    {
      static const std::regex pattern(
        "(results|statistics)\\.json|"
        "(solutions|tips|probes|far_field|openings|traces|compliance|repairs|rayleigh|array)\\.csv|"
        "(tips|probes|far_field|rayleigh)_derivatives\\.csv|fit\\.csv|fit(_traces|_source)?\\.png|"
        "array\\.(mat|mfmc)|array_(traces|image)\\.png|"
        "(field|arcs|body|film|map|far_field|traces|scattering_matrix)(-[0-9]+)?\\.(png|vtu|pvd|"
        "mat)");
      return std::regex_match(name.begin(), name.end(), pattern);
    }

    std::set<std::string>
    listed_in(const fs::path &folder)
    {
      const std::string     list = read_file(folder / manifest);
      std::set<std::string> names;
      for (const std::string_view name : split(list, '\n'))
        if (is_result_name(name))
          names.emplace(name);
      return names;
    }

    void
    flush_to_disk(const fs::path &path)
    {
      const int  descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
      const bool flushed    = descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL);
      const int  error      = errno;
      close(descriptor);
      if (!flushed)
        fail("write", path, std::strerror(error));
    }
  } // namespace

  OutputFile::OutputFile(fs::path file)
    : path(std::move(file))
    , stream(path, std::ios::binary)
  {
    check();
  }

  OutputFile &
  OutputFile::operator<<(const std::string_view bytes)
  {
    stream << bytes;
    check();
    return *this;
  }

  void
  OutputFile::close()
  {
    stream.close();
    check();
  }

  void
  OutputFile::check()
  {
    if (!stream)
      fail("write", path, std::strerror(errno));
  }

  void
  write_file(const fs::path &path, const std::string_view bytes)
  {
    (OutputFile(path) << bytes).close();
  }

  std::string
  read_file(const fs::path &path)
  {
    std::error_code      error;
    const std::uintmax_t size = fs::file_size(path, error);
    std::string          bytes(error ? 0 : size, '\0');
    std::ifstream        in(path, std::ios::binary);
    return in.read(bytes.data(), static_cast<std::streamsize>(bytes.size())) ? bytes : "";
  }

  OutputFolder::OutputFolder(fs::path path, const std::vector<fs::path> &inputs)
    : folder(std::move(path))
    , staging(folder / ".arcwave-staging")
  {
    std::error_code error;
    for (const fs::path &input : inputs)
      if (is_result_name(input.filename().string()) &&
          fs::equivalent(input, folder / input.filename(), error))
        reject(input.string(), ": a result could replace this file; choose another --output");

    if (fs::create_directories(folder, error); error)
      fail("make the folder", folder, error.message());
    lock.emplace(folder);

    if (fs::exists(staging / manifest, error))
      move_staged_files();
    fs::remove_all(staging, error);
    if (fs::create_directory(staging, error); error)
      fail("write to", folder, error.message());
    for (const fs::directory_entry &entry : fs::directory_iterator(folder))
      if (entry.is_directory() && is_result_name(entry.path().filename().string()))
        fail("write", entry.path(), "there is a folder of that name");
  }

  OutputFolder::~OutputFolder()
  {
    if (std::error_code ignored; !fs::exists(staging / manifest, ignored))
      fs::remove_all(staging, ignored);
  }

  fs::path
  OutputFolder::stage(const std::string &name)
  {
    if (!is_result_name(name))
      throw std::logic_error(excerpt(name) + " is not the name of a result");
    names.push_back(name);
    return staging / name;
  }

  std::vector<std::string>
  OutputFolder::publish()
  {
    std::string list;
    for (const std::string &name : names)
      {
        flush_to_disk(staging / name);
        list += name + '\n';
      }
    write_file(staging / "list", list);

    fs::rename(staging / "list", staging / manifest);
    move_staged_files();
    return names;
  }

  void
  OutputFolder::move_staged_files() const
  {
    const std::set<std::string> fresh = listed_in(staging);
    for (const std::string &name : listed_in(folder))
      if (fresh.count(name) == 0)
        fs::remove(folder / name);
    for (const std::string &name : fresh)
      if (fs::exists(staging / name))
        fs::rename(staging / name, folder / name);
    fs::rename(staging / manifest, folder / manifest);
  }
} // namespace arcwave::io
