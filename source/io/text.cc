#include "io/text.h"

#include "io/limits.h"

#include <iconv.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <fstream>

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

    std::optional<std::string>
    convert(std::string &bytes, const char *from, const char *to = "UTF-8")
    {
      iconv_t converter = iconv_open(to, from);
      if (reinterpret_cast<std::intptr_t>(converter) == -1)
        throw std::runtime_error(concatenate("this system cannot decode ", from));
      std::string result(3 * bytes.size() + 4, '\0');
      char       *in = bytes.data(), *out = result.data();
      std::size_t in_left = bytes.size(), out_left = result.size();
      iconv(converter, &in, &in_left, &out, &out_left);
      iconv_close(converter);
      if (in_left > 0)
        return {};
      result.resize(result.size() - out_left);
      return result;
    }

    /// Known by the byte order mark, or else by the zero bytes of ASCII letters.
    const char *
    wide_encoding(const std::string_view bytes)
    {
      for (const auto &[mark, name] : {std::pair{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                       {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                       {"\xFF\xFE"sv, "UTF-16LE"},
                                       {"\xFE\xFF"sv, "UTF-16BE"}})
        if (starts_with(bytes, mark))
          return name;
      std::array<std::size_t, 2> zeros{};
      const std::size_t          n = std::min<std::size_t>(bytes.size(), 400);
      for (std::size_t i = 0; i < n; ++i)
        zeros[i % 2] += bytes[i] == 0;
      if (4 * std::max(zeros[0], zeros[1]) > n)
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
      return nullptr;
    }

    bool
    is_utf8(std::string &bytes)
    {
      return std::all_of(bytes.begin(), bytes.end(),
                         [](const unsigned char c) { return c < 128; }) ||
             convert(bytes, "UTF-8", "UTF-16LE");
    }

    std::string
    to_utf8(std::string &bytes)
    {
      if (starts_with(bytes, "PK\3\4") || starts_with(bytes, "\xD0\xCF\x11\xE0"))
        reject("this is a workbook or an archive; save it as text (CSV)");
      if (const char *encoding = wide_encoding(bytes))
        {
          if (auto text = convert(bytes, encoding))
            return *text;
          reject("this is not text, or it is damaged ", encoding);
        }
      if (is_utf8(bytes))
        return std::move(bytes);
      if (auto text = convert(bytes, "WINDOWS-1252"))
        return *text;
      return convert(bytes, "ISO-8859-1").value_or("");
    }
  } // namespace

  std::string
  decode(std::string bytes)
  {
    static constexpr std::pair<std::string_view, std::string_view> plain_forms[] = {
      {"\r\n", "\n"},  {"\r", "\n"},    {"\x1A", ""},    {"\uFEFF", ""},  {"\u200B", ""},
      {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u2212", "-"}, {"\u2013", "-"}};

    const std::string text = to_utf8(bytes);
    if (text.find('\0') != std::string::npos)
      reject("this is not a text file");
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
  read_text(const std::filesystem::path &file, bool *guessed_code_page)
  {
    std::string bytes = read_bytes(file);
    if (guessed_code_page != nullptr)
      *guessed_code_page = wide_encoding(bytes) == nullptr && !is_utf8(bytes);
    return located([&] { return file.string(); }, [&] { return decode(std::move(bytes)); });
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
    // Fortran writes 1.0D+03.
    std::string digits = lower_case(text);
    std::replace(digits.begin(), digits.end(), 'd', 'e');
    double            number = 0;
    const char *const end    = digits.data() + digits.size();
    const auto        result = std::from_chars(digits.data(), end, number);
    if (result.ec != std::errc() || result.ptr != end || !std::isfinite(number))
      return {};
    return number;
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
