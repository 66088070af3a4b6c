#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <string_view>
#include <vector>

namespace arcwave::common
{
  /// Changes ASCII letters only, whatever the locale.
  inline std::string
  lower_case(const std::string_view text)
  {
    std::string result(text);
    for (char &c : result)
      if (c >= 'A' && c <= 'Z')
        c = static_cast<char>(c - 'A' + 'a');
    return result;
  }

  /// The number of letters to insert, delete, replace or swap with a neighbour.
  inline std::size_t
  edit_distance(const std::string &a, const std::string &b)
  {
    std::vector<std::size_t> row(b.size() + 1), last = row, before_last = row;
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i)
      {
        before_last.swap(last);
        last.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j)
          {
            row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] != b[j - 1])});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
              row[j] = std::min(row[j], before_last[j - 2] + 1);
          }
      }
    return row.back();
  }

  /// The name that `word` is most likely a slip for, or nothing if none is close.
  inline std::string
  nearest_name(const std::string_view word, const std::vector<std::string> &names)
  {
    const std::string typed = lower_case(word.substr(0, 100));
    std::string       best;
    std::size_t       least = std::max<std::size_t>(2, typed.size() / 2) + 1;
    for (const std::string &name : names)
      {
        const std::string candidate = lower_case(name);
        std::size_t       distance  = edit_distance(typed, candidate);
        if (typed.size() > 3 && candidate.find(typed) != std::string::npos)
          distance = std::min<std::size_t>(distance, 2);
        // Among equals, a name that the word begins with is the likeliest.
        const bool wins_tie = !best.empty() && distance == least && typed.rfind(candidate, 0) == 0;
        if (distance < std::min(least, typed.size()) || wins_tie)
          {
            least = distance;
            best  = name;
          }
      }
    return best;
  }

  /// The end of a message about an unknown word: the nearest name, or else all of them.
  inline std::string
  suggestion(const std::string_view word, const std::vector<std::string> &names)
  {
    if (const std::string nearest = nearest_name(word, names); !nearest.empty())
      return "; did you mean '" + nearest + "'?";
    std::string list;
    for (const std::string &name : names)
      list += (list.empty() ? "; the choices are " : ", ") + name;
    return list;
  }

  /// A user's text in quotes, cut and cleaned so that a message stays one short line.
  inline std::string
  excerpt(const std::string_view text)
  {
    std::size_t length = std::min<std::size_t>(text.size(), 60);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80)
      --length;
    std::string result(text.substr(0, length));
    std::replace_if(
      result.begin(), result.end(), [](const unsigned char c) { return c < 32 || c == 127; }, ' ');
    return "'" + result + (length < text.size() ? "...'" : "'");
  }
} // namespace arcwave::common
