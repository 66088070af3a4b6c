#pragma once

#include "program/run/failure.h"
#include "program/write/json.h"

namespace arcwave::app
{
  /// What the user is told of the results: a few lines, the warnings, and the exit code.
  class Summary
  {
  public:
    /// Keeps the reference.
    Summary(const io::Request &request, bool has_fixed_degrees);

    void
    add(const io::Json &record);

    std::string
    text() const;

    std::vector<std::string>
    warnings() const;

    /// Nothing, unless automatic degrees have missed the tolerance, or a fit has not converged.
    std::optional<Failure>
    failure() const;

  private:
    /// The worst of some complaints of one kind.
    struct Complaint
    {
      void
      add(double severity, const std::string &message);

      std::string
      text() const;

      std::size_t count = 0;
      double      worst = 0;
      std::string words;
    };

    void
    add_result(const io::Json &result, const std::string &name);

    void
    add_early_arrival(const io::Json &arrival, bool is_at_probe, const std::string &name);

    const io::Request &request;
    bool               has_fixed_degrees;
    std::string        lines;
    io::Json           fit;
    std::size_t        n_results    = 0;
    bool               lacks_memory = false;
    Complaint inaccurate, coarse_mesh, overlapping, nearly_free, near_boundary, unbalanced, cut_off;
  };
} // namespace arcwave::app
