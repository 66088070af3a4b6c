#include "studies/inversion/comparison.h"

namespace arcwave::internal
{
  Channel::Channel(const Trial                              &trial,
                   const std::optional<std::array<Index, 2>> sender_and_receiver)
    : scale(1 + trial.nuisances(Nuisances::scale, 0), trial.nuisances(Nuisances::scale, 1))
  {
    const Nuisances &nuisances = trial.nuisances;
    const Index      first     = n_leading(trial);
    for (Index k = 0; k < first; ++k)
      contributions.push_back({k, k, 1});
    const auto add = [&](const Nuisances::Kind kind, const Index k, const OwnColumn column,
                         const double factor) {
      if (const auto place = nuisances.place(kind, k); place && factor != 0)
        contributions.push_back({first + column, trial.velocities.size() + *place, factor});
    };
    if (sender_and_receiver)
      {
        const auto [sender, receiver] = *sender_and_receiver;
        const double sent             = 1 + nuisances(Nuisances::sending_gain, sender),
                     received         = 1 + nuisances(Nuisances::receiving_gain, receiver);
        gain                          = sent * received;
        for (const auto &[column, part] :
             {std::pair(by_gain, scale.real()), {by_imaginary_gain, scale.imag()}})
          {
            add(Nuisances::sending_gain, sender, column, received * part);
            add(Nuisances::receiving_gain, receiver, column, sent * part);
          }
        for (const Index element : *sender_and_receiver)
          {
            delay += nuisances(Nuisances::delay, element);
            add(Nuisances::delay, element, by_delay, 1);
          }
      }
    add(Nuisances::scale, 0, by_gain, gain);
    add(Nuisances::scale, 1, by_imaginary_gain, gain);
  }

  void
  add_own_products(const std::vector<Contribution> &contributions,
                   const BasicView<const double>    own,
                   const BasicView<double>          all)
  {
    const Index own_last = own.n_rows - 1, last = all.n_rows - 1;
    for (const Contribution &j : contributions)
      {
        for (const Contribution &i : contributions)
          all(i.variable, j.variable) += i.factor * j.factor * own(i.column, j.column);
        all(j.variable, last) += j.factor * own(j.column, own_last);
      }
    all(last, last) += own(own_last, own_last);
  }

  Quadratic
  to_quadratic(const BasicView<const double> products)
  {
    const Index n = products.n_rows - 1;
    return {products(n, n), RealMatrix(products.rows(0, n).columns(n, 1)),
            RealMatrix(products.rows(0, n).columns(0, n))};
  }
} // namespace arcwave::internal
