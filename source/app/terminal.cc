#include "app/terminal.h"

#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <utility>

namespace arcwave::app
{
  Terminal::Terminal(const bool is_root, const bool quiet)
    : is_root(is_root)
    , quiet(quiet || !is_root)
    , may_draw(!this->quiet && isatty(STDERR_FILENO) != 0)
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
    if (!may_draw || seconds() < next_draw)
      return;
    constexpr std::size_t width = 30;
    std::string           bar(static_cast<std::size_t>(std::clamp(fraction, 0., 1.) * width), '#');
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
