#include "program/run/terminal.h"

#include "base/common/errors.h"

#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <utility>

namespace arcwave::app
{
  namespace
  {
    /// The seconds between two lines of a log grow with those of the run, within these bounds.
    constexpr double shortest_interval = 5, longest_interval = 60, interval_share = 0.2;
  } // namespace

  Terminal::Terminal(const bool is_root, const bool quiet)
    : is_root(is_root)
    , quiet(quiet || !is_root)
    , may_draw(!this->quiet && isatty(STDERR_FILENO) != 0)
    , may_log(!this->quiet && !(may_draw && isatty(STDOUT_FILENO) != 0))
    , next_line(shortest_interval)
  {}

  Terminal::Terminal(std::function<void()> observer)
    : Terminal(false, true)
  {
    on_progress = std::move(observer);
  }

  Terminal::~Terminal()
  {
    erase_bar();
  }

  void
  Terminal::say(const std::string &lines)
  {
    erase_bar();
    if (!quiet)
      std::cout << lines << std::endl;
  }

  void
  Terminal::warn(const std::string &warning)
  {
    erase_bar();
    if (is_root)
      std::cerr << "arcwave: warning: " << warning << '\n';
  }

  void
  Terminal::show_progress(const std::string &phase, const double fraction)
  {
    if (on_progress)
      on_progress();
    if (may_log && seconds() >= next_line)
      log(phase, std::clamp(fraction, 0., 1.));
    if (may_draw && seconds() >= next_draw)
      draw_bar(phase, std::clamp(fraction, 0., 1.));
  }

  void
  Terminal::log(const std::string &phase, const double fraction)
  {
    const double now = seconds();
    say(common::concatenate("After ", static_cast<long>(now), " s: ", phase, ", ",
                            static_cast<int>(100 * fraction), "%"));
    next_line = now + std::clamp(interval_share * now, shortest_interval, longest_interval);
  }

  void
  Terminal::draw_bar(const std::string &phase, const double fraction)
  {
    constexpr std::size_t width = 30;
    std::string           bar(static_cast<std::size_t>(fraction * width), '#');
    bar.resize(width, '.');
    std::cerr << "\r[" + bar + "] " + phase + "\033[K";
    has_bar   = true;
    next_draw = seconds() + 0.05;
  }

  double
  Terminal::seconds() const
  {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  void
  Terminal::erase_bar()
  {
    if (std::exchange(has_bar, false))
      std::cerr << "\r\033[K";
  }
} // namespace arcwave::app
