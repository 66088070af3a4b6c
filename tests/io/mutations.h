#pragma once

// Damaged files must be read or refused, and never crash a reader. `.ci/sanitize` sees the most.

#include "io/files.h"
#include "support/draws.h"

#include <gtest/gtest.h>

#include <random>

namespace arcwave::testing
{
  /// `bytes` after one to three accidents: a changed, lost or doubled stretch, or an early end.
  inline std::string
  mutated(std::string bytes, std::mt19937_64 &random)
  {
    using namespace std::string_literals;
    static const std::vector<std::string> intruders{"0",
                                                    "-1",
                                                    "1e308",
                                                    "1e-320",
                                                    "nan",
                                                    "4294967296",
                                                    "99999999999999999999",
                                                    "\n",
                                                    " ",
                                                    ",",
                                                    ";",
                                                    "\"",
                                                    "#",
                                                    "(",
                                                    ")",
                                                    "[",
                                                    "]",
                                                    "{",
                                                    "}",
                                                    "\0\0\0\0"s,
                                                    "\xFF\xFF\xFF\xFF",
                                                    "\xFF\xFF\xFF\x7F"};
    for (std::size_t n = 1 + random() % 3; n > 0 && !bytes.empty(); --n)
      {
        const std::size_t  at = random() % bytes.size(), length = 1 + random() % 16;
        const std::string &intruder = intruders[random() % intruders.size()];
        switch (random() % 6)
          {
            case 0:
              bytes[at] = static_cast<char>(random());
              break;
            case 1:
              bytes.erase(at, length);
              break;
            case 2:
              bytes.insert(at, bytes.substr(random() % bytes.size(), 4 * length));
              break;
            case 3:
              bytes.insert(at, intruder);
              break;
            case 4:
              bytes.replace(at, intruder.size(), intruder);
              break;
            default:
              bytes.resize(at);
          }
      }
    return bytes;
  }

  /// Damages `files[victim]` once for each seed. The files must be valid as they are.
  inline void
  expect_mutations_survived(const Files &files, const std::size_t victim)
  {
    read_files(files);
    std::size_t n_refused = 0;
    for (const auto seed : seeds(300))
      {
        std::mt19937_64 random(seed);
        Files           damaged = files;
        damaged[victim].second  = mutated(files[victim].second, random);
        try
          {
            read_files(damaged);
          }
        catch (...)
          {
            EXPECT_NE(common::current_input_error(), "")
              << files[victim].first << ", seed " << seed;
            ++n_refused;
          }
      }
    EXPECT_GT(n_refused, 0U) << files[victim].first << " is not read at all";
  }
} // namespace arcwave::testing
