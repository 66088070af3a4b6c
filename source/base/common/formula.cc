#include "base/common/formula.h"

#include "base/common/errors.h"
#include "base/common/spelling.h"

#include <muParser.h>

#include <cmath>

namespace arcwave::common
{
  namespace
  {
    /// Adds what FunctionParser adds to muParser's own names.
    void
    define_names(mu::Parser &parser)
    {
      const auto unary = [&](const char *name, const mu::fun_type1 function) {
        parser.DefineFun(name, function);
      };
      unary("int", [](const double x) { return std::round(x); });
      unary("ceil", [](const double x) { return std::ceil(x); });
      unary("floor", [](const double x) { return std::floor(x); });
      unary("cot", [](const double x) { return 1 / std::tan(x); });
      unary("csc", [](const double x) { return 1 / std::sin(x); });
      unary("sec", [](const double x) { return 1 / std::cos(x); });
      unary("log", [](const double x) { return std::log(x); });
      unary("erf", [](const double x) { return std::erf(x); });
      unary("erfc", [](const double x) { return std::erfc(x); });
      parser.DefineFun(
        "pow", +[](const double x, const double y) { return std::pow(x, y); });
      parser.DefineFun(
        "if", +[](const double condition, const double a, const double b) {
          return std::round(condition) != 0 ? a : b;
        });
      parser.DefineOprt(
        "|",
        +[](const double a, const double b) -> double {
          return std::round(a) != 0 || std::round(b) != 0;
        },
        mu::prLOR);
      parser.DefineOprt(
        "&",
        +[](const double a, const double b) -> double {
          return std::round(a) != 0 && std::round(b) != 0;
        },
        mu::prLAND);
      // muParser's own _pi has only 13 digits.
      parser.ClearConst();
      parser.DefineConst("pi", M_PI);
      parser.DefineConst("Pi", M_PI);
    }

    /// muParser has no ** and no space before a bracket, and tells && from & only before a space.
    std::string
    respelled(const std::string &text)
    {
      std::string result;
      for (std::size_t i = 0; i < text.size(); ++i)
        {
          const char c       = text[i];
          const bool doubled = (c == '*' || c == '&' || c == '|') && text[i + 1] == c;
          if (c == '(')
            result.erase(result.find_last_not_of(" \t") + 1);
          result += !doubled ? std::string{c} : c == '*' ? "^" : std::string{c, c, ' '};
          i += doubled ? 1 : 0;
        }
      return result;
    }

    /// What muParser would read as something else than is meant, or nothing.
    const char *
    find_trap(const std::string &text)
    {
      // For each open bracket, whether the operand at hand follows < or >.
      std::vector<bool> has_compared{false};
      for (std::size_t i = 0; i < text.size(); ++i)
        {
          const char c = text[i];
          if (c == '(')
            has_compared.push_back(false);
          else if (c == ')' && has_compared.size() > 1)
            has_compared.pop_back();
          else if (c == '<' || c == '>')
            {
              if (has_compared.back())
                return "comparisons do not chain; write a < b & b < c";
              has_compared.back() = true;
            }
          else if (c == '=' && text[i + 1] != '=')
            return "a formula cannot assign; compare with ==, <= or >=";
          else if (std::string_view("&|?:,=!").find(c) != std::string_view::npos)
            has_compared.back() = false;
          if (std::string_view("<>=!").find(c) != std::string_view::npos && text[i + 1] == '=')
            ++i;
        }
      return nullptr;
    }

    std::string
    explain_name(const std::string &word, const mu::Parser &parser, std::vector<std::string> names)
    {
      if (parser.GetFunDef().count(word) > 0)
        return "the function " + excerpt(word) + " needs its argument in brackets";
      for (const char *unit : {"Pa", "kPa", "MPa", "GPa", "Hz", "kHz", "MHz", "GHz", "mm", "cm",
                               "km", "kg", "ms", "us", "ns"})
        if (word == unit)
          return "the unit " + excerpt(word) +
                 " is not read; give plain numbers, all in one system of units";
      std::string hint = names.empty()     ? "" :
                         names.size() == 1 ? "; the variable is" :
                                             "; the variables are";
      for (const std::string &variable : names)
        hint += (variable == names[0] ? " " : ", ") + variable;
      names.emplace_back("pi");
      for (const auto &function : parser.GetFunDef())
        names.push_back(function.first);
      return "unknown name " + excerpt(word) +
             (nearest_name(word, names).empty() ? hint : suggestion(word, names));
    }

    std::string
    explain(const mu::ParserError          &error,
            const mu::Parser               &parser,
            const std::vector<std::string> &variables)
    {
      const std::string &token = error.GetToken();
      const std::string  word  = token.substr(0, token.find_first_not_of(parser.ValidNameChars()));
      switch (error.GetCode())
        {
          case mu::ecUNASSIGNABLE_TOKEN:
            return word.empty() ? "cannot read " + excerpt(token) :
                                  explain_name(word, parser, variables);
          case mu::ecUNEXPECTED_VAR:
          case mu::ecUNEXPECTED_VAL:
          case mu::ecUNEXPECTED_FUN:
            return "an operator such as * is missing before " + excerpt(token);
          case mu::ecMISSING_PARENS:
            return "a closing bracket is missing";
          case mu::ecUNEXPECTED_EOF:
            return "the formula ends too soon";
          case mu::ecEMPTY_EXPRESSION:
            return "the formula is empty";
          default:
            return lower_case(error.GetMsg().substr(0, 100));
        }
    }

  } // namespace

  struct Formula::Parser
  {
    mu::Parser          parser;
    std::vector<double> values;
  };

  bool
  Formula::is_free_name(const std::string &name)
  {
    // muParser takes no longer one.
    constexpr std::size_t longest = 100;
    mu::Parser            parser;
    define_names(parser);
    return !name.empty() && name.size() <= longest &&
           name.find_first_not_of(parser.ValidNameChars()) == std::string::npos &&
           (name[0] < '0' || name[0] > '9') &&
           parser.GetFunDef().count(name) + parser.GetConst().count(name) == 0;
  }

  Formula::Formula(const std::string              &name,
                   const std::string              &formula,
                   const std::vector<std::string> &variables,
                   const Constants                &constants)
    : state(std::make_shared<Parser>())
  {
    const auto refuse = [&](const std::string &cause) {
      reject(name.empty() ? excerpt(formula) + " is not a finite number" :
                            name + " = " + excerpt(formula),
             ": ", cause);
    };
    if (const char *trap = find_trap(formula))
      refuse(trap);
    mu::Parser &parser = state->parser;
    define_names(parser);
    state->values.resize(variables.size());
    for (std::size_t k = 0; k < variables.size(); ++k)
      parser.DefineVar(variables[k], &state->values[k]);
    std::vector<std::string> names = variables;
    for (const auto &[constant, value] : constants)
      {
        parser.DefineConst(constant, value);
        names.push_back(constant);
      }
    try
      {
        parser.SetExpr(respelled(formula));
        parser.Eval();
      }
    catch (const mu::ParserError &error)
      {
        refuse(explain(error, parser, names));
      }
    if (parser.GetNumResults() != 1)
      refuse("a comma outside a function's brackets");
  }

  double
  Formula::operator()(const std::initializer_list<double> values) const
  {
    std::copy(values.begin(), values.end(), state->values.begin());
    return state->parser.Eval();
  }
} // namespace arcwave::common
