#include "app/failure.h"
#include "app/run.h"

#include <csignal>
#include <iostream>

int
main(int argc, char **argv)
{
  using namespace arcwave::app;

  // A limit on the size of files then ends the run as a full disk does: with a message.
  std::signal(SIGXFSZ, SIG_IGN);

  const Ranks ranks(argc, argv);
  try
    {
      const CommandLine command({argv + 1, argv + argc});
      if (command.answer.empty())
        run(command, ranks);
      else if (ranks.is_root())
        std::cout << command.answer;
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
