#include "program/read/list_doubts.h"

#include "program/text.h"

#include <cmath>

namespace arcwave::io
{
  namespace
  {
    constexpr const char *digits = "0123456789";

    /// A comma with digits right before and after it.
    struct TightComma
    {
      std::string_view before, after;
      /// Whether an exponent ends the number before it, or the one after.
      bool exponent_before, exponent_after;

      double
      left() const
      {
        return to_number(before).value_or(0);
      }

      double
      right() const
      {
        return to_number(after).value_or(0);
      }
    };

    std::optional<TightComma>
    tight_comma(const std::string_view first, const std::string_view second)
    {
      if (first.empty() || second.empty() || first.data() + first.size() + 1 != second.data())
        return {};
      const std::size_t      begin  = first.find_last_not_of(digits) + 1;
      const std::string_view before = first.substr(begin);
      const std::string_view after  = second.substr(0, second.find_first_not_of(digits));
      if (before.empty() || after.empty())
        return {};
      const std::string_view lead =
        first.substr(0, first.substr(0, begin).find_last_not_of("+-") + 1);
      const auto is_exponent = [](const char c) { return c == 'e' || c == 'E'; };
      if (!lead.empty() && lead.back() == '.')
        return {};
      return TightComma{before, after, !lead.empty() && is_exponent(lead.back()),
                        after.size() < second.size() && is_exponent(second[after.size()])};
    }

    /// Two whole numbers that people would list: round angles, or round frequencies that rise.
    bool
    is_ordinary_pair(const TightComma &comma, const Declaration::List kind)
    {
      const double a = comma.left(), b = comma.right();
      if (comma.exponent_before || comma.exponent_after)
        return comma.exponent_before;
      if (kind == Declaration::angles)
        return std::fmod(b, 10) == 0 || std::fmod(b, 15) == 0;
      return std::fmod(b, 10) == 0 && a < b && (a == 0 || b <= 10 * a);
    }

    /// As in 1,5,2,5: out of order as it stands, and rising when read in pairs.
    bool
    rises_in_pairs(const std::vector<std::string_view> &items)
    {
      std::vector<double> single, paired;
      for (std::size_t k = 0; k < items.size(); ++k)
        {
          single.push_back(to_number(items[k]).value_or(0));
          if (k % 2 == 1)
            paired.push_back(to_number(concatenate(items[k - 1], ".", items[k])).value_or(0));
        }
      return items.size() % 2 == 0 && !std::is_sorted(single.begin(), single.end()) &&
             std::is_sorted(paired.begin(), paired.end(), std::less_equal<>());
    }

    bool
    has_other_commas(const std::string &list, const Declaration::List kind)
    {
      const std::vector<std::string_view> items      = split(list, ',');
      const bool                          has_points = list.find('.') != std::string::npos;
      // Runs of items with nothing but a comma between them.
      for (std::size_t first = 0, end = 1; first < items.size(); first = end++)
        {
          std::vector<TightComma> commas;
          for (; end < items.size(); ++end)
            if (const auto comma = tight_comma(items[end - 1], items[end]))
              commas.push_back(*comma);
            else
              break;
          if (commas.empty())
            continue;
          const auto has_zero = [](const TightComma &comma) {
            return comma.after.size() > 1 && comma.after[0] == '0';
          };
          const auto is_group   = [](const TightComma &comma) { return comma.after.size() == 3; };
          const auto is_unusual = [&](const TightComma &comma) {
            return !is_ordinary_pair(comma, kind);
          };
          if (std::any_of(commas.begin(), commas.end(), has_zero) ||
              (kind == Declaration::frequencies && !commas[0].exponent_before &&
               std::all_of(commas.begin(), commas.end(), is_group) && commas[0].left() > 0 &&
               commas[0].right() > 10 * commas[0].left()))
            return true;
          if (kind != Declaration::components && !has_points && is_unusual(commas[0]) &&
              (commas.size() == 1 || (commas.size() + 1 == items.size() && rises_in_pairs(items))))
            return true;
        }
      return false;
    }
  } // namespace

  std::string
  doubt_about_list(const std::string &list, const Declaration::List kind)
  {
    const std::vector<std::string_view> items = split(list, ',');
    if (has_other_commas(list, kind))
      return concatenate(excerpt(list), " may be a list of ", items.size(),
                         " items, or have commas within its numbers; put a space after each comma "
                         "of a list. The decimal mark is a point, and thousands have no mark");
    if (kind == Declaration::components)
      return {};
    for (const std::string_view item : items)
      {
        if (const std::size_t dash = item.find('-', 1); dash != std::string_view::npos)
          if (const auto from = to_number(item.substr(0, dash)),
              to              = to_number(item.substr(dash + 1));
              from && to && *from < *to)
            return excerpt(item) + " may be a range or a difference; write first:step:last, or put "
                                   "the difference in brackets";
        const auto has = [formula = simplified(item)](const char *word) {
          return formula.find(word) != std::string::npos;
        };
        if (kind == Declaration::angles &&
            (has("pi") || has("asin") || has("acos") || has("atan")) && !has("/pi") &&
            !has("180") && !has("360"))
          return excerpt(item) + " may be in radians, and angles are in degrees; multiply it by "
                                 "180/pi, or give the number";
      }
    return {};
  }
} // namespace arcwave::io
