#pragma once

#include <memory>
#include <string>
#include <vector>

namespace arcwave::common
{
  /// A function that a user has typed. dealii::FunctionParser wraps the same parser, but prints its
  /// errors, finds them late and offers random numbers. Copies share their state, so all are for
  /// one thread.
  class Formula
  {
  public:
    using Constants = std::vector<std::pair<std::string, double>>;

    /// Whether a name can be that of a constant: a word that means nothing else yet.
    static bool
    is_free_name(const std::string &name);

    /// Rejects a formula that cannot be read, and calls it `name` in the message. One without a
    /// name stands for a number.
    Formula(const std::string              &name,
            const std::string              &formula,
            const std::vector<std::string> &variables,
            const Constants                &constants = {});

    /// Takes a value for each variable.
    double
    operator()(std::initializer_list<double> values) const;

  private:
    struct Parser;

    std::shared_ptr<Parser> state;
  };
} // namespace arcwave::common
