#include "program/run/failure.h"
#include "program/run/memory_caps.h"
#include "program/run/run.h"

#ifdef ARCWAVE_WITH_MIMALLOC
#  include <mimalloc.h>
#endif

#include <csignal>
#include <iostream>
#include <optional>

// The loader calls what is in this section before it starts any library.
[[gnu::used, gnu::section(".preinit_array")]] static auto *const first_of_all =
  &arcwave::app::require_room_to_start;

int
main(int argc, char **argv)
{
  using namespace arcwave::app;

  // A limit on the size of files then ends the run as a full disk does: with a message.
  std::signal(SIGXFSZ, SIG_IGN);

#ifdef ARCWAVE_WITH_MIMALLOC
  // In small pages, the first touch of the operator's memory can take a quarter of a run.
  mi_option_set_enabled_default(mi_option_large_os_pages, true);
#endif

  const Ranks ranks(argc, argv);
  report_uncaught_bad_alloc();
  try
    {
      std::optional<CommandLine> command;
      ranks.separately([&] { command.emplace(std::vector<std::string>(argv + 1, argv + argc)); });
      if (ranks.first_to_differ(command->answer))
        throw Failure{bad_input, "only some of the ranks were given a problem to solve"};
      if (command->answer.empty())
        {
          Terminal terminal(ranks.is_root(), command->quiet);
          run({command->problem, command->output, ranks.limit_threads(command->n_threads), true},
              ranks, terminal);
        }
      else if (ranks.is_root())
        std::cout << command->answer;
      return solved;
    }
  catch (...)
    {
      const Failure failure = current_failure();
      if (ranks.is_root())
        std::cerr << "arcwave: " << failure.message << '\n';
      return failure.code;
    }
}
