#pragma once

#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>

#include <arcwave/body.h>

#include <map>

namespace arcwave::app
{
  /// An ordinary deal.II model of an elastic body. Fill in the mesh and the conditions, and
  /// assemble.
  template <typename Number>
  class ElasticModel
  {
  public:
    using Pair = std::array<Number, 2>;
    /// A function of the position and the outward normal.
    using Traction = std::function<Pair(const dealii::Point<2> &, const dealii::Tensor<1, 2> &)>;

    struct Support
    {
      std::function<Pair(const dealii::Point<2> &)> displacement = [](const auto &) {
        return Pair();
      };
      std::array<bool, 2> components{{true, true}};
    };

    ElasticModel(unsigned int degree, const Material &material, double omega = 0);

    void
    assemble();

    /// Factors the matrix.
    Body<Number>
    body() const;

    Material                                       material;
    double                                         omega;
    dealii::Triangulation<2>                       mesh;
    std::map<dealii::types::boundary_id, Traction> tractions;
    std::map<dealii::types::boundary_id, Support>  supports;

    typename Body<Number>::InnerLoads inner_loads;
    /// Whether they may jump inside a face, which adaptive quadrature then follows.
    bool has_rough_tractions = false;

    const dealii::MappingQ<2>         mapping;
    const dealii::FESystem<2>         fe;
    dealii::DoFHandler<2>             dof_handler;
    dealii::AffineConstraints<Number> constraints;
    dealii::SparsityPattern           pattern;
    dealii::SparseMatrix<Number>      matrix;
    dealii::Vector<Number>            rhs;

  private:
    void
    constrain();

    void
    integrate_cell(const dealii::FEValues<2> &values, dealii::FullMatrix<Number> &result) const;

    void
    integrate_inner_loads(const dealii::FEValues<2> &values, dealii::Vector<Number> &result) const;

    void
    integrate_face(const dealii::FEFaceValues<2> &values,
                   const Traction                &traction,
                   dealii::Vector<Number>        &result) const;

    /// Integrates a face anew if a much finer rule disagrees with its `load`.
    void
    correct_face(const dealii::Triangulation<2>::cell_iterator &cell,
                 unsigned int                                   face,
                 dealii::FEFaceValues<2>                       &finer,
                 dealii::Vector<Number>                        &load) const;

    /// The load of the part of a face.
    dealii::Vector<Number>
    integrate_part(const dealii::Triangulation<2>::cell_iterator &cell,
                   unsigned int                                   face,
                   double                                         begin,
                   double                                         width) const;

    /// The two degrees of freedom of each scalar shape function.
    std::vector<std::array<unsigned int, 2>> local;
  };
} // namespace arcwave::app
