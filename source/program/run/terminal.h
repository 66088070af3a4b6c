#pragma once

#include <chrono>
#include <functional>
#include <string>

namespace arcwave::app
{
  /// What the user sees. Only the root rank's terminal shows anything.
  class Terminal
  {
  public:
    Terminal(bool is_root, bool quiet);

    /// It shows nothing, and calls `on_progress` in place of drawing a bar. That may throw.
    explicit Terminal(std::function<void()> on_progress);

    Terminal(const Terminal &) = delete;
    Terminal &
    operator=(const Terminal &) = delete;

    ~Terminal();

    /// To the standard output, unless quiet.
    void
    say(const std::string &lines);

    /// To the standard error.
    void
    warn(const std::string &warning);

    /// Once the run has lasted a while, draws a bar if the standard error is a terminal. Unless the
    /// standard output goes there too, it gets a line now and then.
    void
    show_progress(const std::string &phase, double fraction);

    /// Since the start.
    double
    seconds() const;

  private:
    void
    erase_bar();

    void
    draw_bar(const std::string &phase, double fraction);

    void
    log(const std::string &phase, double fraction);

    bool is_root, quiet, may_draw, may_log;
    bool has_bar = false;
    /// In seconds since the start.
    double next_draw = 0.1, next_line;

    std::function<void()> on_progress;

    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  };
} // namespace arcwave::app
