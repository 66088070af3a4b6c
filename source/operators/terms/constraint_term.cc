#include "operators/terms/constraint_term.h"

#include "base/invariant.h"

#include <Eigen/SparseCholesky>

namespace arcwave::internal
{
  namespace
  {
    using Sparse = Eigen::SparseMatrix<double>;

    template <typename Number>
    auto
    mapped(const BasicView<Number> a)
    {
      using Plain =
        std::conditional_t<std::is_const_v<Number>, const Eigen::MatrixXcd, Eigen::MatrixXcd>;
      return Eigen::Map<Plain, 0, Eigen::OuterStride<>>(a.data, static_cast<Eigen::Index>(a.n_rows),
                                                        static_cast<Eigen::Index>(a.n_columns),
                                                        static_cast<Eigen::Index>(a.stride));
    }

    Sparse
    columns_of(const std::vector<RigidModeConstraint> &constraints,
               const Index                             n_unknowns,
               double RigidModeConstraint::Entry::*part)
    {
      std::vector<Eigen::Triplet<double>> entries;
      for (Index k = 0; k < constraints.size(); ++k)
        for (const RigidModeConstraint::Entry &entry : constraints[k].entries)
          entries.emplace_back(entry.unknown, k, entry.*part);
      Sparse result(static_cast<Eigen::Index>(n_unknowns),
                    static_cast<Eigen::Index>(constraints.size()));
      result.setFromTriplets(entries.begin(), entries.end());
      return result;
    }
  } // namespace

  struct ConstraintTerm::Matrices
  {
    Matrices(const std::vector<RigidModeConstraint> &constraints, const Index n_unknowns)
      : means(columns_of(constraints, n_unknowns, &RigidModeConstraint::Entry::mean))
      , motions(columns_of(constraints, n_unknowns, &RigidModeConstraint::Entry::motion))
      , gram(Sparse(means.transpose() * motions))
    {
      ARCWAVE_ASSERT(gram.info() == Eigen::Success);
    }

    Eigen::MatrixXcd
    solve_gram(const Eigen::MatrixXcd &b) const
    {
      Eigen::MatrixXcd x(b.rows(), b.cols());
      x.real() = Eigen::MatrixXd(gram.solve(Eigen::MatrixXd(b.real())));
      x.imag() = Eigen::MatrixXd(gram.solve(Eigen::MatrixXd(b.imag())));
      return x;
    }

    Sparse means, motions;
    /// Of M^T N, the Gram matrix of the motions. It joins only blocks that share a side.
    Eigen::SimplicialLDLT<Sparse> gram;
  };

  ConstraintTerm::ConstraintTerm(std::vector<RigidModeConstraint> constraints,
                                 const Index                      n_unknowns)
    : all(std::move(constraints))
    , matrices(std::make_unique<const Matrices>(all, n_unknowns))
  {}

  ConstraintTerm::~ConstraintTerm() = default;

  void
  ConstraintTerm::add_product(const ConstView x, const View y) const
  {
    mapped(y) -= matrices->means * Eigen::MatrixXcd(matrices->means.transpose() * mapped(x));
  }

  void
  ConstraintTerm::add_to(const View dense) const
  {
    for (const RigidModeConstraint &constraint : all)
      for (const RigidModeConstraint::Entry &right : constraint.entries)
        for (const RigidModeConstraint::Entry &left : constraint.entries)
          dense(left.unknown, right.unknown) -= left.mean * right.mean;
  }

  Index
  ConstraintTerm::n_bytes() const
  {
    return matrices->means.nonZeros() *
           (sizeof(RigidModeConstraint::Entry) + 2 * (sizeof(double) + sizeof(int)));
  }

  void
  ConstraintTerm::remove_motions(const View x) const
  {
    mapped(x) -= matrices->motions * matrices->solve_gram(matrices->means.transpose() * mapped(x));
  }

  void
  ConstraintTerm::remove_work(const View b) const
  {
    mapped(b) -= matrices->means * matrices->solve_gram(matrices->motions.transpose() * mapped(b));
  }

  void
  ConstraintTerm::solve(const ConstView                  b,
                        const View                       x,
                        const std::function<void(View)> &solve_in_range) const
  {
    // The constraints bear the part of the load that A cannot, and that sets the means of the
    // solution.
    const Eigen::MatrixXcd borne = matrices->solve_gram(matrices->motions.transpose() * mapped(b));
    mapped(x)                    = mapped(b) - matrices->means * borne;
    solve_in_range(x);
    mapped(x) -=
      matrices->motions * matrices->solve_gram(borne + matrices->means.transpose() * mapped(x));
  }

  Matrix
  solve_apart_from(const ConstraintTerm                   *ignored,
                   const std::function<Matrix(ConstView)> &solve,
                   const ConstView                         loads)
  {
    if (ignored == nullptr)
      return solve(loads);
    Matrix balanced(loads);
    ignored->remove_work(balanced);
    Matrix solutions = solve(balanced);
    ignored->remove_motions(solutions);
    return solutions;
  }
} // namespace arcwave::internal
