#pragma once

// Under `ulimit -v` or `ulimit -d` an allocation can fail, and not every library bears that.
// OpenBLAS asks again for ever, and others abort. Without a cap, nothing here has any effect.

namespace arcwave::app
{
  /// Must run before the libraries start, with the arguments of main(). Ends the program if the cap
  /// leaves too little for any problem. Otherwise starts it again without OpenBLAS's threads, each
  /// of which would ask for its buffer at once.
  void
  start_within_caps(int argc, char **argv, char **environment);

  /// From now on, a crash when the cap is all but reached ends the run as a lack of memory.
  void
  report_crashes_at_caps();

  /// Returns how many of the threads the cap has room for, and takes OpenBLAS's buffers for them.
  unsigned int
  reserve_threads(unsigned int n_threads);

  /// Whether an MPI launcher has set one of its variables in the environment.
  bool
  has_launcher(char **environment);
} // namespace arcwave::app
