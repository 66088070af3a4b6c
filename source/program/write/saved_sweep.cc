#include "program/write/saved_sweep.h"

#include "program/text.h"
#include "program/write/output_folder.h"

#include <cstdint>

namespace arcwave::io
{
  namespace fs = std::filesystem;

  namespace
  {
    const char *const prefix = "unfinished-";
  }

  SavedSweep::SavedSweep(const fs::path &output, const std::uint64_t fingerprint)
    : folder(output / concatenate(prefix, std::hex, fingerprint))
  {}

  std::vector<fs::path>
  SavedSweep::others() const
  {
    std::vector<fs::path> found;
    for (const fs::directory_entry &entry : fs::directory_iterator(folder.parent_path()))
      if (const std::string name = entry.path().filename();
          entry.is_directory() && name.rfind(prefix, 0) == 0 && name != folder.filename())
        found.push_back(entry.path());
    return found;
  }

  std::vector<std::string>
  SavedSweep::steps() const
  {
    std::vector<std::string> names;
    std::error_code          no_folder;
    for (const fs::directory_entry &entry : fs::directory_iterator(folder, no_folder))
      names.push_back(entry.path().filename());
    return names;
  }

  std::string
  SavedSweep::header(const std::string &step, const std::string_view bytes) const
  {
    return concatenate("arcwave sweep 1 ", std::hex,
                       checksum(bytes, checksum(folder.filename().string() + "/" + step)), "\n");
  }

  std::optional<std::string>
  SavedSweep::load(const std::string &step) const
  {
    const std::string contents = read_file(folder / step);
    const std::size_t begin    = contents.find('\n') + 1;
    std::string       bytes    = contents.substr(begin);
    if (contents.compare(0, begin, header(step, bytes)) != 0)
      return {};
    return bytes;
  }

  void
  SavedSweep::save(const std::string &step, const std::string &bytes) const
  {
    fs::create_directory(folder);
    (OutputFile(folder / "partial") << header(step, bytes) << bytes).close();
    fs::rename(folder / "partial", folder / step);
  }

  void
  SavedSweep::remove() const
  {
    std::error_code ignored;
    fs::remove_all(folder, ignored);
  }
} // namespace arcwave::io
