#include "base/common/formula.h"
#include "program/limits.h"
#include "program/read/entries.h"

#include <cmath>

namespace arcwave::io
{
  namespace
  {
    /// Why text that a formula could read is more likely something else, or nothing.
    const char *
    other_meaning(const std::string_view text)
    {
      const auto is_digit = [](const char c) { return c >= '0' && c <= '9'; };
      if (split(text, ',').size() > 1)
        return "the decimal mark is a point, and thousands have no mark";
      int depth = 0;
      for (std::size_t i = 1; i + 1 < text.size(); ++i)
        {
          depth += (text[i - 1] == '(') - (text[i - 1] == ')');
          const std::string_view before = trim(text.substr(0, i));
          const bool             follows_operand =
            before.empty() ? false :
                                         std::isalnum(static_cast<unsigned char>(before.back())) != 0 ||
                               before.back() == '.' || before.back() == ')';
          const bool follows_blank = text[i - 1] == ' ' || text[i - 1] == '\t';
          const char c             = text[i];
          if (depth > 0 || !follows_operand)
            continue;
          if (follows_blank && is_digit(c))
            return "numbers are separated by commas, and thousands have no mark";
          if (follows_blank && (c == '-' || c == '+') && text[i + 1] != ' ')
            return "put a comma between two numbers, or a space on both sides of the sign";
          if (std::string_view("&|<>").find(c) != std::string_view::npos &&
              text.find('?') == std::string_view::npos)
            return "numbers are separated by commas, and a condition needs brackets";
        }
      return nullptr;
    }
  } // namespace

  double
  Entry::number() const
  {
    if (const auto result = to_number(value))
      return *result;
    if (empty())
      reject("a number is missing");
    if (value.size() > limits::formula_length)
      reject("the formula is longer than the limit of ", limits::formula_length, " characters");
    if (const char *hint = other_meaning(value))
      reject(excerpt(value), " is not a finite number; ", hint);
    const double result = blame([&] { return common::Formula("", value, {})({}); });
    if (!std::isfinite(result))
      reject(excerpt(value), " is not a finite number");
    return result;
  }

  double
  Entry::positive_number() const
  {
    const double result = number();
    if (result <= 0)
      reject(excerpt(value), " is not positive");
    return result;
  }

  unsigned int
  Entry::count(const std::size_t least, const std::size_t most) const
  {
    // A formula such as 0.3 / 0.1 misses its whole number by rounding.
    const double typed = number(), result = std::round(typed);
    if (std::abs(typed - result) > 1e-14 * std::abs(result) ||
        result < static_cast<double>(least) || result > static_cast<double>(most))
      reject(excerpt(value), " is not a whole number from ", least, " to the limit of ", most);
    return static_cast<unsigned int>(result);
  }

  bool
  Entry::flag() const
  {
    return blame([&] { return choose(value, {"false", "true", "no", "yes"}, "value"); }) % 2 == 1;
  }

  std::vector<Entry>
  Entry::items(const char separator) const
  {
    std::vector<std::string_view> pieces = split(value, separator);
    if (pieces.back().empty())
      pieces.pop_back();
    if (pieces.size() > limits::list_length)
      reject("the list is longer than the limit of ", limits::list_length);
    std::vector<Entry> result;
    result.reserve(pieces.size());
    for (const std::string_view piece : pieces)
      result.push_back({name, std::string(piece), place, {}});
    return result;
  }

  std::vector<double>
  Entry::numbers() const
  {
    std::vector<double> result;
    for (const Entry &item : items(','))
      {
        if (split(item.value, ':').size() == 1)
          {
            result.push_back(item.number());
            continue;
          }
        const std::vector<Entry> range = item.items(':');
        if (range.size() != 3)
          reject(excerpt(item.value), " is not of the form first:step:last");
        const double first = range[0].number(), step = range[1].number();
        const double n_steps = std::floor((range[2].number() - first) / step + 1e-9);
        if (step == 0 || !(n_steps >= 0))
          reject("the range ", excerpt(item.value), " never reaches its end");
        if (n_steps + static_cast<double>(result.size()) >= limits::list_length)
          reject("the list is longer than the limit of ", limits::list_length);
        for (int k = 0; k <= static_cast<int>(n_steps); ++k)
          result.push_back(first + k * step);
      }
    return result;
  }

  std::vector<double>
  Entry::tuple(const std::string &form) const
  {
    const std::vector<Entry> parts = items(',');
    if (parts.size() != split(form, ',').size())
      reject(excerpt(value), " is not of the form '", form, "'");
    std::vector<double> result(parts.size());
    std::transform(parts.begin(), parts.end(), result.begin(),
                   [](const Entry &part) { return part.number(); });
    return result;
  }

  std::filesystem::path
  Entry::path() const
  {
    std::string file = value;
    if (file.size() > 1 && file.front() == '"' && file.back() == '"')
      file = file.substr(1, file.size() - 2);
    std::replace(file.begin(), file.end(), '\\', '/');
    return folder / file;
  }
} // namespace arcwave::io
