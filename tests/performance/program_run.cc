#include "performance/program_run.h"

#include "performance/yardstick.h"
#include "program/text.h"
#include "program/write/output_folder.h"

#include <unistd.h>

#include <iomanip>

namespace arcwave::testing
{
  namespace fs = std::filesystem;
  using namespace io;

  namespace
  {
    const fs::path &
    scratch_folder()
    {
      static const fs::path folder =
        fs::temp_directory_path() / concatenate("arcwave-benchmark-", getpid());
      if (fs::create_directory(folder))
        std::atexit([] { fs::remove_all(folder); });
      return folder;
    }
  } // namespace

  fs::path
  case_file(const std::string &name)
  {
    return fs::path(ARCWAVE_CASES) / (name + ".prm");
  }

  fs::path
  scratch_file(const std::string &name, const std::string &contents)
  {
    write_file(scratch_folder() / name, contents);
    return scratch_folder() / name;
  }

  fs::path
  changed_case(const std::string &name, const std::map<std::string, std::string> &entries)
  {
    std::string text = "include " + case_file(name).string() + "\n";
    for (const auto &[key, value] : entries)
      text += concatenate("subsection ", split(key, '/')[0], "\nset ", split(key, '/')[1], " = ",
                          value, "\nend\n");
    return scratch_file("changed.prm", text);
  }

  ProgramRun::ProgramRun(const fs::path &problem, const Settings &settings)
    : seconds(HUGE_VAL)
  {
    const fs::path    output = scratch_folder() / "results", log = scratch_folder() / "log";
    const std::string command = concatenate(
      settings.without_avx512 ?
        concatenate("LD_PRELOAD=", std::quoted(ARCWAVE_WITHOUT_AVX512), " ") :
        "",
      settings.n_ranks > 0 ?
        concatenate(std::quoted(ARCWAVE_MPIEXEC), " -n ", settings.n_ranks, " ") :
        "",
      std::quoted(ARCWAVE_PROGRAM), " ", problem, " --quiet --output ", output,
      settings.n_threads > 0 ? concatenate(" --threads ", settings.n_threads) : "", " 2>", log);
    const auto launch = [&] {
      if (std::system(command.c_str()) != 0)
        throw std::runtime_error(command + " failed: " + read_file(log));
    };
    for (int repeat = 0; repeat < settings.repeats; ++repeat)
      if (const double time = best_seconds(1, launch); time < seconds)
        {
          seconds    = time;
          statistics = Json::parse(read_file(output / "statistics.json"));
        }
    results = Json::parse(read_file(output / "results.json"));
  }

  double
  ProgramRun::peak_gibibytes() const
  {
    const Json &bytes = statistics["peak_bytes"];
    return std::max_element(bytes.begin(), bytes.end())->get<double>() / 0x1p30;
  }

  double
  ProgramRun::speed_up() const
  {
    return lu_seconds(statistics["problems"][0]["unknowns"]) / seconds;
  }

  std::string
  ProgramRun::phases() const
  {
    const double inside = statistics["seconds"];
    std::string  text   = concatenate(to_text(seconds, 3), " s: start ",
                                      std::lround(100 * (1 - inside / seconds)), "%");
    double       rest   = inside;
    for (const auto &[phase, time] : statistics["problems"][0]["seconds"].items())
      {
        rest -= time.get<double>();
        text += concatenate(", ", phase, " ", std::lround(100 * time.get<double>() / seconds), "%");
      }
    return concatenate(text, ", input and output ", std::lround(100 * rest / seconds), "%");
  }
} // namespace arcwave::testing
