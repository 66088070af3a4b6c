#pragma once

// OpenBLAS maps a buffer for each thread, and if `ulimit -v` or `ulimit -d` refuses one, it asks
// again for ever. So the buffers are estimated, and taken before the problem takes its memory.
// Without a cap, nothing here has any effect.

namespace arcwave::app
{
  /// Must run before the libraries start, with the arguments of main(). Ends the program if the cap
  /// leaves too little for them.
  void
  require_room_to_start(int argc, char **argv, char **environment);

  /// Returns how many of the threads the cap has room for, and makes OpenBLAS take their buffers.
  unsigned int
  reserve_threads(unsigned int n_threads);

  /// Whether an MPI launcher has set one of its variables in the environment.
  bool
  has_launcher(char **environment);
} // namespace arcwave::app
