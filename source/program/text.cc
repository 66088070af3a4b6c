#include "program/text.h"

#include "program/limits.h"

#include <unicode/ucnv.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <memory>

namespace arcwave::io
{
  namespace
  {
    using namespace std::string_view_literals;

    bool
    starts_with(const std::string_view text, const std::string_view start)
    {
      return text.substr(0, start.size()) == start;
    }

    std::string
    to_utf8(const std::string &bytes, const std::string &encoding)
    {
      const auto  size   = static_cast<std::int32_t>(bytes.size());
      UErrorCode  status = U_ZERO_ERROR;
      const char *marked = ucnv_detectUnicodeSignature(bytes.data(), size, nullptr, &status);
      const icu::LocalUConverterPointer converter(
        ucnv_open(marked != nullptr ? marked : encoding.c_str(), &status));
      if (U_FAILURE(status) != 0)
        reject("unknown encoding ", excerpt(encoding));
      ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_ESCAPE, UCNV_ESCAPE_C, nullptr,
                          nullptr, &status);
      // A byte that is spelt out takes four.
      const std::int32_t            most = 4 * size + 1;
      const std::unique_ptr<char[]> text(new char[most]);
      const std::size_t length = ucnv_toAlgorithmic(UCNV_UTF8, converter.getAlias(), text.get(),
                                                    most, bytes.data(), size, &status);
      if (U_FAILURE(status) != 0)
        reject("this is no text in ", encoding);
      return {text.get(), length};
    }
  } // namespace

  std::string
  decode(const std::string &bytes, const std::string &encoding)
  {
    static constexpr std::pair<std::string_view, std::string_view> plain_forms[] = {
      {"\r\n", "\n"},  {"\r", "\n"},    {"\x1A", ""},    {"\uFEFF", ""},  {"\u200B", ""},
      {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u2212", "-"}, {"\u2013", "-"}};

    if (starts_with(bytes, "PK\3\4") || starts_with(bytes, "\xD0\xCF\x11\xE0"))
      reject("this is a workbook or an archive; save it as text (CSV)");
    const std::string text = to_utf8(bytes, encoding);
    if (const std::size_t zero = text.find('\0'); zero != std::string::npos)
      reject("line ", 1 + std::count(text.data(), text.data() + zero, '\n'),
             " has a zero byte, so this is no text in ", encoding);
    std::string result;
    result.reserve(text.size());
    for (std::string_view rest = text; !rest.empty();)
      {
        std::pair<std::string_view, std::string_view> step{rest.substr(0, 1), rest.substr(0, 1)};
        if (rest[0] < ' ' || rest[0] > '~')
          for (const auto &form : plain_forms)
            if (starts_with(rest, form.first))
              {
                step = form;
                break;
              }
        result += step.second;
        rest.remove_prefix(step.first.size());
      }
    return result;
  }

  std::string
  read_bytes(const std::filesystem::path &file)
  {
    return located(
      [&] { return file.string(); },
      [&] {
        std::error_code error;
        const auto      status = std::filesystem::status(file, error);
        if (error)
          reject("cannot read the file: ", lower_case(error.message()));
        if (!std::filesystem::is_regular_file(status))
          reject(std::filesystem::is_directory(status) ? "this is a folder, not a file" :
                                                         "this is not a regular file");
        const std::size_t size = std::filesystem::file_size(file);
        if (size > limits::file_bytes)
          reject("the file is larger than the limit of ", limits::file_bytes >> 20, " MiB");
        std::string   bytes(size, '\0');
        std::ifstream in(file, std::ios::binary);
        if (!in.read(bytes.data(), static_cast<std::streamsize>(size)))
          reject("cannot read the file: ", lower_case(std::strerror(errno)));
        return bytes;
      });
  }

  std::string
  read_text(const std::filesystem::path &file, const std::string &encoding)
  {
    const std::string bytes = read_bytes(file);
    return located([&] { return file.string(); }, [&] { return decode(bytes, encoding); });
  }

  std::string_view
  trim(const std::string_view text)
  {
    constexpr std::string_view blanks = " \t\n\f\v";
    const std::size_t          first  = text.find_first_not_of(blanks);
    if (first == std::string_view::npos)
      return {};
    return text.substr(first, text.find_last_not_of(blanks) + 1 - first);
  }

  std::vector<std::string_view>
  split(const std::string_view text, const char separator)
  {
    std::vector<std::string_view> pieces;
    std::size_t                   begin = 0;
    int                           depth = 0;
    for (std::size_t i = 0; i <= text.size(); ++i)
      if (i == text.size() ||
          (text[i] == separator && (depth <= 0 || (separator != ',' && separator != ':'))))
        {
          pieces.push_back(trim(text.substr(begin, i - begin)));
          begin = i + 1;
        }
      else
        depth += (text[i] == '(') - (text[i] == ')');
    return pieces;
  }

  std::string
  simplified(const std::string_view name)
  {
    std::string result = lower_case(name);
    result.erase(
      std::remove_if(result.begin(), result.end(),
                     [](const char c) { return " \t\n_-"sv.find(c) != std::string::npos; }),
      result.end());
    return result;
  }

  bool
  is_one_of(const std::string_view word, const std::string_view words)
  {
    const std::vector<std::string_view> list = split(words, ' ');
    return std::find(list.begin(), list.end(), word) != list.end();
  }

  std::string
  joined(const std::vector<std::string> &items)
  {
    std::string list;
    for (const std::string &item : items)
      list += (list.empty() ? "" : ", ") + item;
    return list;
  }

  std::size_t
  choose(const std::string_view          word,
         const std::vector<std::string> &names,
         const std::string              &what)
  {
    const std::string typed = simplified(word);
    for (std::size_t i = 0; i < names.size(); ++i)
      if (typed == simplified(names[i]))
        return i;
    reject("unknown ", what, " ", excerpt(word), suggestion(word, names));
  }

  std::optional<double>
  to_number(std::string_view text)
  {
    text = trim(text);
    if (text.size() > 1 && text[0] == '+' && text[1] != '-')
      text.remove_prefix(1);
    double            number = 0;
    const char *const end    = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, number);
    if (error != std::errc() || !std::isfinite(number))
      return {};
    // Fortran writes 1.0D+03.
    if (stop != end && (*stop == 'd' || *stop == 'D'))
      return to_number(std::string(text).replace(stop - text.data(), 1, "e"));
    return stop == end ? std::optional(number) : std::nullopt;
  }

  std::string
  to_text(const double number)
  {
    std::array<char, 32> buffer;
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), number).ptr};
  }

  std::string
  to_text(const double number, const int digits)
  {
    std::array<char, 40> buffer;
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), number + 0.,
                                         std::chars_format::general, digits)
                             .ptr};
  }

  std::string
  point_text(const double x, const double y)
  {
    // Hundredths of a millimetre in a national grid, and none of the noise of a decimal fraction.
    constexpr int digits = 12;
    return concatenate("(", to_text(x, digits), ", ", to_text(y, digits), ")");
  }

  std::uint64_t
  checksum(const std::string_view bytes, std::uint64_t state)
  {
    for (const unsigned char byte : bytes)
      state = (state ^ byte) * 0x100000001b3;
    return state;
  }
} // namespace arcwave::io
