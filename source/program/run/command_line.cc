#include "program/run/command_line.h"

#include "program/read/entries.h"

namespace arcwave::app
{
  using namespace io;

  namespace
  {
    const char *const usage = R"(usage: arcwave PROBLEM.prm [--output DIR] [--threads N] [--quiet]
       arcwave --print-defaults | --help | --version

Computes elastic waves and stresses around cracks and rigid arcs.

  --output DIR      the folder for the results (default: results)
  --threads N       the most threads on each rank (default: all cores)
  --quiet           print only warnings and errors
  --print-defaults  print a problem file with every entry and its meaning

Exit status: 0 solved; 1 failure of the disk, the memory or MPI; 2 bad input;
3 the tolerance was not reached or a fit did not converge; the results say so.
)";
  }

  CommandLine::CommandLine(const std::vector<std::string> &arguments)
  {
    for (std::size_t k = 0; k < arguments.size() && answer.empty(); ++k)
      {
        const std::string &argument = arguments[k];
        const std::size_t  equals   = argument.find('=');
        const std::string  name     = argument.substr(0, equals);
        const auto         value    = [&] {
          std::string given = equals != std::string::npos ? argument.substr(equals + 1) :
                                         k + 1 < arguments.size()    ? arguments[++k] :
                                                                       "";
          if (given.empty() || given.rfind("--", 0) == 0)
            reject(name, " needs a value");
          return given;
        };
        if (name == "--output")
          output = value();
        else if (name == "--threads")
          n_threads = Entry{name, value(), "the command line", {}}.count(1, 4096);
        else if (argument == "--quiet")
          quiet = true;
        else if (argument == "--help" || argument == "-h")
          answer = usage;
        else if (argument == "--version")
          answer = "arcwave " ARCWAVE_PROGRAM_VERSION "\n";
        else if (argument == "--print-defaults")
          answer = Entries().print();
        else if (argument[0] == '-')
          reject("unknown option ", excerpt(argument),
                 suggestion(name, {"--output", "--threads", "--quiet", "--print-defaults", "--help",
                                   "--version"}));
        else if (problem.empty())
          problem = argument;
        else
          reject("only one problem file can be solved, and ", excerpt(argument), " is a second");
      }
    if (problem.empty() && answer.empty())
      reject("no problem file was given; see arcwave --help");
  }
} // namespace arcwave::app
