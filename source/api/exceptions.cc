#include <arcwave/exceptions.h>

#include <array>

namespace arcwave
{
  std::string
  ExcInvalidInput::cause(const std::vector<std::string> &parameter_names) const
  {
    constexpr std::array nouns{"", "arc", "trace", "parameter"};

    std::string words = nouns.at(items.kind);
    for (std::size_t k = 0; k < items.numbers.size(); ++k)
      {
        const std::size_t number = items.numbers[k];
        words += k > 0 ? " and " : items.numbers.size() > 1 ? "s " : " ";
        words += items.kind == ErrorSubject::parameters && number < parameter_names.size() ?
                   parameter_names[number] :
                   std::to_string(number);
      }
    return words + rest;
  }
} // namespace arcwave
